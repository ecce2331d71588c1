import { stemOf } from '../cells/headings';
import { isNumeral, plainNumeral } from '../cells/numerals';
import { MONTH_NAME, type TimestampKind, timestampKind } from '../cells/timestamps';
import { listOf, type Roles } from '../sheet/roles';

/** Each is no column, one, or its parts: year, month and day; hour, minute and second. */
export interface TimeColumns {
  readonly date: readonly number[];
  readonly time: readonly number[];
  /** A column that tells the days apart, but cannot be used for want of a year. */
  readonly yearless?: number | undefined;
}

const YEAR = /^(?:year|yr|yyyy|yy|jahr|annee|ano)$/;
const MONTH = /^(?:month|mon|mo|mm|monat|mois|mes)$/;
const DAY_AND_MONTH = new RegExp(
  `^(?:\\d\\d?/\\d\\d?|\\d\\d?\\.\\d\\d?\\.|\\d\\d?[ -]${MONTH_NAME}|${MONTH_NAME} \\d\\d?)$`,
  'i',
);
const DATE_PARTS = [
  [YEAR, MONTH, /^(?:day|dy|dd|tag|jour|dia)$/],
  [YEAR, /^(?:day|doy|dayofyear|julianday|jday)$/],
];
const [HOUR, MINUTE] = [/^(?:hours?|hr|hh|stunde)$/, /^(?:minutes?|min|mn|mi|mm)$/];
const CLOCK_PARTS = [
  [HOUR, MINUTE, /^(?:seconds?|sec|ss|sekunde)$/],
  [HOUR, MINUTE],
];

export function findTimeColumns(roles: Roles): TimeColumns {
  const holds = (index: number, kind: TimestampKind): boolean => kindOf(roles, index) === kind;
  const spelled = (kind: TimestampKind): number[] =>
    roles.free().filter((index) => !roles.mostly(index, isNumeral) && holds(index, kind));
  const nearest = (candidates: number[], to: number): number | undefined =>
    roles.take(candidates.toSorted((a, b) => Math.abs(a - to) - Math.abs(b - to))[0]);

  const holdsHours = (index: number): boolean =>
    HOUR.test(stemOf(roles.heading(index))) && roles.sampleOf(index).every((cell) => numberIn(cell) <= 24);

  const stamps = [...spelled('date and clock'), ...spelled('clock')];
  const isComplete = roles.isSet('time') || spelled('date and clock').length > 0;
  const date =
    roles.set('date') ?? (isComplete && !roles.set('time')?.length ? undefined : findParts(roles, DATE_PARTS));
  // Beside "max", "min" is not the minute.
  const hasMaximum = roles.headings.some((heading) => stemOf(heading) === 'max');
  // Spelled-out times outrank a counter that is headed "epoch".
  const times =
    roles.set('time') ??
    (stamps.length === 0 && !hasMaximum ? findParts(roles, CLOCK_PARTS) : undefined) ??
    listOf(
      roles.find('time', (index) => stamps.length === 0 || stamps.includes(index)) ??
        roles.takeOnly('time', spelled('date and clock')) ??
        roles.takeOnly('time', spelled('clock')) ??
        // Only beside a date, since "hr" may be a heart rate or a humidity.
        (date || spelled('date').length > 0 ? roles.take(roles.free().find(holdsHours)) : undefined),
    );
  const [time] = times;
  if (date) return { date, time: times };
  if (time === undefined) {
    if (roles.isSet('time')) return { date: [], time: [] };
    return { date: [], time: listOf(roles.find('date') ?? roles.takeOnly('time', spelled('date'))) };
  }
  if (times.length === 1 && holds(time, 'date')) {
    const clock = nearest(spelled('clock'), time);
    return clock === undefined ? { date: [], time: times } : { date: times, time: [clock] };
  }
  if (holds(time, 'date and clock') || roles.mostly(time, isUnixTime) || /elapsed/i.test(roles.heading(time)))
    return { date: [], time: times };
  const isDate = (index: number): boolean => holds(index, 'date') || roles.mostly(index, isNumeral);
  const holdsDaysOfMonth = (index: number): boolean => roles.sampleOf(index).every((cell) => numberIn(cell) <= 31);
  const isYearless = (index: number): boolean =>
    roles.profile(index).varies &&
    (roles.mostly(index, isDayAndMonth) ||
      (MONTH.test(stemOf(roles.heading(index))) && roles.headed('date').some(holdsDaysOfMonth)));
  const yearless = spelled('date').length === 0 ? roles.take(roles.free().find(isYearless)) : undefined;
  if (yearless !== undefined) return { date: [], time: times, yearless };
  const found = roles.find('date', isDate) ?? nearest(spelled('date'), time);
  return { date: listOf(found), time: times };
}

function kindOf(roles: Roles, index: number): TimestampKind | undefined {
  const kind = (['date and clock', 'date', 'clock'] as const).find((each) =>
    roles.mostly(index, (cell) => timestampKind(cell) === each),
  );
  // A spreadsheet may write a column of dates with a time of midnight.
  const isMidnight = (cell: string): boolean => /[T ](?:0?0:00(?::00(?:\.0+)?)?Z?|12:00(?::00)? AM)$/.test(cell);
  return kind === 'date and clock' && roles.sampleOf(index).every(isMidnight) ? 'date' : kind;
}

/** The columns for the first of the lists of headings that the table has in full. */
function findParts(roles: Roles, choices: readonly (readonly RegExp[])[]): number[] | undefined {
  const free = roles.free();
  const parts = choices
    .map((patterns) => patterns.map((pattern) => free.find((index) => pattern.test(stemOf(roles.heading(index))))))
    .find((indices) => indices.every((index) => index !== undefined));
  parts?.forEach((index) => roles.take(index));
  return parts;
}

export const isDayAndMonth = (cell: string): boolean => DAY_AND_MONTH.test(cell);

/** Times have digits and, if they are numbers, mostly step one way. */
export function mayHoldTimes(roles: Roles, index: number): boolean {
  if (!roles.mostly(index, isNumeral)) return roles.mostly(index, (cell) => /\d/.test(cell));
  const numbers = roles.sampleOf(index).map(numberIn);
  const steps = numbers
    .slice(1)
    .map((number, at) => Math.sign(number - numbers[at]!) || 0)
    .filter(Boolean);
  return roles.mostly(index, isUnixTime) || 2 * Math.abs(steps.reduce((sum, step) => sum + step, 0)) >= steps.length;
}

export function numberIn(cell: string): number {
  return Number(plainNumeral(cell, 'point') ?? plainNumeral(cell, 'comma'));
}

export function isUnixTime(cell: string): boolean {
  return numberIn(cell) >= 1e8;
}
