import { RandomTable } from '../../../kernel/random';
import { toRatio } from '../../core/decibels';
import type { LossModel } from './propagation';

/** Clipping the shadowing bounds the distance at which a link can exist. */
const MAX_DEVIATIONS = 3;

const clipped = (draw: number): number => Math.max(-MAX_DEVIATIONS, Math.min(MAX_DEVIATIONS, draw));

export interface Shadowing {
  readonly seed: number;
  /** The standard deviation of each pair's offset, in dB. */
  readonly sigma: number;
  /** That of a second offset, which is added one way and taken off the other. */
  readonly asymmetry?: number;
  /** Links shorter than this, in metres, have no shadowing. */
  readonly minDistance?: number;
}

/** A fixed Gaussian offset in dB for each pair of motes. */
export function logNormalShadowing({ seed, sigma, asymmetry = 0, minDistance = 0 }: Shadowing): LossModel {
  const offsets = new RandomTable(seed, 'shadowing');
  const skews = new RandomTable(seed, 'asymmetry');
  return {
    gain({ address: from }, { address: to }, metres) {
      if (metres < minDistance) return 1;
      const low = Math.min(from, to);
      const high = Math.max(from, to);
      const offset = sigma * clipped(offsets.standardNormal(low, high));
      const skew = asymmetry > 0 ? Math.sign(to - from) * asymmetry * clipped(skews.standardNormal(low, high)) : 0;
      return toRatio(-offset - skew);
    },
    maxGain: toRatio(MAX_DEVIATIONS * (sigma + asymmetry)),
  };
}
