import { RandomTable } from '../../kernel/random';
import { defineVariant } from '../../scenario/element';
import { param } from '../../scenario/params';
import { idealBitErrorRate, toMilliwatts } from './bit-errors';
import { LockingReceiver } from './locking-receiver';
import { LosslessReceiver } from './lossless-receiver';
import type { ChannelModel } from './medium';

/** Every signal in range is this strong: far above any noise, and equal to any rival. */
const SIGNAL = toMilliwatts(-40);
/** Keeps a mote that stands exactly on the edge inside, whatever rounding did to its coordinates. */
const EDGE_TOLERANCE = 1 + 1e-12;

export const disk = defineVariant({
  name: 'disk',
  label: 'Ideal disk',
  help: 'Perfect within a range, silent beyond it.',
  params: {
    range: param.number({
      label: 'Range',
      help: 'Of every radio.',
      quantity: 'length',
      default: '50 m',
      min: '0 m',
      max: '1e7 m',
    }),
    collisions: param.flag({
      label: 'Collisions',
      help: 'Frames that overlap at a receiver destroy each other. When off, only sleep, death and range lose a frame.',
      default: true,
    }),
  },
  create({ range, collisions }, { seed }): ChannelModel {
    const dice = new RandomTable(seed, 'bit errors');
    return {
      hasLevels: false,
      range: () => range,
      reach: () => range,
      signal: (_sender, _listener, metres) => (metres <= range * EDGE_TOLERANCE ? SIGNAL : 0),
      createReceiver: (radio) =>
        collisions ? new LockingReceiver(radio, idealBitErrorRate, dice) : new LosslessReceiver(radio),
    };
  },
});
