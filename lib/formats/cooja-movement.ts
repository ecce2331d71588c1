import { InputError } from '../kernel/errors';
import type { MovementStep } from '../scenario/inputs';
import { quoted } from '../scenario/read-params';
import { parseQuantity } from '../scenario/units';

export const isCoojaRow = (text: string): boolean => /^[\d.+-]/.test(text);

/** A row of the positions file of Cooja's Mobility plugin: the mote's index, the time in s, x and y. */
export function readCoojaRow(text: string, line: number): MovementStep {
  const cells = text.split(' ');
  const [node = NaN, time = NaN, x = NaN, y = NaN] = cells.map((cell) => parseQuantity('number', cell));
  if (cells.length === 4 && Number.isInteger(node) && node >= 0 && time >= 0 && [time, x, y].every(Number.isFinite))
    return { line, node, time, place: { x, y }, speed: undefined };
  throw new InputError(
    `${quoted(text)} is not a row of Cooja's table: a mote's index from 0, a time of 0 or more, x and y, such as 0 1.5 20 30`,
  );
}
