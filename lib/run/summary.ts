import { jStat } from 'jstat';
import type { MetricFacts } from '../scenario/element';
import type { RunResult } from '../scenario/run-controls';
import { scriptMetricsOf, withScriptMetrics } from '../scenario/script-metrics';

export interface MetricSummary {
  /** Over the runs in which the metric has a value. */
  readonly mean: number | null;
  /** Half the width of the 95 % Student-t interval of the mean. Null with fewer than two values. */
  readonly ci95: number | null;
  readonly unit: string;
}

export function meanWithInterval(values: readonly number[]): Pick<MetricSummary, 'mean' | 'ci95'> {
  const count = values.length;
  if (count === 0) return { mean: null, ci95: null };
  // Summing the differences from one of them keeps equal values exactly equal to their mean.
  const mean = values[0]! + values.reduce((sum, value) => sum + (value - values[0]!), 0) / count;
  if (count === 1) return { mean, ci95: null };
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1);
  return { mean, ci95: jStat.studentt.inv(0.975, count - 1) * Math.sqrt(variance / count) };
}

/** Of these metrics, and of those that the runs' scripts have kept. */
export function summarise(runs: readonly RunResult[], metrics: readonly MetricFacts[]): Record<string, MetricSummary> {
  const filled = withScriptMetrics(runs);
  return Object.fromEntries(
    [...metrics, ...scriptMetricsOf(runs)].map(({ name, unit }) => [
      name,
      { ...meanWithInterval(filled.flatMap((run) => run.metrics[name] ?? [])), unit },
    ]),
  );
}
