import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { starOf } from '../mac/star';
import { Hub } from './hub';
import { BanNode } from './node';
import { banParams } from './params';

export const ban = defineVariant({
  name: 'ban',
  label: '802.15.6 (body area)',
  help: "A star. After each of the hub's beacons, nodes contend, use slots of their own or are polled, and sleep in between.",
  params: banParams,
  create(config) {
    if (config.randomSlots > config.periodSlots)
      throw new InputError(`randomSlots: it cannot be above the beacon period, ${config.periodSlots}`);
    return starOf(config, { centre: Hub, member: BanNode });
  },
});
