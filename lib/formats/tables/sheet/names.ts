import { moteKey } from '../../../scenario/tables';
import type { Column } from '../cells/column';
import { quote } from '../cells/diagnostics';
import { checkMoteCount } from '../cells/limits';
import { eachRow } from '../cells/slices';
import type { Sheet } from './sheet';

/** Which mote each row belongs to. */
export interface Motes {
  /** In the order in which they first come. */
  readonly names: readonly string[];
  /** For each row, its place among the names. */
  readonly ofRow: Uint32Array;
}

/** Reads a column of mote names. Names with the same `keyOf` are one mote. */
export async function readNames(column: Column, sheet: Sheet, keyOf = moteKey): Promise<Motes> {
  const { guessedEncoding, diagnostics } = sheet;
  const names: string[] = [];
  const [byCell, byKey] = [new Map<string, number>(), new Map<string, number>()];
  const ofRow = new Uint32Array(column.cells.length);

  function add(cell: string, row: number): number {
    if (cell.includes('\uFFFD')) {
      const fault = `${quote(cell)} has bytes that are not text in this encoding. Set encoding, such as windows-1252.`;
      throw diagnostics.error(fault, column.lines[row]);
    }
    // One missing value in a column makes pandas write mote 7 as 7.0.
    const name = cell.normalize('NFC').replace(/^(\d+)[.,]0$/, '$1');
    const mote = byKey.get(keyOf(name)) ?? names.push(name) - 1;
    byKey.set(keyOf(name), mote);
    checkMoteCount(byCell.set(cell, mote).size, column.label, diagnostics);
    return mote;
  }

  await column.cells.each((cell, row) => (ofRow[row] = byCell.get(cell) ?? add(cell, row)));
  const foreign = guessedEncoding && names.find((name) => /[^ -~]/.test(name));
  if (foreign) {
    diagnostics.doubt(
      `the name ${quote(foreign)} may be misspelled, since the code page is a guess; set encoding to ${guessedEncoding} to confirm it, or to another`,
    );
  }
  return { names, ofRow };
}

/** The rows of each mote, in the order of the file. Without motes, all rows are one group. */
export async function groupRows(count: number, motes: Motes | undefined): Promise<Uint32Array[]> {
  const moteOf = (row: number): number => motes?.ofRow[row] ?? 0;
  const sizes = new Uint32Array(motes?.names.length ?? 1);
  await eachRow(count, (row) => sizes[moteOf(row)]!++);
  const groups = Array.from(sizes, (size) => new Uint32Array(size));
  const filled = new Uint32Array(sizes.length);
  await eachRow(count, (row) => (groups[moteOf(row)]![filled[moteOf(row)]!++] = row));
  return groups;
}
