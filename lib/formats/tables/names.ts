import { quote } from './diagnostics';
import type { Column, Sheet } from './sheet';
import { mapInSlices } from './slices';

/** Reads a column of mote names. Rows of the same mote share one string. */
export async function readNames(column: Column, { guessedEncoding, diagnostics }: Sheet): Promise<string[]> {
  const names = new Map<string, string>();
  let warned = false;
  return mapInSlices(column.cells, (cell, row) => {
    const known = names.get(cell);
    if (known !== undefined) return known;
    if (cell.includes('\uFFFD')) {
      const fault = `${quote(cell)} has bytes that are not text in this encoding. Set encoding, such as windows-1252.`;
      throw diagnostics.error(fault, column.lines[row]);
    }
    if (guessedEncoding && !warned && /[^ -~]/.test(cell)) {
      diagnostics.warn(`the file was read as ${guessedEncoding}. If ${quote(cell)} is misspelled, set encoding.`);
      warned = true;
    }
    // One missing value in a column makes pandas write mote 7 as 7.0.
    const name = cell.normalize('NFC').replace(/^(\d+)[.,]0$/, '$1');
    names.set(cell, name);
    return name;
  });
}
