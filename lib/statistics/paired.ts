import { jStat } from 'jstat';
import { meanWithInterval, studentFactor } from './mean';

/** A difference under this share of the values is only the rounding of sums. */
const NOISE = 1e-12;

/** What one seed gave at a point, and at its baseline. */
export type Pair = readonly [value: number, baseline: number];

export interface PairedDifference {
  readonly pairs: number;
  readonly baselineMean: number;
  /** The mean of value less baseline, and half the width of its 95 % interval. */
  readonly mean: number;
  readonly ci95: number | null;
  /** The difference as a share of the size of the baseline's mean, and its 95 % interval if that has ends. */
  readonly relative: number | null;
  readonly relativeInterval: readonly [low: number, high: number] | null;
  /** Null if there is no interval. */
  readonly excludesZero: boolean | null;
  /** Of the two-sided paired t-test. Null if the differences do not vary, since there is then nothing to test by. */
  readonly p: number | null;
}

/** Fieller's interval for the ratio of the means of paired values. It has no ends if the denominator may be 0. */
function fieller(above: readonly number[], below: readonly number[]): [number, number] | null {
  const count = above.length;
  if (count < 2) return null;
  const [a, b] = [meanWithInterval(above).mean!, meanWithInterval(below).mean!];
  const factor = studentFactor(count) ** 2 / (count * (count - 1));
  const sum = (term: (at: number) => number): number => factor * above.reduce((all, _, at) => all + term(at), 0);
  const square = b ** 2 - sum((at) => (below[at]! - b) ** 2);
  const linear = a * b - sum((at) => (above[at]! - a) * (below[at]! - b));
  const constant = a ** 2 - sum((at) => (above[at]! - a) ** 2);
  if (!(square > 0)) return null;
  const reach = Math.sqrt(Math.max(0, linear ** 2 - square * constant));
  return [(linear - reach) / square, (linear + reach) / square];
}

/** There must be a pair. */
export function pairedDifference(pairs: readonly Pair[]): PairedDifference {
  const count = pairs.length;
  const baselines = pairs.map(([, baseline]) => baseline);
  const baselineMean = meanWithInterval(baselines).mean!;
  const differences = pairs.map(([value, baseline]) =>
    Math.abs(value - baseline) <= NOISE * Math.abs(baseline) ? 0 : value - baseline,
  );
  const estimate = meanWithInterval(differences);
  const mean = estimate.mean!;
  const ci95 = estimate.ci95 !== null && estimate.ci95 <= NOISE * Math.abs(baselineMean) ? 0 : estimate.ci95;
  const sizes = baselines.map((baseline) => baseline * Math.sign(baselineMean));
  return {
    pairs: count,
    baselineMean,
    mean,
    ci95,
    relative: baselineMean === 0 ? null : mean / Math.abs(baselineMean),
    relativeInterval: fieller(differences, sizes),
    excludesZero: ci95 === null ? null : Math.abs(mean) > ci95,
    p: ci95 ? 2 * jStat.studentt.cdf((-Math.abs(mean) * studentFactor(count)) / ci95, count - 1) : null,
  };
}

/** Holm's adjustment: among those that come out under a level, the chance of any false one is at most that level. */
export function holm(values: readonly (number | null)[]): (number | null)[] {
  const ranked = values.flatMap((p, at) => (p === null ? [] : [{ p, at }])).toSorted((a, b) => a.p - b.p);
  const adjusted = [...values];
  let least = 0;
  for (const [rank, { p, at }] of ranked.entries())
    adjusted[at] = least = Math.max(least, Math.min(1, p * (ranked.length - rank)));
  return adjusted;
}
