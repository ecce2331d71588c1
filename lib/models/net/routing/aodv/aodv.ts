import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { DropReason } from '../../../../observe/drop-reasons';
import { defineVariant } from '../../../../scenario/element';
import { param, type Values } from '../../../../scenario/params';
import type { Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { BROADCAST, type Packet } from '../../../core/packet';
import { AdHocRouter } from '../ad-hoc/ad-hoc-router';
import { IP_HEADER_BYTES, type IpPacket } from '../ad-hoc/ip-packet';
import { RequestIdCache } from '../ad-hoc/request-id-cache';
import { bufferParams } from '../ad-hoc/send-buffer';
import type { RoutingProtocol } from '../base-router';
import { RoutingTableEntry, NET_DIAMETER } from './routing-table-entry';
import { BYTES, RouteError, RouteReply, RouteRequest, type UnreachableDestination } from './messages';

const REVERSE_ROUTE_LIFETIME = 6;
const PATH_DISCOVERY_TIME = 6;
const BUFFER_CHECK_INTERVAL = 0.5;
/** Seconds between buffered packets, so that ARP can resolve the neighbour's address for the first. */
const ARP_DELAY = 0.01;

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
  private readonly table = new Map<number, RoutingTableEntry>();
  private readonly requestIds = new RequestIdCache(PATH_DISCOVERY_TIME);
  private readonly checkTimer: Timer;
  private sequence = 2;
  private requestId = 0;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly values: Values<typeof params>,
  ) {
    super(mote, owner, { ...values, kind: 'AODV', monitorsLinks: true });
    this.checkTimer = mote.timer(owner, () => this.checkBuffer());
  }

  override start(): void {
    this.checkBuffer();
  }

  protected override forgetRoutes(): void {
    this.table.clear();
  }

  protected routeTo(destination: number): Route | undefined {
    const entry = this.table.get(destination);
    if (!entry?.isUp || entry.expiresAt < this.now) return undefined;
    return { destination, nextHop: entry.nextHop, cost: entry.hopCount };
  }

  protected destinations(): Iterable<number> {
    return this.table.keys();
  }

  /** TCP's sizes already include the IP header. */
  protected override originate(packet: Packet, destination: number): IpPacket {
    const size = packet.kind === 'tcp' || packet.kind === 'ack' ? 0 : IP_HEADER_BYTES;
    return { packet, destination, ttl: NET_DIAMETER, size };
  }

  protected resolve(ipPacket: IpPacket): void {
    const { packet, destination } = ipPacket;
    const isOwn = packet.source === this.address;
    if (isOwn && packet.hops > 0) return this.discard(ipPacket, 'LOOP');
    const entry = this.entryFor(destination);
    if (entry.isUp) return this.forwardAlong(entry, ipPacket);
    if (isOwn || entry.isInRepair) return this.bufferAndDiscover(ipPacket, entry);
    this.sendError([entry], 0);
    this.discard(ipPacket, 'NRTE');
  }

  protected receiveControl(ipPacket: IpPacket, from: number): void {
    const { body } = ipPacket.packet;
    if (body instanceof RouteRequest) this.receiveRequest(body, ipPacket.ttl, from);
    else if (body instanceof RouteReply) this.receiveReply(body, ipPacket, from);
    else if (body instanceof RouteError) this.receiveError(body, from);
  }

  protected onLinkFailure(ipPacket: IpPacket, neighbour: number, failure: DropReason): void {
    if (ipPacket.packet.id < 0) return this.discard(ipPacket, 'CBK', failure, neighbour);
    const entry = this.entryFor(ipPacket.destination);
    if (this.values.localRepair && (entry.isInRepair || ipPacket.packet.hops > entry.hopCount)) {
      if (entry.isUp && entry.nextHop === neighbour) {
        entry.invalidate();
        entry.isInRepair = true;
      }
      return this.resolve(ipPacket);
    }
    for (const each of [ipPacket, ...this.takeQueuedFor(neighbour)]) this.discard(each, 'CBK', failure, neighbour);
    const unreachable = [...this.table.keys()]
      .map((destination) => this.entryFor(destination))
      .filter(({ isUp, nextHop }) => isUp && nextHop === neighbour);
    for (const each of unreachable) each.invalidate();
    this.sendError(unreachable, this.jitter());
  }

  /** Routes expire here, when they are looked at. */
  private entryFor(destination: number): RoutingTableEntry {
    let entry = this.table.get(destination);
    if (!entry) this.table.set(destination, (entry = new RoutingTableEntry(destination)));
    else if (entry.isUp && entry.expiresAt < this.now) entry.invalidate();
    return entry;
  }

  private forwardAlong(entry: RoutingTableEntry, ipPacket: IpPacket, delay = 0): void {
    entry.expiresAt = this.now + this.values.routeLife;
    this.sendTo(ipPacket, entry.nextHop, delay);
  }

  private sendBuffered(entry: RoutingTableEntry, gap: number): void {
    for (const [index, ipPacket] of this.buffer.dequeue(entry.destination).entries())
      this.forwardAlong(entry, ipPacket, index * gap);
  }

  private bufferAndDiscover(ipPacket: IpPacket, entry: RoutingTableEntry): void {
    this.buffer.enqueue(ipPacket, this.now);
    this.sendRequest(entry);
    if (!this.checkTimer.running) this.checkTimer.start(BUFFER_CHECK_INTERVAL);
  }

  private checkBuffer(): void {
    this.buffer.expire(this.now);
    for (const destination of this.buffer.destinations()) this.sendRequest(this.entryFor(destination));
    if (!this.buffer.isEmpty) this.checkTimer.start(BUFFER_CHECK_INTERVAL);
  }

  private sendRequest(entry: RoutingTableEntry): void {
    const { now, address } = this;
    if (entry.requestTimeoutAt > now) return;
    const { destination } = entry;
    const ttl = entry.expandRing(now);
    if (ttl === undefined) {
      entry.isInRepair = false;
      for (const ipPacket of this.buffer.dequeue(destination)) this.discard(ipPacket, 'NRTE');
      return;
    }
    this.sequence += 2;
    const discovery = {
      originator: address,
      originatorSequence: this.sequence,
      id: ++this.requestId,
      destination,
      startedAt: now,
    };
    this.broadcastControl(BYTES.request, new RouteRequest(discovery, 1, entry.sequence), ttl);
  }

  private receiveRequest({ discovery, hopCount, destinationSequence }: RouteRequest, ttl: number, from: number): void {
    const { now } = this;
    if (discovery.originator === this.address || !this.requestIds.add(discovery, now)) return;
    const reverse = this.entryFor(discovery.originator);
    reverse.expiresAt = Math.max(reverse.expiresAt, now + REVERSE_ROUTE_LIFETIME);
    if (reverse.update(discovery.originatorSequence, hopCount, from)) {
      if (reverse.requestTimeoutAt > 0) reverse.endDiscovery();
      this.sendBuffered(reverse, 0);
    }
    if (!reverse.isUp) return;
    if (discovery.destination === this.address) {
      this.sequence = 2 * Math.floor(Math.max(this.sequence, destinationSequence) / 2) + 2;
      return this.sendReply(new RouteReply(discovery, 1, this.sequence, this.values.routeLife), reverse);
    }
    const known = this.table.has(discovery.destination) ? this.entryFor(discovery.destination) : undefined;
    if (known?.isUp && known.sequence >= destinationSequence) {
      known.hasPrecursors = reverse.hasPrecursors = true;
      const lifetime = known.expiresAt - now;
      return this.sendReply(new RouteReply(discovery, known.hopCount + 1, known.sequence, lifetime), reverse);
    }
    const request = new RouteRequest(discovery, hopCount + 1, Math.max(destinationSequence, known?.sequence ?? 0));
    if (ttl > 0) this.broadcastControl(BYTES.request, request, ttl, this.jitter());
    else this.discard(this.createControl(BROADCAST, BYTES.request, request, ttl), 'TTL');
  }

  private sendReply(reply: RouteReply, reverse: RoutingTableEntry): void {
    const ipPacket = this.createControl(reverse.destination, BYTES.reply, reply, NET_DIAMETER);
    // Without the MAC's retries, two motes that know the way would drown each other's reply every time.
    this.sendTo(ipPacket, reverse.nextHop, this.isAcknowledgedByMac(ipPacket, reverse.nextHop) ? 0 : this.jitter());
  }

  private receiveReply(reply: RouteReply, ipPacket: IpPacket, from: number): void {
    const { discovery, hopCount, destinationSequence, lifetime } = reply;
    const entry = this.entryFor(discovery.destination);
    if (!entry.update(destinationSequence, hopCount, from)) return;
    entry.expiresAt = this.now + lifetime;
    entry.endDiscovery();
    if (discovery.originator === this.address) entry.noteDiscoveryLatency(this.now - discovery.startedAt);
    this.sendBuffered(entry, ARP_DELAY);
    if (discovery.originator === this.address) return;
    const reverse = this.entryFor(discovery.originator);
    if (!reverse.isUp || ipPacket.ttl <= 0) return this.discard(ipPacket, reverse.isUp ? 'TTL' : 'NRTE');
    entry.hasPrecursors = true;
    const next = new RouteReply(discovery, hopCount + 1, destinationSequence, lifetime);
    const { ttl, packet } = ipPacket;
    this.forwardAlong(reverse, this.createControl(discovery.originator, BYTES.reply, next, ttl, packet.source));
  }

  private receiveError({ unreachable }: RouteError, from: number): void {
    const toPassOn: RoutingTableEntry[] = [];
    for (const { destination, sequence } of unreachable) {
      const entry = this.table.get(destination);
      if (!entry?.isUp || entry.nextHop !== from || entry.sequence > sequence) continue;
      entry.invalidate(sequence);
      if (entry.hasPrecursors) toPassOn.push(entry);
      entry.hasPrecursors = false;
    }
    if (toPassOn.length > 0) this.sendError(toPassOn, this.jitter());
  }

  private sendError(entries: readonly RoutingTableEntry[], delay: number): void {
    const unreachable = entries.map(({ destination, sequence }): UnreachableDestination => ({ destination, sequence }));
    for (const part of this.split(unreachable, BYTES.error, BYTES.errorEntry))
      this.broadcastControl(BYTES.error + BYTES.errorEntry * part.length, new RouteError(part), 1, delay);
  }
}

export const aodvRouting = defineVariant({
  name: 'aodv',
  label: 'AODV (ad hoc)',
  help: 'Floods a request when a route is needed, and again when it breaks. Each mote remembers the next hop.',
  params,
  create: (values, { owner }): RoutingProtocol => ({ createRouter: (mote) => new AodvRouter(mote, owner, values) }),
});
