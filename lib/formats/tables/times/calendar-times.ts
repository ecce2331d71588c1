import type { ReadingOptions } from '../../../scenario/tables';
import type { Column } from '../cells/column';
import { quote, type Diagnostics } from '../cells/diagnostics';
import { eachRow } from '../cells/slices';
import { type CalendarDate, midnightOf, parseDate, splitTimestamp } from '../cells/timestamps';
import type { Instants } from './instants';

const NOT_A_TIME = 'is not a time. Write it like 2024-01-31 13:45:00, or set columns if this is the wrong column.';

interface DateInFile {
  readonly date: CalendarDate;
  /** The first cell that holds it. */
  readonly cell: string;
  readonly line: number | undefined;
}

/** Reads a column of dates, times of day, or both. */
export async function readCalendarTimes(
  column: Column,
  format: ReadingOptions['timeFormat'],
  diagnostics: Diagnostics,
): Promise<Instants> {
  const { cells, lines } = column;
  const first = splitTimestamp(cells.at(0));
  const dates: DateInFile[] = [];
  const dateNumbers = new Map<string, number>();
  const dateOfRow = new Uint32Array(cells.length);
  const [whole, fraction] = [new Float64Array(cells.length), new Float64Array(cells.length)];
  const refuse = (row: number, fault: string): Error =>
    diagnostics.error(`${quote(cells.at(row))} in ${column.label} ${fault}`, lines[row]);

  await cells.each((cell, row) => {
    const stamp = splitTimestamp(cell);
    if (!stamp) throw refuse(row, NOT_A_TIME);
    if (stamp.date !== '' && !dateNumbers.has(stamp.date)) {
      const date = parseDate(stamp.date);
      if (!date) throw refuse(row, NOT_A_TIME);
      dateNumbers.set(stamp.date, dates.push({ date, cell, line: lines[row] }) - 1);
    }
    if ((stamp.date === '') !== (first?.date === ''))
      throw refuse(row, 'differs from the first row: give all a date, or none.');
    // A zone whose offset is unknown does no harm if it is the same throughout, since only differences count.
    if (stamp.offset !== first?.offset && (typeof stamp.offset !== 'number' || typeof first?.offset !== 'number'))
      throw refuse(row, 'differs from the first row: give all a time zone such as +01:00, or none.');
    dateOfRow[row] = dateNumbers.get(stamp.date) ?? 0;
    whole[row] = (stamp.seconds ?? 0) - (typeof stamp.offset === 'number' ? stamp.offset : 0);
    fraction[row] = stamp.fraction;
  });
  if (dates.length === 0) return { whole, fraction, kind: 'time of day', unit: 'time of day' };
  const midnights = resolveDates(dates, format, diagnostics);
  await eachRow(cells.length, (row) => (whole[row]! += midnights[dateOfRow[row]!]!));
  const kind = typeof first?.offset === 'number' ? 'universal' : 'local';
  return { whole, fraction, kind, unit: first?.seconds === undefined ? 'date' : 'date and time' };
}

function resolveDates(
  dates: readonly DateInFile[],
  format: ReadingOptions['timeFormat'],
  diagnostics: Diagnostics,
): number[] {
  const unordered = dates.filter(({ date }) => date.unorderedBy);
  const isSet = format === 'day-first' || format === 'month-first' || format === 'yymmdd';
  const order = isSet ? format : findOrder(unordered, dates.length, diagnostics);
  const shortYear = unordered.find(({ date }) => date.year < 100);
  if (shortYear && dates.length > 1 && !isSet) {
    diagnostics.doubt(
      `the year in ${quote(shortYear.cell)} was taken to come last; ` +
        `set timeFormat to ${order} to confirm that, or to yymmdd if it comes first`,
    );
  }
  return dates.map(({ date, cell, line }) => {
    const { year, month, day } = date;
    const read = {
      'day-first': date,
      'month-first': { year, month: day, day: month },
      yymmdd: { year: day, month, day: year },
    };
    const midnight = midnightOf(date.unorderedBy ? read[order] : date);
    if (midnight !== undefined) return midnight;
    const fault = date.unorderedBy ? ` when read ${order}. Correct it, or set timeFormat.` : '. Correct it.';
    throw diagnostics.error(`${quote(cell)} is not a day of the calendar${fault}`, line);
  });
}

function findOrder(
  unordered: readonly DateInFile[],
  dateCount: number,
  diagnostics: Diagnostics,
): 'day-first' | 'month-first' {
  const proof = unordered.find(({ date }) => date.day > 12 || date.month > 12);
  if (proof) return proof.date.day > 12 ? 'day-first' : 'month-first';
  // No country writes 01.02.2024 month first. Times count from the earliest row, so within one day the order is moot.
  const doubtful = unordered.find(({ date }) => date.unorderedBy !== '.' && date.day !== date.month);
  if (!doubtful || dateCount === 1) return 'day-first';
  throw diagnostics.error(
    `${quote(doubtful.cell)} may have the day or the month first. Set timeFormat to day-first or month-first.`,
    doubtful.line,
  );
}
