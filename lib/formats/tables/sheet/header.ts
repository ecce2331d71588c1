import { type Row, type Separator, splitLines, widthOf } from '../cells/cells';
import { columnsHeaded, isKnownHeading, stemOf } from '../cells/headings';
import { type Line, uncomment } from '../cells/lines';
import { isWhole } from '../cells/numerals';
import { timestampKind } from '../cells/timestamps';
import { type RowLayout, isValue } from './row-layout';

interface Search {
  readonly rows: readonly Row[];
  readonly comments: readonly Line[];
  readonly layout: RowLayout;
  readonly separator: Separator;
  /** Headings that the user's settings name. */
  readonly named: readonly string[];
}

/** The row of headings, with its cells lined up with those of the data where that can be done. */
export function findHeader({ rows, comments, layout, separator, named }: Search): Row | undefined {
  const firstData = layout.typical[0]?.number ?? 0;
  const lastData = layout.typical.at(-1)?.number ?? 0;
  const stems = named.map(stemOf);
  const known = ({ cells }: Row): number =>
    cells.filter((cell) => cell !== '' && (isKnownHeading(cell) || stems.includes(stemOf(cell)))).length;
  const fits = ({ cells }: Row): boolean =>
    separator === 'space' ? cells.length === layout.width : widthOf(cells) >= layout.width;

  // A title between spaces may hold a known word or two.
  const isMostlyKnown = (row: Row): boolean =>
    !row.cells.some(isValue) && (separator !== 'space' || 2 * known(row) > row.cells.length);

  const mayHoldNumbers = (row: Row): boolean => row.number < firstData && (known(row) >= 2 || numbersMotes(row));

  const plain = rows
    .filter((row) => row.number < lastData && (!row.cells.some(isValue) || mayHoldNumbers(row)))
    .map((row) => align(row, layout, separator))
    .filter((row) => (fits(row) && row.number < firstData) || (known(row) >= 2 && (fits(row) || isMostlyKnown(row))));
  // numpy and gnuplot write the header as a comment, and some people head the ids with "#".
  const lastComments = comments.filter(({ number }) => number < firstData).slice(-3);
  const commented = splitLines(
    lastComments.map(({ number, text }) => ({ number, text: uncomment(text) })),
    separator,
  )
    .map((row) => align(row, layout, separator, true))
    .filter((row) => widthOf(row.cells) === layout.width && known(row) >= Math.min(2, layout.width));

  const score = (row: Row): number => known(row) + (fits(row) ? 1.5 : 0);
  return [...plain, ...commented].toSorted((a, b) => score(b) - score(a))[0] ?? pandasHeader(rows);
}

/** As in `time,1,2,3`, which heads a column for each mote. */
function numbersMotes({ cells: [first = '', ...others] }: Row): boolean {
  const isTime = (['time', 'date'] as const).some((role) => columnsHeaded(role, [first]).length > 0);
  return isTime && others.length > 1 && others.every(isWhole);
}

/** Whether a row heads another table with some of the same columns, as where exports were joined. */
export function headsAnotherTable({ cells }: Row, headings: readonly string[]): boolean {
  return cells.filter((cell) => cell !== '' && headings.includes(cell)).length >= 2 && !cells.some(isValue);
}

/** The rows up to a header that differs from the first. */
export function firstTable(rows: readonly Row[]): readonly Row[] {
  const firstData = rows.findIndex(({ cells }, at) => cells.some(isValue) && rows[at - 1]?.cells.some(isKnownHeading));
  const header = rows[firstData - 1];
  if (!header || header.cells.some(isValue)) return rows;
  const next = rows.findIndex(
    (row, at) => at > firstData && row.text !== header.text && headsAnotherTable(row, header.cells),
  );
  return next < 0 ? rows : rows.slice(0, next);
}

/** pandas numbers the columns of a frame that has no names, and leaves the heading of its index empty. */
function pandasHeader([first]: readonly Row[]): Row | undefined {
  const numbered = first?.cells.every((cell, index) => cell === (index === 0 ? '' : String(index - 1)));
  return numbered && first && first.cells.length > 2 ? first : undefined;
}

function align(row: Row, { typical, width }: RowLayout, separator: Separator, commented = false): Row {
  let cells = [...row.cells];
  const example = typical[0]?.cells ?? [];
  if (commented && cells[0] === '' && example[0] !== '') cells[0] = 'no';
  if (separator === 'space') {
    const clock = example.findIndex(
      (cell, at) => timestampKind(cell) === 'clock' && timestampKind(example[at - 1] ?? '') === 'date',
    );
    if (cells.length > width || (clock > 0 && cells.length === width)) cells = joinWords(row, width, clock > 0);
    // One heading, such as "timestamp", over a date and a time of day.
    if (clock > 0 && cells.length === width - 1) cells.splice(clock - 1, 0, '');
  }
  // R writes no heading over its row numbers. Between commas, the extra cell may come from a decimal comma.
  const numbersRows = separator !== 'comma' && typical.every((data, index) => data.cells[0] === String(index + 1));
  if (cells.length === width - 1 && numbersRows && row.text.startsWith('"')) cells.unshift('');
  else if (cells.length === width - 1 && commented && separator === 'space' && numbersRows) cells.unshift('no');
  return { ...row, cells };
}

/** Headings of several words over space-separated columns. */
function joinWords({ text, cells }: Row, width: number, oneMayBeMissing: boolean): string[] {
  const byGaps = text.trim().split(/ {2,}|\t+/);
  const byPhrases =
    text.match(/\S+(?: (?:id|no\.?|pos|position|location|coordinate)(?!\S))?(?: [([][^)\]]*[)\]])?/gi) ?? [];
  const fits = ({ length }: string[]): boolean => length === width || (oneMayBeMissing && length === width - 1);
  return [byGaps, byPhrases].find(fits) ?? [...cells];
}
