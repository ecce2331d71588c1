import { breathe } from '../../../kernel/breathe';
import { wholeWithRoom } from '../../../kernel/typed-arrays';
import { type Row, splitLines, widthOf } from '../cells/cells';
import { Cells } from '../cells/column';
import { type Diagnostics, quote } from '../cells/diagnostics';
import { isComment, type Line, linesOf, type TableText } from '../cells/lines';
import { isMissing, isNumeral } from '../cells/numerals';
import { headsAnotherTable } from './header';
import type { Outline } from './outline';
import { Profile } from './profile';
import { isPlainData, isValue, resemblesData } from './row-layout';

const BATCH_LINES = 256;
const LONGEST_FOOTER = 1000;
/** More rows in succession than this with a cell past the last column are no mere remarks. */
const MOST_REMARKS = 9;
/** A file of 200 MB holds fewer, unless its header is far wider than its rows. */
const MOST_CELLS = 2e8;
const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne):?$/i;
const STATISTIC = /^(?:total\b.*|min(?:imum)?|max(?:imum)?|median|count|std|stdev):?$/i;

/** All the rows of a table, by column. */
export interface Body {
  /** Those of the first header, and then any that later headers add. */
  readonly headings: readonly string[];
  readonly columns: readonly { readonly cells: Cells; readonly profile: Profile }[];
  /** The line that each row is on. */
  readonly lines: Uint32Array;
}

export async function readBody(source: TableText, outline: Outline): Promise<Body> {
  const reader = new BodyReader(outline, source.diagnostics);
  for (const batch of batches(source, outline)) {
    for (const row of splitLines(batch, outline.separator)) reader.add(row);
    await breathe();
  }
  return reader.end();
}

class BodyReader {
  private readonly headings: string[];
  private readonly columns: Body['columns'][number][] = [];
  private lines: Int32Array = new Int32Array(BATCH_LINES);
  private rowCount = 0;
  /** Under a later header, the column that each cell of a row belongs to. */
  private places: number[] | undefined;
  private width: number;
  /** Whether an odd row is a fault or a footer shows only when more data follows, or none does. */
  private oddRows: Row[] = [];
  /** How many rows in succession have a cell past the last column. */
  private widerRows = 0;

  constructor(
    private readonly outline: Outline,
    private readonly diagnostics: Diagnostics,
  ) {
    const { header, layout, firstRows } = outline;
    this.headings = [...(header?.cells ?? [])];
    this.width = Math.max(layout.width, widthOf(this.headings));
    const widest = Math.max(this.width, this.headings.length, ...firstRows.map(({ cells }) => cells.length));
    while (this.columns.length < widest) this.addColumn();
  }

  add(written: Row): void {
    const { layout, header, preamble, exportOf } = this.outline;
    const row = this.places ? this.rearranged(written, this.places) : written;
    const isPlain = isPlainData(row, layout);
    if (!isPlain) {
      if (headsAnotherTable(written, this.headings))
        return this.followHeader(written.text === header?.text ? undefined : written);
      if (preamble.has(row.text.trim())) return;
    }
    // InfluxDB starts its rows with the name of the query, which is often "mean".
    if (!exportOf?.startsWith('InfluxDB') && isSummary(row, this.outline))
      return this.diagnostics.passOver('of totals', row.number);
    const isOdd = !isPlain && !exportOf && !resemblesData(row, layout);
    if (isOdd && this.oddRows.push(row) <= LONGEST_FOOTER) return;
    if (this.oddRows.length > 0) {
      for (const odd of this.oddRows) this.keep(odd, odd.cells.some(isValue));
      this.oddRows = [];
    }
    if (!isOdd) this.keep(row, true);
  }

  end(): Body {
    const isText = (cell = ''): boolean => !isMissing(cell) && !isValue(cell);
    for (const row of this.oddRows) {
      const { cells, number, text } = row;
      const isFooter = widthOf(cells) < 2 || this.outline.layout.valueColumns.some((index) => isText(cells[index]));
      if (!isFooter) this.keep(row, true);
      else if (/^\W*\d/.test(text) || cells.some(isValue))
        this.diagnostics.skip('with numbers below the table', number);
      else this.diagnostics.passOver('below the table', number);
    }
    return {
      headings: this.headings,
      columns: this.columns,
      lines: new Uint32Array(this.lines.buffer, 0, this.rowCount),
    };
  }

