/** Detects duplicates of a flooded route request, for as long as any may still be in the network. */
export class RequestIdCache {
  /** In order of arrival, so the first is the next to be forgotten. */
  private readonly until = new Map<object, number>();

  constructor(private readonly lifetime: number) {}

  /** `request` is the object that all copies of one route request share. Returns false for a duplicate. */
  add(request: object, now: number): boolean {
    if ((this.until.get(request) ?? -1) > now) return false;
    for (const [old, until] of this.until) {
      if (until > now) break;
      this.until.delete(old);
    }
    this.until.set(request, now + this.lifetime);
    return true;
  }
}
