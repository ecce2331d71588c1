import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import { connect } from '../../../../kernel/ports';
import type { DropReason } from '../../../../observe/drop-reasons';
import { defineVariant } from '../../../../scenario/element';
import { param, type Values } from '../../../../scenario/params';
import { routingFields } from '../../../core/headers';
import type { Arrival, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { BROADCAST } from '../../../core/packet';
import { AdHocRouter } from '../ad-hoc/ad-hoc-router';
import { IP_HEADER_BYTES, isIpHeader, DEFAULT_TTL, type IpPacket } from '../ad-hoc/ip-packet';
import { RequestIdCache } from '../ad-hoc/request-id-cache';
import { bufferParams } from '../ad-hoc/send-buffer';
import type { RoutingProtocol } from '../base-router';
import { DuplicateCache } from '../duplicate-cache';
import { DsrRouteError, controlBytes, dataHeaderBytes, DsrRouteReply, DsrRouteRequest } from './messages';
import { RouteCache, type Path } from './route-cache';
import { RouteRequestTable } from './route-request-table';

const MAX_ROUTE_LENGTH = 16;
const MAX_SALVAGE_COUNT = 15;
const BUFFER_CHECK_INTERVAL = 0.03;
/** Seconds between buffered packets, so that ARP can resolve the neighbour's address for the first. */
const ARP_DELAY = 0.03;
const REQUEST_ID_LIFETIME = 30;
const ERROR_HOLD_TIME = 1;
const OVERHEARD_PACKETS = 64;
const GRATUITOUS_REPLY_HOLDOFF = 1;
/** This many packets carry a new path in full, and then one every so many seconds. */
const FLOW_SETUP_PACKETS = 3;
const FLOW_REFRESH_INTERVAL = 5;
/** Route requests grow as in ns-2 only where frames are at least this large. */
const ETHERNET_MTU = 1500;

const params = {
  overhear: param.flag({
    label: 'Overhear',
    help: 'Motes learn paths, breaks and short cuts from packets meant for others.',
    default: true,
  }),
  ...bufferParams,
};

const hasLoop = (path: Path): boolean => new Set(path).size < path.length;

/** Whether the path uses the link, in either direction. */
function crosses(path: Path, { from, to }: DsrRouteError): boolean {
  const index = path.indexOf(from);
  return index >= 0 && (path[index + 1] === to || path[index - 1] === to);
}

/** Dynamic Source Routing, with the options that ns-2 has on. */
class DsrRouter extends AdHocRouter {
  private cache = new RouteCache();
  private requestTable = new RouteRequestTable();
  private readonly requestIds = new RequestIdCache(REQUEST_ID_LIFETIME);
  private readonly gratuitousReplies = new RequestIdCache(GRATUITOUS_REPLY_HOLDOFF);
  private readonly overheard = new DuplicateCache(OVERHEARD_PACKETS);
  private readonly flows = new Map<number, { readonly path: Path; packets: number; refreshAt: number }>();
  private readonly checkTimer: Timer;
  private lastError: { readonly link: DsrRouteError; readonly until: number } | undefined;
  private requestId = 0;

  constructor(mote: Mote, owner: Owner, values: Values<typeof params>) {
    super(mote, owner, { ...values, kind: 'DSR', bufferDrop: 'TOUT', monitorsLinks: true });
    this.checkTimer = mote.timer(owner, () => this.checkBuffer());
    for (const via of values.overhear ? this.interfaces : [])
      connect(mote.kernel, via.overheard, owner, (arrival) => this.overhear(arrival));
  }

  override start(): void {
    this.checkBuffer();
  }

  protected override forgetRoutes(): void {
    this.cache = new RouteCache();
    this.requestTable = new RouteRequestTable();
    this.flows.clear();
  }

  protected routeTo(destination: number): Route | undefined {
    const path = this.cache.find(destination);
    return path && { destination, nextHop: path[1]!, cost: path.length - 1 };
  }

  protected destinations(): Iterable<number> {
    return this.cache.destinations();
  }

  protected resolve(ipPacket: IpPacket): void {
    if (ipPacket.path) this.forwardAlongPath(ipPacket);
    else this.sendOrDiscover(ipPacket);
  }

  protected receiveControl(ipPacket: IpPacket): void {
    const { body, size } = ipPacket.packet;
    if (body instanceof DsrRouteRequest) return this.receiveRequest(body, size);
    if (body instanceof DsrRouteError) this.cache.removeLink(body.from, body.to);
    if (ipPacket.destination !== this.address) {
      if (body instanceof DsrRouteReply) this.cachePath(body.path, undefined);
      if (ipPacket.path) this.forwardAlongPath(ipPacket);
    } else if (body instanceof DsrRouteError) this.lastError = { link: body, until: this.now + ERROR_HOLD_TIME };
    else if (body instanceof DsrRouteReply) {
      this.cache.add(body.path, true);
      this.requestTable.end(body.path.at(-1)!);
      for (const destination of this.buffer.destinations()) this.sendBuffered(destination);
    }
  }

  protected onLinkFailure(ipPacket: IpPacket, neighbour: number, failure: DropReason): void {
    const link = new DsrRouteError(this.address, neighbour);
    this.cache.removeLink(link.from, link.to);
    const notified = new Set([this.address]);
    for (const each of [ipPacket, ...this.takeQueuedFor(neighbour)]) {
      const motes = each.path?.motes ?? [this.address];
      if (!notified.has(motes[0]!) && !(each.packet.body instanceof DsrRouteError)) this.sendToSource(link, motes, 0);
      notified.add(motes[0]!);
      this.salvage(each, link, failure);
    }
  }

  private salvage(ipPacket: IpPacket, link: DsrRouteError, failure: DropReason): void {
    const { packet, destination, ttl, path } = ipPacket;
    const { body } = packet;
    if (packet.id >= 0 && packet.source === this.address)
      this.sendOrDiscover({ packet, destination, ttl, size: IP_HEADER_BYTES });
    else if (!path || path.salvageCount >= MAX_SALVAGE_COUNT) this.discard(ipPacket, 'NRTE', failure);
    else if (body instanceof DsrRouteReply && crosses(body.path, link)) this.discard(ipPacket, 'CBK', failure, link.to);
    else this.sendOrDiscover(ipPacket);
  }

  /** Sends a packet along a path from the cache, or holds it and searches. */
  private sendOrDiscover(ipPacket: IpPacket): void {
    const path = this.cache.find(ipPacket.destination);
    if (path) return this.sendAlong(ipPacket, path, 0);
    this.buffer.enqueue(ipPacket, this.now);
    this.sendRequest(ipPacket.destination);
    this.scheduleBufferCheck();
  }

  /** A packet that already has a path is being salvaged. */
  private sendAlong({ packet, destination, ttl, path: old }: IpPacket, found: Path, delay: number): void {
    if (old) {
      const path = { motes: found, salvageCount: old.salvageCount + 1, isImplicit: false };
      const size = packet.id < 0 ? 0 : dataHeaderBytes(found, false);
      return this.sendTo({ packet, destination, ttl, size, path }, found[1]!, delay);
    }
    let flow = this.flows.get(destination);
    if (flow?.path.length !== found.length || flow.path.some((mote, index) => mote !== found[index]))
      this.flows.set(destination, (flow = { path: found, packets: 0, refreshAt: 0 }));
    this.cache.add(found, true);
    const isImplicit = flow.packets++ >= FLOW_SETUP_PACKETS && this.now < flow.refreshAt;
    if (!isImplicit) flow.refreshAt = this.now + FLOW_REFRESH_INTERVAL;
    const size = isImplicit ? IP_HEADER_BYTES : dataHeaderBytes(found, true);
    const path = { motes: flow.path, salvageCount: 0, isImplicit };
    this.sendTo({ packet, destination, ttl, size, path }, found[1]!, delay);
  }

  private forwardAlongPath(ipPacket: IpPacket): void {
    const { motes, isImplicit } = ipPacket.path!;
    if (!isImplicit) this.cachePath(motes, undefined);
    this.sendTo(ipPacket, motes[motes.indexOf(this.address) + 1]!);
  }

  /** Caches the rest of a path: from this mote if it is on it, or else from the neighbour that was overheard. */
  private cachePath(path: Path, overheard: number | undefined): void {
    const own = path.indexOf(this.address);
    if (own >= 0) return this.cache.add(path.slice(own), false);
    const junction = overheard === undefined ? -1 : path.indexOf(overheard);
    if (junction >= 0 && path.length - junction < MAX_ROUTE_LENGTH)
      this.cache.add([this.address, ...path.slice(junction)], false);
  }

  private overhear({ packet: { body, id, source, serial }, headers, from }: Arrival): void {
    const header = routingFields(headers);
    if (!isIpHeader(header) || !header.path || header.path.isImplicit) return;
    // As in ns-2, a mote listens in on a packet once, however many of its hops it hears.
    if (source === this.address || !this.overheard.add(serial)) return;
    const { motes } = header.path;
    if (body instanceof DsrRouteError) this.cache.removeLink(body.from, body.to);
    if (body instanceof DsrRouteReply) this.cachePath(body.path, from);
    this.cachePath(motes, from);
    const [sender, own] = [motes.indexOf(from), motes.indexOf(this.address)];
    if (id < 0 || own <= sender + 1 || !this.gratuitousReplies.add(motes, this.now)) return;
    const shorter = motes.toSpliced(sender + 1, own - sender - 1);
    this.cache.add(shorter.slice(0, sender + 2).toReversed(), true);
    this.sendToSource(new DsrRouteReply(0, shorter), shorter, this.jitter());
  }

  private scheduleBufferCheck(): void {
    if (!this.buffer.isEmpty && !this.checkTimer.running)
      this.checkTimer.start(BUFFER_CHECK_INTERVAL * this.random.uniform(1, 2));
  }

  private checkBuffer(): void {
    this.buffer.expire(this.now);
    for (const destination of this.buffer.destinations())
      if (!this.sendBuffered(destination)) this.sendRequest(destination);
    this.scheduleBufferCheck();
  }

  private sendBuffered(destination: number): boolean {
    const path = this.cache.find(destination);
    if (path)
      this.buffer.dequeue(destination).forEach((ipPacket, index) => this.sendAlong(ipPacket, path, index * ARP_DELAY));
    return path !== undefined;
  }

  private sendRequest(destination: number): void {
    const scope = this.requestTable.next(destination, this.now);
    if (!scope) return;
    const routeError = this.lastError && this.lastError.until > this.now ? this.lastError.link : undefined;
    const propagates = scope === 'everyone';
    if (propagates) this.lastError = undefined;
    const discovery = { id: ++this.requestId, target: destination, propagates, routeError };
    this.broadcastRequest(new DsrRouteRequest(discovery, [this.address]), IP_HEADER_BYTES, 0);
  }

  /** In ns-2 each mote adds its whole header to the request as it came. */
  private broadcastRequest(request: DsrRouteRequest, sizeSoFar: number, delay: number): void {
    const size = (this.mtu >= ETHERNET_MTU ? sizeSoFar : IP_HEADER_BYTES) + request.size;
    const ipPacket = this.createControl(request.discovery.target, size, request, DEFAULT_TTL, request.path[0]);
    if (size <= this.mtu) this.sendTo({ ...ipPacket, destination: BROADCAST }, BROADCAST, delay);
  }

  private receiveRequest({ discovery, path: before }: DsrRouteRequest, size: number): void {
    if (before.includes(this.address)) return;
    if (discovery.routeError) this.cache.removeLink(discovery.routeError.from, discovery.routeError.to);
    if (discovery.target !== this.address && !this.requestIds.add(discovery, this.now)) return;
    const path = [...before, this.address];
    const rest = discovery.target === this.address ? [this.address] : this.cache.find(discovery.target);
    const whole = rest && [...before, ...rest];
    if (whole && whole.length <= MAX_ROUTE_LENGTH && !hasLoop(whole)) {
      this.cache.add(path.toReversed(), true);
      this.sendToSource(new DsrRouteReply(discovery.id, whole), path, this.jitter());
    } else if (discovery.propagates && path.length < MAX_ROUTE_LENGTH)
      this.broadcastRequest(new DsrRouteRequest(discovery, path), size, this.jitter());
  }

  /** Sends a reply or an error back to the first mote of a path that this mote is on. */
  private sendToSource(body: DsrRouteReply | DsrRouteError, path: Path, delay: number): void {
    const motes = path.slice(0, path.indexOf(this.address) + 1).toReversed();
    const ipPacket = this.createControl(path[0]!, controlBytes(body, motes), body, DEFAULT_TTL);
    if (ipPacket.packet.size <= this.mtu)
      this.sendTo({ ...ipPacket, path: { motes, salvageCount: 0, isImplicit: false } }, motes[1]!, delay);
  }
}

export const dsrRouting = defineVariant({
  name: 'dsr',
  label: 'DSR (ad hoc)',
  help: 'Floods a request when a path is needed. The source writes the whole path into the packet.',
  params,
  create: (values, { owner }): RoutingProtocol => ({ createRouter: (mote) => new DsrRouter(mote, owner, values) }),
});
