/** A neighbour heard within this time needs no checking. */
const TRUSTED_FOR = 1;
/** The least time between two requests that count as separate. */
const ANSWER_WITHIN = 0.25;
const MOST_UNANSWERED = 3;

/** Finds broken links where the MAC does not: packets to a silent neighbour ask for a receipt. */
export class LinkWatch {
  private readonly links = new Map<number, { heardAt: number; askedAt: number; unanswered: number }>();

  hear(neighbour: number, now: number): void {
    const link = this.links.get(neighbour);
    if (!link) return;
    link.heardAt = now;
    link.unanswered = 0;
  }

  /** Called for each packet about to go to the neighbour. */
  check(neighbour: number, now: number): 'trusted' | 'ask' | 'broken' {
    let link = this.links.get(neighbour);
    if (!link) this.links.set(neighbour, (link = { heardAt: now, askedAt: -Infinity, unanswered: 0 }));
    if (now - link.heardAt < TRUSTED_FOR || now - link.askedAt < ANSWER_WITHIN) return 'trusted';
    if (link.unanswered === MOST_UNANSWERED) {
      this.links.delete(neighbour);
      return 'broken';
    }
    link.unanswered++;
    link.askedAt = now;
    return 'ask';
  }
}
