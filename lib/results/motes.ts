import { rowOf, type MoteTable } from '../report/mote-table';
import type { Cell } from '../report/sheet';
import { MOTES_PER_PAGE, type MotePage, type MoteQuery } from './record';

const BYTES_PER_CELL = 8;
const BYTES_OF_LENGTH = 4;

interface Header {
  readonly heads: readonly string[];
  readonly length: number;
  /** For each column, the texts that its numbers stand for. A column of numbers has none. */
  readonly texts: readonly (readonly string[])[];
}

/** A header in JSON after its length, and then the rows as little-endian doubles. A blank cell is NaN. */
export function encodeMotes(table: MoteTable): Buffer {
  const { heads, length } = table;
  const cells = new DataView(new ArrayBuffer(length * heads.length * BYTES_PER_CELL));
  const texts = heads.map(() => new Map<string, number>());
  for (let row = 0, offset = 0; row < length; row++) {
    for (let column = 0; column < heads.length; column++, offset += BYTES_PER_CELL) {
      const [cell, known] = [table.cell(row, column), texts[column]!];
      if (typeof cell === 'string' && !known.has(cell)) known.set(cell, known.size);
      cells.setFloat64(offset, typeof cell === 'string' ? known.get(cell)! : (cell ?? NaN), true);
    }
  }
  const header = Buffer.from(
    JSON.stringify({ heads, length, texts: texts.map((known) => [...known.keys()]) } satisfies Header),
  );
  const size = Buffer.alloc(BYTES_OF_LENGTH);
  size.writeUInt32LE(header.length);
  return Buffer.concat([size, header, new Uint8Array(cells.buffer)]);
}

export function decodeMotes(bytes: Buffer): MoteTable {
  const start = BYTES_OF_LENGTH + bytes.readUInt32LE();
  const { heads, length, texts }: Header = JSON.parse(bytes.toString('utf8', BYTES_OF_LENGTH, start));
  return {
    heads,
    length,
    cell(row, column) {
      const value = bytes.readDoubleLE(start + (row * heads.length + column) * BYTES_PER_CELL);
      return Number.isNaN(value) ? null : (texts[column]![value] ?? value);
    },
  };
}

/** Blank cells come last in either direction, and equal ones stay in the order of the table. */
function orderOf(table: MoteTable, column: number, descending: boolean): number[] {
  const cells: Cell[] = Array.from({ length: table.length }, (_, row) => table.cell(row, column));
  const texts = [...new Set(cells.filter((cell) => typeof cell === 'string'))];
  const ranks = new Map(texts.toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true })).map((a, at) => [a, at]));
  const keys = cells.map((cell) =>
    cell === null ? Infinity : (descending ? -1 : 1) * (typeof cell === 'string' ? ranks.get(cell)! : cell),
  );
  return [...keys.keys()].toSorted((a, b) => keys[a]! - keys[b]! || a - b);
}

function isUsed(table: MoteTable, column: number): boolean {
  // A share or a count of deliveries that is 0 everywhere is a result.
  const countsZero = ['address', 'delivery [%]', 'remaining [J]', 'died [s]'].includes(table.heads[column]!);
  for (let row = 0; row < table.length; row++) {
    const cell = table.cell(row, column);
    if (countsZero ? cell !== null : cell) return true;
  }
  return false;
}

export function pageOfMotes(table: MoteTable, { sort = '', descending = false, page = 0, find }: MoteQuery): MotePage {
  const { heads, length } = table;
  const address = heads.indexOf('address');
  const order = orderOf(table, heads.includes(sort) ? heads.indexOf(sort) : address, descending);
  const found = find === undefined ? -1 : order.findIndex((row) => table.cell(row, address) === find);
  const wanted = found < 0 ? page : found / MOTES_PER_PAGE;
  const shown = Math.max(0, Math.floor(Math.min(wanted, (length - 1) / MOTES_PER_PAGE)));
  return {
    heads,
    unused: heads.filter((_, column) => !isUsed(table, column)),
    rows: order.slice(shown * MOTES_PER_PAGE, (shown + 1) * MOTES_PER_PAGE).map((row) => rowOf(table, row)),
    page: shown,
    motes: length,
  };
}
