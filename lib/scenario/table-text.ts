import { counted } from '../observe/counted';
import type { ColumnSummary, TableSummary } from './tables';
import { DAY, formatValue } from './units';

const MOST_LISTED = 12;

/** The first few of a list, and how many more there are. */
export function listed<T>(items: readonly T[], spell: (item: T) => string, separator = ', '): string {
  const shown = items.slice(0, MOST_LISTED).map(spell).join(separator);
  return items.length > MOST_LISTED ? `${shown} and ${items.length - MOST_LISTED} more` : shown;
}

const nameOf = ({ number, heading }: ColumnSummary): string => (heading ? `${number} "${heading}"` : `${number}`);

function spanText({ from, to, seconds }: NonNullable<TableSummary['span']>): string {
  const longer = seconds >= 2 * DAY ? formatValue(seconds / DAY, 'days') : formatValue(seconds / 3600, 'h');
  return `${from} to ${to}, which is ${seconds} s${seconds > 3600 ? ` (${longer})` : ''}`;
}

function moteText({ name, address, readings }: TableSummary['motes'][number], hasAddresses: boolean): string {
  const place = address === null ? ' has no mote' : ` has address ${address}`;
  return `"${name.slice(0, 80)}"${hasAddresses ? place : ''}${readings === undefined ? '' : ` (${counted(readings, 'reading')})`}`;
}

/** A table's summary in words, without its first rows and its findings. */
export function tableFacts(table: TableSummary, hasAddresses = true): [label: string, text: string][] {
  const { format, columns, rowsRead, rowsSkipped, span, motes, notes } = table;
  const used = columns.filter(({ role }) => role !== null);
  const unused = columns.filter(({ role }) => role === null);
  const facts: [string, string][] = [
    ['Format', format],
    ['Columns', listed(used, (each) => `${nameOf(each)} is ${each.role}${each.unit && ` (${each.unit})`}`, '; ')],
    ['Not used', listed(unused, nameOf)],
    ['Rows', `${rowsRead} read, ${rowsSkipped} skipped`],
    ['Time', span ? spanText(span) : ''],
    ['Motes', listed(motes, (mote) => moteText(mote, hasAddresses), '; ')],
    ...notes.filter(({ code }) => !code).map(({ text }): [string, string] => ['Note', text]),
  ];
  return facts.filter(([, text]) => text !== '');
}
