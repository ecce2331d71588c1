import type { ReadingOptions, TableSummary } from '../../../scenario/tables';
import { DAY } from '../../../scenario/units';
import { type Column, combine } from '../cells/column';
import { quote, shortened } from '../cells/diagnostics';
import { unitOf } from '../cells/headings';
import { bareDigits, isNumeral, isWhole } from '../cells/numerals';
import { eachRow, rangeOf } from '../cells/slices';
import { isCompactTimestamp } from '../cells/timestamps';
import type { Sheet } from '../sheet/sheet';
import { readCalendarTimes } from './calendar-times';
import { headedTimeUnit, isTimeUnit, readCountedTimes } from './counted-times';
import { readDigitTimes, type Role } from './digit-times';
import type { Instants } from './instants';
import { unfoldTimes } from './row-order';

/** Each is one column, or its parts: year, month and day; hour, minute and second. */
export interface TimeParts {
  readonly date: readonly Column[];
  readonly time: readonly Column[];
  /** The setting names the date's column. */
  readonly isDateSet: boolean;
}

export interface Times {
  /** For each row, seconds after the earliest. */
  readonly seconds: Float64Array;
  readonly span: TableSummary['span'];
  /** How each of the two was read; undefined for a date that the times did not need. */
  readonly units: { readonly date: string | undefined; readonly time: string };
}

/** `groups` has the rows of each mote. */
export async function readTimes(
  parts: TimeParts,
  groups: readonly Uint32Array[],
  options: ReadingOptions,
  sheet: Sheet,
): Promise<Times> {
  const date = parts.date.length > 0 ? await combine(parts.date, spellDate) : undefined;
  const time = parts.time.length > 0 ? await combine(parts.time, spellClock) : undefined;
  const column = (time ?? date)!;
  const format = options.timeFormat || 'auto';
  const own = await readInstants(column, time ? (date ? 'time of day' : 'time') : 'date', format, sheet);
  const mayNeedDate = date && time && (own.kind === 'time of day' || own.kind === 'counter');
  const days = mayNeedDate ? await readInstants(date, 'date', isTimeUnit(format) ? 'auto' : format, sheet) : undefined;
  const usedDays =
    days && (parts.isDateSet || (await startsEachDay(own, days, groups, date!, sheet))) ? days : undefined;

  if (usedDays && own.unit === 's' && !isTimeUnit(format) && !headedTimeUnit(column))
    await doubtUnitWithinDay(own, column, sheet);

  const kind = usedDays?.kind ?? own.kind;
  const wholeOf = (row: number): number => own.whole[row]! + (usedDays?.whole[row] ?? 0);
  const origin = kind === 'time of day' ? 0 : wholeOf(0);
  const seconds = new Float64Array(own.whole.length);
  await eachRow(seconds.length, (row) => (seconds[row] = wholeOf(row) - origin + own.fraction[row]!));
  await unfoldTimes(
    { times: seconds, origin, kind, column, groups, diagnostics: sheet.diagnostics },
    options.rowOrder || 'auto',
  );

  const { min, max } = await rangeOf(seconds);
  if (!Number.isFinite((max - min) * 1e9))
    throw sheet.diagnostics.error(`the times in ${column.label} are too far apart. Set columns or timeFormat.`);
  const [first, last] = [seconds.indexOf(min), seconds.lastIndexOf(max)];
  await eachRow(seconds.length, (row) => (seconds[row] = Math.round((seconds[row]! - min) * 1e9) / 1e9));
  const written = (row: number): string =>
    shortened(`${usedDays ? `${date!.cells.at(row)} ` : ''}${column.cells.at(row)}`);
  return {
    seconds,
    span: { from: written(first), to: written(last), seconds: seconds[last]! },
    units: { date: time ? usedDays?.unit : own.unit, time: own.unit },
  };
}

/** A year with a month and a day, or with the day of the year. */
function spellDate([year = '', second = '', day]: string[]): string {
  const fullYear = year.length === 2 ? `20${year}` : year;
  if (day === undefined) {
    const date = new Date(Date.UTC(Number(fullYear), 0, Number(second)));
    return date.getUTCFullYear() === Number(fullYear) ? date.toISOString().slice(0, 10) : `day ${second} of ${year}`;
  }
  return /^\d+$/.test(second) ? `${fullYear}-${second}-${day}` : `${day} ${second} ${fullYear}`;
}

