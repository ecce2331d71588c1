import { InputError } from '../../../kernel/errors';
import type { PositionRow } from '../../../scenario/tables';
import { quoted } from '../../../scenario/read-params';
import { MAX_COORDINATE } from '../../core/motion';

/** Lines of a whole number, x, y and perhaps z. `what` says in errors what the number is. */
function readLines(text: string, setting: string, what: string): { id: string; x: number; y: number; z?: number }[] {
  const seen = new Set<number>();
  return text.split(/\r?\n/).flatMap((line, index) => {
    if (line.trim() === '') return [];
    const [id = '', ...cells] = line.trim().split(/\s+/);
    const [x = NaN, y = NaN, z] = cells.map(Number);
    const place = `${setting}, line ${index + 1}`;
    if (!/^\d{1,9}$/.test(id) || cells.length > 3 || ![x, y, z ?? 0].every((each) => Math.abs(each) <= MAX_COORDINATE))
      throw new InputError(`${place}: ${quoted(line)} is not ${what}, x, y and perhaps z, such as 3 12.5 40`);
    if (seen.has(Number(id))) throw new InputError(`${place}: the ${what.replace(/^an? /, '')} ${id} is listed twice`);
    seen.add(Number(id));
    return [{ id, x, y, z }];
  });
}

/** Lines of `address x y` or `address x y z`. */
export function readPlaces(text: string): PositionRow[] {
  const rows = readLines(text, 'places', 'an address').map(({ id, x, y, z = 0 }) => ({ id, x, y, z }));
  if (rows.length === 0) throw new InputError('places: list at least one mote, such as 3 12.5 40');
  return rows;
}

/** The new places of some motes of a population, by their numbers from 1. Without z, a mote keeps its height. */
export function readMoved(text: string): Map<number, { x: number; y: number; z?: number }> {
  return new Map(readLines(text, 'movedMotes', 'a mote number').map(({ id, x, y, z }) => [Number(id), { x, y, z }]));
}
