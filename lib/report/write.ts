import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from '../formats/disk/output-file';
import { formatValue } from '../scenario/units';
import { csvOf, runsSheet, seriesSheet, summarySheet } from './csv';
import { fieldMap } from './field-map';
import { isPlot, PLOTS, type ReportFile } from './file-names';
import { findingsSheet } from './findings';
import { inWords } from './in-words';
import type { Plot } from './markup';
import { reportedMetricsOf } from './reported-metrics';
import { reportPage } from './page';
import { metricPlots, timePlots } from './plots';
import { describeRun, type Experiment } from './experiment';
import { latexTable, tableOf, type Table } from './table';

/** The table of a report, and the plots of its metrics. */
export interface WrittenReport {
  readonly table: Table;
  readonly plots: readonly Omit<Plot, 'svg'>[];
}

function mapOf({ axes, sample }: Experiment): Plot | undefined {
  const svg = sample && fieldMap(sample.details.field);
  if (!sample || !svg) return undefined;
  const time = formatValue(sample.details.field.time, 's');
  return { name: 'field', svg, caption: `The field after ${time}, with ${describeRun(axes, sample.at, sample.seed)}.` };
}

/** A plot of an earlier command would pass for one of this. Files with names of the user's own are left. */
function removePlots(folder: string): void {
  for (const file of existsSync(folder) ? readdirSync(folder).filter(isPlot) : []) rmSync(join(folder, file));
}

/** Writes the tables, the plots and the report. The data comes first, in case there is no room for the rest. */
export async function writeReport(folder: string, experiment: Experiment): Promise<WrittenReport> {
  const write = (name: ReportFile, content: string): void => replaceFile(join(folder, name), content);
  const { motes, charts } = experiment.sample?.details ?? {};
  write('runs.csv', csvOf(runsSheet(experiment)));
  write('summary.csv', csvOf(summarySheet(experiment)));
  const findings = findingsSheet(experiment);
  // An empty table would say that there are none.
  if (findings.rows.length > 0 || !experiment.lacksFindings) write('findings.csv', csvOf(findings));
  if (motes) write('motes.csv', csvOf(motes));
  if (charts) write('series.csv', csvOf(seriesSheet(charts)));
  const worded = inWords(experiment);
  const summaries = reportedMetricsOf(worded);
  const table = tableOf(worded, summaries);
  write('table.tex', latexTable(table));
  const [plots, map, series] = [await metricPlots(worded, summaries), mapOf(worded), await timePlots(charts ?? [])];
  removePlots(join(folder, PLOTS));
  for (const { name, svg } of [...plots, ...series, ...(map ? [map] : [])]) write(`plots/${name}.svg`, svg);
  write('report.html', reportPage(worded, { table, summaries, plots, map, series }));
  return { table, plots: plots.map(({ name, caption }) => ({ name, caption })) };
}
