/** By user priority. */
const SMALLEST = [16, 16, 8, 8, 4, 4, 2, 1];
const LARGEST = [64, 32, 32, 16, 16, 8, 8, 4];

/** Doubles at every second missing ACK. */
export class ContentionWindow {
  size: number;
  private failures = 0;

  constructor(
    private readonly priority: number,
    private readonly doublesEarly: boolean,
  ) {
    this.size = SMALLEST[priority]!;
  }

  fail(): void {
    const isOdd = ++this.failures % 2 === 1;
    if (isOdd === this.doublesEarly) this.size = Math.min(2 * this.size, LARGEST[this.priority]!);
  }

  succeed(): void {
    this.size = SMALLEST[this.priority]!;
    if (!this.doublesEarly) this.failures = 0;
  }
}
