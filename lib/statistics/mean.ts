import { jStat } from 'jstat';

export interface MeanWithInterval {
  readonly mean: number | null;
  /** Half the width of the 95 % Student-t interval of the mean. Null with fewer than two values. */
  readonly ci95: number | null;
}

const factors = new Map<number, number>();

/** The standard errors from a mean of so many values to either end of its 95 % interval. */
export function studentFactor(count: number): number {
  if (!factors.has(count)) factors.set(count, jStat.studentt.inv(0.975, count - 1));
  return factors.get(count)!;
}

/** The sample variance of two values or more, about their mean. */
export const varianceOf = (values: readonly number[], mean: number): number =>
  values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);

export function meanWithInterval(values: readonly number[]): MeanWithInterval {
  const count = values.length;
  if (count === 0) return { mean: null, ci95: null };
  // Summing the differences from one of them keeps equal values exactly equal to their mean.
  const mean = values[0]! + values.reduce((sum, value) => sum + (value - values[0]!), 0) / count;
  if (count === 1) return { mean, ci95: null };
  return { mean, ci95: studentFactor(count) * Math.sqrt(varianceOf(values, mean) / count) };
}
