import { catalogue } from '../models/catalogue';
import type { Chart } from '../view/protocol';
import { statisticsAt } from './reported-metrics';
import { asText, type Cell, type Sheet } from './sheet';
import { hasFailed, type Experiment } from './experiment';

export function csvOf({ heads, rows }: Sheet): string {
  const { stringify }: typeof import('csv-stringify/sync') = require('csv-stringify/sync');
  return stringify(
    [heads, ...rows].map((row) => row.map((cell) => (typeof cell === 'string' ? asText(cell) : cell))),
    { quoted_match: /[;\t\r]/ },
  );
}

const headOf = ({ name, unit }: { readonly name: string; readonly unit: string }): string =>
  unit === '' ? name : `${name} [${unit}]`;

/**
 * It holds nothing that depends on where or when the runs were made. Programs know its columns by their bare names, so
 * those that have a unit are given again at the end, under a name with that unit.
 */
export function runsSheet({ axes, points }: Experiment): Sheet {
  const names = catalogue.metrics.map(({ name }) => name);
  const bare = (name: string): { name: string; unit: string } => ({ name, unit: '' });
  const time = { name: 'simulatedTime', unit: 's' };
  const columns = [...axes, bare('seed'), time, bare('events'), ...catalogue.metrics, bare('error')];
  const hasUnit = (_: unknown, column: number): boolean => columns[column]!.unit !== '';
  const rows = points.flatMap(({ at, runs }) =>
    runs.map((run): Cell[] =>
      hasFailed(run)
        ? [...at, run.seed, null, null, ...names.map(() => null), run.error]
        : [...at, run.seed, run.simulatedTime, run.events, ...names.map((name) => run.metrics[name] ?? null), null],
    ),
  );
  return {
    heads: [...columns.map(({ name }) => name), ...columns.filter(hasUnit).map(headOf)],
    rows: rows.map((row) => [...row, ...row.filter(hasUnit)]),
  };
}

export function summarySheet({ axes, points }: Experiment): Sheet {
  return {
    heads: [...axes.map(headOf), 'metric', 'unit', 'runs', 'mean', 'deviation', 'ci95', 'min', 'max'],
    rows: points.flatMap((point) =>
      catalogue.metrics.flatMap(({ name, unit }) => {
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
