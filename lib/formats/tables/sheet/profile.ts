import { isMissing } from '../cells/numerals';

const MOST_SAMPLED = 400;
const MOST_DISTINCT = 64;
/** Its multiples spread evenly over 0 to 1, and fall in step with no pattern that the rows may have. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** What a column holds, gathered from all its rows, so that a change late in a file is seen as one at the start is. */
export class Profile {
  /** The number of cells that are not missing. */
  filled = 0;
  private readonly values = new Set<string>();
  private sampled: { readonly draw: number; readonly cell: string }[] = [];
  private share = 1;

  add(cell: string): void {
    if (isMissing(cell)) return;
    if (this.values.size <= MOST_DISTINCT) this.values.add(cell);
    const draw = (this.filled++ * GOLDEN_RATIO) % 1;
    if (draw >= this.share || this.sampled.push({ draw, cell }) <= MOST_SAMPLED) return;
    this.share /= 2;
    this.sampled = this.sampled.filter((each) => each.draw < this.share);
  }

  /** Cells from all over the column, in their order, without the missing ones. */
  get sample(): string[] {
    return this.sampled.map(({ cell }) => cell);
  }

  get varies(): boolean {
    return this.values.size > 1;
  }

  /** Whether it repeats a few values, as a column of labels does. */
  get hasFewValues(): boolean {
    return this.values.size <= MOST_DISTINCT && this.values.size < this.filled;
  }
}
