import type { ColumnSummary, TableOptions, TableSummary } from '../../../scenario/tables';
import type { Column } from '../cells/column';
import { type Diagnostics, quote, shortened } from '../cells/diagnostics';
import type { Headed } from '../cells/headings';
import type { TableText } from '../cells/lines';
import { isMissing } from '../cells/numerals';
import { type Body, readBody } from './body';
import { findOutline, type Outline } from './outline';

/** A whole table as text, before its columns have roles. */
export interface Sheet extends Outline, Body {
  readonly diagnostics: Diagnostics;
  readonly format: string;
  /** The code page, if it was a guess. */
  readonly guessedEncoding: string | undefined;
}

/** How many rows a summary shows. */
export const SHOWN_ROWS = 5;

const SEPARATORS = { comma: 'commas', semicolon: 'semicolons', tab: 'tabs', bar: 'bars', space: 'spaces' };

/** `named` lists headings that the user's settings mention. */
export async function readSheet(source: TableText, options: TableOptions, named: readonly string[]): Promise<Sheet> {
  const outline = await findOutline(source, options, named);
  const { diagnostics, guessedEncoding } = source;
  const format = [
    source.format,
    !source.separator && `cells separated by ${SEPARATORS[outline.separator]}`,
    outline.exportOf && `exported from ${outline.exportOf}`,
  ];
  const body = await readBody(source, outline);
  return { ...outline, ...body, diagnostics, guessedEncoding, format: format.filter(Boolean).join(', ') };
}

export function labelOf({ headings }: Sheet, index: number): string {
  const heading = headings[index];
  return `column ${index + 1}${heading ? ` (${quote(heading)})` : ''}`;
}

export function headOf({ headings, header, units }: Sheet, index: number): Headed {
  const hasUnits = units?.cells.length === header?.cells.length;
  const unit = (hasUnits && units?.cells[index]) || '';
  return { heading: headings[index] ?? '', unit: isMissing(unit) ? '' : unit };
}

/** Returns a way to ask for each column of some rows. */
export function columnsOf(sheet: Sheet, rows: Uint32Array): (index: number) => Promise<Column> {
  const lines = rows.length === sheet.lines.length ? sheet.lines : rows.map((row) => sheet.lines[row]!);
  return async (index) => ({
    label: labelOf(sheet, index),
    ...headOf(sheet, index),
    cells: await sheet.columns[index]!.cells.pick(rows),
    lines,
  });
}

export function noRowsError(sheet: Sheet, needed: readonly number[]): Error {
  const labels = needed.slice(0, 12).map((index) => labelOf(sheet, index));
  return sheet.diagnostics.error(
    `no row has a value in each of ${labels.join(', ')}. Set columns if these are the wrong ones.`,
  );
}

export type ColumnUses = Map<number, Pick<ColumnSummary, 'role' | 'unit'>>;

/** The summary is a copy, because a piece cut from a string keeps all of the file's text in memory. */
export function summaryOf(
  sheet: Sheet,
  uses: ColumnUses,
  content: Pick<TableSummary, 'rowsRead' | 'span' | 'motes' | 'firstRows'>,
): TableSummary {
  const { diagnostics, format, headings } = sheet;
  const columns = sheet.columns.flatMap(({ profile }, index) =>
    profile.filled > 0 || uses.has(index)
      ? [{ number: index + 1, heading: shortened(headings[index] ?? ''), role: null, unit: '', ...uses.get(index) }]
      : [],
  );
  const { file, rowsSkipped, notes } = diagnostics;
  const { motes, ...others } = content;
  return { ...structuredClone({ file, format, columns, rowsSkipped, ...others, notes }), motes };
}
