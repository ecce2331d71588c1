import { prefixFor } from '../scenario/units';
import type { Chart } from '../view/protocol';
import { timeUnitFor } from '../view/time-axis';
import { COLOURS, FONT, printable, type Plot } from './markup';
import { withUnit, type ReportedMetric } from './reported-metrics';
import { resultsOf, type Experiment } from './experiment';
import { endsOf, estimateText } from './interval';

/** With its axes, a plot fills one column of a two-column paper. */
const SIZE = { width: 290, height: 190 };
const CONFIG = {
  font: FONT,
  aria: false,
  background: 'white',
  view: { stroke: null },
  range: { category: COLOURS },
  axis: {
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: 'normal',
    titlePadding: 8,
    domainColor: '#222',
    tickColor: '#222',
  },
  axisX: { grid: false, labelFlush: false, labelLimit: 300 },
  axisY: { gridColor: '#e6e6e6', tickCount: 5 },
  legend: {
    orient: 'top',
    columns: 3,
    labelFontSize: 11,
    titleFontSize: 11,
    titleFontWeight: 'normal',
    offset: 8,
    symbolSize: 50,
    labelLimit: 300,
    titleLimit: 400,
    symbolLimit: 24,
  },
};

async function render(values: readonly object[], spec: object): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the compiler checks the spec as it reads it
  const whole = { ...SIZE, config: CONFIG, data: { values }, ...spec } as unknown as Parameters<typeof compile>[0];
  const view = new vega.View(vega.parse(compile(whole).spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

const quantity = (field: string, title: string, rest: object = {}): object => ({
  field,
  type: 'quantitative',
  title: printable(title),
  ...rest,
});
const category = (field: string, title: string, rest: object = {}): object => ({
  field,
  type: 'nominal',
  title: printable(title) || null,
  sort: null,
  ...rest,
});

/** Differences this small would fill the plot, and look like an effect. */
function isFlat({ points }: ReportedMetric): boolean {
  const ends = points.flatMap(({ min, max }) => (min === null || max === null ? [] : [min, max]));
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  return most - least <= 1e-4 * Math.abs(most);
}

/** Mean and interval against the first numeric axis, or as bars if there is none. The other axes make the series. */
async function plotAcross({ axes, points }: Experiment, summary: ReportedMetric): Promise<string> {
  const numeric = axes.findIndex((_, index) => points.every(({ at }) => typeof at[index] === 'number'));
  const across = Math.max(0, numeric);
  const others = axes.filter((_, index) => index !== across);
  const values = points.flatMap(({ at }, index) => {
    const { mean, ci95, range } = summary.points[index]!;
    const series = at
      .flatMap((value, axis) => (axis === across ? [] : `${value} ${axes[axis]!.unit}`.trim()))
      .join(', ');
    const x = numeric < 0 ? printable(String(at[across])) : at[across];
    if (mean === null) return [];
    const [low, high] = endsOf({ mean, ci95 }, range);
    return [{ x, series: printable(series), dash: series, mean, low, high }];
  });
  const [xTitle, yTitle] = [withUnit(axes[across]!.name, axes[across]!.unit), withUnit(summary.title, summary.unit)];
  const series = others.length > 0 ? category('series', others.map(({ name }) => name).join(', ')) : undefined;
  const color = series ?? { value: COLOURS[0] };
  const y = (field: string): object =>
    quantity(field, yTitle, {
      scale: { zero: numeric < 0 || isFlat(summary), nice: CONFIG.axisY.tickCount },
      stack: null,
    });
  const whiskers = (shade: object): object[] => [
    { mark: 'rule', encoding: { y: y('low'), y2: { field: 'high' }, color: shade } },
    ...['low', 'high'].map((end) => ({
      mark: { type: 'point', shape: 'stroke', size: 50, strokeWidth: 1, opacity: 1 },
      encoding: { y: y(end), color: shade },
    })),
  ];
  if (numeric < 0) {
    const labelAngle = [...new Set(values.map(({ x }) => x))].join('  ').length > 48 ? -35 : 0;
    const x = category('x', xTitle, { axis: { labelAngle }, scale: { paddingInner: 0.4, paddingOuter: 0.3 } });
    const bars = { mark: { type: 'bar', fillOpacity: 0.75 }, encoding: { y: y('mean'), fill: color } };
    return render(values, {
      encoding: { x, ...(series && { xOffset: series }) },
      layer: [bars, ...whiskers({ value: '#111' })],
    });
  }
  const ticks = [...new Set(points.map(({ at }) => Number(at[across])))].toSorted((a, b) => a - b);
  const isWide =
    ticks.length > 2 &&
    ticks[0]! > 0 &&
    ticks.at(-1)! >= 50 * ticks[0]! &&
    ticks[1]! >= 2 * ticks[0]! &&
    ticks.at(-1)! >= 2 * ticks.at(-2)!;
  const scale = { type: isWide ? 'log' : 'linear', ...(isWide ? {} : { zero: false }), nice: false, padding: 14 };
  const x = quantity('x', xTitle, { scale, axis: { format: '.12~g', ...(ticks.length <= 10 && { values: ticks }) } });
  const marks = {
    mark: { type: 'point', filled: true, size: 40, opacity: 1 },
    encoding: { y: y('mean'), color, ...(series && { shape: series }) },
  };
  // Where series coincide, the dashes of one let the other show. They go by a copy of the field, since
  // Vega-Lite would merge their absent legend with that of the colours.
  const strokeDash = series && { strokeDash: category('dash', '', { legend: null }) };
  const line = { mark: { type: 'line', strokeWidth: 1.4 }, encoding: { y: y('mean'), color, ...strokeDash } };
  return render(values, { encoding: { x }, layer: [line, ...whiskers(color), marks] });
}

/** With one point there is nothing to plot against, so each run is shown beside the mean and its interval. */
function plotRuns(
  { points: [point] }: Experiment,
  { name, title, unit, scale, points: [all] }: ReportedMetric,
): Promise<string> {
  const { mean, ci95, range } = all!;
  const [low, high] = endsOf({ mean: mean!, ci95 }, range);
  const values = resultsOf(point!).flatMap(({ seed, metrics }) =>
    typeof metrics[name] !== 'number' ? [] : [{ seed, value: metrics[name] / scale }],
  );
  const y = (field: string): object => quantity(field, withUnit(title, unit), { scale: { zero: false } });
  const data = { values: [{ mean, low, high }] };
  const x = quantity('seed', 'Seed', {
    scale: { zero: false, nice: false, padding: 14 },
    axis: { format: 'd', tickMinStep: 1 },
  });
  return render(values, {
    layer: [
      {
        data,
        mark: { type: 'rect', color: COLOURS[0], opacity: 0.15 },
        encoding: { y: y('low'), y2: { field: 'high' } },
      },
      { data, mark: { type: 'rule', color: COLOURS[0] }, encoding: { y: y('mean') } },
      { mark: { type: 'point', filled: true, color: '#111', opacity: 1 }, encoding: { x, y: y('value') } },
    ],
  });
}

function captionOf({ title, points }: ReportedMetric, isSingle: boolean): string {
  if (points.every(({ ci95 }) => ci95 === null)) return `${title}.`;
  const isCut = points.some(({ mean, ci95, range }) => mean !== null && estimateText({ mean, ci95 }, range).isCut);
  const marks = isSingle ? 'The band is the 95 % interval of the mean' : 'Whiskers are 95 % intervals';
  return `${title}. ${marks}${isCut ? ', cut to the values that are possible' : ''}.`;
}

/** Of an experiment that is `inWords`. */
export async function metricPlots(experiment: Experiment, summaries: readonly ReportedMetric[]): Promise<Plot[]> {
  const isSingle = experiment.points.length === 1;
  const shown = summaries
    .filter(({ points }) => points.some(({ runs }) => runs > 0))
    .filter((summary) => !(isSingle && isFlat(summary)));
  return Promise.all(
    shown.map(async (summary) => ({
      name: summary.file,
      caption: captionOf(summary, isSingle),
      svg: await (isSingle ? plotRuns : plotAcross)(experiment, summary),
    })),
  );
}

export function timePlots(charts: readonly Chart[]): Promise<Plot[]> {
  return Promise.all(
    charts.map(async ({ title, unit, times, series, curve, isStepped }, index) => {
      const largest = Math.max(...series.flatMap(({ values }) => values.map((value) => Math.abs(value ?? 0))));
      const [scale, prefix] = prefixFor(largest, unit);
      const clock = timeUnitFor(times.at(-1) ?? 0);
      const values = series.flatMap(({ name, values: own }) =>
        own.map((value, at) => ({
          time: times[at]! / clock.seconds,
          value: value === null ? null : value / scale,
          series: printable(name),
        })),
      );
      const encoding = {
        x: quantity('time', `Time (${clock.name})`, { axis: { tickCount: 5 }, scale: { nice: false, zero: true } }),
        y: quantity('value', withUnit(title, prefix + unit)),
        color: series.length > 1 ? category('series', '') : { value: COLOURS[0] },
      };
      const mark = { type: 'line', strokeWidth: 1.4, interpolate: isStepped ? 'step-after' : 'linear' };
      return {
        name: `series-${index + 1}`,
        caption: `${title} over time.${curve ? ` ${curve}.` : ''}`,
        svg: await render(values, { mark, encoding }),
      };
    }),
  );
}
