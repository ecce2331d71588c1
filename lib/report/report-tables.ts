import { delaysTable } from './delay-report';
import { differencesOf, differencesTable } from './differences';
import type { Experiment } from './experiment';
import { lifetimesTable } from './lifetime-report';
import type { ReportedMetric } from './reported-metrics';
import { plainTable, tableOf, type ReportTable } from './table';

/** More rows of a further table would push the means off a terminal. */
const MAX_PRINTED = 40;

/** The tables of an experiment that is `inWords`, in the order in which they are shown. The first has the means. */
export function tablesOf(experiment: Experiment, summaries: readonly ReportedMetric[]): ReportTable[] {
  const differences = differencesOf(experiment, summaries);
  return [
    { name: 'table', title: 'Results', table: tableOf(experiment, summaries) },
    { name: 'differences', title: 'Differences', table: differencesTable(experiment, differences) },
    { name: 'lifetimes', title: 'Lifetime', table: lifetimesTable(experiment) },
    { name: 'delays', title: 'Delay', table: delaysTable(experiment) },
  ].flatMap(({ table, ...names }) => (table ? [{ ...names, ...table }] : []));
}

/** The same tables for a terminal that is so many characters wide. */
export function tablesText(experiment: Experiment, summaries: readonly ReportedMetric[], width?: number): string {
  const [means, ...further] = tablesOf(experiment, summaries);
  const texts = further.map((table) => {
    const { title, name, rows } = table;
    return rows.length > MAX_PRINTED ? `${title}: see ${name}.md` : `${title}\n\n${plainTable(table, width)}`;
  });
  return [plainTable(means!, width), ...texts].join('\n\n');
}
