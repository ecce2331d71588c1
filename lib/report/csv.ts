import { catalogue } from '../models/catalogue';
import type { Chart } from '../view/protocol';
import { statisticsAt } from './reported-metrics';
import type { Cell, Sheet } from './sheet';
import { hasFailed, type Experiment } from './experiment';

/** A spreadsheet would run text that begins like a formula. */
const asText = (cell: Cell): Cell =>
  typeof cell === 'string' && /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell;

export function csvOf({ heads, rows }: Sheet): string {
  const { stringify }: typeof import('csv-stringify/sync') = require('csv-stringify/sync');
  return stringify(
    [heads, ...rows].map((row) => row.map(asText)),
    { quoted_match: /[;\t\r]/ },
  );
}

/** It holds nothing that depends on where or when the runs were made. */
export function runsSheet({ axes, points }: Experiment): Sheet {
  const names = catalogue.metrics.map(({ name }) => name);
  return {
    heads: [...axes.map(({ name }) => name), 'seed', 'simulatedTime', 'events', ...names, 'error'],
    rows: points.flatMap(({ at, runs }) =>
      runs.map((run) =>
        hasFailed(run)
          ? [...at, run.seed, null, null, ...names.map(() => null), run.error]
          : [...at, run.seed, run.simulatedTime, run.events, ...names.map((name) => run.metrics[name] ?? null), null],
      ),
    ),
  };
}

export function summarySheet({ axes, points }: Experiment): Sheet {
  const varied = axes.map(({ name, unit }) => (unit === '' ? name : `${name} [${unit}]`));
  return {
    heads: [...varied, 'metric', 'unit', 'runs', 'mean', 'deviation', 'ci95', 'min', 'max'],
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
