import { type Row, widthOf } from '../cells/cells';
import { isNumeral } from '../cells/numerals';
import { timestampKind } from '../cells/timestamps';

const DIGITS_AND_SIGNS = /^-?\d[\d.,:/+TZ -]*$/;

/** What most rows of a table look like. */
export interface RowLayout {
  /** The columns that hold numbers or times. */
  readonly valueColumns: readonly number[];
  /** The rows of the sample that have just those. */
  readonly typical: readonly Row[];
  readonly width: number;
}

export function isValue(cell: string | undefined): boolean {
  return cell !== undefined && (isNumeral(cell) || timestampKind(cell) !== undefined);
}

/** Undefined if no row holds a value. */
export function findRowLayout(rows: readonly Row[]): RowLayout | undefined {
  const groups = new Map<string, { valueColumns: number[]; typical: Row[] }>();
  for (const row of rows) {
    const valueColumns = row.cells.flatMap((cell, index) => (isValue(cell) ? [index] : []));
    const group = groups.get(valueColumns.join()) ?? { valueColumns, typical: [] };
    group.typical.push(row);
    if (valueColumns.length > 0) groups.set(valueColumns.join(), group);
  }
  // By values, not rows, so that a short table outweighs a preamble of "name: number" lines.
  const weight = (group: Omit<RowLayout, 'width'>): number => group.typical.length * group.valueColumns.length;
  const best = [...groups.values()].toSorted((a, b) => weight(a) - weight(b)).at(-1);
  if (!best) return undefined;
  const widths = best.typical.map(({ cells }) => widthOf(cells)).toSorted((a, b) => a - b);
  return { ...best, width: widths[(widths.length - 1) >> 1] ?? 0 };
}

/** A quick test that most rows of a long file pass. */
export function isPlainData({ cells }: Row, { valueColumns }: RowLayout): boolean {
  return valueColumns.every((index) => DIGITS_AND_SIGNS.test(cells[index] ?? ''));
}

/** Tells a row of the table, even a damaged one, from a title or a footer. */
export function resemblesData(row: Row, layout: RowLayout): boolean {
  if (isPlainData(row, layout)) return true;
  const { cells } = row;
  const { valueColumns, width } = layout;
  const values = valueColumns.filter((index) => isValue(cells[index])).length;
  if (2 * values > valueColumns.length) return true;
  const first = cells[valueColumns[0] ?? 0] ?? '';
  return 2 * values === valueColumns.length && cells.length >= width && (isValue(first) || /^-?\d/.test(first));
}
