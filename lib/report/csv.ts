import { catalogue } from '../models/catalogue';
import { scriptMetricsOf } from '../scenario/script-metrics';
import { lifetimeSummaryOf, type LifetimeSummary } from '../statistics/metric-values';
import type { Chart } from '../view/protocol';
import { metricsOf, statisticsAt } from './reported-metrics';
import { asText, headOf, type Cell, type Sheet } from './sheet';
import { hasFailed, resultsOf, type Experiment } from './experiment';

export function csvOf({ heads, rows }: Sheet): string {
  const { stringify }: typeof import('csv-stringify/sync') = require('csv-stringify/sync');
  return stringify(
    [heads, ...rows].map((row) => row.map((cell) => (typeof cell === 'string' ? asText(cell) : cell))),
    { quoted_match: /[;\t\r]/ },
  );
}

interface Head {
  readonly name: string;
  readonly unit: string;
}

/**
 * It holds nothing that depends on where or when the runs were made. Programs know its columns by their bare names, so
 * those that have a unit are given again at the end, under a name with that unit. The metrics of scripts come last,
 * so that they move no other column.
 */
export function runsSheet({ axes, points }: Experiment): Sheet {
  const bare = (name: string): Head => ({ name, unit: '' });
  const time = { name: 'simulatedTime', unit: 's' };
  const columns = [...axes, bare('seed'), time, bare('events'), ...catalogue.metrics, bare('error')];
  const ofScripts = scriptMetricsOf(points.flatMap(resultsOf));
  const headsOf = (heads: readonly Head[]): string[] => [
    ...heads.map(({ name }) => name),
    ...heads.filter(({ unit }) => unit !== '').map(headOf),
  ];
  const repeated = (heads: readonly Head[], cells: readonly Cell[]): Cell[] => [
    ...cells,
    ...cells.filter((_, column) => heads[column]!.unit !== ''),
  ];
  const rows = points.flatMap(({ at, runs }) =>
    runs.map((run): Cell[] => {
      const valueOf = ({ name }: Head): Cell => (hasFailed(run) ? null : (run.metrics[name] ?? null));
      const [extent, error] = hasFailed(run) ? [[null, null], run.error] : [[run.simulatedTime, run.events], null];
      return [
        ...repeated(columns, [...at, run.seed, ...extent, ...catalogue.metrics.map(valueOf), error]),
        ...repeated(ofScripts, ofScripts.map(valueOf)),
      ];
    }),
  );
  return { heads: [...headsOf(columns), ...headsOf(ofScripts)], rows };
}

const LIFETIME_COLUMNS: Readonly<Record<string, (summary: LifetimeSummary) => Cell>> = {
  censored: ({ censored }) => censored,
  atLeast: ({ atLeast }) => atLeast,
  median: ({ median }) => median.time,
  medianLow: ({ median }) => median.low,
  medianHigh: ({ median }) => median.high,
  restrictedMean: ({ restrictedMean }) => restrictedMean.mean,
  restrictedCi95: ({ restrictedMean }) => restrictedMean.ci95,
  restrictedTo: ({ restrictedMean }) => restrictedMean.upTo,
};

/** A death that came in no run of a point has a row if it came at another, or if it was asked for. */
export function summarySheet({ axes, points, metrics: asked }: Experiment): Sheet {
  const all = points.flatMap(resultsOf);
  const metrics = metricsOf(all).filter(
    ({ name }) => asked.includes(name) || all.some((run) => typeof run.metrics[name] === 'number'),
  );
  const heads = ['metric', 'unit', 'runs', 'mean', 'deviation', 'ci95', 'min', 'max', ...Object.keys(LIFETIME_COLUMNS)];
  return {
    heads: [...axes.map(headOf), ...heads],
    rows: points.flatMap((point) =>
      metrics.flatMap(({ name, unit }) => {
        const { runs, mean, deviation, ci95, min, max } = statisticsAt(point, name);
        const lifetime = lifetimeSummaryOf(resultsOf(point), name);
        const ofLifetime = Object.values(LIFETIME_COLUMNS).map((cellOf) => (lifetime ? cellOf(lifetime) : null));
        if (runs === 0 && !lifetime) return [];
        return [[...point.at, name, unit, runs, mean, deviation, ci95, min, max, ...ofLifetime]];
      }),
    ),
  };
}

export function seriesSheet(charts: readonly Chart[]): Sheet {
  return {
    heads: ['quantity', 'series', 'unit', 'time [s]', 'value'],
    rows: charts.flatMap(({ title, unit, times, series }) =>
      series.flatMap(({ name, values }) =>
        times.map((time, index) => [title, name, unit, time, values[index] ?? null]),
      ),
    ),
  };
}
