import type { ReadingOptions } from '../../scenario/inputs';
import { DAY } from '../../scenario/units';
import { quote, type Diagnostics } from './diagnostics';
import type { Column } from './sheet';
import { eachInSlices, mapInSlices } from './slices';
import { type CalendarDate, midnightOf, parseDate, splitTimestamp } from './timestamps';

/** Seconds in two parts, because one double cannot hold a Unix time to the nanosecond. */
export interface Instants {
  readonly whole: readonly number[];
  readonly fraction: readonly number[];
}

interface DateInFile {
  readonly date: CalendarDate;
  /** The first cell that holds it. */
  readonly cell: string;
  readonly line: number | undefined;
}

/** Reads a column of dates, times of day, or both. */
export async function readCalendarTimes(
  column: Column,
  nodes: readonly string[] | undefined,
  format: ReadingOptions['timeFormat'],
  diagnostics: Diagnostics,
): Promise<Instants> {
  const first = splitTimestamp(column.cells[0] ?? '');
  const dates = new Map<string, DateInFile>();
  const spellings: string[] = [];
  const clock: number[] = [];
  const fraction: number[] = [];
  await eachInSlices(column.cells, (cell, row) => {
    const line = column.lines[row];
    const refuse = (fault: string): Error => diagnostics.error(`${quote(cell)} in ${column.label} ${fault}`, line);
    const stamp = splitTimestamp(cell);
    const date = stamp && (dates.get(stamp.date)?.date ?? parseDate(stamp.date));
    if (!stamp || (stamp.date !== '' && !date)) {
      throw refuse('is not a time. Write it like 2024-01-31 13:45:00, or set columns if this is the wrong column.');
    }
    if ((stamp.date === '') !== (first?.date === ''))
      throw refuse('differs from the first row: give all a date, or none.');
    if ((stamp.offset === undefined) !== (first?.offset === undefined)) {
      throw refuse('differs from the first row: give all a time zone, or none.');
    }
    if (date && !dates.has(stamp.date)) dates.set(stamp.date, { date, cell, line });
    // Sharing one string between the rows of a day saves most of the memory.
    spellings.push(stamp.date === spellings[row - 1] ? (spellings[row - 1] ?? '') : stamp.date);
    clock.push((stamp.seconds ?? 0) - (stamp.offset ?? 0));
    fraction.push(stamp.fraction);
  });
  if (dates.size === 0) return { whole: await passMidnights(clock, column, nodes, diagnostics), fraction };
  const midnights = resolveDates(dates, format, diagnostics);
  const whole = await mapInSlices(clock, (seconds, row) => seconds + (midnights.get(spellings[row] ?? '') ?? 0));
  return { whole, fraction };
}

function resolveDates(
  dates: ReadonlyMap<string, DateInFile>,
  format: ReadingOptions['timeFormat'],
  diagnostics: Diagnostics,
): Map<string, number> {
  const unordered = [...dates.values()].filter(({ date }) => date.unorderedBy);
  const order =
    format === 'day-first' || format === 'month-first' ? format : findOrder(unordered, dates.size, diagnostics);
  const shortYear = unordered.find(({ date }) => date.year < 100);
  if (shortYear && dates.size > 1 && format === 'auto') {
    diagnostics.warn(`the year in ${quote(shortYear.cell)} was taken to come last. If it does not, write it in full.`);
  }
  const midnights = new Map<string, number>();
  for (const [spelling, { date, cell, line }] of dates) {
    const swapped = date.unorderedBy && order === 'month-first';
    const midnight = midnightOf(swapped ? { year: date.year, month: date.day, day: date.month } : date);
    if (midnight === undefined) {
      const fault = date.unorderedBy ? ` when read ${order}. Correct it, or set timeFormat.` : '. Correct it.';
      throw diagnostics.error(`${quote(cell)} is not a day of the calendar${fault}`, line);
    }
    midnights.set(spelling, midnight);
  }
  return midnights;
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

/** With no dates, a clock that jumps back by more than half a day has passed midnight. */
async function passMidnights(
  clock: readonly number[],
  column: Column,
  nodes: readonly string[] | undefined,
  diagnostics: Diagnostics,
): Promise<number[]> {
  const startsOver = nodes && (await comeOneAfterAnother(nodes));
  let day = 0;
  let firstLine: number | undefined;
  const times = await mapInSlices(clock, (seconds, row) => {
    const step = seconds - (clock[row - 1] ?? seconds);
    if (startsOver && nodes[row] !== nodes[row - 1]) day = 0;
    else if (step < -DAY / 2 && seconds - step < DAY) {
      day++;
      firstLine ??= column.lines[row];
    } else if (step > DAY - 3600 && day > 0) day--; // a straggler from just before midnight
    return day * DAY + seconds;
  });
  if (firstLine !== undefined) {
    diagnostics.warn(
      `the times have no date, and were taken to pass midnight at line ${firstLine}. If not, add dates.`,
    );
  }
  return times;
}

/** Whether the file gives each mote's whole series before the next mote's. */
async function comeOneAfterAnother(nodes: readonly string[]): Promise<boolean> {
  const seen = new Set<string>();
  let runs = 0;
  await eachInSlices(nodes, (node, row) => {
    if (node !== nodes[row - 1]) runs++;
    seen.add(node);
  });
  return runs === seen.size && runs < nodes.length;
}
