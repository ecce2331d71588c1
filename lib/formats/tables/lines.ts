import { messageOf } from '../../kernel/errors';
import { decodeAndTell } from '../text/decode';
import type { Diagnostics } from './diagnostics';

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

/** Decodes a file, and refuses one that is not a text table. */
export function tableText(
  bytes: Uint8Array,
  encoding: string,
  diagnostics: Diagnostics,
): ReturnType<typeof decodeAndTell> {
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature === '504b0304' || signature === 'd0cf11e0') {
    throw diagnostics.error(
      'this is a workbook or a zip archive, not a text table. Save the sheet as CSV, or unpack it.',
    );
  }
  if (signature.startsWith('1f8b'))
    throw diagnostics.error('this is a gzip archive, not a text table. Unpack it first.');
  const { text, guessed } = decode(bytes, encoding, diagnostics);
  // Loggers pad a file with zeros, and DOS ends it with Ctrl-Z.
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
  const start = text.slice(0, Math.min(end, 4096));
  // oxlint-disable-next-line no-control-regex
  if (/[\0-\x08\x0e-\x19]/.test(start) || start.startsWith('%PDF')) {
    throw diagnostics.error('this is a binary file, not a text table. Save it as CSV or, if it is text, set encoding.');
  }
  if (/^\s*(?:\{\s*"|\[\s*[[{]|<[?!a-z])/i.test(start)) {
    throw diagnostics.error('this is JSON, XML or HTML, not a text table. Save it as CSV.');
  }
  return { text: text.slice(0, end), guessed };
}

function decode(bytes: Uint8Array, encoding: string, diagnostics: Diagnostics): ReturnType<typeof decodeAndTell> {
  try {
    return decodeAndTell(bytes, encoding);
  } catch (error) {
    throw diagnostics.error(messageOf(error));
  }
}

/** The lines that hold something. A quoted cell with line breaks in it stays within one line. */
export function* linesOf(text: string, diagnostics: Diagnostics): Generator<Line> {
  const lineEnd = /\r{0,2}\n|\r|\u2028|\u0085|$/g;
  let position = 0;
  const read = (): string => {
    lineEnd.lastIndex = position;
    const end = lineEnd.exec(text);
    const line = text.slice(position, end?.index);
    position = end ? lineEnd.lastIndex : text.length;
    return line;
  };
  for (let number = 1; position < text.length; number++) {
    let line = read();
    const first = number;
    if (line.length > LONGEST_LINE)
      throw diagnostics.error('the line is too long for a table. Put one row on a line.', first);
    if (BLANK.test(line) || RULE.test(line)) continue;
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
