/** Dates and times of day that are written as one run of digits, and so look like counts: 0930, 2025013122. */

import type { ReadingOptions } from '../../../scenario/tables';
import { DAY } from '../../../scenario/units';
import type { Column } from '../cells/column';
import { type Diagnostics, quote } from '../cells/diagnostics';
import { eachRow } from '../cells/slices';
import { midnightOf } from '../cells/timestamps';
import type { Instants } from './instants';

type Format = ReadingOptions['timeFormat'];

interface Layout {
  /** The value of `timeFormat` that chooses it. */
  readonly format: Format;
  /** What each digit stands for, as far as a cell has digits. */
  readonly digits: string;
  readonly pattern: RegExp;
}

const YEAR = '(?<year>(?:19|20)\\d\\d)';
const MONTH_DAY = '(?<month>\\d\\d)(?<day>\\d\\d)';
const CLOCK = '(?:(?<hour>\\d\\d)(?:(?<minute>\\d\\d)(?:(?<second>\\d\\d)\\.?(?<decimals>\\d{3})?)?)?)?';
const layout = (format: Format, digits: string, pattern: string): Layout => ({
  format,
  digits,
  pattern: new RegExp(`^${pattern}$`),
});

/** The likelier come first. A spreadsheet drops the zeros that a number starts with. */
const LAYOUTS: readonly Layout[] = [
  layout('yyyymmdd', 'YYYYMMDDHHMMSSFFF', `${YEAR}${MONTH_DAY}${CLOCK}`),
  layout('hhmm', 'HHMM', '(?<hour>\\d{0,2}?)(?<minute>\\d\\d?)'),
  layout('hhmm', 'HH.MM', '(?<hour>\\d\\d?)[.,](?<minute>\\d\\d)'),
  layout('hhmmss', 'HHMMSS', '(?<hour>\\d{0,2}?)(?<minute>\\d{0,2}?)(?<second>\\d\\d?)(?:\\.(?<decimals>\\d{1,3}))?'),
  layout('yymmdd', 'YYMMDDHHMMSSFFF', `(?<year>\\d\\d)${MONTH_DAY}${CLOCK}`),
  layout('day-first', 'DDMMYYYYHHMMSSFFF', `(?<day>\\d\\d?)(?<month>\\d\\d)${YEAR}${CLOCK}`),
  layout('month-first', 'MMDDYYYYHHMMSSFFF', `(?<month>\\d\\d?)(?<day>\\d\\d)${YEAR}${CLOCK}`),
  layout('yyyymmdd', 'YYYYDDD', `${YEAR}(?<dayOfYear>\\d{3})`),
  layout('yyyymmdd', 'YYYYMM', `${YEAR}(?<month>\\d\\d)`),
];
/** So many rows in a hundred may be mistyped, and the layout is still recognised. */
const MOST_MISTYPED = 5;
/** A count ends in 00 to 59 with a chance of 0.6, so this many different endings do so less than once in a hundred. */
const TELLING_ENDINGS = 10;

const isClock = ({ format }: Layout): boolean => format === 'hhmm' || format === 'hhmmss';

/** Seconds after 1970 or after midnight; NaN if the digits are no such time. */
function secondsIn(cell: string, { pattern }: Layout): number {
  const parts = pattern.exec(cell)?.groups;
  if (!parts) return NaN;
  const part = (name: string, absent = 0): number => Number(parts[name] ?? absent);
  const clock = part('hour') * 3600 + part('minute') * 60 + part('second') + Number(`0.${parts['decimals'] ?? 0}`);
  const dayOfYear = part('dayOfYear', 1);
  if (part('minute') > 59 || part('second') > 59 || clock > DAY || dayOfYear < 1 || dayOfYear > 366) return NaN;
  if (parts['year'] === undefined) return clock;
  const midnight = midnightOf({ year: part('year'), month: part('month', 1), day: part('day', 1) });
  return (midnight ?? NaN) + (dayOfYear - 1) * DAY + clock;
}

/** Undefined as soon as too many cells do not fit. */
async function readAs(candidate: Layout, { cells }: Column, isChosen: boolean): Promise<Float64Array | undefined> {
  const seconds = new Float64Array(cells.length);
  let misfits = 0;
  const isTooMany = (rows: number): boolean => !isChosen && 100 * misfits > MOST_MISTYPED * rows;
  let fits = true;
  await cells.each((cell, row) => {
    seconds[row] = secondsIn(cell, candidate);
    if (Number.isNaN(seconds[row])) misfits++;
    return (fits = !isTooMany(Math.min(cells.length, row + 100)));
  });
  return fits ? seconds : undefined;
}

/** How many steps are as long as the step before. A logger keeps its pace, so the right reading has the most. */
async function evenSteps(count: number, timeOf: (row: number) => number, period = Infinity): Promise<number> {
  let [even, lastStep, lastTime] = [0, NaN, NaN];
  await eachRow(count, (row) => {
    const time = timeOf(row);
    const raw = Math.round((time - lastTime) * 1e3) / 1e3;
    const step = Math.abs(raw) > period / 2 ? raw - Math.sign(raw) * period : raw;
    lastTime = time;
    if (step === 0) return;
    if (step === lastStep) even++;
    lastStep = step;
  });
  return even;
}

