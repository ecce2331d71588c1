import type { Separator } from './cells';
import type { Diagnostics } from './diagnostics';

/** A table as lines of text. A sheet of a workbook or the points of a map are first written as such. */
export interface TableText {
  readonly text: string;
  /** What kind of file it came from, in words. */
  readonly format: string;
  readonly diagnostics: Diagnostics;
  /** The code page, if it was a guess. */
  readonly guessedEncoding?: string | undefined;
  readonly separator?: Separator | undefined;
  /** The first line is a header that the file itself does not have as a line, so it is not counted. */
  readonly hasHeader?: boolean;
  /** Its name, if it is a sheet of a workbook. */
  readonly sheet?: string;
}

export interface Line {
  /** Lines are counted from 1, as an editor shows them. */
  readonly number: number;
  readonly text: string;
}

const LONGEST_LINE = 65_536;
const MOST_LINES_IN_A_CELL = 50;
const BLANK = /^[\s,;|"]*$/;
const RULE = /^(?=.*[-=_]{3})[-=_+:|,;\s]+$/;
// "#N/A" and "#DIV/0!" are a spreadsheet's missing values.
const COMMENT = /^\s*(?:#(?!N\/A|NV\b|[A-Z/0]+[!?])|\/\/|%)+/;
const OPENS_CELL = /(?:^|[,;|\t]) *"(?:[^"]|"")*$/;
const STARTS_WITH_WORD = /^[\dA-Za-z]/;

/** One line of a `TableText` whose separator is the tab. */
export function lineOf(cells: readonly string[]): string {
  const plain = cells.map((cell) => cell.replace(/[\t\r\n\u2028\u0085]+/g, ' '));
  return plain.map((cell) => (cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell)).join('\t');
}

/** The lines that hold something. A quoted cell with line breaks in it stays within one line. */
export function* linesOf({ text, diagnostics, hasHeader }: TableText): Generator<Line> {
  const lineEnd = /\r{0,2}\n|\r|\u2028|\u0085|$/g;
  let position = 0;
  const read = (): string => {
    lineEnd.lastIndex = position;
    const end = lineEnd.exec(text);
    const line = text.slice(position, end?.index);
    position = end ? lineEnd.lastIndex : text.length;
    return line;
  };
  for (let number = hasHeader ? 0 : 1; position < text.length; number++) {
    let line = read();
    const first = number;
    if (line.length > LONGEST_LINE)
      throw diagnostics.error('the line is too long for a table. Put one row on a line.', first);
    if (!STARTS_WITH_WORD.test(line) && (BLANK.test(line) || RULE.test(line))) continue;
    while (hasOpenQuote(line) && !isComment(line)) {
      if (position >= text.length || number - first >= MOST_LINES_IN_A_CELL) {
        throw diagnostics.error('a cell opens with a quote (") that is never closed. Close it or remove it.', first);
      }
      line += ` ${read()}`;
      number++;
    }
    yield { number: first, text: line };
  }
}

function hasOpenQuote(line: string): boolean {
  return line.includes('"') && line.split('"').length % 2 === 0 && OPENS_CELL.test(line);
}

export function isComment(text: string): boolean {
  return COMMENT.test(text);
}

export function uncomment(text: string): string {
  return text.replace(COMMENT, '');
}
