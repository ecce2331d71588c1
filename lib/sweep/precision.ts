import { metricNamed } from '../report/reported-metrics';
import { meanWithInterval } from '../run/summary';
import { readPrecision, type Precision } from './precision-text';

export type { Precision };

export const parsePrecision = (text: string): Precision => readPrecision(text, (name) => metricNamed(name).unit);

/** Divides the interval by the wanted one, so 1 or less is narrow enough. It is infinite while there is no interval. */
export function excessOf({ width, isRelative }: Precision, values: readonly number[]): number {
  const { mean, ci95 } = meanWithInterval(values);
  if (mean === null || ci95 === null) return Infinity;
  return ci95 === 0 ? 0 : ci95 / (isRelative ? width * Math.abs(mean) : width);
}
