import { catalogue } from '../models/catalogue';

export const PLOTS = 'plots';
export const FIGURES_FILE = 'figures.tex';
/** Lists the files of the figures and tables that were last written. */
export const FILE_LIST = '.report-files.json';

const ALWAYS = ['runs.csv', 'summary.csv', 'findings.csv', 'report.html', FIGURES_FILE, FILE_LIST];
/** Only `run --out` keeps the details of a run. */
const OF_ONE_RUN = ['motes.csv', 'series.csv'];

/** The names that tables and figures can have, beside those of metrics. No input may have one of them. */
const TABLE_NAMES = /^(table|differences|lifetimes|delays)$/;
const FIGURE_NAMES =
  /^(field(-\d+)?|series-\d+|script\..*|(alive|energy|delivered|delay|survival(-half|-last)?)(-\d)?)$/;

const isMetric = (name: string): boolean => catalogue.metrics.some((metric) => metric.name === name);

/** Release 0.1.0 kept no list of its files, and wrote only these into the folder of plots. */
export const isFirstReleasePlot = (file: string): boolean =>
  /^(field|series-\d+)\.svg$/.test(file) || (file.endsWith('.svg') && isMetric(file.slice(0, -4)));

/** Whether it has the form of a figure's or a table's file, and so leads nowhere else. */
export const isFigureOrTableFile = (name: string): boolean =>
  /^(plots\/\w[\w.-]*\.(svg|pdf|csv)|\w[\w.-]*\.(tex|md)|(differences|delays)\.csv)$/.test(name);

/** Whether a report writes or deletes the file of this name, within its folder. */
export function isReportFile(name: string, hasDetails: boolean): boolean {
  if ([...ALWAYS, ...(hasDetails ? OF_ONE_RUN : []), PLOTS].includes(name)) return true;
  if (!isFigureOrTableFile(name)) return false;
  const stem = name.replace(/^plots\/|\.\w+$/g, '');
  return name.startsWith(`${PLOTS}/`) ? FIGURE_NAMES.test(stem) || isMetric(stem) : TABLE_NAMES.test(stem);
}
