import type { Column } from '../cells/column';
import { quote } from '../cells/diagnostics';
import { type Decimal, decimalShownBy, plainNumeral } from '../cells/numerals';
import type { Sheet } from './sheet';

export async function readNumbers(column: Column, sheet: Sheet): Promise<Float64Array> {
  const numbers = new Float64Array(column.cells.length);
  await eachNumber(column, sheet, (number, row) => (numbers[row] = number));
  return numbers;
}

/** Reads a column with one decimal mark throughout. `numeral` is the number as plain digits. */
export async function eachNumber(
  column: Column,
  sheet: Sheet,
  visit: (number: number, row: number, numeral: string) => void,
): Promise<void> {
  const decimal = sheet.decimal === 'auto' ? await findDecimal(column, sheet) : sheet.decimal;
  await column.cells.each((cell, row) => {
    const numeral = plainNumeral(cell, decimal);
    const number = Number(numeral);
    if (numeral !== undefined && Number.isFinite(number)) return visit(number, row, numeral);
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
  await column.cells.each((cell, row) => {
    const shown = decimalShownBy(cell);
    if (shown === 'either') doubtful ??= { cell, line: column.lines[row] };
    else proven = shown;
    return !proven;
  });
  if (proven) return proven;
  if (!doubtful) return 'point';

  const { cell, line } = doubtful;
  const mark = cell.includes(',') ? 'comma' : 'point';
  const other = mark === 'point' ? 'comma' : 'point';
  const elsewhere = new Set(sheet.columns.flatMap(({ profile }) => profile.sample.map(decimalShownBy)));
  if (elsewhere.has(mark)) return mark;
  const assume = (decimal: Decimal, alternative: Decimal): Decimal => {
    const reading = `${quote(cell)} at ${sheet.diagnostics.at(line)} was read as ${plainNumeral(cell, decimal)}`;
    sheet.diagnostics.doubt(`${reading}; set decimal to ${decimal} to confirm that, or to ${alternative}`);
    return decimal;
  };
  if (elsewhere.has(other)) return assume(other, mark);
  // Semicolons are the mark of the countries where 1.234 is a thousand and more.
  if (mark === 'point') return sheet.separator === 'semicolon' ? assume('point', 'comma') : 'point';
  throw sheet.diagnostics.error(
    `${quote(cell)} in ${column.label} may be ${plainNumeral(cell, 'comma')} or ${plainNumeral(cell, 'point')}. ` +
      'Set decimal to comma for the first, or to point for the second.',
    line,
  );
}
