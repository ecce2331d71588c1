import type * as Excel from 'read-excel-file/node';
import { messageOf } from '../../../kernel/errors';
import { DAY } from '../../../scenario/units';
import { Diagnostics, quote } from '../cells/diagnostics';
import { checkRoom } from '../cells/limits';
import { lineOf, type TableText } from '../cells/lines';
import { eachRow } from '../cells/slices';

/** Day 0 in the two calendars of spreadsheets. A time of day, or a duration, is a date soon after it. */
const DAY_ZERO = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const LONGEST_DURATION_MS = 41 * DAY * 1000;

const excel = (): { default: typeof Excel.default } => require('read-excel-file/node');

/** The sheets of an .xlsx workbook. A line's number is that of its row. */
export async function sheetsOf(bytes: Uint8Array, name: string): Promise<TableText[]> {
  const sheets = await excel()
    .default(Buffer.from(bytes))
    .catch((error: unknown) => {
      throw new Diagnostics(name).error(`the workbook cannot be read (${messageOf(error)}). Save it again, or as CSV.`);
    });
  const texts: TableText[] = [];
  // A sheet that holds only a chart has no data.
  const partial: readonly Partial<(typeof sheets)[number]>[] = sheets;
  for (const { sheet = '', data = [] } of partial) {
    const lines: string[] = [];
    // A text table that was opened with the wrong separator has all of each row in its first cell.
    const isOneColumn = (data[0]?.length ?? 0) < 2;
    await eachRow(data.length, (row) => lines.push(lineOf(data[row]!.map(spell))));
    const diagnostics = new Diagnostics(name, 'row', sheet);
    checkRoom(2 * lines.reduce((sum, { length }) => sum + length, 0), diagnostics);
    texts.push({
      text: lines.join('\n'),
      format: `sheet ${quote(sheet)} of a workbook`,
      separator: isOneColumn ? undefined : 'tab',
      diagnostics,
      sheet,
    });
  }
  return texts;
}

function spell(cell: unknown): string {
  if (cell instanceof Date) return spellDate(cell.getTime());
  return typeof cell === 'string' ? cell : cell === null ? '' : JSON.stringify(cell);
}

function spellDate(roundedDown: number): string {
  // A fraction of a day is seldom exact, and the library rounds it down: 10:00 comes as 09:59:59.999.
  const time = (roundedDown + 1) % 10 === 0 ? roundedDown + 1 : roundedDown;
  if (Number.isNaN(new Date(time).getTime())) return '#NUM!';
  const stamp = new Date(time)
    .toISOString()
    .replace('T', ' ')
    .replace(/(?:\.000)?Z$/, '');
  const zero = DAY_ZERO.find((day) => time >= day && time < day + LONGEST_DURATION_MS);
  return zero === undefined ? stamp : `${Math.floor((time - zero) / 3_600_000)}${stamp.slice(13)}`;
}
