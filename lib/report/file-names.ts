import { catalogue } from '../models/catalogue';

const ALWAYS = ['runs.csv', 'summary.csv', 'findings.csv', 'table.tex', 'report.html'] as const;
/** Only `run --out` keeps the details of a run. */
const OF_ONE_RUN = ['motes.csv', 'series.csv'] as const;

export const PLOTS = 'plots';

export type ReportFile = (typeof ALWAYS | typeof OF_ONE_RUN)[number] | `${typeof PLOTS}/${string}.svg`;

export const isPlot = (file: string): boolean =>
  /^(field|series-\d+|script\.[\w.-]+)\.svg$/.test(file) ||
  catalogue.metrics.some(({ name }) => file === `${name}.svg`);

/** Whether a report writes or deletes the file of this name, within its folder. */
export function isReportFile(name: string, hasDetails: boolean): boolean {
  const names: readonly string[] = [...ALWAYS, ...(hasDetails ? OF_ONE_RUN : []), PLOTS];
  return names.includes(name) || (name.startsWith(`${PLOTS}/`) && isPlot(name.slice(PLOTS.length + 1)));
}
