import type { Drift, Kernel } from '../../kernel/kernel';
import type { Random } from '../../kernel/random';

/** A clock's error is cut off at this many standard deviations. */
export const MAX_DRIFT_DEVIATIONS = 3;

/** The ratio by which one clock is slow, where their relative error has this standard deviation. */
export function drawStretch(deviation: number, random: Random): number {
  return 1 + deviation * Math.max(-MAX_DRIFT_DEVIATIONS, Math.min(MAX_DRIFT_DEVIATIONS, random.normal(0, 1)));
}

/** A mote's own clock. It starts with the run, and is fast or slow by a fixed ratio. */
export class LocalClock implements Drift {
  constructor(
    private readonly kernel: Pick<Kernel, 'now'>,
    readonly stretch: number,
  ) {}

  get now(): number {
    return this.at(this.kernel.now);
  }

  /** What it shows at this simulated time. */
  at(time: number): number {
    return time / this.stretch;
  }
}
