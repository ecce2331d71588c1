import type { ReadingOptions, TimeUnit } from '../../../scenario/tables';
import { DAY } from '../../../scenario/units';
import type { Column } from '../cells/column';
import { quote } from '../cells/diagnostics';
import { type Headed, unitIn, unitOf, wordsOf } from '../cells/headings';
import { eachRow, rangeOf } from '../cells/slices';
import { eachNumber } from '../sheet/numbers';
import type { Sheet } from '../sheet/sheet';
import type { Instants } from './instants';

const SECONDS_PER: Readonly<Record<TimeUnit, number>> = {
  ns: 1e-9,
  us: 1e-6,
  ms: 1e-3,
  s: 1,
  min: 60,
  h: 3600,
  days: DAY,
};

const UNIT_WORDS: readonly (readonly [RegExp, TimeUnit])[] = [
  [/^(?:ns|nanos|nanoseconds?)$/, 'ns'],
  [/^(?:[uμ]s|usecs?|micros|microseconds?)$/, 'us'],
  [/^(?:ms|msecs?|millis|milliseconds?)$/, 'ms'],
  [/^(?:s|secs?|seconds?)$/, 's'],
  [/^(?:mins?|minutes?)$/, 'min'],
  [/^(?:hh?|hrs?|hours?|stunden?)$/, 'h'],
  [/^(?:d|days?|doy)$/, 'days'],
];
/** What stands in brackets after a heading of times, and is no unit. */
const NO_UNIT = /^(?:|utc.*|gmt.*|local|unix.*|epoch|posix|elapsed|ts)$/i;
/** The years 2000 to 2050, as spreadsheets number their days. */
const SERIAL_DAYS = { min: 36_526, max: 54_789 };
/** A count of seconds this large (three years) is Unix time, and not the time since a logger started. */
const EARLIEST_UNIX_TIME = 1e8;

export function isTimeUnit(format: ReadingOptions['timeFormat']): format is TimeUnit {
  return format in SECONDS_PER;
}

export function headedTimeUnit({ heading, unit }: Headed): TimeUnit | undefined {
  return unitIn(`${unit} ${wordsOf(heading).toReversed().join(' ')}`, UNIT_WORDS);
}

/** Reads times that are plain numbers. Without a `given` unit, their size decides. */
export async function readCountedTimes(column: Column, given: TimeUnit | undefined, sheet: Sheet): Promise<Instants> {
  const { length } = column.cells;
  const [whole, fraction] = [new Float64Array(length), new Float64Array(length)];
  // The digits that a double would drop from a long number are kept apart: its decimals, or else its last nine.
  await eachNumber(column, sheet, (number, row, written) => {
    const numeral = /e/i.test(written) ? String(number) : written;
    const [, digits, decimals] = (numeral.length > 8 && /^(\d+)(\.\d+)?$/.exec(numeral)) || [];
    const cut = digits === undefined ? 0 : digits.length - (digits.length > 12 ? 9 : 0);
    whole[row] = digits === undefined ? number : Number(digits.slice(0, cut).padEnd(digits.length, '0'));
    fraction[row] = digits === undefined ? 0 : Number(`0${digits.slice(cut)}${decimals ?? ''}`);
  });
  const unit = given ?? (await unitBySize(whole, column, sheet));
  const scale = SECONDS_PER[unit];
  const perSecond = Math.round(1 / scale);
  await eachRow(length, (row) => {
    if (scale < 1) {
      const rest = whole[row]! % perSecond;
      whole[row] = Math.round((whole[row]! - rest) / perSecond);
      fraction[row] = (fraction[row]! + rest) / perSecond;
    } else if (unit === 'days') {
      // A fraction of a day is rounded when saved, so it is good to a millisecond at best.
      const milliseconds = Math.round((whole[row]! + fraction[row]!) * DAY * 1e3);
      whole[row] = Math.floor(milliseconds / 1e3);
      fraction[row] = (milliseconds - whole[row] * 1e3) / 1e3;
    } else {
      whole[row]! *= scale;
      fraction[row]! *= scale;
    }
  });
  const { max } = await rangeOf(whole);
  if (max < EARLIEST_UNIX_TIME) return { whole, fraction, kind: 'counter', unit };
  return unit === 'days'
    ? { whole, fraction, kind: 'local', unit }
    : { whole, fraction, kind: 'universal', unit: `Unix time in ${unit}` };
}

async function unitBySize(whole: Float64Array, column: Column, { diagnostics }: Sheet): Promise<TimeUnit> {
  const { cells, lines } = column;
  const { min, max } = await rangeOf(whole);
  const saysDate = wordsOf(column.heading).some((word) => word.startsWith('date'));
  const isDays = saysDate || cells.first(1000).some((cell) => /[.,]\d{5}/.test(cell));
  if (min >= SERIAL_DAYS.min && max <= SERIAL_DAYS.max && (isDays || stepsLikeDays(whole))) {
    const [read, format, other] = isDays ? ["a spreadsheet's day numbers", 'days', 's'] : ['seconds', 's', 'days'];
    diagnostics.doubt(
      `times such as ${quote(cells.at(0))} were read as ${read}; set timeFormat to ${format} to confirm that, or to ${other}`,
    );
    return isDays ? 'days' : 's';
  }
  if (max >= 1e9 && min < max / 100) {
    const [low, high] = [whole.indexOf(min), whole.indexOf(max)];
    throw diagnostics.error(
      `the time ${quote(cells.at(low))} is far from ${quote(cells.at(high))} at ${diagnostics.at(lines[high])}, ` +
        'which looks like Unix time. Correct one of them, or set timeFormat to s, ms, us or ns.',
      lines[low],
    );
  }
  const unit = unixUnit(max);
  if (!NO_UNIT.test(unitOf(column))) {
    diagnostics.doubt(
      `${quote(unitOf(column))} is not a known unit of time, so ${column.label} was read in ${unit}; set timeFormat to its unit`,
    );
  }
  return unit;
}

/** Dates come at least daily, or weekly. Seconds since midnight may be as large, but mostly take longer steps. */
function stepsLikeDays(whole: Float64Array): boolean {
  const distinct = [...new Set(whole.subarray(0, 1000).toSorted())];
  const step = Math.min(...distinct.slice(1).map((time, at) => time - distinct[at]!));
  return step <= 1 || step === 7 || !Number.isFinite(step);
}

/** Unix times from 1973 to 5138 fall in a different band in each unit. */
function unixUnit(time: number): TimeUnit {
  if (time >= 1e17) return 'ns';
  if (time >= 1e14) return 'us';
  return time >= 1e11 ? 'ms' : 's';
}
