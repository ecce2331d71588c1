/** The length of a run's rounds, if its models work in any. Reach it by `simulation.shared(Rounds)`. */
export class Rounds {
  private readonly lengths = new Set<number>();

  /** Says that a model's rounds begin at time 0 and last this long. */
  declare(seconds: number): void {
    this.lengths.add(seconds);
  }

  /** In seconds. Undefined if no model works in rounds, or if two differ in their length. */
  get length(): number | undefined {
    const [first] = this.lengths;
    return this.lengths.size === 1 ? first : undefined;
  }
}
