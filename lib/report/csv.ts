import { catalogue } from '../models/catalogue';
import { scriptMetricsOf } from '../scenario/script-metrics';
import type { Chart } from '../view/protocol';
import { metricsOf, statisticsAt } from './reported-metrics';
import { asText, type Cell, type Sheet } from './sheet';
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

const headOf = ({ name, unit }: Head): string => (unit === '' ? name : `${name} [${unit}]`);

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

export function summarySheet({ axes, points }: Experiment): Sheet {
  const metrics = metricsOf(points.flatMap(resultsOf));
  return {
    heads: [...axes.map(headOf), 'metric', 'unit', 'runs', 'mean', 'deviation', 'ci95', 'min', 'max'],
    rows: points.flatMap((point) =>
      metrics.flatMap(({ name, unit }) => {
        const { runs, mean, deviation, ci95, min, max } = statisticsAt(point, name);
        return runs === 0 ? [] : [[...point.at, name, unit, runs, mean, deviation, ci95, min, max]];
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
