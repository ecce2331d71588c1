import { breathe } from '../../kernel/breathe';
import type { TableOptions } from '../../scenario/inputs';
import { type Row, type Separator, splitLines } from './cells';
import { findHeader } from './header';
import { isComment, type Line, linesOf, tableText } from './lines';
import { quote, type Diagnostics } from './diagnostics';
import { declaredSeparator, findSeparator } from './separator';
import { findRowLayout, isValue, resemblesData, type RowLayout } from './row-layout';

/** A file whose layout is known from its first lines. */
export interface Sheet {
  readonly diagnostics: Diagnostics;
  readonly text: string;
  /** The code page, if it was a guess. */
  readonly guessedEncoding: string | undefined;
  readonly separator: Separator;
  readonly decimal: TableOptions['decimal'];
  readonly layout: RowLayout;
  readonly header: Row | undefined;
  readonly units: Row | undefined;
  /** Titles, header and units, which come again where files were joined. */
  readonly preamble: ReadonlySet<string>;
  readonly firstDataLine: number;
  /** The first rows of data. */
  readonly sample: readonly Row[];
}

/** One column of the whole file, from the rows that are kept. */
export interface Column {
  /** How messages name it. */
  readonly label: string;
  readonly heading: string;
  readonly unit: string;
  readonly cells: readonly string[];
  readonly lines: readonly number[];
}

const SAMPLE_LINES = 400;

/** `named` lists headings that the user's settings mention. */
export async function openSheet(
  bytes: Uint8Array,
  options: TableOptions,
  named: readonly string[],
  diagnostics: Diagnostics,
): Promise<Sheet> {
  const { text, guessed } = tableText(bytes, options.encoding, diagnostics);
  const { lines, comments, declared } = await firstLines(text, diagnostics);
  const [firstLine] = lines;
  if (!firstLine) throw diagnostics.error(comments.length > 0 ? 'the file holds only comments.' : 'the file is empty.');
  const decimal = options.decimal || 'auto';
  const chosen = options.separator === 'auto' ? undefined : options.separator;
  const separator = chosen || (declared ?? findSeparator(lines, decimal));
  await breathe();
  const rows = splitLines(lines, separator);
  const shapeOf = (candidates: readonly Row[]): RowLayout => {
    const found = findRowLayout(candidates);
    if (found) return found;
    throw diagnostics.error(
      `found no rows of numbers at or below ${quote(firstLine.text)}. If there are some, set separator or encoding.`,
      firstLine.number,
    );
  };
  const header = findHeader({ rows, comments, layout: shapeOf(rows), separator, named });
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
    diagnostics,
    text,
    guessedEncoding: guessed,
    separator,
    decimal,
    layout,
    header,
    units: header && start > 0 ? below[0] : undefined,
    preamble: new Set(preamble.map((row) => row.text.trim())),
    firstDataLine,
    sample: below.filter((row) => resemblesData(row, layout)),
  };
}

async function firstLines(
  text: string,
  diagnostics: Diagnostics,
): Promise<{ lines: Line[]; comments: Line[]; declared: Separator | undefined }> {
  const lines: Line[] = [];
  const comments: Line[] = [];
  let declared: Separator | undefined;
  for (const line of linesOf(text, diagnostics)) {
    const named = lines.length === 0 ? declaredSeparator(line.text) : undefined;
    if (named) declared = named;
    else (isComment(line.text) ? comments : lines).push(line);
    if (lines.length === SAMPLE_LINES) break;
    await breathe();
  }
  return { lines, comments, declared };
}

export function labelOf({ header }: Sheet, index: number): string {
  const heading = header?.cells[index];
  return `column ${index + 1}${heading ? ` (${quote(heading)})` : ''}`;
}
