import { breathe } from '../../kernel/breathe';
import { type Row, splitLines, widthOf } from './cells';
import { isComment, type Line, linesOf } from './lines';
import { isMissing, isNumeral } from './numerals';
import { quote } from './diagnostics';
import { isValue, resemblesData } from './row-layout';
import { type Column, labelOf, type Sheet } from './sheet';

const BATCH_LINES = 256;
const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne):?$/i;
const STATISTIC = /^(?:total\b.*|min(?:imum)?|max(?:imum)?|median|count|std|stdev):?$/i;

export interface Selection {
  /** A row that lacks one of these columns is skipped. */
  readonly needed: readonly (number | undefined)[];
  readonly optional?: readonly (number | undefined)[];
}

/** Reads the selected columns of the whole file, and returns a way to ask for each. Other cells are not kept. */
export async function readBody(sheet: Sheet, selection: Selection): Promise<(index: number) => Column> {
  const { diagnostics, layout } = sheet;
  const needed = selection.needed.filter((index) => index !== undefined);
  const optional = (selection.optional ?? []).filter((index) => index !== undefined);
  const kept = new Map<number, string[]>([...needed, ...optional].map((index) => [index, []]));
  const lines: number[] = [];

  const keep = (row: Row): void => {
    const cells = linedUp(row, sheet);
    if (!cells || needed.some((index) => isMissing(cells[index] ?? ''))) {
      diagnostics.skip('with a missing value', row.number);
      return;
    }
    lines.push(row.number);
    for (const [index, column] of kept) column.push(cells[index] ?? '');
  };

  // Whether an odd row is a fault or a footer shows only when more data follows, or none does.
  let oddRows: Row[] = [];
  for (const batch of batches(sheet)) {
    for (const row of splitLines(batch, sheet.separator)) {
      if (isSummary(row, sheet)) diagnostics.skip('of totals', row.number);
      else if (!resemblesData(row, layout)) oddRows.push(row);
      else {
        if (oddRows.length > 0) oddRows.forEach(keep);
        oddRows = [];
        keep(row);
      }
    }
    await breathe();
  }
  for (const row of oddRows) {
    const isText = (cell: string): boolean => !isMissing(cell) && !isValue(cell);
    if (layout.valueColumns.some((index) => isText(row.cells[index] ?? '')) || widthOf(row.cells) < 2) {
      diagnostics.skip('below the table', row.number);
    } else keep(row);
  }
  if (lines.length === 0) {
    const labels = needed.map((index) => labelOf(sheet, index)).join(', ');
    throw diagnostics.error(`no row has a value in each of ${labels}. Set columns if these are the wrong ones.`);
  }
  return (index) => ({
    label: labelOf(sheet, index),
    heading: sheet.header?.cells[index] ?? '',
    unit: sheet.units?.cells.length === sheet.header?.cells.length ? (sheet.units?.cells[index] ?? '') : '',
    cells: kept.get(index) ?? [],
    lines,
  });
}

function* batches({ text, diagnostics, firstDataLine, preamble, header }: Sheet): Generator<Line[]> {
  let batch: Line[] = [];
  let seen = 0;
  for (const line of linesOf(text, diagnostics)) {
    if (isComment(line.text)) {
      // "#7" may have been meant as a mote's name.
      if (/^#\S*\d/.test(line.text) && line.number > (header?.number ?? 0))
        diagnostics.skip('starting with #', line.number);
    } else if (line.number >= firstDataLine && !(preamble.size > 0 && preamble.has(line.text.trim()))) batch.push(line);
    if (++seen % BATCH_LINES === 0) {
      yield batch;
      batch = [];
    }
  }
  yield batch;
}

function isSummary({ cells }: Row, { layout }: Sheet): boolean {
  const at = cells.findIndex((cell) => cell !== '');
  const label = cells[at] ?? '';
  // Max may be a mote's name, but not where a number belongs.
  return TOTAL.test(label) || (STATISTIC.test(label) && layout.valueColumns.includes(at));
}

/** The row's cells, if each is sure to be in its own column. */
function linedUp(row: Row, { layout, header, separator, diagnostics }: Sheet): readonly string[] | undefined {
  const { cells } = row;
  const width = Math.max(layout.width, widthOf(header?.cells ?? []));
  // Optional trailing columns of a table between tabs or semicolons shift nothing.
  const mayShift = separator === 'comma' || separator === 'space';
  if (mayShift && cells.length > width && cells.slice(width).some(isNumeral)) {
    throw diagnostics.error(
      `${quote(row.text)} has ${widthOf(cells)} cells where the table has ${width}. ` +
        `Put quotes around a value that holds a ${separator}, or set separator if it is not ${separator}.`,
      row.number,
    );
  }
  if (separator !== 'space' || cells.length > (layout.valueColumns.at(-1) ?? 0)) return cells;
  // Runs of spaces hide which cell is missing, unless the writer put exactly one after each cell.
  const exact = row.text.split(' ');
  return exact.length === width && exact[0] !== '' ? exact : undefined;
}
