import { roundTicks } from '../../view/time-axis';
import type { FigureAxis } from './figure';
import { LINE_HEIGHT, SMALLEST_FONT_SIZE, tidied, widestOf, widthOf, wrapped } from './text';

export interface Tick {
  /** How far along the axis it is, from 0 to 1. */
  readonly share: number;
  readonly lines: readonly string[];
  /** Raised, after the text. */
  readonly exponent?: string;
}

/** Where values lie along an axis of a certain length, and its ticks. */
export interface Scale {
  readonly ticks: readonly Tick[];
  /** Ticks without a label. */
  readonly minorTicks?: readonly number[];
  shareOf(value: number): number;
}

export interface AxisRoom {
  readonly length: number;
  readonly isVertical: boolean;
}

export interface ScaleOptions {
  /** The ends move out to the next tick. */
  readonly endsAtTicks?: boolean;
  /** Points of room beyond the data, at an end that is not fixed. */
  readonly padding?: number;
  /** The values are the ticks, if they are few and their labels have room. */
  readonly ticksAtValues?: boolean;
}

const TICK_SPACING = { vertical: 19, horizontal: 28 };
const LABEL_GAP = 5;
const MAX_TICKS_AT_VALUES = 10;
/** A range narrower than this share of its values is only the rounding of sums. */
const NOISE = 1e-9;

export const labelWidthOf = ({ lines, exponent = '' }: Tick): number =>
  widestOf(lines) + widthOf(exponent, SMALLEST_FONT_SIZE);

function haveRoom(ticks: readonly Tick[], { length, isVertical }: AxisRoom): boolean {
  const size = (tick: Tick): number => (isVertical ? LINE_HEIGHT : labelWidthOf(tick)) + LABEL_GAP;
  return ticks
    .slice(1)
    .every(
      (tick, index) => Math.abs(tick.share - ticks[index]!.share) * length >= (size(tick) + size(ticks[index]!)) / 2,
    );
}

const withMinus = (text: string | number): string => String(text).replace('-', '−');
const needsExponent = (size: number): boolean => size >= 1e6 || (size > 0 && size < 1e-4);

function scientific(value: number, isBarePower: boolean): Omit<Tick, 'share'> {
  if (value === 0) return { lines: ['0'] };
  const [digits, power] = value.toExponential(11).split('e').map(Number);
  return { lines: [digits === 1 && isBarePower ? '10' : `${withMinus(digits!)}×10`], exponent: withMinus(power!) };
}

/** All in one notation, and on a linear axis with as many decimals each. */
function ticksAt(values: readonly number[], shareOf: Scale['shareOf'], isEven: boolean): Tick[] {
  const sizes = values.map(Math.abs);
  const isScientific = (isEven ? [Math.max(...sizes)] : sizes).some(needsExponent);
  const decimalsOf = (value: number): number => {
    const [digits, power] = value.toExponential(11).split('e').map(Number);
    return Math.min(20, Math.max(0, (String(digits).split('.')[1] ?? '').length - power!));
  };
  const decimals = Math.max(...values.map(decimalsOf));
  return values.map((value) => ({
    share: shareOf(value),
    ...(isScientific
      ? scientific(value, !isEven)
      : { lines: [withMinus(value.toFixed(isEven ? decimals : decimalsOf(value)))] }),
  }));
}

/** The ends of the data, or those that are fixed. They differ, even if all values are the same. */
function rangeOf({ min, max, isLogarithmic }: FigureAxis, values: readonly number[]): [number, number] {
  const given = values.length > 0 ? values : [min ?? max ?? (isLogarithmic ? 1 : 0)];
  const least = min ?? given.reduce((a, b) => Math.min(a, b), max ?? Infinity);
  const most = max ?? given.reduce((a, b) => Math.max(a, b), least);
  if (most - least > NOISE * Math.abs(most)) return [least, most];
  const reach = Math.abs(most) / 2 || 1;
  if (min !== undefined || (least === 0 && max === undefined)) return [least, least + reach];
  return [least - reach, max ?? most + reach];
}

/** The ticks of a logarithmic axis, from the densest choice to the sparsest. */
function* logTicks(least: number, most: number): Generator<number[]> {
  const [first, last] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const powers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  if (last - first <= 3) yield powers.flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  for (let step = 1; step <= powers.length; step++)
    yield powers.filter((power) => power % step === 0).map((power) => Number(`1e${power}`));
}