  /** A row that is no data, such as a logger's remark, must not sway what a column is taken for. */
  private keep(row: Row, isData: boolean): void {
    const cells = linedUp(row, this.width, this.outline, this.diagnostics);
    if (!cells) return this.diagnostics.skip('with a missing value', row.number);
    if (this.rowCount === this.lines.length) this.lines = wholeWithRoom(this.lines, this.rowCount);
    this.lines[this.rowCount++] = row.number;
    this.watchWidth(cells);
    if (this.rowCount * this.columns.length > MOST_CELLS)
      throw this.diagnostics.error(
        `the table has more than ${MOST_CELLS / 1e6} million cells. Leave out some columns.`,
        row.number,
      );
    for (let index = 0; index < this.columns.length; index++) {
      const column = this.columns[index]!;
      column.cells.push(cells[index] ?? '');
      if (isData) column.profile.add(cells[index] ?? '');
    }
  }

  /** A logger that gains a sensor may add a column and keep its header. */
  private watchWidth(cells: readonly string[]): void {
    if (this.widerRows > MOST_REMARKS) return;
    const { length } = this.columns;
    this.widerRows = cells.length > length && widthOf(cells) > length ? this.widerRows + 1 : 0;
    if (this.widerRows <= MOST_REMARKS) return;
    const first = this.diagnostics.at(this.lines[this.rowCount - this.widerRows]);
    this.diagnostics.unused(`column ${length + 1} starts at ${first} and is not used; give it a heading in the header`);
  }

  private addColumn(): number {
    const cells = new Cells();
    while (cells.length < this.rowCount) cells.push('');
    return this.columns.push({ cells, profile: new Profile() }) - 1;
  }

  /** Matches the columns of a later table to those so far, by their headings. Undefined goes back to the first header. */
  private followHeader(header: Row | undefined): void {
    const places: number[] = [];
    for (const heading of header?.cells ?? []) {
      let place = this.headings.findIndex((known, index) => known === heading && !places.includes(index));
      if (place < 0) {
        place = this.addColumn();
        while (this.headings.length < place) this.headings.push('');
        this.width = this.headings.push(heading);
      }
      places.push(place);
    }
    this.places = header && places;
  }

  private rearranged(row: Row, places: readonly number[]): Row {
    const cells = this.columns.map(() => '');
    places.forEach((place, index) => (cells[place] = row.cells[index] ?? ''));
    return { ...row, cells: [...cells, ...row.cells.slice(places.length)] };
  }
}

function* batches(source: TableText, { firstDataLine, header, exportOf }: Outline): Generator<Line[]> {
  let batch: Line[] = [];
  let seen = 0;
  for (const line of linesOf(source)) {
    if (isComment(line.text)) {
      // "#7" may have been meant as a mote's name.
      if (!exportOf && /^#\S*\d/.test(line.text) && line.number > (header?.number ?? 0))
        source.diagnostics.skip('starting with #', line.number);
    } else if (line.number >= firstDataLine) batch.push(line);
    if (++seen % BATCH_LINES === 0) {
      yield batch;
      batch = [];
    }
  }
  yield batch;
}

function isSummary({ cells }: Row, { layout }: Outline): boolean {
  const at = cells.findIndex((cell) => cell !== '');
  const label = cells[at] ?? '';
  // Max may be a mote's name, but not where a number belongs.
  return TOTAL.test(label) || (STATISTIC.test(label) && layout.valueColumns.includes(at));
}

/** The row's cells, if each is sure to be in its own column. */
function linedUp(
  row: Row,
  width: number,
  { layout, separator }: Outline,
  diagnostics: Diagnostics,
): readonly string[] | undefined {
  const { cells } = row;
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
