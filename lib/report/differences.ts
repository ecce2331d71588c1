import { countText } from '../observe/counted';
import { formatValue } from '../scenario/units';
import { metricDifference, type MetricDifference } from '../statistics/metric-values';
import { holm } from '../statistics/paired';
import { baselinesIn, comparedPoints } from './baselines';
import { hasFailed, resultsOf, type Experiment, type ExperimentPoint } from './experiment';
import { estimateText } from './interval';
import { pointLabels } from './point-labels';
import { metricNamed, withUnit, type ReportedMetric } from './reported-metrics';
import { headOf, type Sheet } from './sheet';
import type { Table } from './table';

const MAX_ROWS = 200;

/** One metric at one point, against its baseline. */
export interface Difference {
  readonly point: number;
  readonly baseline: number;
  readonly metric: ReportedMetric;
  /** In the metric's own unit. Undefined if no seed gave a value on both sides. */
  readonly paired: MetricDifference | undefined;
  /** The seeds that were run on both sides, and failed or gave no value on one. */
  readonly leftOut: number;
  /** Adjusted for all the differences of the experiment. */
  readonly pHolm: number | null;
}

/** A metric that none of a point's results has, such as the counter of another flow's script, is not compared. */
const lacks = (point: ExperimentPoint, values: number): boolean => values === 0 && !point.runs.every(hasFailed);

export function differencesOf(experiment: Experiment, metrics: readonly ReportedMetric[]): Difference[] {
  const { points } = experiment;
  const all = comparedPoints(baselinesIn(experiment)).flatMap(({ point, baseline }) => {
    const [own, other] = [points[point]!, points[baseline]!];
    const seeds = new Set(other.runs.map(({ seed }) => seed));
    const shared = own.runs.filter(({ seed }) => seeds.has(seed)).length;
    const apply = metrics.filter(({ points: at }) => !lacks(own, at[point]!.runs) && !lacks(other, at[baseline]!.runs));
    return apply.map((metric) => {
      const paired = metricDifference(resultsOf(own), resultsOf(other), metric.name);
      return { point, baseline, metric, paired, leftOut: shared - (paired?.pairs ?? 0) };
    });
  });
  const adjusted = holm(all.map(({ paired }) => paired?.p ?? null));
  return all.map((each, index) => ({ ...each, pHolm: adjusted[index]! }));
}

const FIELDS = [
  'pairs',
  'leftOut',
  'censored',
  'upTo',
  'baselineMean',
  'difference',
  'ci95',
  'relative',
  'relativeLow',
  'relativeHigh',
  'excludesZero',
  'p',
  'pHolm',
] as const;

/** For programs. A difference of which nothing is known has no figures, so that it cannot pass for 0. */
export function figuresOf({
  paired,
  leftOut,
  pHolm,
}: Difference): Record<(typeof FIELDS)[number], number | boolean | null> {
  const known = paired?.isUnknown ? undefined : paired;
  return {
    pairs: paired?.pairs ?? 0,
    leftOut,
    censored: paired?.censored ?? 0,
    upTo: paired?.upTo ?? null,
    baselineMean: known?.baselineMean ?? null,
    difference: known?.mean ?? null,
    ci95: known?.ci95 ?? null,
    relative: known?.relative ?? null,
    relativeLow: known?.relativeInterval?.[0] ?? null,
    relativeHigh: known?.relativeInterval?.[1] ?? null,
    excludesZero: known?.excludesZero ?? null,
    p: known?.p ?? null,
    pHolm,
  };
}

export function differencesSheet({ axes, points }: Experiment, differences: readonly Difference[]): Sheet {
  const names = axes.map(headOf);
  const runs = points.flatMap(resultsOf);
  const metrics = new Set(differences.map(({ metric }) => metric.name));
  const units = new Map([...metrics].map((name) => [name, metricNamed(name, runs).unit]));
  return {
    heads: [...names, ...names.map((name) => `baseline ${name}`), 'metric', 'unit', ...FIELDS],
    rows: differences.map((each) => {
      const { point, baseline, metric } = each;
      const figures = figuresOf(each);
      const cells = FIELDS.map((field) => figures[field]).map((cell) =>
        typeof cell === 'boolean' ? String(cell) : cell,
      );
      return [...points[point]!.at, ...points[baseline]!.at, metric.name, units.get(metric.name)!, ...cells];
    }),
  };
}

