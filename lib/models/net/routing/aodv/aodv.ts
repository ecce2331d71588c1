import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { DropReason } from '../../../../observe/drop-reasons';
import { defineVariant } from '../../../../scenario/element';
import { param, type Values } from '../../../../scenario/params';
import type { Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { BROADCAST, type Packet } from '../../../core/packet';
import { AdHocRouter } from '../ad-hoc/ad-hoc-router';
import { IP_HEADER_BYTES, type Parcel } from '../ad-hoc/parcel';
import { SeenRequests } from '../ad-hoc/seen-requests';
import { bufferParams } from '../ad-hoc/send-buffer';
import type { RoutingProtocol } from '../base-router';
import { Entry, NETWORK_DIAMETER } from './entry';
import { BYTES, RouteError, RouteReply, RouteRequest, type Unreachable } from './messages';

const REVERSE_ROUTE_LIFE = 6;
const REQUEST_MEMORY = 6;
const CHECK_EVERY = 0.5;
/** Between buffered packets, so that the first can resolve the neighbour's address. */
const RELEASE_GAP = 0.01;

const params = {
  routeLife: param.number({
    label: 'Route life',
    help: 'A route that is not used for this long is forgotten.',
    quantity: 'time',
    default: '10 s',
    min: '1 s',
  }),
  localRepair: param.flag({
    label: 'Local repair',
    help: 'A mote past the middle of a broken route looks for a way round by itself.',
    default: true,
    advanced: true,
  }),
  ...bufferParams,
};

/** Ad hoc On-Demand Distance Vector routing, as in ns-2: no HELLO packets, and an expanding ring after a break. */
class AodvRouter extends AdHocRouter {
  private readonly table = new Map<number, Entry>();
  private readonly seen = new SeenRequests(REQUEST_MEMORY);
  private readonly checkTimer: Timer;
  private sequence = 2;
  private searches = 0;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly values: Values<typeof params>,
  ) {
    super(mote, owner, { ...values, kind: 'AODV', watchesLinks: true });
    this.checkTimer = mote.timer(owner, () => this.checkBuffer());
  }

  override start(): void {
    this.checkBuffer();
  }

  protected override forgetRoutes(): void {
    this.table.clear();
  }

  protected routeTo(target: number): Route | undefined {
    const entry = this.table.get(target);
    if (!entry?.isUp || entry.expiresAt < this.now) return undefined;
    return { destination: target, nextHop: entry.nextHop, cost: entry.hops };
  }

  protected destinations(): Iterable<number> {
    return this.table.keys();
  }

  /** TCP's sizes already include the IP header. */
  protected override originate(packet: Packet, target: number): Parcel {
    const size = packet.kind === 'tcp' || packet.kind === 'ack' ? 0 : IP_HEADER_BYTES;
    return { packet, target, ttl: NETWORK_DIAMETER, size };
  }

  protected resolve(parcel: Parcel): void {
    const { packet, target } = parcel;
    const isOwn = packet.source === this.address;
    if (isOwn && packet.hops > 0) return this.discard(parcel, 'LOOP');
    const entry = this.entryFor(target);
    if (entry.isUp) return this.follow(entry, parcel);
    if (isOwn || entry.isInRepair) return this.hold(parcel, entry);
    this.report([entry], 0);
    this.discard(parcel, 'NRTE');
  }

  protected hear(parcel: Parcel, from: number): void {
    const { body } = parcel.packet;
    if (body instanceof RouteRequest) this.hearRequest(body, parcel.ttl, from);
    else if (body instanceof RouteReply) this.hearReply(body, parcel, from);
    else if (body instanceof RouteError) this.hearError(body, from);
  }

  protected onBreak(parcel: Parcel, neighbour: number, failure: DropReason): void {
    if (parcel.packet.id < 0) return this.discard(parcel, 'CBK', failure, neighbour);
    const entry = this.entryFor(parcel.target);
    if (this.values.localRepair && (entry.isInRepair || parcel.packet.hops > entry.hops)) {
      if (entry.isUp && entry.nextHop === neighbour) {
        entry.invalidate();
        entry.isInRepair = true;
      }
      return this.resolve(parcel);
    }
    for (const each of [parcel, ...this.withdraw(neighbour)]) this.discard(each, 'CBK', failure, neighbour);
    const lost = [...this.table.keys()]
      .map((target) => this.entryFor(target))
      .filter(({ isUp, nextHop }) => isUp && nextHop === neighbour);
    for (const each of lost) each.invalidate();
    this.report(lost, this.jitter());
  }

  /** Routes expire here, when they are looked at. */
  private entryFor(target: number): Entry {
    let entry = this.table.get(target);
    if (!entry) this.table.set(target, (entry = new Entry(target)));
    else if (entry.isUp && entry.expiresAt < this.now) entry.invalidate();
    return entry;
  }

  private follow(entry: Entry, parcel: Parcel, delay = 0): void {
    entry.expiresAt = this.now + this.values.routeLife;
    this.pass(parcel, entry.nextHop, delay);
  }

  private release(entry: Entry, gap: number): void {
    for (const [index, parcel] of this.buffer.take(entry.target).entries()) this.follow(entry, parcel, index * gap);
  }

  private hold(parcel: Parcel, entry: Entry): void {
    this.buffer.add(parcel, this.now);
    this.search(entry);
    if (!this.checkTimer.running) this.checkTimer.start(CHECK_EVERY);
  }

  private checkBuffer(): void {
    this.buffer.expire(this.now);
    for (const target of this.buffer.targets()) this.search(this.entryFor(target));
    if (!this.buffer.isEmpty) this.checkTimer.start(CHECK_EVERY);
  }

  private search(entry: Entry): void {
    const { now, address } = this;
    if (entry.searchUntil > now) return;
    const { target } = entry;
    const ttl = entry.widenSearch(now);
    if (ttl === undefined) {
      entry.isInRepair = false;
      for (const parcel of this.buffer.take(target)) this.discard(parcel, 'NRTE');
      return;
    }
    this.sequence += 2;
    const search = { origin: address, originSequence: this.sequence, id: ++this.searches, target, startedAt: now };
    this.pass(this.control(BROADCAST, BYTES.request, new RouteRequest(search, 1, entry.sequence), ttl), BROADCAST);
  }

  private hearRequest({ search, hops, targetSequence }: RouteRequest, ttl: number, from: number): void {
    const { now } = this;
    if (search.origin === this.address || !this.seen.add(search, now)) return;
    const back = this.entryFor(search.origin);
    back.expiresAt = Math.max(back.expiresAt, now + REVERSE_ROUTE_LIFE);
    if (back.offer(search.originSequence, hops, from)) {
      if (back.searchUntil > 0) back.endSearch();
      this.release(back, 0);
    }
    if (!back.isUp) return;
    if (search.target === this.address) {
      this.sequence = 2 * Math.floor(Math.max(this.sequence, targetSequence) / 2) + 2;
      return this.answer(new RouteReply(search, 1, this.sequence, this.values.routeLife), back);
    }
    const known = this.table.has(search.target) ? this.entryFor(search.target) : undefined;
    if (known?.isUp && known.sequence >= targetSequence) {
      known.hasPrecursors = back.hasPrecursors = true;
      return this.answer(new RouteReply(search, known.hops + 1, known.sequence, known.expiresAt - now), back);
    }
    const request = new RouteRequest(search, hops + 1, Math.max(targetSequence, known?.sequence ?? 0));
    const parcel = this.control(BROADCAST, BYTES.request, request, ttl);
    if (ttl > 0) this.pass(parcel, BROADCAST, this.jitter());
    else this.discard(parcel, 'TTL');
  }

  private answer(reply: RouteReply, back: Entry): void {
    const parcel = this.control(back.target, BYTES.reply, reply, NETWORK_DIAMETER);
    // Without the MAC's retries, two motes that know the way would drown each other's reply every time.
    this.pass(parcel, back.nextHop, this.isConfirmed(parcel, back.nextHop) ? 0 : this.jitter());
  }

  private hearReply({ search, hops, targetSequence, lifetime }: RouteReply, parcel: Parcel, from: number): void {
    const entry = this.entryFor(search.target);
    if (!entry.offer(targetSequence, hops, from)) return;
    entry.expiresAt = this.now + lifetime;
    entry.endSearch();
    if (search.origin === this.address) entry.noteSearchTime(this.now - search.startedAt);
    this.release(entry, RELEASE_GAP);
    if (search.origin === this.address) return;
    const back = this.entryFor(search.origin);
    if (!back.isUp || parcel.ttl <= 0) return this.discard(parcel, back.isUp ? 'TTL' : 'NRTE');
    entry.hasPrecursors = true;
    const reply = new RouteReply(search, hops + 1, targetSequence, lifetime);
    this.follow(back, this.control(search.origin, BYTES.reply, reply, parcel.ttl, parcel.packet.source));
  }

  private hearError({ lost }: RouteError, from: number): void {
    const toPassOn: Entry[] = [];
    for (const { target, sequence } of lost) {
      const entry = this.table.get(target);
      if (!entry?.isUp || entry.nextHop !== from || entry.sequence > sequence) continue;
      entry.invalidate(sequence);
      if (entry.hasPrecursors) toPassOn.push(entry);
      entry.hasPrecursors = false;
    }
    if (toPassOn.length > 0) this.report(toPassOn, this.jitter());
  }

  private report(entries: readonly Entry[], delay: number): void {
    const lost = entries.map(({ target, sequence }): Unreachable => ({ target, sequence }));
    for (const part of this.split(lost, BYTES.error, BYTES.errorEntry)) {
      const size = BYTES.error + BYTES.errorEntry * part.length;
      this.pass(this.control(BROADCAST, size, new RouteError(part), 1), BROADCAST, delay);
    }
  }
}

export const aodvRouting = defineVariant({
  name: 'aodv',
  label: 'AODV (ad hoc)',
  help: 'Floods a request when a route is needed, and again when it breaks. Each mote remembers the next hop.',
  params,
  create: (values, { owner }): RoutingProtocol => ({ createRouter: (mote) => new AodvRouter(mote, owner, values) }),
});
