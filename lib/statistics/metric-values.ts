import { pairedDifference, type Pair, type PairedDifference } from './paired';
import { meanWithInterval } from './mean';
import { kaplanMeier, medianOf, restrictedMeanOf, type Lifetime, type Median, type RestrictedMean } from './survival';

/** The part of a run's result that its statistics need. */
export interface Measured {
  readonly seed: number;
  readonly simulatedTime: number;
  readonly metrics: Readonly<Record<string, number | null>>;
}

/**
 * The metrics that are the time of an event, which a run may end before. Each names a metric that has a value where the
 * event can come at all. The estimate is the time of the first death in a run that had one.
 */
const EVENT_TIMES = new Map([
  ['lifetime.first', 'energy.remaining'],
  ['lifetime.half', 'energy.remaining'],
  ['lifetime.last', 'energy.remaining'],
  ['lifetime.cutOff', 'energy.remaining'],
  ['lifetime.estimate', 'lifetime.first'],
  ['video.lifetime', 'video.initialCoverage'],
]);

const valueOf = ({ metrics }: Measured, name: string): number | null => metrics[name] ?? null;

/** One for each of the runs of a point. Undefined if the metric is no time of an event, or that cannot come there. */
export function lifetimesOf(runs: readonly Measured[], name: string): Lifetime[] | undefined {
  const sign = EVENT_TIMES.get(name);
  if (sign === undefined) return undefined;
  const signs = name === 'lifetime.estimate' ? [sign] : [sign, name];
  if (!runs.some((run) => signs.some((each) => valueOf(run, each) !== null))) return undefined;
  return runs.map((run) => ({
    time: valueOf(run, name) ?? run.simulatedTime,
    isCensored: valueOf(run, name) === null,
  }));
}

/** The figures of a lifetime that take every run into account. */
export interface LifetimeSummary {
  /** The runs that ended before the event. Unless it is 0, the mean of the other runs is not the lifetime. */
  readonly censored: number;
  /** The mean over all runs, with the censored ones at their length. The mean of their lifetimes is no less. */
  readonly atLeast: number;
  readonly median: Median;
  readonly restrictedMean: RestrictedMean;
}

export function lifetimeSummaryOf(runs: readonly Measured[], name: string): LifetimeSummary | undefined {
  const lifetimes = lifetimesOf(runs, name);
  return (
    lifetimes && {
      censored: lifetimes.filter(({ isCensored }) => isCensored).length,
      atLeast: meanWithInterval(lifetimes.map(({ time }) => time)).mean!,
      median: medianOf(kaplanMeier(lifetimes)),
      restrictedMean: restrictedMeanOf(lifetimes),
    }
  );
}

/** The values of a metric over which a mean is fair: a censored run counts with its length. */
export const observedValues = (runs: readonly Measured[], name: string): number[] =>
  lifetimesOf(runs, name)?.map(({ time }) => time) ?? runs.flatMap((run) => valueOf(run, name) ?? []);

export interface MetricDifference extends PairedDifference {
  /** The pairs in which a run ended before the event. */
  readonly censored: number;
  /** If there are any, all lifetimes were cut off at this time, and the difference is that of the restricted means. */
  readonly upTo: number | null;
  /** No run had the event by then, so nothing is known of the difference. */
  readonly isUnknown: boolean;
}

function observationsOf(runs: readonly Measured[], name: string): Map<number, Lifetime> {
  const lifetimes = lifetimesOf(runs, name);
  return new Map(
    runs.flatMap((run, at) => {
      const time = lifetimes?.[at]!.time ?? valueOf(run, name);
      return time === null ? [] : [[run.seed, { time, isCensored: lifetimes?.[at]!.isCensored ?? false }] as const];
    }),
  );
}

/**
 * Over the seeds that gave a value on both sides; undefined if none did. Up to the earliest censoring the lifetime of
 * every run is known, so cutting all off there leaves out no pair and assumes nothing about why runs ended.
 */
export function metricDifference(
  runs: readonly Measured[],
  baselineRuns: readonly Measured[],
  name: string,
): MetricDifference | undefined {
  const baselines = observationsOf(baselineRuns, name);
  const pairs = [...observationsOf(runs, name)].flatMap(([seed, own]) =>
    baselines.has(seed) ? [[own, baselines.get(seed)!] as const] : [],
  );
  if (pairs.length === 0) return undefined;
  const all = pairs.flat();
  const end = all.reduce((least, { time, isCensored }) => (isCensored ? Math.min(least, time) : least), Infinity);
  return {
    ...pairedDifference(pairs.map(([own, other]): Pair => [Math.min(own.time, end), Math.min(other.time, end)])),
    censored: pairs.filter((pair) => pair.some(({ isCensored }) => isCensored)).length,
    upTo: end === Infinity ? null : end,
    isUnknown: all.every(({ time }) => time >= end),
  };
}
