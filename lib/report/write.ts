import { join } from 'node:path';
import { replaceFile } from '../formats/disk/output-file';
import { formatValue } from '../scenario/units';
import { csvOf, runsSheet, seriesSheet, summarySheet } from './csv';
import { delayFigures, delaysSheet } from './delay-report';
import { differencesOf, differencesSheet } from './differences';
import { textsOf } from './drawing/marks';
import { canWritePdf, pdfOf } from './drawing/pdf';
import { svgOf } from './drawing/svg';
import { lackingFromFont } from './drawing/text';
import { describeRun, type Experiment } from './experiment';
import { fieldMap } from './field-map';
import { COLUMN_WIDTH, type Figure } from './drawing/figure';
import { FIGURES_FILE, PLOTS } from './file-names';
import { findingsSheet } from './findings';
import { historyFigures } from './history-figures';
import { inWords } from './in-words';
import { Labels } from './labels';
import { latexFigures, latexTable } from './latex';
import { survivalFigures } from './lifetime-report';
import { markdownTable } from './markdown';
import { metricFigures, timeFigures } from './metric-figures';
import { reportPage, type PageParts } from './page';
import { plotOf, type Plot } from './plot';
import { pointGroupsOf } from './point-groups';
import { tablesOf } from './report-tables';
import { reportedMetricsOf, type ReportedMetric } from './reported-metrics';
import { removeStaleFiles } from './stale-files';
import type { ReportTable } from './table';

const NO_PDF = 'the figures have no PDF files, because the package pdfkit is missing; `npm install pdfkit` adds it';
const MAX_CHARACTERS_NAMED = 10;

export interface WrittenReport {
  /** The first is that of the means. */
  readonly tables: readonly ReportTable[];
  readonly plots: readonly Pick<Plot, 'name' | 'caption'>[];
  /** Those of the tables and the figures, by their paths in the folder. */
  readonly files: readonly string[];
  readonly warnings: readonly string[];
}

/** The figures of the results, in the order in which they are shown. */
function figuresOf(experiment: Experiment, summaries: readonly ReportedMetric[]): Figure[] {
  const groups = pointGroupsOf(experiment);
  return [
    ...historyFigures(experiment, groups),
    ...survivalFigures(experiment, groups),
    ...delayFigures(experiment, groups),
    ...metricFigures(experiment, summaries),
  ];
}

/** A caption that begins with the title of the y axis follows it. */
function withLabels(figure: Figure, labels: Labels): Figure {
  const { x, y, caption } = figure;
  const title = labels.ofTitle(y.title);
  return {
    ...figure,
    x: { ...x, title: labels.ofTitle(x.title) },
    y: { ...y, title },
    caption: caption.startsWith(y.title) ? title + caption.slice(y.title.length) : caption,
  };
}

function mapsOf({ axes, sample, otherFields = [] }: Experiment, width: number): Plot[] {
  return (sample ? [sample, ...otherFields] : []).flatMap(({ at, seed, details: { field } }, index) => {
    const map = fieldMap(field, width);
    const caption = `The field after ${formatValue(field.time, 's')}, with ${describeRun(axes, at, seed)}.`;
    return map ? { ...map, name: index === 0 ? 'field' : `field-${index + 1}`, caption } : [];
  });
}

/** Of an experiment that is `inWords`. */
function partsOf(experiment: Experiment, labels = new Labels(experiment.labels)): PageParts {
  const { figureWidth = COLUMN_WIDTH, sample } = experiment;
  const summaries = reportedMetricsOf(experiment, labels);
  const drawn = (figures: readonly Figure[]): Plot[] =>
    figures.map((figure) => plotOf(withLabels(figure, labels), figureWidth));
  return {
    summaries,
    tables: tablesOf(experiment, summaries),
    plots: drawn(figuresOf(experiment, summaries)),
    maps: mapsOf(experiment, figureWidth),
    series: drawn(timeFigures(sample?.details.charts ?? [])),
  };
}

function fontWarnings(plots: readonly Plot[]): string[] {
  const texts = plots.flatMap(({ drawing }) => textsOf(drawing.marks));
  const lacking = [...new Set(texts.flatMap(({ text }) => lackingFromFont(text)))];
  const named = lacking.slice(0, MAX_CHARACTERS_NAMED).join(' ') + (lacking.length > MAX_CHARACTERS_NAMED ? ' …' : '');
  return lacking.length > 0
    ? [`the PDF figures show boxes for ${named}, which their font lacks; the SVG files have them`]
    : [];
}

/** The report as one page, with no links to files beside it. */
export function standaloneReport(experiment: Experiment): string {
  const worded = inWords(experiment);
  return reportPage(worded, partsOf(worded));
}

/** Writes the tables, the plots and the report. The data comes first, in case there is no room for the rest. */
export async function writeReport(folder: string, experiment: Experiment): Promise<WrittenReport> {
  const write = (name: string, content: string | Uint8Array): void => replaceFile(join(folder, name), content);
  const { motes, charts } = experiment.sample?.details ?? {};
  write('runs.csv', csvOf(runsSheet(experiment)));
  write('summary.csv', csvOf(summarySheet(experiment)));
  const findings = findingsSheet(experiment);
  // An empty table would say that there are none.
  if (findings.rows.length > 0 || !experiment.lacksFindings) write('findings.csv', csvOf(findings));
  if (motes) write('motes.csv', csvOf(motes));
  if (charts) write('series.csv', csvOf(seriesSheet(charts)));

  const labels = new Labels(experiment.labels);
  const worded = inWords(experiment, labels);
  const parts = partsOf(worded, labels);
  const { tables, maps } = parts;
  const plots = [...parts.plots, ...maps, ...parts.series];
  const hasPdf = canWritePdf();
  const contents = new Map<string, string | Uint8Array>();
  const differences = differencesOf(experiment, parts.summaries);
  if (differences.length > 0) contents.set('differences.csv', csvOf(differencesSheet(experiment, differences)));
  const delays = delaysSheet(experiment);
  if (delays) contents.set('delays.csv', csvOf(delays));
  for (const table of tables)
    contents.set(`${table.name}.tex`, latexTable(table)).set(`${table.name}.md`, markdownTable(table));
  for (const { name, drawing, sheet } of plots) {
    contents.set(`${PLOTS}/${name}.svg`, svgOf(drawing)).set(`${PLOTS}/${name}.csv`, csvOf(sheet));
    if (hasPdf) contents.set(`${PLOTS}/${name}.pdf`, await pdfOf(drawing));
  }
  if (hasPdf && plots.length > 0) contents.set(FIGURES_FILE, latexFigures(plots));
  const files = [...contents.keys()];
  removeStaleFiles(folder, files);
  for (const [name, content] of contents) write(name, content);
  write('report.html', reportPage(worded, parts, files));
  return {
    tables,
    plots: plots.map(({ name, caption }) => ({ name, caption })),
    files,
    warnings: [...labels.warnings(), ...(hasPdf || plots.length === 0 ? fontWarnings(plots) : [NO_PDF])],
  };
}
