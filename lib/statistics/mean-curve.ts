import { studentFactor } from './mean';

export interface BandPoint {
  readonly mean: number;
  readonly ci95: number | null;
}

/** The mean of curves that are read at the same times, with its 95 % interval at each. It keeps none of them. */
export class MeanCurve {
  private count = 0;
  private readonly means: number[] = [];
  private readonly squares: number[] = [];

  /** By Welford's method. */
  add(values: readonly number[]): void {
    const { means, squares } = this;
    this.count++;
    for (const [at, value] of values.entries()) {
      const before = means[at] ?? value;
      means[at] = before + (value - before) / this.count;
      squares[at] = (squares[at] ?? 0) + (value - before) * (value - means[at]);
    }
  }

  get points(): BandPoint[] {
    const { count } = this;
    return this.means.map((mean, at) => ({
      mean,
      ci95: count > 1 ? studentFactor(count) * Math.sqrt(this.squares[at]! / (count * (count - 1))) : null,
    }));
  }
}
