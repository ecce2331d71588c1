/**
 * Finds the commonest of a series of values in constant memory, by the vote of Boyer and Moore. A value that makes up
 * more than half of the series always wins; without one, the winner is a value that was common lately.
 */
export class Majority<T> {
  winner: T | undefined = undefined;

  private lead = 0;

  add(value: T): void {
    if (this.lead === 0) this.winner = value;
    this.lead += value === this.winner ? 1 : -1;
  }
}
