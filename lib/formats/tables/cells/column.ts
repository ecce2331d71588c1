import { breathe } from '../../../kernel/breathe';

const BLOCK_CELLS = 256;

/** The cells of a column, joined in blocks: a string of its own for each cell would take several times its text. */
export class Cells {
  length = 0;
  private readonly blocks: string[] = [];
  private last: string[] = [];
  private unpacked = { block: -1, cells: this.last };

  /** A cell never holds a line break. */
  push(cell: string): void {
    this.length++;
    if (this.last.push(cell) < BLOCK_CELLS) return;
    this.blocks.push(this.last.join('\n'));
    this.last = [];
  }

  /** Quick for rows that are asked for in order. */
  at(row: number): string {
    const block = Math.floor(row / BLOCK_CELLS);
    if (block >= this.blocks.length) return this.last[row - this.blocks.length * BLOCK_CELLS] ?? '';
    if (block !== this.unpacked.block) this.unpacked = { block, cells: this.blocks[block]!.split('\n') };
    return this.unpacked.cells[row % BLOCK_CELLS]!;
  }

  first(count: number): string[] {
    return Array.from({ length: Math.min(count, this.length) }, (_, row) => this.at(row));
  }

  /** Gives way to the event loop as it goes. A visit that returns false ends it. */
  async each(visit: (cell: string, row: number) => unknown): Promise<void> {
    for (let row = 0; row < this.length; row++) {
      if (visit(this.at(row), row) === false) return;
      if (row % (4 * BLOCK_CELLS) === 0) await breathe();
    }
  }

  async map(convert: (cell: string, row: number) => string): Promise<Cells> {
    const converted = new Cells();
    await this.each((cell, row) => converted.push(convert(cell, row)));
    return converted;
  }

  /** `rows` rise. */
  async pick(rows: Uint32Array): Promise<Cells> {
    if (rows.length === this.length) return this;
    const picked = new Cells();
    await this.each((cell, row) => {
      if (row === rows[picked.length]) picked.push(cell);
    });
    return picked;
  }
}

/** One column of the whole file, from the rows that are kept. */
export interface Column {
  /** How messages name it. */
  readonly label: string;
  readonly heading: string;
  /** From a row of units under the headings. */
  readonly unit: string;
  readonly cells: Cells;
  readonly lines: Uint32Array;
}

/** Several columns as one, such as a year, a month and a day. */
export async function combine(parts: readonly Column[], spell: (cells: string[]) => string): Promise<Column> {
  const first = parts[0]!;
  if (parts.length === 1) return first;
  const cells = await first.cells.map((_, row) => spell(parts.map((part) => part.cells.at(row))));
  return { ...first, label: parts.map(({ label }) => label).join(' and '), heading: '', unit: '', cells };
}
