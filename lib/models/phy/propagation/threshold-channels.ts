import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { freeSpace, twoRayGround } from './path-loss';
import { NO_HEIGHT, type ChannelModel } from './propagation';

const params = {
  systemLoss: param.number({
    label: 'System loss',
    help: 'Taken off every signal.',
    quantity: 'gain',
    default: '0 dB',
    min: '0 dB',
    max: '200 dB',
    advanced: true,
  }),
};

export const freeSpaceChannel = defineVariant({
  name: 'free-space',
  label: 'Free space',
  help: 'Power falls with the square of the distance. Reception is by thresholds and capture, as in ns-2.',
  params,
  create: ({ systemLoss }): ChannelModel => ({
    propagation: freeSpace(systemLoss),
    reception: 'threshold',
    ignores: NO_HEIGHT,
  }),
});

export const twoRayChannel = defineVariant({
  name: 'two-ray',
  label: 'Two-ray ground',
  help: 'Free space nearby, the fourth power of the distance farther off. Reception is by thresholds and capture, as in ns-2.',
  params,
  create: ({ systemLoss }): ChannelModel => ({ propagation: twoRayGround(systemLoss), reception: 'threshold' }),
});
