import { type Decimal, decimalShownBy, plainNumeral } from './numerals';
import { quote } from './diagnostics';
import type { Column, Sheet } from './sheet';
import { eachInSlices, mapInSlices } from './slices';

export async function readNumbers(column: Column, sheet: Sheet): Promise<number[]> {
  return readNumerals(column, sheet, Number);
}

/** Reads a column with one decimal mark throughout, and hands each number to `convert` as plain digits. */
export async function readNumerals<T>(column: Column, sheet: Sheet, convert: (numeral: string) => T): Promise<T[]> {
  const decimal = sheet.decimal === 'auto' ? await findDecimal(column, sheet) : sheet.decimal;
  return mapInSlices(column.cells, (cell, row) => {
    const numeral = plainNumeral(cell, decimal);
    if (numeral !== undefined && Number.isFinite(Number(numeral))) return convert(numeral);
    const other = decimal === 'point' ? 'comma' : 'point';
    const fault =
      numeral === undefined && plainNumeral(cell, other) !== undefined
        ? `is not a number with a decimal ${decimal}. Write the whole column one way, or set decimal to ${other}.`
        : 'is not a number. Correct or empty the cell, or set columns if this is the wrong column.';
    throw sheet.diagnostics.error(`${quote(cell)} in ${column.label} ${fault}`, column.lines[row]);
  });
}

async function findDecimal(column: Column, sheet: Sheet): Promise<Decimal> {
  let proven: Decimal | undefined;
  let doubtful: { cell: string; line: number | undefined } | undefined;
  await eachInSlices(column.cells, (cell, row) => {
    if (proven) return;
    const shown = decimalShownBy(cell);
    if (shown === 'either') doubtful ??= { cell, line: column.lines[row] };
    else proven = shown;
  });
  if (proven) return proven;
  if (!doubtful) return 'point';

  const { cell, line } = doubtful;
  const mark = cell.includes(',') ? 'comma' : 'point';
  const other = mark === 'point' ? 'comma' : 'point';
  const elsewhere = new Set(sheet.sample.flatMap(({ cells }) => cells.map(decimalShownBy)));
  if (elsewhere.has(mark)) return mark;
  const warn = (decimal: Decimal, alternative: Decimal): Decimal => {
    const reading = `${quote(cell)} on line ${line} was read as ${plainNumeral(cell, decimal)}.`;
    sheet.diagnostics.warn(`${reading} If that is wrong, set decimal to ${alternative}.`);
    return decimal;
  };
  if (elsewhere.has(other)) return warn(other, mark);
  // Semicolons are the mark of the countries where 1.234 is a thousand and more.
  if (mark === 'point') return sheet.separator === 'semicolon' ? warn('point', 'comma') : 'point';
  throw sheet.diagnostics.error(
    `${quote(cell)} in ${column.label} may be ${plainNumeral(cell, 'comma')} or ${plainNumeral(cell, 'point')}. ` +
      'Set decimal to comma for the first, or to point for the second.',
    line,
  );
}
