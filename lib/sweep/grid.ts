import { InputError } from '../kernel/errors';
import { quoted } from '../scenario/read-params';
import type { Point } from './job';

export const MAX_POINTS = 10_000;

export interface Variation {
  readonly name: string;
  readonly values: readonly string[];
}

const NUMBER = String.raw`([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)\s*([^\s\d.:]*)`;
const RANGE = new RegExp(String.raw`^${NUMBER}\s*\.\.\s*${NUMBER}(?:\s*:\s*${NUMBER})?$`, 'i');

/** `FROM..TO:STEP`, with both ends. Anything else stands for itself. */
function expand(item: string): string[] {
  const [matched, fromText, fromUnit, toText, toUnit, stepText = '1', stepUnit] = RANGE.exec(item) ?? [];
  if (matched === undefined) {
    if (/^[+-]?\d[^/\\]*\.\./.test(item)) throw new InputError(`${quoted(item)} is not a range such as 10..50:10`);
    return [item];
  }
  const [unit = '', ...others] = new Set([fromUnit, toUnit, stepUnit].filter(Boolean));
  if (others.length > 0) throw new InputError(`${quoted(item)}: use one unit throughout a range`);
  const [from, to, step] = [Number(fromText), Number(toText), Number(stepText)];
  if (!(step > 0) || to < from) throw new InputError(`${quoted(item)}: a range must rise, by a step above 0`);
  // The margin keeps the last value of 0.1..0.3:0.1, where the division falls just short of 2.
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(length <= MAX_POINTS)) throw new InputError(`${quoted(item)} has more than ${MAX_POINTS} values`);
  const places = Math.max(0, Math.min(100, 13 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to), step)))));
  return Array.from({ length }, (_, index) => `${Number((from + index * step).toFixed(places))} ${unit}`.trim());
}

/** Values and ranges with commas between. A value in double quotes is taken as it is. */
export function readVariation(name: string, list: string): Variation {
  if (name.trim() === '') throw new InputError(`${quoted(list)}: name the parameter that takes these values`);
  const values = [...`${list},`.matchAll(/\s*"([^"]*)"\s*,|([^,]*),/g)].flatMap(([, literal, plain = '']) => {
    if (literal === undefined && plain.trim() === '')
      throw new InputError(`${name}: a value is missing in ${quoted(list)}`);
    return literal ?? expand(plain.trim());
  });
  const seen = new Set<string>();
  const twice = values.find((value) => seen.has(value) || !seen.add(value));
  if (twice !== undefined) throw new InputError(`${name}: ${quoted(twice)} is listed twice`);
  return { name: name.trim(), values };
}

export function parseVariation(text: string): Variation {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InputError(`${quoted(text)} is not of the form NAME.PARAM=a,b,c`);
  return readVariation(text.slice(0, equals), text.slice(equals + 1));
}

/** Every combination, with the last parameter changing fastest. */
export function gridOf(variations: readonly Variation[]): Point[] {
  const twice = variations.find(({ name }, index) => variations.findIndex((other) => other.name === name) < index);
  if (twice) throw new InputError(`${twice.name} is varied twice; give all its values in one list`);
  checkSize(variations.reduce((product, { values }) => product * values.length, 1));
  return variations.reduce<Point[]>(
    (points, { name, values }) =>
      points.flatMap((point) => values.map((value) => ({ values: [...point.values, [name, value] as const] }))),
    [{ values: [] }],
  );
}

export function checkSize(points: number): void {
  if (points > MAX_POINTS) throw new InputError(`the sweep has ${points} points, and the most is ${MAX_POINTS}`);
}
