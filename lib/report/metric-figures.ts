import { groupBy } from '../kernel/group-by';
import { prefixFor } from '../scenario/units';
import type { Chart } from '../view/protocol';
import { timeUnitFor } from '../view/time-axis';
import { isAbsent, resultsOf, type Coordinate, type Experiment } from './experiment';
import type { Figure, FigureAxis, FigurePoint, FigureSeries } from './drawing/figure';
import { endsOf, estimateText } from './interval';
import { pointLabels } from './point-labels';
import { withUnit, type ReportedMetric } from './reported-metrics';

type Drawn = Omit<Figure, 'name' | 'caption'>;

/** Means that differ by this factor get a logarithmic axis, on which the small ones can still be told apart. */
const WIDE_RANGE = 1000;
const MAX_NAMED = 6;

/** Differences this small would fill the plot, and look like an effect. */
function isFlat({ points }: ReportedMetric): boolean {
  const ends = points.flatMap(({ min, max }) => (min === null || max === null ? [] : [min, max]));
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  return most - least <= 1e-4 * Math.abs(most);
}

function pointOf(x: number | string, { mean, ci95, range }: ReportedMetric['points'][0]): FigurePoint {
  if (mean === null || ci95 === null) return { x, y: mean };
  const [low, high] = endsOf({ mean, ci95 }, range);
  return { x, y: mean, low, high };
}

function valueAxisOf(summary: ReportedMetric): FigureAxis {
  const title = withUnit(summary.title, summary.unit);
  const means = summary.points.flatMap(({ mean }) => mean ?? []);
  const [least, most] = [Math.min(...means), Math.max(...means)];
  if (isFlat(summary)) return most < 0 ? { title, max: 0 } : { title, min: 0 };
  return { title, isLogarithmic: least > 0 && most >= WIDE_RANGE * least };
}

/** Whether the values, which are in order, grow by factors rather than by steps. */
const growsByFactors = (values: readonly number[]): boolean =>
  values.length > 2 &&
  values[0]! > 0 &&
  values.at(-1)! >= 50 * values[0]! &&
  values[1]! >= 2 * values[0]! &&
  values.at(-1)! >= 2 * values.at(-2)!;

/** The indexes of the points, by the series that they are in when that axis runs across the figure. */
function seriesAlong(experiment: Experiment, across: number): { legend: string; groups: [string, number[]][] } {
  const { labels, title } = pointLabels(experiment, [across]);
  return { legend: title, groups: [...groupBy([...labels.keys()], (index) => labels[index]!)] };
}

/** The first axis runs across, and the others make the series. Flows need not share axes, so each point is a bar. */
function asBars(experiment: Experiment, summary: ReportedMetric): Drawn {
  const { axes, points } = experiment;
  const y = { title: withUnit(summary.title, summary.unit) };
  const isGrid = points.every(({ at }) => !at.some((value) => isAbsent(axes, value)));
  const across = axes.findIndex((_, axis) => points.some(({ at }) => at[axis] !== points[0]!.at[axis]));
  if (!isGrid || across < 0) {
    const { labels, title } = pointLabels(experiment);
    const bars = labels.map((label, index) => pointOf(label, summary.points[index]!));
    return { kind: 'bars', x: { title }, y, series: [{ label: '', points: bars }] };
  }
  const { legend, groups } = seriesAlong(experiment, across);
  const series = groups.map(([label, indexes]) => ({
    label,
    points: indexes.map((index) => pointOf(String(points[index]!.at[across]), summary.points[index]!)),
  }));
  return { kind: 'bars', x: { title: withUnit(axes[across]!.name, axes[across]!.unit) }, y, legend, series };
}

/** Mean and interval against the first numeric axis, or as bars if there is none. The other axes make the series. */
function acrossPoints(experiment: Experiment, summary: ReportedMetric): Drawn {
  const { axes, points } = experiment;
  const valuesOn = (axis: number): Coordinate[] =>
    [...new Set(points.map(({ at }) => at[axis]!))].filter((value) => !isAbsent(axes, value));
  const across = axes.findIndex(
    (_, axis) => valuesOn(axis).length > 1 && valuesOn(axis).every((value) => typeof value === 'number'),
  );
  if (across < 0) return asBars(experiment, summary);
  const values = valuesOn(across)
    .map(Number)
    .toSorted((a, b) => a - b);
  const xOf = (index: number): Coordinate => points[index]!.at[across]!;
  const { legend, groups } = seriesAlong(experiment, across);
  const series = groups.map(([label, indexes]): FigureSeries => {
    const first = indexes[0]!;
    // A flow that lacks the varied node is a level to compare the others with.
    if (isAbsent(axes, xOf(first)))
      return {
        label,
        kind: 'curve',
        points: [values[0]!, values.at(-1)!].map((x) => pointOf(x, summary.points[first]!)),
      };
    const inOrder = indexes.toSorted((a, b) => Number(xOf(a)) - Number(xOf(b)));
    return { label, points: inOrder.map((index) => pointOf(xOf(index), summary.points[index]!)) };
  });
  const title = withUnit(axes[across]!.name, axes[across]!.unit);
  const x = { title, isLogarithmic: growsByFactors(values), isWhole: values.every(Number.isInteger) };
  return { kind: 'points', x, y: valueAxisOf(summary), legend, series };
}

