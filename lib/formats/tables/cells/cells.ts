import { CsvError, parse } from 'csv-parse/sync';
import type { TableOptions } from '../../../scenario/tables';
import type { Line } from './lines';
import { MONTH_NAME, ZONE } from './timestamps';

export type Separator = Exclude<TableOptions['separator'], 'auto'>;

export interface Row extends Line {
  /** Trimmed and unquoted. */
  readonly cells: readonly string[];
}

const DELIMITERS = { tab: '\t', semicolon: ';', bar: '|', comma: ',' } as const;
const UNTIDY = /[\s'=\u200b-\u200f]/;

/** Between spaces, a cell is a word or one of the few phrases that belong together. */
const SPACED_CELL = new RegExp(
  [
    '"(?:[^"]|"")*"(?=[ \\t]|$)',
    `\\d{1,2} ${MONTH_NAME},? \\d{4}(?=[ \\t]|$)`,
    `${MONTH_NAME} \\d{1,2},? \\d{4}(?=[ \\t]|$)`,
    `[\\dT/-]{1,13}:\\d\\d[\\d:.,]*(?: [ap]m)?(?: (?![+-]\\d{1,2}(?:[ \\t]|$))${ZONE})?(?=[ \\t]|$)`,
    '[^ \\t]+(?: [([][^)\\]]{0,20}[)\\]])?',
  ].join('|'),
  'gi',
);

export function splitLines(lines: readonly Line[], separator: Separator): Row[] {
  const texts = lines.map(({ text }) => text);
  const records = separator === 'space' ? texts.map(splitAtSpaces) : splitDelimited(texts, DELIMITERS[separator]);
  return lines.map(({ number, text }, index) => ({ number, text, cells: records[index] ?? [] }));
}

function splitAtSpaces(text: string): string[] {
  // Numbers and times alone make no phrase, unless a sign starts a time zone.
  if (!/[^\d.:/ \t-]|:[\d.]+ -\d{3,4}(?![\d.])|:[\d.]+ -\d\d?:/.test(text)) return text.trim().split(/[ \t]+/);
  // Non-breaking spaces pad columns copied from a web page, but inside a number they group its digits.
  const plain = text.replace(/(?<!\d)[\u00a0\u202f]|[\u00a0\u202f](?!\d{3}(?!\d))/g, ' ').replace(/[ \t]#\s.*/, '');
  return (plain.match(SPACED_CELL) ?? []).map((cell) =>
    tidy(cell.startsWith('"') && cell.endsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell),
  );
}

/** One record a line, even where a stray quote would run lines together. */
function splitDelimited(texts: readonly string[], delimiter: string): string[][] {
  // Without quotes there is nothing to parse, and splitting is several times quicker.
  if (!texts.some((text) => text.includes('"'))) return texts.map((text) => tidyAll(text.split(delimiter), text));
  const together = parseRecords(texts.join('\n'), delimiter);
  const records =
    together?.length === texts.length
      ? together
      : texts.map((text) => parseRecords(text, delimiter)?.[0] ?? text.split(delimiter));
  return records.map((cells) => cells.map(tidy));
}

function parseRecords(text: string, delimiter: string): string[][] | undefined {
  // Trimming is slow, and only needed to find quotes behind padding. It would swallow a tab that separates.
  const trim = delimiter !== '\t' && / "|" /.test(text);
  try {
    return parse(text, { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, trim });
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function tidyAll(cells: string[], line: string): string[] {
  return UNTIDY.test(line) ? cells.map(tidy) : cells;
}

/** Drops padding, invisible marks, and the wrappers that keep a spreadsheet from converting a value. */
function tidy(cell: string): string {
  if (!UNTIDY.test(cell)) return cell;
  return cell
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .trim()
    .replace(/^="(.*)"$|^'(.*?)'?$/, '$1$2');
}

/** The number of cells up to the last that is not empty. */
export function widthOf(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}
