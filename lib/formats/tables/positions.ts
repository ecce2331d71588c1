import { counted } from '../../observe/counted';
import type { PositionRow, Table, TableOptions } from '../../scenario/inputs';
import { readBody } from './body';
import { type Role, unitIn } from './headings';
import { readNames } from './names';
import { readNumbers } from './numbers';
import { isMissing, isNumeral, isWhole } from './numerals';
import { findPositionColumns } from './position-columns';
import { project } from './projection';
import { quote, Diagnostics } from './diagnostics';
import { parseColumns } from './roles';
import { type Column, openSheet, type Sheet } from './sheet';
import { eachInSlices, mapInSlices } from './slices';

const ROLES: Readonly<Record<string, Role>> = {
  id: 'node',
  node: 'node',
  x: 'x',
  y: 'y',
  z: 'z',
  lat: 'lat',
  lon: 'lon',
};
const METRES_PER: readonly (readonly [RegExp, number])[] = [
  [/^(?:mm|millimet(?:er|re)s?)$/, 0.001],
  [/^(?:cm|centimet(?:er|re)s?)$/, 0.01],
  [/^(?:km|kilomet(?:er|re)s?)$/, 1000],
  [/^(?:ft|feet)$/, 0.3048],
  [/^inch(?:es)?$/, 0.0254],
];

/** Reads where motes stand. `name` is how messages call the file. */
export async function readPositions(
  bytes: Uint8Array,
  name: string,
  options: TableOptions,
): Promise<Table<PositionRow>> {
  const diagnostics = new Diagnostics(name);
  const setting = parseColumns(options.columns, ROLES, 'id=1,x=2,y=3', diagnostics);
  const sheet = await openSheet(bytes, options, [...setting.values()], diagnostics);
  const found = findPositionColumns(sheet, setting);
  const column = await readBody(sheet, { needed: [found.id, found.x, found.y], optional: [found.z] });
  const { id, x, y, z } =
    found.idInDoubt && found.id !== undefined && !(await holdsIds(column(found.id), diagnostics))
      ? { id: undefined, x: found.id, y: found.x, z: found.y }
      : found;

  const [xs, ys] = found.inDegrees
    ? await project(
        { column: column(x), values: await readNumbers(column(x), sheet) },
        { column: column(y), values: await readNumbers(column(y), sheet) },
        diagnostics,
      )
    : [await readMetres(column(x), sheet), await readMetres(column(y), sheet)];
  const zs = z === undefined ? [] : await readMetres(await withGroundLevel(column(z), diagnostics), sheet);
  const ids = id === undefined ? [] : await readIds(column(id), sheet);
  const rows = await mapInSlices(xs, (east, row) => ({ id: ids[row], x: east, y: ys[row] ?? 0, z: zs[row] ?? 0 }));
  return { rows, warnings: diagnostics.warnings() };
}

/** The first of three unnamed columns holds ids if it is text, or whole numbers that all differ. */
async function holdsIds({ cells }: Column, diagnostics: Diagnostics): Promise<boolean> {
  const distinct = new Set<string>();
  let [text, whole, counting] = [0, 0, 0];
  await eachInSlices(cells, (cell, row) => {
    distinct.add(cell);
    if (isWhole(cell)) whole++;
    else if (!isNumeral(cell)) text++;
    if (Number(cell) === row + 1) counting++;
  });
  // numpy writes 1, 2, 3 as 1.000000e+00 and so on.
  if (2 * text > cells.length || (counting === cells.length && counting > 2)) return true;
  if (whole + text < cells.length) return false;
  if (distinct.size < cells.length && distinct.size > 0.6 * cells.length) {
    diagnostics.warn(
      'the first column repeats a number, so it was read as x, not as ids. If that is wrong, set columns to id=1,x=2,y=3.',
    );
  }
  return distinct.size === cells.length;
}

async function readMetres(column: Column, sheet: Sheet): Promise<number[]> {
  const values = await readNumbers(column, sheet);
  const scale = unitIn(column, METRES_PER);
  return scale === undefined ? values : mapInSlices(values, (value) => Number((value * scale).toPrecision(15)));
}

/** A mote with no height is still a mote. */
async function withGroundLevel(column: Column, diagnostics: Diagnostics): Promise<Column> {
  let missing = 0;
  const cells = await mapInSlices(column.cells, (cell) => {
    if (!isMissing(cell)) return cell;
    missing++;
    return '0';
  });
  if (missing > 0) diagnostics.warn(`z was taken as 0 in ${counted(missing, 'row that has', 'rows that have')} none.`);
  return { ...column, cells };
}

async function readIds(column: Column, sheet: Sheet): Promise<string[]> {
  const ids = await readNames(column, sheet);
  const firstLines = new Map<string, number | undefined>();
  await eachInSlices(ids, (id, row) => {
    if (firstLines.has(id)) {
      throw sheet.diagnostics.error(
        `the id ${quote(id)} is already on line ${firstLines.get(id)}. ` +
          `Give each mote its own or, if ${column.label} does not hold ids, set columns (id=none for no ids).`,
        column.lines[row],
      );
    }
    firstLines.set(id, column.lines[row]);
  });
  return ids;
}
