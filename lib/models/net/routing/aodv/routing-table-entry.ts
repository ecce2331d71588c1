export const NET_DIAMETER = 30;
const TTL_INCREMENT = 2;
const TTL_THRESHOLD = 7;
const MAX_NETWORK_WIDE_REQUESTS = 4;
const MAX_RREQ_TIMEOUT = 10;
const NODE_TRAVERSAL_TIME = 0.03;
const MAX_HISTORY = 3;

/** An AODV router's route to one destination, and the state of the route discovery for it. */
export class RoutingTableEntry {
  sequence = 0;
  nextHop = 0;
  hopCount = Infinity;
  expiresAt = 0;
  /** Packets from other motes wait here while this one looks for a way round a break. */
  isInRepair = false;
  /** Another mote routes through this one, and must be told of a break. */
  hasPrecursors = false;
  /** No new request is sent before this. */
  requestTimeoutAt = 0;

  private lastHopCount = Infinity;
  private lastTtl = 0;
  private networkWideRequests = 0;
  private hopTimes: number[] = [];

  constructor(readonly destination: number) {}

  get isUp(): boolean {
    return this.hopCount < Infinity;
  }

  /** Accepts a route with a newer sequence number, or with the same one and fewer hops. */
  update(sequence: number, hopCount: number, nextHop: number): boolean {
    if (sequence < this.sequence || (sequence === this.sequence && hopCount >= this.hopCount)) return false;
    this.sequence = sequence;
    this.hopCount = hopCount;
    this.nextHop = nextHop;
    this.isInRepair = false;
    return true;
  }

  /** A broken route's sequence number goes up by one, so that no older route can take its place. */
  invalidate(sequence = this.sequence + 1): void {
    this.sequence = sequence;
    this.lastHopCount = this.hopCount;
    this.hopCount = Infinity;
    this.expiresAt = 0;
  }

  /** Takes the next step of the expanding ring search. Returns the TTL of the request, or undefined to give up. */
  expandRing(now: number): number | undefined {
    if (this.networkWideRequests >= MAX_NETWORK_WIDE_REQUESTS) {
      this.networkWideRequests = 0;
      this.requestTimeoutAt = now + MAX_RREQ_TIMEOUT;
      return undefined;
    }
    const last = Math.max(this.lastTtl, this.lastHopCount);
    this.lastTtl = last < TTL_THRESHOLD ? last + TTL_INCREMENT : NET_DIAMETER;
    if (last >= TTL_THRESHOLD) this.networkWideRequests++;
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
