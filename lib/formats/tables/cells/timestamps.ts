/** The spelling of one date or time. Nothing here asks the machine for its time zone. */

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
// Only the names that mean one thing: CST, IST and BST each stand for several zones.
const ZONE_HOURS: Readonly<Record<string, number>> = {
  z: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  cet: 1,
  cest: 2,
  eet: 2,
  eest: 3,
  jst: 9,
  est: -5,
  edt: -4,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

export const MONTH_NAME = `(?:${MONTHS.join('|')})[a-z]{0,6}\\.?`;
export const ZONE = `(?:(?:utc|gmt)?[+-]\\d\\d?(?::?\\d\\d)?|${Object.keys(ZONE_HOURS).join('|')})`;

/** What most long logs hold, and quicker to match than the general forms. */
const ISO = /^(\d{4}-\d\d-\d\d)[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(\.\d+)?(Z)?$/;
const CLOCK = new RegExp(
  `(?:^|[t_]|,? +)(\\d{1,3}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)? ?(?:([ap])\\.?m\\.?)? ?(${ZONE}|[a-z]{2,4}t|wib|msk)?(?: utc| \\(.*\\))?$`,
);
const COMPACT =
  /^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[t_: -]?([0-2]\d)([0-5]\d)([0-5]\d(?:\.\d+)?)?(z|[+-]\d{4})?)?$/;
/** Such as `2025-01-31 22` and `20250131T22`. */
const DATE_AND_HOUR = /^(\d{4}-\d\d-\d\d[t ]|\d{8}t)([0-2]\d)(z?)$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = new RegExp(`^(\\d\\d?)\\.?[- /]?(${MONTH_NAME}),?[- /]?(\\d{4}|\\d\\d)$`);
const NAME_THEN_DAY = new RegExp(`^(${MONTH_NAME}) +(\\d\\d?),? (\\d{4})$`);

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** For a date such as 01/02/2024, whose day and month may be the other way round: the mark between them. */
  readonly unorderedBy?: string;
}

export interface Timestamp {
  /** The date as it is spelled, for `parseDate`; empty for a time of day alone. */
  readonly date: string;
  /** Whole seconds after midnight; undefined for a date alone. */
  readonly seconds: number | undefined;
  readonly fraction: number;
  /** Seconds ahead of UTC; or the name of a zone that does not tell, such as `ist`; or undefined without a zone. */
  readonly offset: number | string | undefined;
}

export function isCompactTimestamp(cell: string): boolean {
  return COMPACT.test(cell);
}

/** Splits off the time of day. Undefined if that is impossible, such as 10:61. */
export function splitTimestamp(cell: string): Timestamp | undefined {
  const iso = ISO.exec(cell);
  if (iso) {
    const seconds = Number(iso[2]) * 3600 + Number(iso[3]) * 60 + Number(iso[4]);
    return { date: iso[1] ?? '', seconds, fraction: Number(iso[5] ?? 0), offset: iso[6] ? 0 : undefined };
  }
  const text = expandCompact(withMinutes(cell.toLowerCase().replace(/[\u00a0\u202f]/g, ' ')));
  const clock = CLOCK.exec(text);
  if (!clock) return { date: text, seconds: undefined, fraction: 0, offset: undefined };
  const [, hours, minutes, seconds = '0', fraction = '0', half, zone] = clock;
  const date = text.slice(0, clock.index);
  // Without a date it may be a stopwatch's reading, which runs past 24 hours.
  const lastHour = half ? 12 : date ? 24 : Infinity;
  if (Number(hours) > lastHour || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return {
    date,
    seconds: hour * 3600 + Number(minutes) * 60 + Number(seconds),
    fraction: Number(`0.${fraction}`),
    offset: zone === undefined ? undefined : zoneOffset(zone),
  };
}

function withMinutes(text: string): string {
  const [, date, hour, zone] = DATE_AND_HOUR.exec(text) ?? [];
  return date === undefined ? text : `${date}${hour}${date.includes('-') ? ':' : ''}00${zone}`;
}

function expandCompact(text: string): string {
  const match = COMPACT.exec(text);
  if (!match) return text;
  const [, year, month, day, hours, minutes, seconds = '00', zone = ''] = match;
  return `${year}-${month}-${day}${hours ? ` ${hours}:${minutes}:${seconds}${zone}` : ''}`;
}

function zoneOffset(zone: string): number | string {
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d??):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return Object.hasOwn(ZONE_HOURS, zone) ? ZONE_HOURS[zone]! * 3600 : zone;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60);
}

export function parseDate(spelling: string): CalendarDate | undefined {
  const text = spelling.replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/, '');
  const monthOf = (name = ''): number => MONTHS.indexOf(name.slice(0, 3)) + 1;
  let match = YEAR_FIRST.exec(text);
  if (match) return { year: Number(match[1]), month: Number(match[3]), day: Number(match[4]) };
  match = YEAR_LAST.exec(text);
  if (match) return { year: Number(match[4]), month: Number(match[3]), day: Number(match[1]), unorderedBy: match[2] };
  match = DAY_THEN_NAME.exec(text);
  if (match) return { year: Number(match[3]), month: monthOf(match[2]), day: Number(match[1]) };
  match = NAME_THEN_DAY.exec(text);
  return match ? { year: Number(match[3]), month: monthOf(match[1]), day: Number(match[2]) } : undefined;
}

/** Unix time of the date's midnight in UTC; undefined for a day that does not exist. */
export function midnightOf({ year, month, day }: CalendarDate): number | undefined {
  const fullYear = year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : undefined;
}

export type TimestampKind = 'date' | 'clock' | 'date and clock';

export function timestampKind(cell: string): TimestampKind | undefined {
  const stamp = cell.length <= 80 && /\d/.test(cell) ? splitTimestamp(cell) : undefined;
  if (!stamp) return undefined;
  if (stamp.date === '') return 'clock';
  if (!parseDate(stamp.date)) return undefined;
  return stamp.seconds === undefined ? 'date' : 'date and clock';
}
