import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { toRatio } from '../../core/decibels';
import type { ChannelModel } from './propagation';

/** Every signal in range is -40 dBm: far above any noise, and equal to any other. */
const GAIN = toRatio(-40);
/** Keeps a mote that stands exactly on the edge inside, whatever rounding did to its coordinates. */
const EDGE_TOLERANCE = 1 + 1e-12;

const LINK_BUDGET = ['outputPower', 'sensitivity', 'frequency', 'antennaGain', 'antennaHeight'];
const ADVICE = "the disk channel has one range for all; set the channel's range, or its model to shadowing";

export const diskChannel = defineVariant({
  name: 'disk',
  label: 'Ideal disk',
  help: 'Perfect within a range, silent beyond it.',
  params: {
    range: param.number({
      label: 'Range',
      help: 'The distance to which every radio is heard.',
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
  create: ({ range, collisions }): ChannelModel => ({
    propagation: { gain: (_from, _to, metres) => (metres <= range * EDGE_TOLERANCE ? GAIN : 0), range: () => range },
    cutoff: GAIN / 2,
    reception: collisions ? 'any-overlap' : 'no-collisions',
    ignoresPower: true,
    ignores: Object.fromEntries(LINK_BUDGET.map((name) => [name, ADVICE])),
  }),
});
