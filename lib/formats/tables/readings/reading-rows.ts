/** Which rows of a table of readings are read. */

import { listed } from '../../../scenario/table-text';
import type { Cells } from '../cells/column';
import { quote } from '../cells/diagnostics';
import { isQuantity, namesAnyQuantity, namesDerived, namesQuantity, quantityIn, stemOf } from '../cells/headings';
import { checkMoteCount } from '../cells/limits';
import { isMissing, isNumeral } from '../cells/numerals';
import { rowsWhere } from '../cells/slices';
import { labelOf, noRowsError, type Sheet } from '../sheet/sheet';
import type { ReadingColumns } from './reading-columns';

/** What Home Assistant writes while it does not hear a sensor. */
const NO_STATE = /^(?:unavailable|unknown)$/;

export const lacksValue = (cell: string): boolean => isMissing(cell) || (cell.startsWith('un') && NO_STATE.test(cell));

/** `isKindSet`: the setting names the column of quantities. */
export async function findReadingRows(
  sheet: Sheet,
  columns: ReadingColumns,
  quantity: string,
  isKindSet: boolean,
): Promise<Uint32Array> {
  const { diagnostics, lines, exportOf } = sheet;
  const { date, time, node, value, kind, hasTags } = columns;
  const cellsOf = (indices: readonly number[]): Cells[] => indices.map((index) => sheet.columns[index]!.cells);
  const needed = [...date, ...time, ...(hasTags ? [] : node)];
  const [neededCells, valueCells] = [cellsOf(needed), cellsOf(value)];
  const kindCells = kind === undefined ? undefined : sheet.columns[kind]!.cells;
  const wanted = kind === undefined ? undefined : await wantedKinds(sheet, columns, kind, quantity, isKindSet);
  const ofOtherKind = kind === undefined ? '' : `where ${labelOf(sheet, kind)} is not ${quantity}`;

  // Each field of InfluxDB has one type, so a text there belongs to another field and is no typing error.
  const isNoReading = exportOf?.startsWith('InfluxDB') ? (cell: string): boolean => !isNumeral(cell) : lacksValue;

  const rows = await rowsWhere(lines.length, (row) => {
    if (wanted && !wanted.has(kindCells!.at(row))) diagnostics.passOver(ofOtherKind, lines[row]!);
    else if (valueCells.every((cells) => isNoReading(cells.at(row)))) {
      const cell = valueCells[0]!.at(row);
      if (NO_STATE.test(cell)) diagnostics.passOver(`where the value is ${cell}`, lines[row]!);
      else if (exportOf) diagnostics.passOver('with no number for a value', lines[row]!);
      else diagnostics.skip('with a missing value', lines[row]!);
    } else if (neededCells.some((cells) => isMissing(cells.at(row))))
      diagnostics.skip('with a missing value', lines[row]!);
    else return true;
    return false;
  });
  if (rows.length === 0) throw noRowsError(sheet, [...needed, ...value]);
  return rows;
}

/** In a file with a row for each quantity, the cells of its `kind` column that are read; undefined for all. */
async function wantedKinds(
  sheet: Sheet,
  columns: ReadingColumns,
  kind: number,
  quantity: string,
  isKindSet: boolean,
): Promise<Set<string> | undefined> {
  const { diagnostics } = sheet;
  const values = sheet.columns[columns.value[0]!]!.cells;
  const label = labelOf(sheet, kind);
  const [all, numeric] = [new Set<string>(), new Set<string>()];
  await sheet.columns[kind]!.cells.each((cell, row) => {
    if (!numeric.has(cell)) (isNumeral(values.at(row)) ? numeric : all).add(cell);
    checkMoteCount(Math.max(all.size, numeric.size), label, diagnostics);
  });
  // A switch or a text among the sensors of an export has no readings.
  const kinds = [...(sheet.exportOf && numeric.size > 0 ? numeric : new Set([...numeric, ...all]))];
  const namesMotes = columns.node.includes(kind) && !/^(?:_field|name)$/.test(sheet.headings[kind] ?? '');

  const named = kindsNaming(kinds, quantity, namesMotes);
  if (named.length > 0) {
    const mayBeWanted = (cell: string): boolean => [undefined, quantityIn(quantity)].includes(quantityIn(cell));
    const unclear = kinds.filter((cell) => !named.includes(cell) && mayBeWanted(cell));
    if (namesMotes && unclear.length > 0 && !isKindSet) {
      diagnostics.unused(
        `left out ${listed(unclear, quote)}, since the name does not plainly say ${quantity}; set columns to kind=${kind + 1} to confirm that, or to kind=none to read all`,
      );
    }
    if (!columns.node.includes(kind) && !isKindSet && named.length > 1 && !named.every(isQuantity)) {
      diagnostics.doubt(
        `the rows of ${listed(named, quote)} were all read as ${quantity}; set kind to one of them, or columns to kind=${kind + 1} to confirm that`,
      );
    }
    return new Set(named);
  }

  const quantities = new Set(kinds.map(quantityIn));
  const mixture = `${label} mixes ${listed(kinds, quote)}`;
  if (kinds.length === 1 || (namesMotes && quantities.size === 1)) {
    const [found] = quantities;
    if (found && quantityIn(quantity) && found !== quantityIn(quantity) && found !== 'irradiance') {
      diagnostics.doubt(
        `${label} says ${quote(kinds[0]!)} and not ${quantity}, but was read; set kind to that quantity, or columns to kind=none`,
      );
    }
  } else if (kinds.some(namesAnyQuantity) || sheet.exportOf) {
    throw diagnostics.error(
      `${mixture}. Set kind to the quantity of one of them, or columns to kind=none to read them all.`,
    );
  } else diagnostics.doubt(`${mixture}, and all were read; set kind to one of them, or columns to kind=none`);
  return new Set(kinds);
}

/** The plainest of the names that hold the quantity: `temp` before `soil_temp`, and that before `temp_max`. */
function kindsNaming(kinds: readonly string[], quantity: string, namesMotes: boolean): string[] {
  const named = kinds.filter((cell) => namesQuantity(cell, quantity));
  // In sensor.hall_temperature_battery, the last quantity is the one that is measured.
  const wanted = quantityIn(quantity);
  const plain = named.filter((cell) => !namesDerived(cell) && (!wanted || quantityIn(cell) === wanted));
  const bare = namesMotes ? [] : named.filter((cell) => isQuantity(cell) || stemOf(cell) === stemOf(quantity));
  return [bare, plain].find(({ length }) => length > 0) ?? named;
}
