import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from '../formats/disk/output-file';
import { TextFile } from '../formats/disk/text-file';
import { InputError } from '../kernel/errors';
import { csvOf, seriesSheet } from '../report/csv';
import type { Experiment } from '../report/experiment';
import { svgOf } from '../report/drawing/svg';
import { fieldMap } from '../report/field-map';
import { COLUMN_WIDTH } from '../report/drawing/figure';
import { findingsSheet } from '../report/findings';
import { rowOf, sheetOf, type MoteTable } from '../report/mote-table';
import { listParameters } from '../report/parameters';
import { hasValues, type FieldSnapshot } from '../report/run-details';
import type { Sheet } from '../report/sheet';
import { standaloneReport } from '../report/write';
import { withSettings } from '../scenario/adjust';
import type { Catalogue } from '../scenario/element';
import type { RunHistory } from '../statistics/run-history';
import { endingText } from './answer';
import { writeCapture, type Recipe } from './capture';
import { decodeMotes } from './motes';
import { CAPTURE_FILE, FIELD_FILE, type RunFigures, type RunRecord } from './record';
import { readJson, readPart, type KeptRun } from './store';

const ROWS_AT_ONCE = 2000;

function metricsSheet({ metrics, result }: RunFigures): Sheet {
  return {
    heads: ['metric', 'value', 'unit', 'meaning'],
    rows: [
      ['seed', result.seed, '', 'The same seed gives the same run.'],
      ['simulatedTime', result.simulatedTime, 's', 'How long the run lasted.'],
      ...metrics.map(({ name, unit, help }) => [name, result.metrics[name] ?? null, unit, help]),
    ],
  };
}

function writeMotes(path: string, table: MoteTable): void {
  const { heads, length } = table;
  const file = new TextFile(path);
  const header = csvOf({ heads, rows: [] });
  file.write(header);
  for (let from = 0; from < length; from += ROWS_AT_ONCE) {
    const rows = Array.from({ length: Math.min(ROWS_AT_ONCE, length - from) }, (_, row) => rowOf(table, from + row));
    file.write(csvOf({ heads, rows }).slice(header.length));
  }
  file.commit();
}

function experimentOf({ summary, release }: RunRecord, { result }: RunFigures, history?: RunHistory): Experiment {
  return {
    title: summary.title,
    release,
    axes: [],
    points: [{ at: [], runs: [{ ...result, history }] }],
    metrics: [],
    parameters: [],
    notes: summary.ending === 'duration' ? [] : [`${endingText(summary)}.`],
  };
}

/** Makes one file of a kept run in `folder`. It is there only when it is whole. */
export async function writeDownload(
  run: KeptRun,
  name: string,
  folder: string,
  catalogue: Catalogue,
  onProgress: (done: number) => void,
): Promise<void> {
  const record = await readJson<RunRecord>(run, 'record.json');
  const { figures, summary } = record;
  if (!figures) throw new InputError('the run failed, so it has no results to download');
  const path = join(folder, name);
  const charts = figures.charts.filter(hasValues);
  const motes = async (): Promise<MoteTable> => decodeMotes(await readPart(run, 'motes.bin'));
  // The folder for temporary files is everyone's.
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (name === 'metrics.csv') return replaceFile(path, csvOf(metricsSheet(figures)));
  if (name === 'series.csv') return replaceFile(path, csvOf(seriesSheet(charts)));
  if (name === 'findings.csv') return replaceFile(path, csvOf(findingsSheet(experimentOf(record, figures))));
  if (name === 'motes.csv') return writeMotes(path, await motes());

  const recipe = await readJson<Recipe>(run, 'recipe.json');
  if (name === CAPTURE_FILE) {
    // Work that was given up may have left its draft.
    const draft = `${path}.part`;
    rmSync(draft, { recursive: true, force: true });
    await writeCapture(draft, record, recipe, catalogue, onProgress);
    return renameSync(draft, path);
  }
  const field = await readJson<FieldSnapshot>(run, 'field.json');
  if (name === FIELD_FILE) {
    const map = fieldMap(field, COLUMN_WIDTH);
    if (map === undefined)
      throw new InputError('nothing in this run has a place of its own, so there is no field to draw');
    return replaceFile(path, svgOf(map.drawing));
  }
  const history = run.parts['history.json'] && (await readJson<RunHistory>(run, 'history.json'));
  const report = standaloneReport({
    ...experimentOf(record, figures, history),
    canvas: recipe.scenario,
    parameters: listParameters(withSettings(recipe.scenario, { duration: summary.duration ?? '' }), catalogue),
    sample: { at: [''], seed: summary.seed, details: { field, charts, motes: sheetOf(await motes()) } },
  });
  replaceFile(path, report);
}
