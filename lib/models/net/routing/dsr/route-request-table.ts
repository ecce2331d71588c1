const NONPROPAGATING_TIMEOUT = 0.03;
const REQUEST_PERIOD = 0.5;
const MAX_REQUEST_PERIOD = 10;

/** Paces route discovery (RFC 4728, 4.3): a nonpropagating request first, then a flood, with exponential backoff. */
export class RouteRequestTable {
  private readonly discoveries = new Map<number, { unanswered: number; startedAt: number; hasPropagated: boolean }>();

  /** Returns how far a request may go now, or undefined if none is due. */
  next(target: number, now: number): 'neighbours' | 'everyone' | undefined {
    const discovery = this.discoveries.get(target);
    const unanswered = discovery?.unanswered ?? 0;
    if (!discovery || now - discovery.startedAt >= Math.min(MAX_REQUEST_PERIOD, REQUEST_PERIOD * 4 ** unanswered)) {
      this.discoveries.set(target, { unanswered: unanswered + 1, startedAt: now, hasPropagated: false });
      return 'neighbours';
    }
    if (discovery.hasPropagated || now - discovery.startedAt <= NONPROPAGATING_TIMEOUT) return undefined;
    discovery.hasPropagated = true;
    return 'everyone';
  }

  end(target: number): void {
    this.discoveries.delete(target);
  }
}
