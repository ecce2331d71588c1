import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError } from '../formats/disk/file-error';
import { catalogue } from '../models/catalogue';
import { formatValue } from '../scenario/units';
import { csvOf, runsSheet, seriesSheet, summarySheet } from './csv';
import { fieldMap } from './field-map';
import { findingsSheet } from './findings';
import type { Plot } from './markup';
import { reportedMetricsOf } from './reported-metrics';
import { reportPage } from './page';
import { metricPlots, timePlots } from './plots';
import { describeRun, type Experiment } from './experiment';
import { latexTable, tableOf } from './table';

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

/** The file is whole or as it was before, even if the disk fills or the process is killed. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.part`;
  makeFolder(dirname(path));
  try {
    writeFileSync(temporary, content);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw fileError('write', path, error);
  }
}

function mapOf({ axes, sample }: Experiment): Plot | undefined {
  const svg = sample && fieldMap(sample.details.field);
  if (!sample || !svg) return undefined;
  const time = formatValue(sample.details.field.time, 's');
  return { name: 'field', svg, caption: `The field after ${time}, with ${describeRun(axes, sample.at, sample.seed)}.` };
}

/** A plot of an earlier command would pass for one of this. Files with names of the user's own are left. */
function removePlots(folder: string): void {
  const isOurs = (file: string): boolean =>
    /^(field|series-\d+)\.svg$/.test(file) || catalogue.metrics.some(({ name }) => file === `${name}.svg`);
  for (const file of existsSync(folder) ? readdirSync(folder).filter(isOurs) : []) rmSync(join(folder, file));
}

/** Writes the tables, the plots and the report. The data comes first, in case there is no room for the rest. */
export async function writeReport(folder: string, experiment: Experiment): Promise<void> {
  const write = (name: string, content: string): void => replaceFile(join(folder, name), content);
  const { motes, charts } = experiment.sample?.details ?? {};
  write('runs.csv', csvOf(runsSheet(experiment)));
  write('summary.csv', csvOf(summarySheet(experiment)));
  const findings = findingsSheet(experiment);
  // An empty table would say that there are none.
  if (findings.rows.length > 0 || !experiment.lacksFindings) write('findings.csv', csvOf(findings));
  if (motes) write('motes.csv', csvOf(motes));
  if (charts) write('series.csv', csvOf(seriesSheet(charts)));
  const summaries = reportedMetricsOf(experiment);
  const table = tableOf(experiment, summaries);
  write('table.tex', latexTable(table));
  const [plots, map, series] = [
    await metricPlots(experiment, summaries),
    mapOf(experiment),
    await timePlots(charts ?? []),
  ];
  removePlots(join(folder, 'plots'));
  for (const { name, svg } of [...plots, ...series, ...(map ? [map] : [])]) write(`plots/${name}.svg`, svg);
  write('report.html', reportPage(experiment, { table, summaries, plots, map, series }));
}
