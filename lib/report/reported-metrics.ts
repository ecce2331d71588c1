import { createHash } from 'node:crypto';
import { InputError } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { metricLabel } from '../models/core/metric-labels';
import type { MetricFacts } from '../scenario/element';
import { quoted } from '../scenario/read-params';
import type { RunResult } from '../scenario/run-controls';
import {
  isMainFigure,
  isScriptMetric,
  SCRIPT_PREFIX,
  scriptMetricFiller,
  scriptMetricsOf,
  splitMetricNames,
} from '../scenario/script-metrics';
import { DAY, prefixFor } from '../scenario/units';
import { meanWithInterval, varianceOf } from '../statistics/mean';
import { lifetimesOf, observedValues } from '../statistics/metric-values';
import { caveatOf, isUnmodelled, showsDelay } from './caveats';
import { hasFailed, resultsOf, type Experiment, type ExperimentPoint } from './experiment';
import { possibleRange, type Range } from './interval';
import { Labels } from './labels';
import { commonRoundOf } from './time-scale';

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
  [
    'delivery.ratio',
    'delay.mean',
    'throughput.mean',
    'energy.consumed',
    'lifetime.first',
    'lifetime.half',
    'lifetime.last',
    'lifetime.estimate',
  ],
];

/** With more, the table would not fit a page. */
const MAX_USUAL_OF_SCRIPTS = 8;
const LONGEST_STEM = 60;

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
  /** What the names of its files begin with. A script's metric may have any name, and a file may not. */
  readonly file: string;
  readonly title: string;
  readonly unit: string;
  /** The size of that unit, in the metric's own. */
  readonly scale: number;
  readonly help: string;
  /** What a caption must say of it, if anything. */
  readonly caveat: string;
  /**
   * Each with what the metric can be there, in `unit`. A `censored` run ended before the death that the metric times,
   * and counts with its length, so the mean is then a lower bound.
   */
  readonly points: readonly (Statistics & { readonly range: Range; readonly censored: number })[];
}

/** Every metric of these runs: those of the catalogue, and then those of their scripts. */
export const metricsOf = (runs: readonly RunResult[]): MetricFacts[] => [
  ...catalogue.metrics,
  ...scriptMetricsOf(runs),
];

/** The same points, with every script metric in each of their runs: 0 for a counter that its script never touched. */
export function withAllMetrics<Point extends Pick<ExperimentPoint, 'runs'>>(points: readonly Point[]): Point[] {
  const fill = scriptMetricFiller(points.flatMap(({ runs }) => runs.flatMap((run) => (hasFailed(run) ? [] : [run]))));
  return points.map((point) => ({ ...point, runs: point.runs.map((run) => (hasFailed(run) ? run : fill(run))) }));
}

/** Only the runs can tell which metrics scripts keep, so any such name passes here. */
export function metricNamed(name: string, runs: readonly RunResult[] = []): MetricFacts {
  const found = (isScriptMetric(name) ? scriptMetricsOf(runs) : catalogue.metrics).find((each) => each.name === name);
  if (found) return found;
  if (isScriptMetric(name)) return { name, unit: '', help: 'No script of these runs has recorded it.' };
  const names = catalogue.metrics.map((metric) => metric.name);
  const family = names.filter((each) => each.split('.')[0] === name.split('.')[0]);
  throw new InputError(
    `there is no metric ${quoted(name)}; there are ${(family.length > 0 ? family : [...names, 'and script.NAME for what a script counts or measures']).join(', ')}`,
  );
}

/** Checks lists such as `delay.mean, energy.consumed`. */
export function readMetricNames(lists: readonly string[]): string[] {
  const isBuiltIn = (word: string): boolean => catalogue.metrics.some(({ name }) => name === word);
  const names = lists.flatMap((list) => splitMetricNames(list, isBuiltIn));
  return [...new Set(names.map((name) => metricNamed(name).name))];
}

const valuesAt = (point: ExperimentPoint, name: string): number[] =>
  resultsOf(point).flatMap(({ metrics }) => metrics[name] ?? []);

export const statisticsAt = (point: ExperimentPoint, name: string): Statistics => statisticsOf(valuesAt(point, name));

function statisticsOf(values: readonly number[]): Statistics {
  const { mean, ci95 } = meanWithInterval(values);
  const sorted = values.toSorted((a, b) => a - b);
  const deviation = values.length > 1 ? Math.sqrt(varianceOf(values, mean!)) : null;
  return { runs: values.length, mean, deviation, ci95, min: sorted[0] ?? null, max: sorted.at(-1) ?? null };
}

