import { BUCKETS, type DurationHistogram } from '../observe/statistics';
import { lastChangeOf, simplifiedLine, simplifiedSteps, spreadOf, type Sample } from './curve';

export const QUANTITIES = ['alive', 'energy', 'delivered'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/**
 * What is kept of a run's course, as `sweep.jsonl` stores it. Its lists are text, which takes a fraction of the memory
 * of arrays. A curve is `TIME VALUE,TIME VALUE`, in seconds.
 */
export interface RunHistory {
  /** The length of its rounds in seconds, if it has any. */
  readonly round?: number | undefined;
  /** Steps. It and `energy` are those of the motes with a battery that are not sinks, and are absent if there are none. */
  readonly alive?: string | undefined;
  /** Joules left. */
  readonly energy?: string | undefined;
  /** Packets, of those that were sent after the warm-up. */
  readonly delivered: string;
  /** The curves that would have stayed as they ended, had the run gone on. */
  readonly final: readonly Quantity[];
  /** The least and the greatest delay, and the count of each bucket, where -n stands for n empty ones. */
  readonly delays?: string | undefined;
}

/** The delays of one run. */
export interface Delays {
  readonly min: number;
  readonly max: number;
  /** By the buckets of a `DurationHistogram`. */
  readonly counts: readonly number[];
}

const MAX_STEPS = 128;
const MAX_CORNERS = 32;
const TIME_DIGITS = 7;
/** A line may be off by this share of its range without taking another corner, and has digits to match. */
const TOLERANCE = 1e-4;

const rounded = (value: number): number => Number(value.toPrecision(TIME_DIGITS));

const curveText = (curve: readonly Sample[], places: number): string =>
  curve.map(({ time, value }) => `${rounded(time)} ${Number(value.toFixed(places))}`).join();

export const stepsText = (curve: readonly Sample[]): string => curveText(simplifiedSteps(curve, MAX_STEPS), 1);

/** It ends at its last change, which is then never simplified away. */
export function lineText(samples: readonly Sample[]): string {
  const end = lastChangeOf(samples);
  const curve = samples.filter(({ time }) => time <= end);
  const tolerance = TOLERANCE * spreadOf(curve);
  const places = tolerance > 0 ? 1 - Math.floor(Math.log10(tolerance)) : 9;
  return curveText(simplifiedLine(curve, MAX_CORNERS, tolerance), Math.max(0, Math.min(20, places)));
}

export function delaysText({ min, max, counts }: DurationHistogram): string | undefined {
  if (min === null || max === null) return undefined;
  const numbers = [rounded(min), rounded(max)];
  let empty = 0;
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    const count = counts[bucket]!;
    if (count > 0 && empty > 0) numbers.push(-empty);
    if (count > 0) numbers.push(count);
    empty = count > 0 ? 0 : empty + 1;
  }
  return numbers.join(' ');
}

/** Undefined for what is no such text, as in a damaged file. */
export function readCurve(text: unknown): Sample[] | undefined {
  if (typeof text !== 'string') return undefined;
  const curve = text.split(',').map((pair) => {
    const [time = NaN, value = NaN] = pair.split(' ').map(Number);
    return { time, value };
  });
  const isSound = ({ time, value }: Sample, at: number): boolean =>
    Number.isFinite(time + value) && time >= (curve[at - 1]?.time ?? 0);
  return curve.every(isSound) ? curve : undefined;
}

/** Undefined for what is no such text. */
export function readDelays(text: unknown): Delays | undefined {
  if (typeof text !== 'string') return undefined;
  const [min = NaN, max = NaN, ...numbers] = text.split(' ').map(Number);
  const length = numbers.reduce((sum, number) => sum + Math.max(1, -number), 0);
  const isSound = min >= 0 && min <= max && max < Infinity && numbers.every(Number.isSafeInteger) && length <= BUCKETS;
  if (!isSound || !(numbers.at(-1)! > 0)) return undefined;
  const counts = Array<number>(length).fill(0);
  let bucket = 0;
  for (const number of numbers) {
    if (number < 0) bucket -= number;
    else counts[bucket++] = number;
  }
  return { min, max, counts };
}

/** Whether something that was read from a file is a whole history. */
export function isHistory(value: unknown): value is RunHistory {
  if (typeof value !== 'object' || value === null) return false;
  const { round, alive, energy, delivered, final, delays }: Partial<Record<keyof RunHistory, unknown>> = value;
  return (
    Array.isArray(final) &&
    (round === undefined || (typeof round === 'number' && round > 0)) &&
    [alive, energy].every((text) => text === undefined || readCurve(text)) &&
    readCurve(delivered) !== undefined &&
    (delays === undefined || readDelays(delays) !== undefined)
  );
}
