export const NETWORK_DIAMETER = 30;
const RING = { step: 2, widest: 7 };
const MOST_FLOODS = 4;
const LONGEST_WAIT = 10;
const USUAL_HOP_TIME = 0.03;
const HOP_TIMES_KEPT = 3;
/** More hops than any route has. Infinity would turn the count into a fraction in every message that carries it. */
const NO_ROUTE = 2 ** 20;

/** What an AODV router knows of one destination: the route, and the state of the search for it. */
export class Entry {
  sequence = 0;
  nextHop = 0;
  hops = NO_ROUTE;
  expiresAt = 0;
  /** Packets from other motes wait here while this one looks for a way round a break. */
  isInRepair = false;
  /** Another mote routes through this one, and must be told of a break. */
  hasPrecursors = false;
  /** No new request is sent before this. */
  searchUntil = 0;

  private lastHops = NO_ROUTE;
  private lastTtl = 0;
  private floods = 0;
  private hopTimes: number[] = [];

  constructor(readonly target: number) {}

  get isUp(): boolean {
    return this.hops < NO_ROUTE;
  }

  /** Takes a route that is fresher, or as fresh and shorter. */
  offer(sequence: number, hops: number, nextHop: number): boolean {
    if (sequence < this.sequence || (sequence === this.sequence && hops >= this.hops)) return false;
    this.sequence = sequence;
    this.hops = hops;
    this.nextHop = nextHop;
    this.isInRepair = false;
    return true;
  }

  /** A broken route's number is one more than it was, so that no older route can take its place. */
  invalidate(sequence = this.sequence + 1): void {
    this.sequence = sequence;
    this.lastHops = this.hops;
    this.hops = NO_ROUTE;
    this.expiresAt = 0;
  }

  /** Widens the ring. Gives the TTL of the next request, or undefined to give up and rest. */
  widenSearch(now: number): number | undefined {
    if (this.floods >= MOST_FLOODS) {
      this.floods = 0;
      this.searchUntil = now + LONGEST_WAIT;
      return undefined;
    }
    const last = Math.max(this.lastTtl, this.lastHops);
    this.lastTtl = last < RING.widest ? last + RING.step : NETWORK_DIAMETER;
    if (last >= RING.widest) this.floods++;
    const hopTime = this.hopTimes.reduce((sum, each) => sum + each, 0) / this.hopTimes.length || USUAL_HOP_TIME;
    this.searchUntil = now + Math.min(LONGEST_WAIT, 2 * this.lastTtl * hopTime * Math.max(1, this.floods));
    return this.lastTtl;
  }

  endSearch(): void {
    this.floods = 0;
    this.searchUntil = 0;
    this.lastTtl = this.hops;
  }

  noteSearchTime(seconds: number): void {
    this.hopTimes = [...this.hopTimes, seconds / this.hops].slice(-HOP_TIMES_KEPT);
  }
}