/** With one point there is nothing to plot against, so each run is shown beside the mean and its interval. */
function acrossRuns({ points: [point] }: Experiment, summary: ReportedMetric): Drawn {
  const runs = resultsOf(point!).flatMap(({ seed, metrics, simulatedTime }) => {
    const value = metrics[summary.name] ?? (summary.points[0]!.censored > 0 ? simulatedTime : null);
    return value === null ? [] : [{ x: seed, y: value / summary.scale }];
  });
  const mean = [runs[0]!, runs.at(-1)!].map(({ x }) => pointOf(x, summary.points[0]!));
  return {
    kind: 'dots',
    x: { title: 'Seed', isWhole: true },
    y: valueAxisOf(summary),
    series: [
      { label: 'Run', points: runs },
      { label: 'Mean', points: mean, kind: 'curve' },
    ],
  };
}

function captionOf({ title, points }: ReportedMetric, isSingle: boolean): string {
  if (points.every(({ ci95 }) => ci95 === null)) return `${title}.`;
  const isCut = points.some(({ mean, ci95, range }) => mean !== null && estimateText({ mean, ci95 }, range).isCut);
  const marks = isSingle ? 'The band is the 95 % interval of the mean' : 'Whiskers are 95 % intervals';
  return `${title}. ${marks}${isCut ? ', cut to the values that are possible' : ''}.`;
}

/** A mean in which runs count that ended before the event must not pass for the time of the event. */
function withCensoring(experiment: Experiment, summary: ReportedMetric): readonly [ReportedMetric, note: string] {
  const { labels } = pointLabels(experiment);
  const places = summary.points.flatMap(({ censored, runs }, index) =>
    censored > 0 ? `${censored} of ${runs}${labels[index] && ` at ${labels[index]}`}` : [],
  );
  if (places.length === 0) return [summary, ''];
  const named = places.slice(0, MAX_NAMED).join('; ') + (places.length > MAX_NAMED ? '; and more' : '');
  return [
    { ...summary, title: `${summary.title}, at least` },
    ` Runs that ended before the event are censored, and count with their length: ${named}.`,
  ];
}

/** Of an experiment that is `inWords`. */
export function metricFigures(experiment: Experiment, summaries: readonly ReportedMetric[]): Figure[] {
  const isSingle = experiment.points.length === 1;
  return summaries
    .filter(({ points }) => points.some(({ runs }) => runs > 0))
    .filter((summary) => !(isSingle && isFlat(summary)))
    .map((summary) => withCensoring(experiment, summary))
    .map(([summary, note]) => ({
      name: summary.file,
      caption: `${captionOf(summary, isSingle)}${note} ${summary.caveat}`.trimEnd(),
      ...(isSingle ? acrossRuns : acrossPoints)(experiment, summary),
    }));
}

/** The charts of one run. */
export function timeFigures(charts: readonly Chart[]): Figure[] {
  return charts.map(({ title, unit, times, series, curve, isStepped }, index) => {
    const values = series.flatMap((each) => each.values.flatMap((value) => value ?? []));
    const [scale, prefix] = prefixFor(
      values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
      unit,
    );
    const clock = timeUnitFor(times.at(-1) ?? 0);
    return {
      name: `series-${index + 1}`,
      caption: `${title} over time.${curve ? ` ${curve}.` : ''}`,
      kind: isStepped ? 'steps' : 'curve',
      x: { title: `Time (${clock.name})`, min: 0 },
      y: {
        title: withUnit(title, prefix + unit),
        min: values.every((value) => value >= 0) ? 0 : undefined,
        isWhole: values.every((value) => Number.isInteger(value / scale)),
      },
      series: series.map(({ name, values: own }) => ({
        label: series.length > 1 ? name : '',
        points: own.map((value, at) => ({ x: times[at]! / clock.seconds, y: value === null ? null : value / scale })),
      })),
    };
  });
}
