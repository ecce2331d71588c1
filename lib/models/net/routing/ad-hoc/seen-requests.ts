/** Tells a flooded request from its repeats, for as long as any may still be about. */
export class SeenRequests {
  /** In order of arrival, so the first is the next to be forgotten. */
  private readonly until = new Map<object, number>();

  constructor(private readonly lifetime: number) {}

  /** `search` is what all the copies of one request share. False for a repeat. */
  add(search: object, now: number): boolean {
    if ((this.until.get(search) ?? -1) > now) return false;
    for (const [old, until] of this.until) {
      if (until > now) break;
      this.until.delete(old);
    }
    this.until.set(search, now + this.lifetime);
    return true;
  }
}