/** `certain` needs no word; `likely` is read so, with a doubt; `possible` is read as a count, with a doubt. */
type Verdict = 'certain' | 'likely' | 'possible' | undefined;

async function judge(candidate: Layout, seconds: Float64Array, { cells }: Column, role: Role): Promise<Verdict> {
  const { length } = cells;
  const shape = { shortest: Infinity, longest: 0, least: Infinity, most: 0, hasLeadingZero: false };
  const endings = new Set<number>();
  await cells.each((cell) => {
    const [digits, number] = [cell.split('.')[0]!.length, Number.parseInt(cell, 10) || 0];
    [shape.shortest, shape.longest] = [Math.min(shape.shortest, digits), Math.max(shape.longest, digits)];
    [shape.least, shape.most] = [Math.min(shape.least, number), Math.max(shape.most, number)];
    shape.hasLeadingZero ||= cell.startsWith('0');
    endings.add(number % 100);
  });
  const asCounts = await evenSteps(length, (row) => Number(cells.at(row).replace(',', '.')));
  const asTimes = await evenSteps(length, (row) => seconds[row]!, isClock(candidate) ? DAY : Infinity);
  if (asTimes < asCounts && !(candidate.digits.startsWith('YYYYMMDD') && shape.shortest > 10)) return undefined;
  // Among many uneven steps, two may be alike by chance.
  const isEvener = asTimes > asCounts && (asTimes > 1 || length < TELLING_ENDINGS);

  if (candidate.digits === 'HH.MM') return isEvener ? 'likely' : undefined;
  if (isClock(candidate)) {
    const full = candidate.digits.length;
    if (shape.longest < full - 1) return undefined;
    const isPadded = shape.shortest === full && shape.hasLeadingZero;
    const isTelling = endings.size >= TELLING_ENDINGS && shape.most - shape.least > 100;
    if (isPadded ? isEvener || role === 'time of day' : isEvener && role === 'time of day') return 'certain';
    // Elapsed times start near 0, while a clock seldom starts in the first hour of the day.
    const [firstHour, lastHour] = [
      Math.floor(shape.least / 10 ** (full - 2)),
      Math.floor(shape.most / 10 ** (full - 2)),
    ];
    if (isPadded || isEvener || role === 'time of day') return 'likely';
    const startsLate = firstHour >= 6 || (lastHour > firstHour && 2 * shape.least > shape.most);
    const fillsDay = lastHour >= 23 && length >= 24;
    return isTelling || startsLate || fillsDay ? 'possible' : undefined;
  }
  if (shape.longest - shape.shortest > 1) return undefined;
  if (candidate.digits.startsWith('YYYYMMDD')) return isEvener || shape.longest !== 10 ? 'certain' : 'likely';
  if (isEvener || role === 'date') return 'likely';
  const mayBeUnixTime = [10, 13].includes(shape.longest) && cells.at(0).startsWith('1');
  return shape.longest > 6 && !mayBeUnixTime ? 'possible' : undefined;
}

/** A column holds the whole time, or one of the two parts of it. */
export type Role = 'time' | 'date' | 'time of day';

/** Undefined if the column is to be read as counts. */
export async function readDigitTimes(
  column: Column,
  role: Role,
  format: Format,
  diagnostics: Diagnostics,
): Promise<Instants | undefined> {
  const suited = LAYOUTS.filter((each) => role === 'time' || isClock(each) === (role === 'time of day'));
  const headed = `${column.heading} ${column.unit}`.toLowerCase().match(/yyyymmdd|yymmdd|hhmmss|hhmm/)?.[0];
  const fitsFirst = (each: Layout): boolean => each.pattern.test(column.cells.at(0));
  const named = [format, headed].flatMap((name) => suited.filter((each) => each.format === name));
  const chosen = named.find(fitsFirst) ?? named.find((each) => !each.format.endsWith('-first'));

  for (const candidate of chosen ? [chosen] : suited) {
    const seconds = await readAs(candidate, column, candidate === chosen);
    const verdict = chosen ? 'certain' : seconds && (await judge(candidate, seconds, column, role));
    if (!seconds || !verdict) continue;
    const example = column.cells.at(0);
    const unit = isClock(candidate) ? candidate.digits : candidate.digits.slice(0, Math.max(6, example.length));
    const misfit = seconds.findIndex(Number.isNaN);
    if (verdict === 'possible') {
      if (misfit >= 0) continue;
      diagnostics.doubt(
        `times such as ${quote(example)} were read as a count, but may be ${unit}; set timeFormat to ${candidate.format}, or to their unit, such as s`,
      );
      return undefined;
    }
    if (misfit >= 0) {
      const fault = `${quote(column.cells.at(misfit))} in ${column.label} is not a time as ${unit}. Correct it, or set timeFormat.`;
      throw diagnostics.error(fault, column.lines[misfit]);
    }
    if (verdict === 'likely') {
      diagnostics.doubt(
        `times such as ${quote(example)} were read as ${unit}; set timeFormat to ${candidate.format} to confirm that, or to their unit, such as s`,
      );
    }
    const fraction = seconds.map((time) => Math.round((time - Math.floor(time)) * 1e6) / 1e6);
    return { whole: seconds.map(Math.floor), fraction, kind: isClock(candidate) ? 'time of day' : 'local', unit };
  }
  return undefined;
}
