import { InputError } from '../../../kernel/errors';
import type { PositionRow } from '../../../scenario/tables';
import { quoted } from '../../../scenario/read-params';
import { MAX_COORDINATE } from '../../core/motion';

/** Lines of `address x y` or `address x y z`. */
export function readPlaces(text: string): PositionRow[] {
  const addresses = new Set<number>();
  const rows = text.split(/\r?\n/).flatMap((line, index) => {
    if (line.trim() === '') return [];
    const [id = '', ...cells] = line.trim().split(/\s+/);
    const [x = NaN, y = NaN, z = 0] = cells.map(Number);
    const place = `places, line ${index + 1}`;
    if (!/^\d{1,9}$/.test(id) || cells.length > 3 || ![x, y, z].every((each) => Math.abs(each) <= MAX_COORDINATE))
      throw new InputError(`${place}: ${quoted(line)} is not an address, x, y and perhaps z, such as 3 12.5 40`);
    if (addresses.has(Number(id))) throw new InputError(`${place}: the address ${id} is listed twice`);
    addresses.add(Number(id));
    return [{ id, x, y, z }];
  });
  if (rows.length === 0) throw new InputError('places: list at least one mote, such as 3 12.5 40');
  return rows;
}
