const LARGE_TABLE_BYTES = 2 ** 20;

/** V8 collects the whole heap for each 64 MB of new plain buffers, which takes seconds in a large network. It does not count shared ones. */
function bufferOf(bytes: number): ArrayBufferLike {
  return bytes < LARGE_TABLE_BYTES ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
}

/** The same numbers, with room for at least `length`. */
export function withRoom(table: Float64Array, length: number): Float64Array {
  const grown = new Float64Array(bufferOf(2 * length * table.BYTES_PER_ELEMENT));
  grown.set(table);
  return grown;
}

/** As `withRoom`, for whole numbers. */
export function wholeWithRoom(table: Int32Array, length: number): Int32Array {
  const grown = new Int32Array(bufferOf(2 * length * table.BYTES_PER_ELEMENT));
  grown.set(table);
  return grown;
}

/**
 * A row of numbers for each of many things. In a large network, fetching objects from memory costs more than all else,
 * and each fraction in an object is a further object. So what is touched most is kept side by side.
 */
export abstract class RowTable {
  protected cells: Float64Array = new Float64Array(0);

  constructor(private readonly width: number) {}

  /** Reads both ends of a row, to bring it into the processor's cache. */
  prefetch(row: number): number {
    const first = row * this.width;
    return +(this.cells[first]! > this.cells[first + this.width - 1]!);
  }

  /** Cells past the values given start as 0. */
  protected setRow(row: number, values: readonly number[]): void {
    const end = (row + 1) * this.width;
    if (end > this.cells.length) this.cells = withRoom(this.cells, end);
    this.cells.set(values, row * this.width);
  }
}

/** Counters for many things. Counts are noted in a row and added up later, which fetches many counters at once. */
export class Counters {
  private totals: Float64Array = new Float64Array(0);
  private readonly noted = new Int32Array(256);
  private waiting = 0;

  reserve(counters: number): void {
    if (counters > this.totals.length) this.totals = withRoom(this.totals, counters);
  }

  increment(counter: number): void {
    if (this.waiting === this.noted.length) this.addUp();
    this.noted[this.waiting++] = counter;
  }

  totalOf(counter: number): number {
    this.addUp();
    return this.totals[counter]!;
  }

  private addUp(): void {
    const { totals, noted, waiting } = this;
    for (let index = 0; index < waiting; index++) totals[noted[index]!]!++;
    this.waiting = 0;
  }
}
