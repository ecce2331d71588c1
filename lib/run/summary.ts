import type { MetricFacts } from '../scenario/element';
import type { RunResult } from '../scenario/run-controls';
import { scriptMetricsOf, withScriptMetrics } from '../scenario/script-metrics';
import { meanWithInterval } from '../statistics/mean';
import { lifetimeSummaryOf, type LifetimeSummary } from '../statistics/metric-values';

/** The time of a death has the figures of a `LifetimeSummary` too. */
export interface MetricSummary extends Partial<LifetimeSummary> {
  /** Over the runs in which the metric has a value. Where some are `censored`, it is not the lifetime. */
  readonly mean: number | null;
  /** Half the width of the 95 % Student-t interval of the mean. Null with fewer than two values. */
  readonly ci95: number | null;
  readonly unit: string;
}

/** Of these metrics, and of those that the runs' scripts have kept. */
export function summarise(runs: readonly RunResult[], metrics: readonly MetricFacts[]): Record<string, MetricSummary> {
  const filled = withScriptMetrics(runs);
  return Object.fromEntries(
    [...metrics, ...scriptMetricsOf(runs)].map(({ name, unit }) => [
      name,
      { ...meanWithInterval(filled.flatMap((run) => run.metrics[name] ?? [])), unit, ...lifetimeSummaryOf(runs, name) },
    ]),
  );
}