export function numberScale(axis: FigureAxis, all: readonly number[], room: AxisRoom, options: ScaleOptions): Scale {
  const { isLogarithmic = false } = axis;
  const isPossible = (value: number | undefined): value is number =>
    Number.isFinite(value) && (!isLogarithmic || value! > 0);
  const values = all.filter(isPossible);
  const [min, max] = [axis.min, axis.max].map((end) => (isPossible(end) ? end : undefined));
  const [least, most] = rangeOf({ ...axis, min, max }, values);
  const spread = isLogarithmic ? Math.log10 : (value: number): number => value;

  function between(from: number, to: number, candidates: readonly number[], isEven: boolean): Scale {
    const [before, after] = [min, max].map((end) => (end === undefined ? (options.padding ?? 0) / room.length : 0));
    const shareOf = (value: number): number =>
      before! + ((1 - before! - after!) * (spread(value) - spread(from))) / (spread(to) - spread(from));
    const isWithin = (value: number): boolean => Math.abs(shareOf(value) - 0.5) <= 0.5 + 1e-6;
    const first = Math.floor(spread(from));
    const hasMinor = isLogarithmic && room.length / (spread(to) - spread(from)) > 20;
    const minor = Array.from(
      { length: hasMinor ? 9 * (Math.ceil(spread(to)) - first + 1) : 0 },
      (_, index) => (1 + (index % 9)) * 10 ** (first + Math.floor(index / 9)),
    );
    return {
      shareOf,
      ticks: ticksAt(candidates.filter(isWithin), shareOf, isEven),
      minorTicks: minor.filter(isWithin).map(shareOf),
    };
  }

  function* choices(): Generator<Scale> {
    const distinct = options.ticksAtValues ? [...new Set(values)].toSorted((a, b) => a - b) : [];
    if (distinct.length > 0 && distinct.length <= MAX_TICKS_AT_VALUES)
      yield { ...between(least, most, distinct, false), minorTicks: [] };
    if (isLogarithmic && most >= 10 * least) {
      const outer = (end: number, round: (power: number) => number): number =>
        options.endsAtTicks ? 10 ** round(Math.log10(end)) : end;
      for (const ticks of logTicks(least, most))
        yield between(min ?? outer(least, Math.floor), max ?? outer(most, Math.ceil), ticks, false);
    }
    const leastStep = axis.isWhole ? 1 : 0;
    const spacing = TICK_SPACING[room.isVertical ? 'vertical' : 'horizontal'];
    for (let parts = Math.min(10, Math.max(5, Math.floor(room.length / spacing))); parts >= 1; parts--) {
      const inner = roundTicks(least, most, parts, leastStep);
      if (!options.endsAtTicks || isLogarithmic || inner.length < 2) yield between(least, most, inner, true);
      else {
        const step = inner[1]! - inner[0]!;
        const beyond = (tick: number, steps: number): number => Number((tick + steps * step).toPrecision(12));
        const from = inner[0]! - least > 1e-6 * step ? beyond(inner[0]!, -1) : inner[0]!;
        const to = most - inner.at(-1)! > 1e-6 * step ? beyond(inner.at(-1)!, 1) : inner.at(-1)!;
        yield between(min ?? from, max ?? to, [...new Set([from, ...inner, to])], true);
      }
    }
  }

  for (const scale of choices()) if (scale.ticks.length > 0 && haveRoom(scale.ticks, room)) return scale;
  return between(least, most, [least], false);
}

/** Whether the names can stand side by side under an axis, in at most three lines and with no word broken. */
export function fitSideBySide(names: readonly string[], length: number): boolean {
  const width = length / names.length - LABEL_GAP;
  return names.every((name) => wrapped(name, width, 3).join(' ') === tidied(name));
}

/** Its values are indexes into `names`, which run to the right, or down. Where names lack room, some are left out. */
export function categoryScale(names: readonly string[], { length, isVertical }: AxisRoom, labelWidth: number): Scale {
  const slot = length / names.length;
  const shareOf = (index: number): number => Math.abs((isVertical ? 1 : 0) - (index + 0.5) / names.length);
  const stride = isVertical ? Math.ceil(LINE_HEIGHT / slot - 1e-6) : 1;
  const mostLines = isVertical ? Math.min(4, Math.max(1, Math.floor(slot / LINE_HEIGHT + 1e-6))) : 3;
  const width = isVertical ? labelWidth : slot - LABEL_GAP;
  return {
    shareOf,
    ticks: names.flatMap((name, index) =>
      index % stride === 0 ? [{ share: shareOf(index), lines: wrapped(name, width, mostLines) }] : [],
    ),
  };
}
