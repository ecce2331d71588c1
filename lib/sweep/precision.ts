import type { Compared } from '../report/baselines';
import { metricNamed } from '../report/reported-metrics';
import type { RunResult } from '../scenario/run-controls';
import { isScriptMetric, scriptMetricsOf } from '../scenario/script-metrics';
import { meanWithInterval } from '../statistics/mean';
import { lifetimesOf, metricDifference, observedValues } from '../statistics/metric-values';
import { readPrecision, widthIn, type Precision } from './precision-text';

export type { Precision };

export const parsePrecision = (text: string, isOfDifference = false): Precision => ({
  ...readPrecision(text, (name) => (isScriptMetric(name) ? undefined : metricNamed(name).unit)),
  ...(isOfDifference && { isOfDifference }),
});

/** Divides an interval by the wanted one. It is infinite while there is no interval. */
function excessOver({ width, isRelative }: Precision, ci95: number | null | undefined, size: number): number {
  if (typeof ci95 !== 'number') return Infinity;
  return ci95 === 0 ? 0 : ci95 / (isRelative ? width * Math.abs(size) : width);
}

/**
 * The widest interval over the wanted one, so 1 or less is narrow enough. A share is one of the baseline's mean and
 * not of the difference, which no number of runs could meet where two points are alike.
 */
export function excessOf(
  asked: Precision,
  points: readonly (readonly RunResult[])[],
  compared: readonly Compared[],
): number {
  const { metric, isOfDifference } = asked;
  // No number of runs gives a script's metric a value at a point that lacks the script.
  const hasIt = points.map(
    (runs) =>
      !isScriptMetric(metric) ||
      runs.length === 0 ||
      observedValues(runs, metric).length > 0 ||
      scriptMetricsOf(runs).some(({ name }) => name === metric),
  );
  if (!hasIt.includes(true)) return 0;
  const precision = asked.writtenIn
    ? { ...asked, width: widthIn(asked, metricNamed(metric, points.flat()).unit) }
    : asked;
  const excesses = isOfDifference
    ? compared
        .filter(({ point, baseline }) => hasIt[point] && hasIt[baseline])
        .map(({ point, baseline }) => {
          const {
            ci95,
            baselineMean = 0,
            mean = 0,
          } = metricDifference(points[point]!, points[baseline]!, metric) ?? {};
          return excessOver(precision, ci95, baselineMean || mean);
        })
    : points
        .filter((_, point) => hasIt[point])
        .map((runs) => {
          const { mean, ci95 } = meanWithInterval(observedValues(runs, metric));
          return excessOver(precision, ci95, mean ?? 0);
        });
  return Math.max(0, ...excesses);
}

/** What a reader must know of a precision that was asked for, after so many runs at each point. */
export function precisionNotes(
  { metric, isOfDifference }: Precision,
  points: readonly (readonly RunResult[])[],
  { rounds, isPrecise }: { readonly rounds: number; readonly isPrecise: boolean },
): string[] {
  const lifetimes = points.flatMap((runs) => lifetimesOf(runs, metric) ?? []);
  const censored = lifetimes.filter(({ isCensored }) => isCensored).length;
  const subject = isOfDifference ? `the difference in ${metric}` : metric;
  return [
    ...(isPrecise ? [] : [`After ${rounds} runs, the most allowed, ${subject} is not as precise as was asked.`]),
    ...(censored > 0
      ? [
          `${metric} is censored in ${censored} of ${lifetimes.length} runs, so the precision holds only for the time up to their end. Longer runs would tell more.`,
        ]
      : []),
  ];
}
