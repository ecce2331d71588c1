import type { ReadingOptions } from '../../scenario/inputs';
import { type Instants, readCalendarTimes } from './calendar-times';
import { unitIn, wordsOf } from './headings';
import { readNumerals } from './numbers';
import { isNumeral } from './numerals';
import { quote } from './diagnostics';
import type { Column, Sheet } from './sheet';
import { eachInSlices, mapInSlices, rangeOf } from './slices';
import { isCompactTimestamp } from './timestamps';

type Format = ReadingOptions['timeFormat'];

const SECONDS_PER = { ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 } as const;
type Unit = keyof typeof SECONDS_PER;

const UNIT_WORDS: readonly (readonly [RegExp, Unit])[] = [
  [/^(?:ns|nanos|nanoseconds?)$/, 'ns'],
  [/^(?:[uμ]s|usecs?|micros|microseconds?)$/, 'us'],
  [/^(?:ms|msecs?|millis|milliseconds?)$/, 'ms'],
  [/^(?:s|secs?|seconds?)$/, 's'],
  [/^(?:mins?|minutes?)$/, 'min'],
  [/^(?:h|hrs?|hours?)$/, 'h'],
  [/^(?:d|days?)$/, 'd'],
];
/** The years 2000 to 2050, as spreadsheets number their days. */
const SERIAL_DAYS = { min: 36_526, max: 54_789 };

/** Seconds after the earliest time of the column. */
export async function readTimes(
  column: Column,
  nodes: readonly string[] | undefined,
  format: Format,
  sheet: Sheet,
): Promise<number[]> {
  const sample = column.cells.slice(0, 100);
  const counted = 2 * sample.filter(isNumeral).length > sample.length;
  const { whole, fraction } =
    counted && (isUnit(format) || !sample.every(isCompactTimestamp))
      ? await readCounts(column, format, sheet)
      : await readCalendarTimes(column, nodes, format, sheet.diagnostics);
  const origin = whole[0] ?? 0;
  const times = await mapInSlices(whole, (seconds, row) => seconds - origin + (fraction[row] ?? 0));
  const { min } = await rangeOf(times);
  return mapInSlices(times, (time) => Math.round((time - min) * 1e9) / 1e9);
}

function isUnit(format: Format): format is Format & Unit {
  return format in SECONDS_PER;
}

async function readCounts(column: Column, format: Format, sheet: Sheet): Promise<Instants> {
  const numerals = await readNumerals(column, sheet, (numeral) =>
    /e/i.test(numeral) ? String(Number(numeral)) : numeral,
  );
  const unit = isUnit(format) ? format : (unitIn(column, UNIT_WORDS) ?? (await unitBySize(numerals, column, sheet)));
  const scale = SECONDS_PER[unit];
  const shift = Math.round(-Math.log10(scale));
  const whole: number[] = [];
  const fraction: number[] = [];
  await eachInSlices(numerals, (numeral) => {
    // Moving the decimal point in the text keeps the digits that a double would drop.
    const [, digits, decimals = ''] = /^(\d+)(?:\.(\d+))?$/.exec(numeral) ?? [];
    if (digits && scale <= 1 && digits.length > shift) {
      const cut = digits.length - shift;
      whole.push(Number(digits.slice(0, cut)));
      fraction.push(Number(`0.${digits.slice(cut)}${decimals}`));
    } else {
      // A fraction of a day is rounded when saved, so it is good to a millisecond at best.
      whole.push(unit === 'd' ? Math.round(Number(numeral) * scale * 1e3) / 1e3 : Number(numeral) * scale);
      fraction.push(0);
    }
  });
  return { whole, fraction };
}

async function unitBySize(numerals: readonly string[], column: Column, { diagnostics }: Sheet): Promise<Unit> {
  const values = await mapInSlices(numerals, Number);
  const { min, max } = await rangeOf(values);
  if (min >= SERIAL_DAYS.min && max <= SERIAL_DAYS.max) {
    const saysDate = wordsOf(column.heading).some((word) => word.startsWith('date'));
    const days = saysDate || numerals.slice(0, 100).some((numeral) => /\.\d{5}/.test(numeral));
    const example = `times such as ${quote(column.cells[0] ?? '')} were read as`;
    if (days) diagnostics.warn(`${example} a spreadsheet's day numbers. If they are seconds, set timeFormat to s.`);
    else diagnostics.warn(`${example} seconds. If they are a spreadsheet's day numbers, save them as dates.`);
    return days ? 'd' : 's';
  }
  const unit = unixUnit(max);
  if (max >= 1e9 && min < max / 100) {
    const [low, high] = [values.indexOf(min), values.indexOf(max)];
    throw diagnostics.error(
      `the time ${quote(column.cells[low] ?? '')} is far from ${quote(column.cells[high] ?? '')} on line ` +
        `${column.lines[high]}, which looks like Unix time. Correct one of them, or set timeFormat to s, ms, us or ns.`,
      column.lines[low],
    );
  }
  return unit;
}

/** Unix times from 1973 to 5138 fall in a different band in each unit. */
function unixUnit(time: number): Unit {
  if (time >= 1e17) return 'ns';
  if (time >= 1e14) return 'us';
  return time >= 1e11 ? 'ms' : 's';
}
