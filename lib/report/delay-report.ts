import { bucketEnd } from '../observe/statistics';
import { DelayDistribution, type Bounded } from '../statistics/delay-distribution';
import { boundedText } from './bounded-text';
import { caveatOf, lacksDelay, showsDelay } from './caveats';
import { resultsOf, type Experiment, type ExperimentPoint } from './experiment';
import type { Figure } from './drawing/figure';
import { groupFigure, runsText, type PointGroup } from './point-groups';
import { pointLabels } from './point-labels';
import { unitFor, withUnit } from './reported-metrics';
import { headOf, type Sheet } from './sheet';
import type { Table } from './table';

const PERCENTILES = [
  { share: 0.5, key: 'median', title: 'Median delay' },
  { share: 0.95, key: 'p95', title: '95th percentile' },
  { share: 0.99, key: 'p99', title: '99th percentile' },
] as const;
/** A histogram's buckets are 5 % wide, so more would be spurious. */
const DIGITS = 3;
/** Delays that span a greater ratio get a logarithmic axis. */
const WIDE = 50;
const MAX_ROWS = 200;

const historiesAt = (point: ExperimentPoint): (string | undefined)[] =>
  (lacksDelay(point) ? [] : resultsOf(point)).flatMap(({ history }) => (history ? [history.delays] : []));

/** On an ideal link all delays lie in the first bucket, and have no distribution to show. */
const isInstant = (longest: number): boolean => longest <= bucketEnd(0);

export interface DelayPercentiles {
  readonly packets: number;
  /** In seconds, by the keys of `PERCENTILES`. */
  readonly percentiles: Readonly<Record<string, Bounded>>;
}

/** Undefined if the point's runs delivered nothing, or have no histories. */
export function delayPercentilesAt(point: ExperimentPoint): DelayPercentiles | undefined {
  const distribution = new DelayDistribution(historiesAt(point));
  if (distribution.packets === 0) return undefined;
  const values = distribution.quantiles(PERCENTILES.map(({ share }) => share));
  return {
    packets: distribution.packets,
    percentiles: Object.fromEntries(PERCENTILES.map(({ key }, index) => [key, values[index]!])),
  };
}

/** Undefined if there is no row. */
export function delaysSheet({ axes, points }: Experiment): Sheet | undefined {
  const rows = points.flatMap((point) => {
    const { packets = 0, percentiles = {} } = delayPercentilesAt(point) ?? {};
    return Object.entries(percentiles).map(([key, { value, low = null, high = null }]) => [
      ...point.at,
      packets,
      key,
      value,
      low,
      high,
    ]);
  });
  const names = axes.map(headOf);
  const heads = [...names, 'packets', 'percentile', 'delay [s]', 'low [s]', 'high [s]'];
  return rows.length > 0 ? { heads, rows } : undefined;
}

/** Of an experiment that is `inWords`. Undefined if no packet took any time. */
export function delaysTable(experiment: Experiment): Table | undefined {
  const all = experiment.points.slice(0, MAX_ROWS).map(delayPercentilesAt);
  const values = all.flatMap((each) => Object.values(each?.percentiles ?? {}).map(({ value }) => value));
  const measurable = values.filter((value) => !isInstant(value));
  if (measurable.length === 0 || !showsDelay(experiment.points)) return undefined;
  const [scale, unit] = unitFor(Math.sqrt(Math.min(...measurable) * Math.max(...measurable)), 's');
  const { labels, title } = pointLabels(experiment);
  const names = experiment.points.length > 1 ? [title || 'Point'] : [];
  const text = ({ value, low, high }: Bounded): string =>
    isInstant(high ?? value)
      ? '0'
      : boundedText({ value: value / scale, low: low && low / scale, high: high && high / scale }, DIGITS);
  const hasIntervals = all.some((each) => each?.percentiles['median']!.low !== undefined);
  const rest =
    experiment.points.length > MAX_ROWS ? ` These are the first ${MAX_ROWS} points; delays.csv has them all.` : '';
  return {
    heads: [...names, ...PERCENTILES.map((each) => withUnit(each.title, unit)), 'Packets'],
    rows: all.map((each, point) => [
      ...names.map(() => labels[point]!),
      ...PERCENTILES.map(({ key }) => (each ? text(each.percentiles[key]!) : '–')),
      lacksDelay(experiment.points[point]!) ? '–' : String(each?.packets ?? 0),
    ]),
    isText: names.map(() => true),
    caption:
      `Delay of the delivered packets of all runs${hasIntervals ? ', with 95 % intervals from the variation between runs' : ''}. The figures come from a histogram with bins 5 % wide${hasIntervals ? ', which the intervals allow for' : ''}.${rest} ${caveatOf(experiment.points, 'delay.mean')}`.trimEnd(),
  };
}

function figureOf({ points }: Experiment, group: PointGroup): Figure | undefined {
  const own = group.points.map((point) => points[point]!);
  if (!showsDelay(own)) return undefined;
  const histories = own.map(historiesAt);
  const distributions = histories.map((each) => new DelayDistribution(each));
  const having = distributions.filter(({ packets }) => packets > 0);
  const longest = Math.max(0, ...having.map(({ max }) => max));
  if (isInstant(longest)) return undefined;
  const shortest = Math.min(...having.map(({ min }) => min));
  const isLogarithmic = !isInstant(shortest) && longest > WIDE * shortest;
  const [scale, unit] = unitFor(isLogarithmic ? Math.sqrt(shortest * longest) : longest, 's');
  const curves = distributions.map((each) =>
    (each.packets > 0 ? each.curve() : []).map(({ delay, value, low, high }) => ({
      x: delay / scale,
      y: value,
      low,
      high,
    })),
  );
  const runs = histories.map(({ length }) => length);
  return groupFigure(
    group,
    {
      name: 'delay',
      kind: 'curve',
      x: { title: withUnit('Delay', unit), isLogarithmic, min: isLogarithmic ? undefined : 0 },
      y: { title: 'Share of delivered packets', min: 0, max: 1 },
    },
    [
      `Cumulative distribution of delay. It holds the delivered packets of ${runsText(runs)}${runs.some((count) => count > 1) ? ', with pointwise 95 % intervals' : ''}.`,
      caveatOf(own, 'delay.mean'),
    ],
    curves,
  );
}

/** Of an experiment that is `inWords`. */
export const delayFigures = (experiment: Experiment, groups: readonly PointGroup[]): Figure[] =>
  groups.flatMap((group) => figureOf(experiment, group) ?? []);
