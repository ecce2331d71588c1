/** Does pieces of work one at a time, in the order given. One that fails holds up none after it. */
export class Turns {
  /** The pieces that wait or are under way. */
  length = 0;

  private last: Promise<unknown> = Promise.resolve();

  take<Result>(work: () => Promise<Result>): Promise<Result> {
    this.length++;
    const result = this.last.then(work).finally(() => this.length--);
    this.last = result.catch(() => {});
    return result;
  }

  /** Settles when all the work given so far has. */
  async finished(): Promise<void> {
    await this.last;
  }
}
