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
import { IP_HEADER_BYTES, isIpHeader, USUAL_TTL, type Parcel } from '../ad-hoc/parcel';
import { SeenRequests } from '../ad-hoc/seen-requests';
import { bufferParams } from '../ad-hoc/send-buffer';
import type { RoutingProtocol } from '../base-router';
import { RecentSet } from '../recent-set';
import { BrokenLink, controlBytes, dataHeaderBytes, PathReply, PathRequest } from './messages';
import { PathCache, type Path } from './path-cache';
import { Searches } from './searches';

const LONGEST_PATH = 16;
const MOST_SALVAGES = 15;
const CHECK_EVERY = 0.03;
/** Between buffered packets, so that the first can resolve the neighbour's address. */
const RELEASE_GAP = 0.03;
const REQUEST_MEMORY = 30;
const ERROR_MEMORY = 1;
const OVERHEARD_PACKETS = 64;
const SHORTCUT_HOLD_DOWN = 1;
/** This many packets carry a new path in full, and then one every so many seconds. */
const FLOW_SETUP_PACKETS = 3;
const FLOW_REFRESH = 5;
/** Frames smaller than this are spared the dead weight of ns-2's requests. */
const ROOMY_FRAME_BYTES = 1500;

const params = {
  overhear: param.flag({
    label: 'Overhear',
    help: 'Motes learn paths, breaks and short cuts from packets meant for others.',
    default: true,
  }),
  ...bufferParams,
};

const hasLoop = (path: Path): boolean => new Set(path).size < path.length;

/** In either direction. */
function crosses(path: Path, { from, to }: BrokenLink): boolean {
  const index = path.indexOf(from);
  return index >= 0 && (path[index + 1] === to || path[index - 1] === to);
}

/** Dynamic Source Routing, with the options that ns-2 has on. */
class DsrRouter extends AdHocRouter {
  private cache = new PathCache();
  private searches = new Searches();
  private readonly seen = new SeenRequests(REQUEST_MEMORY);
  private readonly shortened = new SeenRequests(SHORTCUT_HOLD_DOWN);
  private readonly overheard = new RecentSet(OVERHEARD_PACKETS);
  private readonly flows = new Map<number, { readonly path: Path; packets: number; refreshAt: number }>();
  private readonly checkTimer: Timer;
  private lastError: { readonly link: BrokenLink; readonly until: number } | undefined;
  private requests = 0;

  constructor(mote: Mote, owner: Owner, values: Values<typeof params>) {
    super(mote, owner, { ...values, kind: 'DSR', bufferDrop: 'TOUT', watchesLinks: true });
    this.checkTimer = mote.timer(owner, () => this.checkBuffer());
    for (const via of values.overhear ? this.interfaces : [])
      connect(mote.kernel, via.overheard, owner, (arrival) => this.overhear(arrival));
  }

  override start(): void {
    this.checkBuffer();
  }

  protected override forgetRoutes(): void {
    this.cache = new PathCache();
    this.searches = new Searches();
    this.flows.clear();
  }

  protected routeTo(target: number): Route | undefined {
    const path = this.cache.find(target);
    return path && { destination: target, nextHop: path[1]!, cost: path.length - 1 };
  }

  protected destinations(): Iterable<number> {
    return this.cache.destinations();
  }

  protected resolve(parcel: Parcel): void {
    if (parcel.path) this.relay(parcel);
    else this.dispatch(parcel);
  }

  protected hear(parcel: Parcel): void {
    const { body, size } = parcel.packet;
    if (body instanceof PathRequest) return this.hearRequest(body, size);
    if (body instanceof BrokenLink) this.cache.cut(body.from, body.to);
    if (parcel.target !== this.address) {
      if (body instanceof PathReply) this.learn(body.path, undefined);
      if (parcel.path) this.relay(parcel);
    } else if (body instanceof BrokenLink) this.lastError = { link: body, until: this.now + ERROR_MEMORY };
    else if (body instanceof PathReply) {
      this.cache.add(body.path, true);
      this.searches.end(body.path.at(-1)!);
      for (const target of this.buffer.targets()) this.release(target);
    }
  }

  protected onBreak(parcel: Parcel, neighbour: number, failure: DropReason): void {
    const link = new BrokenLink(this.address, neighbour);
    this.cache.cut(link.from, link.to);
    const told = new Set([this.address]);
    for (const each of [parcel, ...this.withdraw(neighbour)]) {
      const motes = each.path?.motes ?? [this.address];
      if (!told.has(motes[0]!) && !(each.packet.body instanceof BrokenLink)) this.sendBack(link, motes, 0);
      told.add(motes[0]!);
      this.salvage(each, link, failure);
    }
  }

  private salvage(parcel: Parcel, link: BrokenLink, failure: DropReason): void {
    const { packet, target, ttl, path } = parcel;
    const { body } = packet;
    if (packet.id >= 0 && packet.source === this.address) this.dispatch({ packet, target, ttl, size: IP_HEADER_BYTES });
    else if (!path || path.salvages >= MOST_SALVAGES) this.discard(parcel, 'NRTE', failure);
    else if (body instanceof PathReply && crosses(body.path, link)) this.discard(parcel, 'CBK', failure, link.to);
    else this.dispatch(parcel);
  }

  /** Sends a packet along a path from the cache, or holds it and searches. */
  private dispatch(parcel: Parcel): void {
    const path = this.cache.find(parcel.target);
    if (path) return this.launch(parcel, path, 0);
    this.buffer.add(parcel, this.now);
    this.search(parcel.target);
    this.awaitCheck();
  }

