export const NET_DIAMETER = 30;
const RING = { step: 2, widest: 7 };
const MAX_NETWORK_WIDE_REQUESTS = 4;
const MAX_RREQ_TIMEOUT = 10;
const NODE_TRAVERSAL_TIME = 0.03;
const MAX_HISTORY = 3;
/** More hops than any route has. Infinity would turn the count into a fraction in every message that carries it. */
const NO_ROUTE = 2 ** 20;

/** What an AODV router knows of one destination: the route, and the state of the search for it. */
export class RoutingTableEntry {
  sequence = 0;
  nextHop = 0;
  hopCount = NO_ROUTE;
  expiresAt = 0;
  /** Packets from other motes wait here while this one looks for a way round a break. */
  isInRepair = false;
  /** Another mote routes through this one, and must be told of a break. */
  hasPrecursors = false;
  /** No new request is sent before this. */
  requestTimeoutAt = 0;

  private lastHopCount = NO_ROUTE;
  private lastTtl = 0;
  private networkWideRequests = 0;
  private hopTimes: number[] = [];

  constructor(readonly destination: number) {}

  get isUp(): boolean {
    return this.hopCount < NO_ROUTE;
  }

  /** Takes a route that is fresher, or as fresh and shorter. */
  update(sequence: number, hopCount: number, nextHop: number): boolean {
    if (sequence < this.sequence || (sequence === this.sequence && hopCount >= this.hopCount)) return false;
    this.sequence = sequence;
    this.hopCount = hopCount;
    this.nextHop = nextHop;
    this.isInRepair = false;
    return true;
  }

  /** A broken route's number is one more than it was, so that no older route can take its place. */
  invalidate(sequence = this.sequence + 1): void {
    this.sequence = sequence;
    this.lastHopCount = this.hopCount;
    this.hopCount = NO_ROUTE;
    this.expiresAt = 0;
  }

  /** Widens the ring. Gives the TTL of the next request, or undefined to give up and rest. */
  expandRing(now: number): number | undefined {
    if (this.networkWideRequests >= MAX_NETWORK_WIDE_REQUESTS) {
      this.networkWideRequests = 0;
      this.requestTimeoutAt = now + MAX_RREQ_TIMEOUT;
      return undefined;
    }
    const last = Math.max(this.lastTtl, this.lastHopCount);
    this.lastTtl = last < RING.widest ? last + RING.step : NET_DIAMETER;
    if (last >= RING.widest) this.networkWideRequests++;
    const hopTime = this.hopTimes.reduce((sum, each) => sum + each, 0) / this.hopTimes.length || NODE_TRAVERSAL_TIME;
    this.requestTimeoutAt =
      now + Math.min(MAX_RREQ_TIMEOUT, 2 * this.lastTtl * hopTime * Math.max(1, this.networkWideRequests));
    return this.lastTtl;
  }

  endDiscovery(): void {
    this.networkWideRequests = 0;
    this.requestTimeoutAt = 0;
    this.lastTtl = this.hopCount;
  }

  noteDiscoveryLatency(seconds: number): void {
    this.hopTimes = [...this.hopTimes, seconds / this.hopCount].slice(-MAX_HISTORY);
  }
}
