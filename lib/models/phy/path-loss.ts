import { defineVariant } from '../../scenario/element';
import { param } from '../../scenario/params';
import type { Antenna } from './antenna';
import { toMilliwatts } from './bit-errors';
import type { ChannelModel } from './medium';
import { ThresholdReceiver } from './threshold-receiver';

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

/** The two laws meet at the crossover distance, and on each side of it the one that holds is the weaker. */
function pathLoss(systemLoss: number, hasGround: boolean): ChannelModel {
  const efficiency = 10 ** (-systemLoss / 10);
  /** Has the best figures of any listener, so that none is left out of reach. */
  const keenest = { gain: 0, heightSquared: 0, floor: Infinity };

  function metresTo(level: number, from: Antenna, to: Pick<Antenna, 'gain' | 'heightSquared'>): number {
    const margin = (from.radiated * to.gain * efficiency) / level;
    const inFreeSpace = Math.sqrt(margin * from.spreading);
    return hasGround ? Math.min(inFreeSpace, (margin * from.heightSquared * to.heightSquared) ** 0.25) : inFreeSpace;
  }

  return {
    hasLevels: true,
    range: ({ antenna, spec }) => metresTo(toMilliwatts(spec.sensitivity), antenna, antenna),
    reach: ({ antenna }) => metresTo(keenest.floor, antenna, keenest),
    signal({ antenna: from }, { antenna: to }, metres) {
      const inverseSquare = 1 / (metres * metres);
      const law = hasGround
        ? Math.min(from.spreading, from.heightSquared * to.heightSquared * inverseSquare)
        : from.spreading;
      const signal = from.radiated * to.gain * efficiency * Math.min(1, law * inverseSquare);
      return signal >= to.floor ? signal : 0;
    },
    admit(radio) {
      const { gain, heightSquared, floor } = radio.antenna;
      keenest.gain = Math.max(keenest.gain, gain);
      keenest.heightSquared = Math.max(keenest.heightSquared, heightSquared);
      keenest.floor = Math.min(keenest.floor, floor);
    },
    createReceiver: (radio) => new ThresholdReceiver(radio),
  };
}

export const freeSpace = defineVariant({
  name: 'free-space',
  label: 'Free space',
  help: 'Power falls with the square of the distance. Reception is by thresholds and capture, as in ns-2.',
  params,
  create: ({ systemLoss }) => pathLoss(systemLoss, false),
});

export const twoRay = defineVariant({
  name: 'two-ray',
  label: 'Two-ray ground',
  help: 'Free space nearby, the fourth power of the distance farther off. Reception is by thresholds and capture, as in ns-2.',
  params,
  create: ({ systemLoss }) => pathLoss(systemLoss, true),
});