  /** A packet that already has a path is being salvaged. */
  private launch({ packet, target, ttl, path: old }: Parcel, found: Path, delay: number): void {
    if (old) {
      const path = { motes: found, salvages: old.salvages + 1, isImplied: false };
      const size = packet.id < 0 ? 0 : dataHeaderBytes(found, false);
      return this.pass({ packet, target, ttl, size, path }, found[1]!, delay);
    }
    let flow = this.flows.get(target);
    if (flow?.path.length !== found.length || flow.path.some((mote, index) => mote !== found[index]))
      this.flows.set(target, (flow = { path: found, packets: 0, refreshAt: 0 }));
    this.cache.add(found, true);
    const isImplied = flow.packets++ >= FLOW_SETUP_PACKETS && this.now < flow.refreshAt;
    if (!isImplied) flow.refreshAt = this.now + FLOW_REFRESH;
    const size = isImplied ? IP_HEADER_BYTES : dataHeaderBytes(found, true);
    this.pass({ packet, target, ttl, size, path: { motes: flow.path, salvages: 0, isImplied } }, found[1]!, delay);
  }

  private relay(parcel: Parcel): void {
    const { motes, isImplied } = parcel.path!;
    if (!isImplied) this.learn(motes, undefined);
    this.pass(parcel, motes[motes.indexOf(this.address) + 1]!);
  }

  /** Keeps what lies ahead on a path: from this mote if it is on it, or else from the neighbour that was overheard. */
  private learn(path: Path, overheard: number | undefined): void {
    const own = path.indexOf(this.address);
    if (own >= 0) return this.cache.add(path.slice(own), false);
    const joint = overheard === undefined ? -1 : path.indexOf(overheard);
    if (joint >= 0 && path.length - joint < LONGEST_PATH) this.cache.add([this.address, ...path.slice(joint)], false);
  }

  private overhear({ packet: { body, id, source, serial }, headers, from }: Arrival): void {
    const header = routingFields(headers);
    if (!isIpHeader(header) || !header.path || header.path.isImplied) return;
    // As in ns-2, a mote listens in on a packet once, however many of its hops it hears.
    if (source === this.address || !this.overheard.add(serial)) return;
    const { motes } = header.path;
    if (body instanceof BrokenLink) this.cache.cut(body.from, body.to);
    if (body instanceof PathReply) this.learn(body.path, from);
    this.learn(motes, from);
    const [sender, own] = [motes.indexOf(from), motes.indexOf(this.address)];
    if (id < 0 || own <= sender + 1 || !this.shortened.add(motes, this.now)) return;
    const shorter = motes.toSpliced(sender + 1, own - sender - 1);
    this.cache.add(shorter.slice(0, sender + 2).toReversed(), true);
    this.sendBack(new PathReply(0, shorter), shorter, this.jitter());
  }

  private awaitCheck(): void {
    if (!this.buffer.isEmpty && !this.checkTimer.running)
      this.checkTimer.start(CHECK_EVERY * this.random.uniform(1, 2));
  }

  private checkBuffer(): void {
    this.buffer.expire(this.now);
    for (const target of this.buffer.targets()) if (!this.release(target)) this.search(target);
    this.awaitCheck();
  }

  private release(target: number): boolean {
    const path = this.cache.find(target);
    if (path) this.buffer.take(target).forEach((parcel, index) => this.launch(parcel, path, index * RELEASE_GAP));
    return path !== undefined;
  }

  private search(target: number): void {
    const whom = this.searches.next(target, this.now);
    if (!whom) return;
    const broken = this.lastError && this.lastError.until > this.now ? this.lastError.link : undefined;
    const floods = whom === 'everyone';
    if (floods) this.lastError = undefined;
    this.ask(new PathRequest({ id: ++this.requests, target, floods, broken }, [this.address]), IP_HEADER_BYTES, 0);
  }

  /** In ns-2 each mote adds its whole header to the request as it came. */
  private ask(request: PathRequest, sizeSoFar: number, delay: number): void {
    const size = (this.room >= ROOMY_FRAME_BYTES ? sizeSoFar : IP_HEADER_BYTES) + request.size;
    const parcel = this.control(request.search.target, size, request, USUAL_TTL, request.path[0]);
    if (size <= this.room) this.pass({ ...parcel, target: BROADCAST }, BROADCAST, delay);
  }

  private hearRequest({ search, path: before }: PathRequest, size: number): void {
    if (before.includes(this.address)) return;
    if (search.broken) this.cache.cut(search.broken.from, search.broken.to);
    if (search.target !== this.address && !this.seen.add(search, this.now)) return;
    const path = [...before, this.address];
    const rest = search.target === this.address ? [this.address] : this.cache.find(search.target);
    const whole = rest && [...before, ...rest];
    if (whole && whole.length <= LONGEST_PATH && !hasLoop(whole)) {
      this.cache.add(path.toReversed(), true);
      this.sendBack(new PathReply(search.id, whole), path, this.jitter());
    } else if (search.floods && path.length < LONGEST_PATH)
      this.ask(new PathRequest(search, path), size, this.jitter());
  }

  /** To the first mote of a path that this one is on. */
  private sendBack(body: PathReply | BrokenLink, path: Path, delay: number): void {
    const motes = path.slice(0, path.indexOf(this.address) + 1).toReversed();
    const parcel = this.control(path[0]!, controlBytes(body, motes), body, USUAL_TTL);
    if (parcel.packet.size <= this.room)
      this.pass({ ...parcel, path: { motes, salvages: 0, isImplied: false } }, motes[1]!, delay);
  }
}

export const dsrRouting = defineVariant({
  name: 'dsr',
  label: 'DSR (ad hoc)',
  help: 'Floods a request when a path is needed. The source writes the whole path into the packet.',
  params,
  create: (values, { owner }): RoutingProtocol => ({ createRouter: (mote) => new DsrRouter(mote, owner, values) }),
});
