/** A neighbour heard within this time needs no checking. */
const MAINTENANCE_HOLDOFF = 1;
/** The least time between two requests that count as separate. */
const ACK_TIMEOUT = 0.25;
const MAX_UNANSWERED = 3;

/** Finds broken links where the MAC sends no ACKs, with network-layer acknowledgements as in RFC 4728, 8.3.3. */
export class LinkMonitor {
  private readonly links = new Map<number, { heardAt: number; askedAt: number; unanswered: number }>();

  noteHeard(neighbour: number, now: number): void {
    const link = this.links.get(neighbour);
    if (!link) return;
    link.heardAt = now;
    link.unanswered = 0;
  }

  /** Called for each packet about to go to the neighbour. */
  check(neighbour: number, now: number): 'trusted' | 'ask' | 'broken' {
    let link = this.links.get(neighbour);
    if (!link) this.links.set(neighbour, (link = { heardAt: now, askedAt: -Infinity, unanswered: 0 }));
    if (now - link.heardAt < MAINTENANCE_HOLDOFF || now - link.askedAt < ACK_TIMEOUT) return 'trusted';
    if (link.unanswered === MAX_UNANSWERED) {
      this.links.delete(neighbour);
      return 'broken';
    }
    link.unanswered++;
    link.askedAt = now;
    return 'ask';
  }
}
