import { InputError } from '../../../kernel/errors';
import { quoted } from '../../../scenario/read-params';
import { parseQuantity } from '../../../scenario/units';
import { MAX_COORDINATE } from '../../core/motion';
import type { Point } from './geometry';

/** Reads `x y, x y, ...` in metres. `place` names the text in a fault. */
export function readCorners(text: string, place: string): Point[] {
  const numbers = text
    .split(/[\s,;()]+/)
    .filter((word) => word !== '')
    .map((word) => {
      const value = parseQuantity('number', word);
      if (Math.abs(value) <= MAX_COORDINATE) return value;
      throw new InputError(`${place}: ${quoted(word)} is not a number of metres from -1e7 to 1e7`);
    });
  if (numbers.length < 4 || numbers.length % 2 === 1)
    throw new InputError(`${place}: give x and y of at least two points, such as 0 0, 10 5`);
  return Array.from({ length: numbers.length / 2 }, (_, at) => ({ x: numbers[2 * at]!, y: numbers[2 * at + 1]! }));
}
