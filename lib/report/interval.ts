import type { RunResult } from '../scenario/run-controls';

/** The least and the most that a quantity can be. */
export type Range = readonly [least: number, most: number];

export interface Estimate {
  readonly mean: number;
  /** Half the width of the 95 % interval. */
  readonly ci95: number | null;
}

/** An interval narrower than this share of its mean is only the rounding of sums. */
const NOISE = 1e-9;
const INTERVAL_DIGITS = 2;
const PLAIN_DIGITS = 4;
/** No model here is worth more. An interval that is narrower than the last of them is rounded up. */
const MOST_DIGITS = 6;

function boundsOf(name: string, unit: string, runs: readonly RunResult[]): Range {
  const most = (of: (run: RunResult) => number): number => runs.reduce((top, run) => Math.max(top, of(run)), 0);
  if (unit === '%') return [0, 100];
  if (/^readings\.(mean|min|max)$/.test(name)) return [-Infinity, Infinity];
  if (name.startsWith('hops.')) return [1, Infinity];
  if (/^nodes\.(alive|dead)$/.test(name)) return [0, most(({ metrics }) => metrics['nodes.count'] ?? Infinity)];
  if (/^lifetime\.(first|half|last|cutOff)$|^video\.lifetime$/.test(name)) return [0, most((run) => run.simulatedTime)];
  return [0, Infinity];
}

/** What a metric can be in these runs. A bound that one of them oversteps is none. */
export function possibleRange(name: string, unit: string, runs: readonly RunResult[]): Range {
  const [least, most] = boundsOf(name, unit, runs);
  const values = runs.flatMap(({ metrics }) => metrics[name] ?? []);
  return [
    values.every((value) => value >= least) ? least : -Infinity,
    values.every((value) => value <= most * (1 + NOISE)) ? most : Infinity,
  ];
}

/** The ends of the interval, cut to the range. */
export const endsOf = ({ mean, ci95 }: Estimate, [least, most]: Range): Range => [
  Math.max(least, mean - (ci95 ?? 0)),
  Math.min(most, mean + (ci95 ?? 0)),
];

export const hasWidth = ({ mean, ci95 }: Estimate): boolean => ci95 !== null && ci95 > Math.abs(mean) * NOISE;

/** The decimal place of a number's last digit, once it is rounded to so many; -1 is that of the tens. */
const placeOf = (value: number, digits: number): number =>
  digits - 1 - Number(value.toExponential(digits - 1).split('e')[1]);

function fixed(value: number, places: number): string {
  const rounded = places < 0 ? Math.round(value / 10 ** -places) * 10 ** -places : value;
  return rounded.toFixed(Math.min(100, Math.max(0, places))).replace(/^-(?=[0.]+$)/, '');
}

/** With no interval to go by: four digits, and more where those would make 99.999 % look like all. */
function plain(value: number, [, most]: Range): string {
  if (Number.isInteger(value)) return String(value);
  let places = Math.max(0, placeOf(value, PLAIN_DIGITS));
  if (value < most * (1 - NOISE)) while (Number(fixed(value, places)) >= most) places++;
  return fixed(value, places);
}

export interface EstimateText {
  readonly text: string;
  /** The interval would reach beyond the range, so it is given by its ends. */
  readonly isCut: boolean;
}

/** `19.1 ± 2.3`, or `99.2 (97.1 to 100)`. The interval has two significant digits, and the mean ends at the same place. */
export function estimateText(estimate: Estimate, range: Range, unit = ''): EstimateText {
  const { mean, ci95 } = estimate;
  const tail = unit && ` ${unit}`;
  if (!hasWidth(estimate)) return { text: plain(mean, range) + tail, isCut: false };
  const wanted = placeOf(ci95!, INTERVAL_DIGITS);
  const places = mean === 0 ? wanted : Math.min(wanted, Math.max(0, placeOf(mean, MOST_DIGITS)));
  const width = places < wanted ? Math.ceil(ci95! * 10 ** places) / 10 ** places : ci95!;
  const [least, most] = range;
  const [middle, half] = [fixed(mean, places), fixed(width, places)];
  const fits = (centre: number, reach: number): boolean => centre - reach >= least && centre + reach <= most;
  if (fits(mean, ci95!) && fits(Number(middle), Number(half)))
    return { text: `${middle} ± ${half}${tail}`, isCut: false };
  // Rounding must not carry a figure over a bound either.
  function within(value: number): string {
    const rounded = Number(fixed(value, places));
    const bound = Math.min(value, rounded) <= least ? least : Math.max(value, rounded) >= most ? most : undefined;
    return bound === undefined ? fixed(value, places) : plain(bound, range);
  }
  const [low, high] = endsOf(estimate, range).map(within);
  const centre = Number(middle) > least && Number(middle) < most ? middle : plain(mean, range);
  return { text: `${centre}${tail} (${low} to ${high}${tail})`, isCut: true };
}

/** `> 4870 (3 censored)`, for a mean in which runs that ended before a death count with their length. */
export function lowerBoundText(bound: number, censored: number, unit = ''): string {
  const places = Math.max(0, placeOf(bound, PLAIN_DIGITS));
  // It is rounded down, so that it stays a bound.
  const shown = Math.floor(bound * 10 ** places * (1 + NOISE)) / 10 ** places;
  return `> ${shown}${unit && ` ${unit}`} (${censored} censored)`;
}
