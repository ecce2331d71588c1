import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { starOf } from '../mac/star';
import { beaconParams } from './beacon-params';
import { Coordinator } from './coordinator';
import { Device } from './device';
import { PROFILES } from './profiles';

export const beaconEnabled = defineVariant({
  name: 'beacon',
  label: '802.15.4 with beacons',
  help: "A star. After each of the coordinator's beacons, devices contend or use slots of their own, and then sleep.",
  params: beaconParams,
  create(config) {
    if (config.frameOrder > config.beaconOrder)
      throw new InputError(`frameOrder: it cannot be above the beacon order, ${config.beaconOrder}`);
    if (config.minBe > config.maxBe)
      throw new InputError(`minBe: it cannot be above the largest exponent, ${config.maxBe}`);
    const full = { ...PROFILES.standard, ...config, hasBeacons: true, acks: true };
    return starOf(full, { centre: Coordinator, member: Device });
  },
});