function usualMetrics({ points }: Experiment): string[] {
  const hasValues = (name: string): boolean => points.some((point) => valuesAt(point, name).some(Boolean));
  // The estimate of a first death that has come is its time.
  const isRepeat = (name: string): boolean =>
    name === 'lifetime.estimate' &&
    points.flatMap(resultsOf).every(({ metrics }) => metrics[name] === metrics['lifetime.first']);
  // Once all motes are dead, the energy is what their batteries held, and the throughput follows from the run's length.
  const haveAllDied = points.flatMap(resultsOf).every(({ metrics }) => typeof metrics['lifetime.last'] === 'number');
  const misleads = (name: string): boolean =>
    name === 'delay.mean' ? !showsDelay(points) : haveAllDied && ['energy.consumed', 'throughput.mean'].includes(name);
  const groups = USUAL_METRICS.map((group) =>
    group.filter((name) => hasValues(name) && !isRepeat(name) && !misleads(name)),
  );
  const ofScripts = scriptMetricsOf(points.flatMap(resultsOf))
    .filter(isMainFigure)
    .map(({ name }) => name)
    .filter(hasValues)
    .slice(0, MAX_USUAL_OF_SCRIPTS);
  const usual = [...(groups.find((group) => group.length > 0) ?? []), ...ofScripts];
  return usual.length > 0 ? usual : ['nodes.count'];
}

/** The unit in which people would write a value of this size, and its own size in the metric's unit. */
export function unitFor(size: number, unit: string): readonly [scale: number, unit: string] {
  if (unit === 's' && size >= 2 * DAY) return [DAY, 'days'];
  const [scale, prefix] = prefixFor(size, unit);
  return [scale, prefix + unit];
}

export function rangeIn(scale: number, name: string, runs: readonly RunResult[]): Range {
  const [least, most] = possibleRange(name, metricNamed(name, runs).unit, runs);
  return [least / scale, most / scale];
}

/** A digest keeps apart the names that differ only in what a file's name cannot hold, or in case. */
export function fileStemOf(name: string, all: readonly string[] = []): string {
  if (!isScriptMetric(name)) return name;
  const own = name.slice(SCRIPT_PREFIX.length);
  const safe = own.replace(/[^\w.-]+|\.{2,}|^\.|\.$|^$/g, '_').slice(0, LONGEST_STEM);
  const hasTwin = all.some((other) => other !== name && other.toLowerCase() === name.toLowerCase());
  if (safe === own && !hasTwin) return name;
  return `${SCRIPT_PREFIX}${safe}-${createHash('sha256').update(name).digest('hex').slice(0, 6)}`;
}

export function reportedMetricsOf(experiment: Experiment, labels = new Labels(experiment.labels)): ReportedMetric[] {
  const names = experiment.metrics.length > 0 ? experiment.metrics : usualMetrics(experiment);
  const runs = experiment.points.flatMap(resultsOf);
  const round = commonRoundOf(experiment);
  return names.map((name) => {
    const { unit, help } = metricNamed(name, runs);
    const observed = experiment.points.map((point) =>
      isUnmodelled(point, name) ? [] : observedValues(resultsOf(point), name),
    );
    const sizes = observed.map((values) => Math.abs(meanWithInterval(values).mean ?? 0)).filter(Boolean);
    const [scale, shownUnit] =
      round !== undefined && name.startsWith('lifetime.')
        ? [round, 'rounds']
        : unitFor(Math.sqrt(Math.min(...sizes) * Math.max(...sizes)) || 0, unit);
    return {
      name,
      file: fileStemOf(name, names),
      title: labels.of(name, metricLabel(name)) ?? metricLabel(name),
      unit: shownUnit,
      scale,
      help,
      caveat: caveatOf(experiment.points, name),
      points: experiment.points.map((point, index) => ({
        ...statisticsOf(observed[index]!.map((value) => value / scale)),
        censored: lifetimesOf(resultsOf(point), name)?.filter(({ isCensored }) => isCensored).length ?? 0,
        range: rangeIn(scale, name, resultsOf(point)),
      })),
    };
  });
}

export const withUnit = (title: string, unit: string): string => (unit === '' ? title : `${title} (${unit})`);
