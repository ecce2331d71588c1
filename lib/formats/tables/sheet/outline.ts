import { breathe } from '../../../kernel/breathe';
import type { TableOptions } from '../../../scenario/tables';
import { type Row, type Separator, splitLines } from '../cells/cells';
import { quote } from '../cells/diagnostics';
import { isComment, type Line, linesOf, type TableText } from '../cells/lines';
import { type ExportName, exportWith } from './exports';
import { findHeader, firstTable } from './header';
import { findRowLayout, isValue, resemblesData, type RowLayout } from './row-layout';
import { declaredSeparator, findSeparator } from './separator';

/** What the first lines of a table show: how its cells are split, and where its header and its data are. */
export interface Outline {
  readonly separator: Separator;
  readonly decimal: TableOptions['decimal'];
  readonly layout: RowLayout;
  readonly header: Row | undefined;
  readonly units: Row | undefined;
  /** The program that wrote the table, if its header tells. */
  readonly exportOf: ExportName | undefined;
  /** Titles, header and units, which come again where files were joined. */
  readonly preamble: ReadonlySet<string>;
  /** The titles and comments above the data. */
  readonly remarks: readonly string[];
  readonly firstDataLine: number;
  /** The first rows of data. */
  readonly firstRows: readonly Row[];
}

const OUTLINE_LINES = 400;

/** `named` lists headings that the user's settings mention. */
export async function findOutline(
  source: TableText,
  options: TableOptions,
  named: readonly string[],
): Promise<Outline> {
  const { diagnostics } = source;
  const { lines, comments, declared } = await firstLines(source);
  const [firstLine] = lines;
  if (!firstLine) throw diagnostics.error(comments.length > 0 ? 'the file holds only comments.' : 'the file is empty.');
  const decimal = options.decimal || 'auto';
  const chosen = options.separator === 'auto' ? undefined : options.separator;
  const separator = source.separator ?? chosen ?? declared ?? findSeparator(lines, decimal);
  await breathe();
  const rows = firstTable(splitLines(lines, separator));
  const shapeOf = (candidates: readonly Row[]): RowLayout => {
    const found = findRowLayout(candidates);
    if (found) return found;
    throw diagnostics.error(
      `found no rows of numbers at or below ${quote(firstLine.text)}. If there are some, set separator or encoding.`,
      firstLine.number,
    );
  };
  const exported = rows.find(({ cells }) => exportWith(cells));
  const header =
    (source.hasHeader ? rows[0] : exported) ?? findHeader({ rows, comments, layout: shapeOf(rows), separator, named });
  await breathe();

  const below = rows.filter(({ number }) => number > (header?.number ?? 0));
  const layout = shapeOf(below);
  const start = below.findIndex((row) => resemblesData(row, layout) || (header && row.cells.some(isValue)));
  const firstDataLine = below[start]?.number ?? 0;
  const preamble = rows.filter(({ number }) => number < firstDataLine);
  for (const row of preamble) {
    const mayBeData = header ? row.number < header.number && resemblesData(row, layout) : isValue(row.cells[0]);
    if (mayBeData) diagnostics.skip('above the table', row.number);
  }
  return {
    separator,
    decimal,
    layout,
    header,
    units: header && start > 0 ? below[0] : undefined,
    exportOf: exported && exportWith(exported.cells),
    preamble: new Set(preamble.map((row) => row.text.trim())),
    remarks: [...comments, ...preamble]
      .filter(({ number }) => number < (header?.number ?? firstDataLine))
      .map(({ text }) => text),
    firstDataLine,
    firstRows: below.filter((row) => resemblesData(row, layout)),
  };
}

async function firstLines(
  source: TableText,
): Promise<{ lines: Line[]; comments: Line[]; declared: Separator | undefined }> {
  const lines: Line[] = [];
  const comments: Line[] = [];
  let declared: Separator | undefined;
  for (const line of linesOf(source)) {
    const named = lines.length === 0 ? declaredSeparator(line.text) : undefined;
    if (named) declared = named;
    else (isComment(line.text) ? comments : lines).push(line);
    if (lines.length === OUTLINE_LINES) break;
    await breathe();
  }
  return { lines, comments, declared };
}