const signed = (text: string, value: number): string => (value > 0 ? `+${text}` : text);

function differenceText({ mean, ci95 }: MetricDifference, scale: number): string {
  const { text } = estimateText({ mean: mean / scale, ci95: ci95 && ci95 / scale }, [-Infinity, Infinity]);
  return signed(text, mean) + (ci95 === 0 ? ' ± 0' : '');
}

function changeText(relative: number | null): string {
  if (relative === null) return '–';
  const percent = 100 * relative;
  return signed(percent.toFixed(Math.abs(percent) >= 100 || percent === 0 ? 0 : 1), percent).replace(
    /^[+-]0\.0$/,
    '0.0',
  );
}

const pText = (p: number | null): string => (p === null ? '–' : p < 0.001 ? '< 0.001' : p.toFixed(p < 0.1 ? 3 : 2));

function cellsOf({ metric: { title, unit, scale }, paired, leftOut, pHolm }: Difference): string[] {
  const cut = paired?.upTo ? `, up to ${formatValue(paired.upTo / scale, '', 6)}` : '';
  const name = withUnit(title, unit === '%' ? 'percentage points' : unit && unit + cut);
  const pairs = `${paired?.pairs ?? 0}${leftOut > 0 ? '†' : ''}`;
  const counts = paired?.censored ? `${pairs} (${paired.censored} censored)` : pairs;
  if (!paired || paired.isUnknown) return [name, paired ? 'not known' : '–', '–', '–', '–', counts];
  const verdict = paired.excludesZero === null ? '–' : paired.excludesZero ? 'yes' : 'no';
  return [name, differenceText(paired, scale), changeText(paired.relative), verdict, pText(pHolm), counts];
}

/** Of an experiment that is `inWords`. Undefined if no point has a baseline. */
export function differencesTable(experiment: Experiment, differences: readonly Difference[]): Table | undefined {
  if (differences.length === 0) return undefined;
  const { labels, title } = pointLabels(experiment);
  const shown = differences.slice(0, MAX_ROWS);
  const hasOneBaseline = differences.every(({ baseline }) => baseline === differences[0]!.baseline);
  const tests = differences.filter(({ pHolm }) => pHolm !== null).length;
  const base = labels[differences[0]!.baseline]!;
  const caption = [
    `Differences from ${hasOneBaseline ? `the baseline, ${/^-?[\d.]+$/.test(base) ? `${title} = ` : ''}${base},` : 'the baseline'} on the same seeds, with paired 95 % Student-t intervals.`,
    tests > 1 &&
      `Each interval holds by itself, so 1 in 20 excludes 0 where there is no difference; p is adjusted for all ${countText(tests)} tests by Holm's method.`,
    shown.some(({ paired }) => paired?.censored) &&
      'Where a run ended before the event, all times are cut off at the time given, and the difference is that of the restricted means.',
    shown.some(({ leftOut }) => leftOut > 0) &&
      '† Seeds that failed or gave no value on either side are left out, which may bias the difference.',
    shown.length < differences.length &&
      `These are the first ${MAX_ROWS} of ${countText(differences.length)}; differences.csv has them all.`,
  ];
  const names = [title || 'Point', ...(hasOneBaseline ? [] : ['Baseline']), 'Metric'];
  return {
    heads: [...names, 'Difference', 'Change (%)', 'Excludes 0', 'p', 'Pairs'],
    rows: shown.map((each) => [
      labels[each.point]!,
      ...(hasOneBaseline ? [] : [labels[each.baseline]!]),
      ...cellsOf(each),
    ]),
    isText: names.map(() => true),
    caption: caption.filter(Boolean).join(' '),
  };
}