function spellClock(cells: string[]): string {
  return cells.map((cell) => cell.replace(/^\d(?!\d)/, '0$&')).join(':');
}

async function readInstants(
  column: Column,
  role: Role,
  format: ReadingOptions['timeFormat'],
  sheet: Sheet,
): Promise<Instants> {
  const first = column.cells.first(100);
  const areNumbers = 2 * first.filter(isNumeral).length > first.length;
  const isDate = !isTimeUnit(format) && format !== 'yymmdd' && first.every(isCompactTimestamp);
  if (!areNumbers || isDate) return readCalendarTimes(await withHours(column), format, sheet.diagnostics);
  if (isTimeUnit(format)) return readCountedTimes(column, format, sheet);
  const unit = headedTimeUnit(column);
  // Weather stations write HHMM under the heading "hour", and a date may stand under "day".
  const mayBeDigits =
    unit === undefined ||
    format !== 'auto' ||
    (role === 'date' && unit === 'days') ||
    (unit === 'h' && (role === 'time of day' || unitOf(column) === ''));
  const digits = mayBeDigits
    ? await readDigitTimes(await asDigits(column, first), role, format, sheet.diagnostics)
    : undefined;
  const isDayNumber = role === 'date' && first.every((cell) => Number.parseFloat(cell) < 1e6);
  return digits ?? readCountedTimes(column, unit ?? (isDayNumber ? 'days' : undefined), sheet);
}

/** Under the heading `mm:ss`, 01:30 is not half past one. */
async function withHours(column: Column): Promise<Column> {
  if (!/(?<![:a-z])(?:mm?|min):(?:ss?|sec)\b/i.test(`${column.heading} ${column.unit}`)) return column;
  const spell = (minutes: string): string =>
    spellClock([Math.floor(Number(minutes) / 60), Number(minutes) % 60].map(String));
  return { ...column, cells: await column.cells.map((cell) => cell.replace(/^\d+(?=:\d\d(?!:))/, spell)) };
}

/** Seconds that never pass the first minutes of any day are more likely in another unit. */
async function doubtUnitWithinDay({ whole }: Instants, column: Column, { diagnostics }: Sheet): Promise<void> {
  const { max } = await rangeOf(whole);
  if (max > DAY / 60) return;
  const unit = max <= 1 ? 'days' : max <= 24 ? 'h' : 'min';
  diagnostics.doubt(
    `times such as ${quote(column.cells.at(whole.indexOf(max)))} were read as seconds after midnight; set timeFormat to s to confirm that, or to their unit, such as ${unit}`,
  );
}

/** A spreadsheet or pandas may have taken the digits of a date for a number, and saved them as one. */
async function asDigits(column: Column, first: readonly string[]): Promise<Column> {
  const isRespelled = !first.every(isWhole) && first.map(bareDigits).every(isWhole);
  return isRespelled ? { ...column, cells: await column.cells.map(bareDigits) } : column;
}

/** Whether the times count from each date's midnight, and not on from some start of their own. */
async function startsEachDay(
  times: Instants,
  days: Instants,
  groups: readonly Uint32Array[],
  date: Column,
  { diagnostics }: Sheet,
): Promise<boolean> {
  if (times.kind === 'time of day') return true;
  if ((await rangeOf(times.whole)).max > DAY) return false;
  const { min, max } = await rangeOf(days.whole);
  if (max === min) return false;
  let startsAgain = max - min > DAY;
  for (const rows of groups) {
    await eachRow(rows.length - 1, (at) => {
      const step = ({ whole }: Instants): number => whole[rows[at + 1]!]! - whole[rows[at]!]!;
      startsAgain ||= step(days) !== 0 && step(days) * step(times) <= 0;
    });
  }
  if (startsAgain) return true;
  diagnostics.doubt(
    `the date in ${date.label} changes, but was not used, since the times count on; set columns to date=none to confirm that, ` +
      "or to date= and that column if they count from each day's midnight",
  );
  return false;
}
