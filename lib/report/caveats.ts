// Metrics that do not mean at some points what their titles suggest.
import { readCurve } from '../statistics/run-history';
import { resultsOf, type ExperimentPoint, type KeptRun } from './experiment';

/** Histories are exact to far less than this share. */
const TOLERANCE = 0.01;

/** Its packets arrive in the instant in which they are sent, as in a round model. That is no delay to compare with. */
export function lacksDelay(point: ExperimentPoint): boolean {
  const longest = resultsOf(point).flatMap(({ metrics }) => metrics['delay.max'] ?? []);
  return longest.length > 0 && longest.every((delay) => delay === 0);
}

export const isUnmodelled = (point: ExperimentPoint, metric: string): boolean =>
  metric.startsWith('delay.') && lacksDelay(point);

/** False if the points are compared, and fewer than two of them model delay. */
export const showsDelay = (points: readonly ExperimentPoint[]): boolean =>
  !points.some(lacksDelay) || points.filter((point) => !lacksDelay(point)).length > 1;

function usesMoreThanBatteries({ metrics, history }: KeptRun): boolean {
  const left = readCurve(history?.energy);
  return (
    left !== undefined && (metrics['energy.consumed'] ?? 0) > (1 + TOLERANCE) * (left[0]!.value - left.at(-1)!.value)
  );
}

/** What a caption must say of a metric, if anything. */
export function caveatOf(points: readonly ExperimentPoint[], metric: string): string {
  if (points.some((point) => isUnmodelled(point, metric)))
    return 'No delay is given where packets take no time, as in a round model.';
  if (metric === 'energy.consumed' && points.some((point) => resultsOf(point).some(usesMoreThanBatteries)))
    return 'The energy consumed includes that of sinks and of motes on mains power.';
  return '';
}
