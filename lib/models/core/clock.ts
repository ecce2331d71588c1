import type { Drift, Kernel } from '../../kernel/kernel';

/** A clock's error is cut off at this many standard deviations. */
export const MAX_DRIFT_DEVIATIONS = 3;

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
