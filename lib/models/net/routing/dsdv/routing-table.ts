const INITIAL_SETTLING_TIME = 6;
const SETTLING_TIME_WEIGHT = 0.875;

/** One entry of an update. A broken route has infinitely many hops and an odd sequence number. */
export interface AdvertisedRoute {
  readonly destination: number;
  readonly hops: number;
  readonly sequence: number;
}

export class RoutingTableEntry implements AdvertisedRoute {
  hops = Infinity;
  sequence = 0;
  nextHop: number;
  /** It is left out of updates before this, in case a shorter route of the same number is still to come. */
  advertiseFrom = Infinity;
  /** When a change of this route triggers an update. */
  triggerAt = Infinity;
  advertisedHops = 0;
  hasNewSequence = false;
  hasNewHops = false;
  settlingTime = INITIAL_SETTLING_TIME;
  changedAt: number;
  sequenceHeardAt: number;

  constructor(
    readonly destination: number,
    now: number,
  ) {
    this.nextHop = destination;
    this.changedAt = this.sequenceHeardAt = now;
  }
}

/** DSDV's routes, and the rules for when each is advertised. */
export class RoutingTable {
  readonly entries = new Map<number, RoutingTableEntry>();
  private readonly own: RoutingTableEntry;

  constructor(address: number) {
    this.own = Object.assign(this.entryFor(address, 0), { hops: 0, advertiseFrom: 0 });
  }

  /** The entry of a destination; a new one has no route, and is not advertised. */
  entryFor(destination: number, now: number): RoutingTableEntry {
    let entry = this.entries.get(destination);
    if (!entry) this.entries.set(destination, (entry = new RoutingTableEntry(destination, now)));
    return entry;
  }

  /** A route with a newer sequence number wins, and then one with fewer hops. */
  update(advert: AdvertisedRoute, from: number, now: number): RoutingTableEntry {
    const { sequence } = advert;
    const hops = advert.hops + 1;
    const known = this.entries.get(advert.destination);
    const entry = known ?? this.entryFor(advert.destination, now);
    if (known && sequence < known.sequence) {
      // The neighbour holds a broken route that is out of date.
      if (hops === Infinity && known.hops < Infinity) this.triggerUpdate(known, now);
      return entry;
    }
    if (known && sequence === known.sequence && hops >= known.hops) return entry;
    const isNewer = known !== undefined && sequence > known.sequence;
    if (isNewer) {
      const settled = entry.changedAt - entry.sequenceHeardAt;
      entry.settlingTime = SETTLING_TIME_WEIGHT * entry.settlingTime + (1 - SETTLING_TIME_WEIGHT) * settled;
      entry.sequenceHeardAt = now;
      entry.hasNewSequence = true;
    }
    const breaksOrReturns = hops === Infinity || known?.hops === Infinity;
    entry.advertiseFrom = breaksOrReturns ? now : now + 2 * entry.settlingTime;
    entry.hasNewHops = known ? hops !== entry.advertisedHops : hops < Infinity;
    if (entry.hasNewHops && !isNewer) entry.triggerAt = entry.advertiseFrom;
    entry.hops = hops;
    entry.sequence = sequence;
    entry.nextHop = from;
    entry.changedAt = now;
    return entry;
  }

  /** Breaks every route through a neighbour. */
  invalidateRoutesVia(neighbour: number, now: number): void {
    for (const entry of this.entries.values()) {
      if (entry.nextHop !== neighbour || entry.hops === Infinity) continue;
      entry.hops = Infinity;
      entry.sequence++;
      entry.hasNewSequence = true;
      this.triggerUpdate(entry, now);
    }
  }

  get nextTrigger(): number {
    let first = Infinity;
    for (const { triggerAt } of this.entries.values()) first = Math.min(first, triggerAt);
    return first;
  }

  clearTriggers(now: number): void {
    for (const entry of this.entries.values()) if (entry.triggerAt <= now) entry.triggerAt = Infinity;
  }

  /** Returns the routes to advertise now. An incremental update becomes a full dump if many routes have changed. */
  takeUpdate(wantsFull: boolean, now: number): { adverts: AdvertisedRoute[]; isFull: boolean } {
    const ready = [...this.entries.values()].filter(({ advertiseFrom }) => advertiseFrom <= now);
    const changed = ready.filter((entry) => entry.hasNewHops || entry.hasNewSequence);
    const isFull = wantsFull || (changed.length > 3 && 3 * changed.length > this.entries.size);
    if (isFull) this.own.sequence += 2;
    const adverts = (isFull ? ready : changed).map((entry) => {
      entry.advertisedHops = entry.hops;
      entry.hasNewSequence = false;
      if (isFull) entry.hasNewHops = false;
      return { destination: entry.destination, hops: entry.hops, sequence: entry.sequence };
    });
    return { adverts, isFull };
  }

  private triggerUpdate(entry: RoutingTableEntry, now: number): void {
    entry.advertiseFrom = entry.triggerAt = now;
    entry.hasNewHops = true;
  }
}
