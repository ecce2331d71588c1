import { InputError } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { metricLabel } from '../models/core/metric-labels';
import type { Metric } from '../scenario/element';
import { quoted } from '../scenario/read-params';
import type { RunResult } from '../scenario/run-controls';
import { DAY, prefixFor } from '../scenario/units';
import { meanWithInterval } from '../run/summary';
import { resultsOf, type Experiment, type ExperimentPoint } from './experiment';
import { possibleRange, type Range } from './interval';

/** The default metrics of a table: those of the first group with results that are not always blank or 0. */
const USUAL_METRICS: readonly (readonly string[])[] = [
  [
    'video.nodesWithCover',
    'video.coverSetCoverage',
    'video.coverSetCoverageMin',
    'video.coverSetCoverageMax',
    'video.coverSetCoverageDeviation',
    'video.coverSetsMin',
    'video.coverSetsMax',
    'video.coverSets',
    'video.stealthTime',
  ],
  ['delivery.ratio', 'delay.mean', 'throughput.mean', 'energy.consumed', 'lifetime.first', 'lifetime.estimate'],
];

export interface Statistics {
  /** The runs in which the metric has a value. */
  readonly runs: number;
  readonly mean: number | null;
  readonly deviation: number | null;
  readonly ci95: number | null;
  readonly min: number | null;
  readonly max: number | null;
}

/** One metric at every point, in a unit that suits its size. */
export interface ReportedMetric {
  readonly name: string;
  readonly title: string;
  readonly unit: string;
  /** The size of that unit, in the metric's own. */
  readonly scale: number;
  readonly help: string;
  /** Each with what the metric can be there, in `unit`. */
  readonly points: readonly (Statistics & { readonly range: Range })[];
}

export function metricNamed(name: string): Metric {
  const found = catalogue.metrics.find((metric) => metric.name === name);
  if (found) return found;
  const names = catalogue.metrics.map((metric) => metric.name);
  const family = names.filter((each) => each.split('.')[0] === name.split('.')[0]);
  throw new InputError(
    `there is no metric ${quoted(name)}; there are ${(family.length > 0 ? family : names).join(', ')}`,
  );
}

/** Checks lists such as `delay.mean, energy.consumed`. */
export function readMetricNames(lists: readonly string[]): string[] {
  const names = lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
  return [...new Set(names.map((name) => metricNamed(name).name))];
}

const valuesAt = (point: ExperimentPoint, name: string): number[] =>
  resultsOf(point).flatMap(({ metrics }) => metrics[name] ?? []);

export function statisticsAt(point: ExperimentPoint, name: string, scale = 1): Statistics {
  const values = valuesAt(point, name).map((value) => value / scale);
  const { mean, ci95 } = meanWithInterval(values);
  const squares = values.reduce((sum, value) => sum + (value - mean!) ** 2, 0);
  const sorted = values.toSorted((a, b) => a - b);
  const deviation = values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : null;
  return { runs: values.length, mean, deviation, ci95, min: sorted[0] ?? null, max: sorted.at(-1) ?? null };
}

function usualMetrics({ points }: Experiment): string[] {
  const hasValues = (name: string): boolean => points.some((point) => valuesAt(point, name).some(Boolean));
  const groups = USUAL_METRICS.map((group) => group.filter(hasValues));
  return groups.find((group) => group.length > 0) ?? ['nodes.count'];
}

/** The unit in which people would write a value of this size, and its own size in the metric's unit. */
export function unitFor(size: number, unit: string): readonly [scale: number, unit: string] {
  if (unit === 's' && size >= 2 * DAY) return [DAY, 'days'];
  const [scale, prefix] = prefixFor(size, unit);
  return [scale, prefix + unit];
}

export function rangeIn(scale: number, name: string, runs: readonly RunResult[]): Range {
  const [least, most] = possibleRange(name, metricNamed(name).unit, runs);
  return [least / scale, most / scale];
}

export function reportedMetricsOf(experiment: Experiment): ReportedMetric[] {
  return (experiment.metrics.length > 0 ? experiment.metrics : usualMetrics(experiment)).map((name) => {
    const { unit, help } = metricNamed(name);
    const sizes = experiment.points.map((point) => Math.abs(statisticsAt(point, name).mean ?? 0)).filter(Boolean);
    const [scale, shownUnit] = unitFor(Math.sqrt(Math.min(...sizes) * Math.max(...sizes)) || 0, unit);
    return {
      name,
      title: metricLabel(name),
      unit: shownUnit,
      scale,
      help,
      points: experiment.points.map((point) => ({
        ...statisticsAt(point, name, scale),
        range: rangeIn(scale, name, resultsOf(point)),
      })),
    };
  });
}

export const withUnit = (title: string, unit: string): string => (unit === '' ? title : `${title} (${unit})`);
