import { DAY } from '../scenario/units';

interface TimeUnit {
  readonly name: string;
  readonly seconds: number;
  /** It is used for times from this many of itself on. */
  readonly from: number;
}

const UNITS: readonly TimeUnit[] = [
  { name: 'y', seconds: 365 * DAY, from: 2 },
  { name: 'd', seconds: DAY, from: 3 },
  { name: 'h', seconds: 3600, from: 3 },
  { name: 'min', seconds: 60, from: 5 },
  { name: 's', seconds: 1, from: 1 },
  { name: 'ms', seconds: 1e-3, from: 1 },
  { name: 'µs', seconds: 1e-6, from: 0 },
];

/** The unit in which people would count up to this time. */
export const timeUnitFor = (seconds: number): TimeUnit =>
  UNITS.find((unit) => (seconds || 1) >= unit.from * unit.seconds)!;

/** To three digits, such as `8.53 min`. */
export function durationText(seconds: number): string {
  const unit = timeUnitFor(seconds);
  return `${Number((seconds / unit.seconds).toPrecision(3))} ${unit.name}`;
}

/** The multiples of 1, 2 or 5 times a power of ten that lie in a range, which they cut into at most so many parts. */
export function roundTicks(least: number, most: number, parts: number, leastStep = 0): number[] {
  const rough = Math.max((most - least) / Math.max(parts, 1), leastStep);
  if (!(rough > 0)) return [least];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= rough * (1 - 1e-9))! * power;
  const [first, last] = [Math.ceil(least / step - 1e-9), Math.floor(most / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** The ticks of an axis from time 0, all in one unit. */
export function timeTicks(end: number, parts: number): { readonly time: number; readonly text: string }[] {
  const { name, seconds } = timeUnitFor(end);
  return roundTicks(0, end / seconds, parts).map((count) => ({
    time: count * seconds,
    text: count === 0 ? '0' : `${count} ${name}`,
  }));
}
