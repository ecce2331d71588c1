import type { ReadingOptions, ReadingRow, Table } from '../../scenario/inputs';
import { readBody } from './body';
import { namesAnyQuantity, namesQuantity, type Role } from './headings';
import { readNames } from './names';
import { readNumbers } from './numbers';
import { findReadingColumns } from './reading-columns';
import { quote, Diagnostics } from './diagnostics';
import { parseColumns } from './roles';
import { type Column, openSheet } from './sheet';
import { eachInSlices, mapInSlices, sortInSlices } from './slices';
import { readTimes } from './times';

const ROLES: Readonly<Record<string, Role>> = {
  time: 'time',
  date: 'date',
  node: 'node',
  id: 'node',
  value: 'value',
  kind: 'kind',
};

/** Reads what motes measured. `name` is how messages call the file. */
export async function readReadings(
  bytes: Uint8Array,
  name: string,
  options: ReadingOptions,
): Promise<Table<ReadingRow>> {
  const diagnostics = new Diagnostics(name);
  const setting = parseColumns(options.columns, ROLES, 'time=1,node=2,value=3', diagnostics);
  const sheet = await openSheet(bytes, options, [...setting.values(), options.kind], diagnostics);
  const { date, time, node, value, kind } = findReadingColumns(sheet, setting, options.kind);
  const whole = await readBody(sheet, { needed: [date, time, node, value], optional: [kind] });
  const wanted = kind === undefined ? undefined : await rowsOfKind(whole(kind), options.kind, diagnostics);
  const column = async (index: number): Promise<Column> => (wanted ? pick(whole(index), wanted) : whole(index));

  const values = await readNumbers(await column(value), sheet);
  const nodes = node === undefined ? undefined : await readNames(await column(node), sheet);
  let times: number[] = [];
  if (time !== undefined) {
    const stamps = date === undefined ? await column(time) : await join(await column(date), await column(time));
    times = await readTimes(stamps, nodes, options.timeFormat || 'auto', sheet);
  }
  const rows = await mapInSlices(values, (reading, row) => ({ time: times[row], node: nodes?.[row], value: reading }));
  return { rows: await sortInSlices(rows, (row) => row.time ?? 0), warnings: diagnostics.warnings() };
}

/** In a file with a row for each quantity, the rows of the one that is wanted; undefined for all rows. */
async function rowsOfKind(column: Column, quantity: string, diagnostics: Diagnostics): Promise<number[] | undefined> {
  const isWanted = new Map<string, boolean>();
  const rows: number[] = [];
  await eachInSlices(column.cells, (cell, row) => {
    if (!isWanted.has(cell)) isWanted.set(cell, namesQuantity(cell, quantity));
    if (isWanted.get(cell)) rows.push(row);
  });
  if (isWanted.size === 1 || rows.length === column.cells.length) return undefined;
  if (rows.length > 0) {
    diagnostics.warn(`kept the ${rows.length} of ${column.cells.length} rows where ${column.label} says ${quantity}.`);
    return rows;
  }
  const kinds = [...isWanted.keys()].slice(0, 12);
  const mixture = `${column.label} mixes ${kinds.map(quote).join(', ')}`;
  if (kinds.some(namesAnyQuantity)) {
    throw diagnostics.error(`${mixture}. Set kind to one of them, or columns to kind=none to read them all.`);
  }
  diagnostics.warn(`${mixture}, and all were read. Set kind to one of them to read only that.`);
  return undefined;
}

async function pick(column: Column, rows: readonly number[]): Promise<Column> {
  return {
    ...column,
    cells: await mapInSlices(rows, (row) => column.cells[row] ?? ''),
    lines: await mapInSlices(rows, (row) => column.lines[row] ?? 0),
  };
}

async function join(date: Column, time: Column): Promise<Column> {
  // A spreadsheet may write the date column with a time of midnight.
  const dayOf = (cell: string): string =>
    cell.replace(/[T ]00:00(?::00)?$/, '').replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  const cells = await mapInSlices(date.cells, (cell, row) => `${dayOf(cell)} ${time.cells[row]}`);
  return { ...time, label: `${date.label} and ${time.label}`, cells };
}
