import { toRatio } from '../../core/decibels';
import type { Antenna, Propagation } from './propagation';

/** The square of the wavelength over 4 pi. */
const friisArea = ({ wavelength }: Antenna): number => wavelength * wavelength * (1 / (16 * Math.PI * Math.PI));
const heightsSquared = (from: Antenna, to: Antenna): number => from.height * from.height * to.height * to.height;

/** Friis's law, with the antennas' gains. `systemLoss` is in dB. */
export function freeSpace(systemLoss = 0): Propagation {
  const efficiency = toRatio(-systemLoss);
  return {
    gain: (from, to, metres) => from.gain * to.gain * efficiency * Math.min(1, friisArea(from) / (metres * metres)),
    range: (gain, from, to) => Math.sqrt((from.gain * to.gain * efficiency * friisArea(from)) / gain),
  };
}

/** Free space up to the crossover distance, and the fourth power beyond. On each side the law that holds is the weaker. */
export function twoRayGround(systemLoss = 0): Propagation {
  const efficiency = toRatio(-systemLoss);
  return {
    gain(from, to, metres) {
      const inverseSquare = 1 / (metres * metres);
      const area = Math.min(friisArea(from), heightsSquared(from, to) * inverseSquare);
      return from.gain * to.gain * efficiency * Math.min(1, area * inverseSquare);
    },
    range(gain, from, to) {
      const margin = (from.gain * to.gain * efficiency) / gain;
      return Math.min(Math.sqrt(margin * friisArea(from)), (margin * heightsSquared(from, to)) ** 0.25);
    },
  };
}

export interface LogDistance {
  readonly exponent: number;
  /** In dB, at the reference distance. */
  readonly referenceLoss: number;
  readonly referenceDistance: number;
  /** As in Castalia, the law also holds inside the reference distance, and within a tenth of it nothing is lost. */
  readonly nearField?: boolean;
}

/** The distance within which nothing is lost. */
export const losslessWithin = ({ nearField, referenceDistance }: LogDistance): number =>
  nearField ? referenceDistance / 10 : 0;

export function logDistance(law: LogDistance): Propagation {
  const { exponent, referenceDistance, nearField } = law;
  const referenceGain = toRatio(-law.referenceLoss);
  const lossless = losslessWithin(law);
  return {
    gain(_from, _to, metres) {
      if (metres < lossless) return 1;
      const ratio = metres / referenceDistance;
      return referenceGain / (nearField ? ratio : Math.max(1, ratio)) ** exponent;
    },
    range: (gain) => referenceDistance * (referenceGain / gain) ** (1 / exponent),
  };
}
