import type { Random } from '../../../kernel/random';

/** An interval made longer or shorter by up to a share of it. The mean is the interval, and the phase wanders. */
export const jittered = (interval: number, share: number, random: Random): number =>
  interval * (1 + random.uniform(-share, share));
