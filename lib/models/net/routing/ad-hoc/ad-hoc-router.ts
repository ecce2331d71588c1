import type { Owner } from '../../../../kernel/errors';
import type { Random } from '../../../../kernel/random';
import type { DropReason } from '../../../../observe/drop-reasons';
import type { Connection, RoutingDrop } from '../../../../observe/trace';
import { NO_HEADERS, routingFields } from '../../../core/headers';
import type { Arrival, Hop, NetworkInterface, Outcome, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { ANY_SINK, BROADCAST, type Packet } from '../../../core/packet';
import { distance } from '../../../core/position';
import { BaseRouter } from '../base-router';
import { Agenda } from './agenda';
import { LinkWatch } from './link-watch';
import { IP_HEADER_BYTES, isIpHeader, USUAL_TTL, type Parcel } from './parcel';
import { SendBuffer, type BufferLimits } from './send-buffer';

const ROUTING_PORTS: Connection = { sourcePort: 255, destinationPort: 255, flowId: 0 };
const MOST_JITTER = 0.01;
const SHOWN_FOR = 2;
const RECEIPT = { body: {}, size: IP_HEADER_BYTES + 12 };

const LEDGER_REASONS: Record<RoutingDrop, DropReason> = {
  NRTE: 'no-route',
  TOUT: 'no-route',
  CBK: 'no-ack',
  TTL: 'hop-limit',
  LOOP: 'hop-limit',
  IFQ: 'queue-full',
};

export interface AdHocTraits extends BufferLimits {
  /** The type of its control packets in traces. */
  readonly kind: string;
  /** Whether it acts on broken links, and so must look for them where the MAC does not tell. */
  readonly watchesLinks: boolean;
  /** The reason that its traces give for every drop from the send buffer, if they give only one. */
  readonly bufferDrop?: RoutingDrop;
  /** The interfaces that it runs over, if not all. */
  readonly interfaces?: readonly NetworkInterface[];
}

/** What AODV, DSDV and DSR share: the IP header, the send buffer, jitter, link failures and the choice of a sink. */
export abstract class AdHocRouter extends BaseRouter {
  override readonly isAdHoc = true;
  readonly interfaces: readonly NetworkInterface[];

  protected readonly address: number;
  protected readonly buffer: SendBuffer;
  protected readonly random: Random;
  private readonly delayed: Agenda<readonly [Parcel, number]>;
  private readonly watch = new LinkWatch();
  /** Where each neighbour was last heard, on a mote with several interfaces. */
  private readonly heardOn = new Map<number, NetworkInterface>();
  /** The latest hop of data for each destination. */
  private readonly lastHops = new Map<number, { readonly to: number; readonly time: number }>();
  private leastRoom: number | undefined;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly traits: AdHocTraits,
  ) {
    super(mote, owner, IP_HEADER_BYTES);
    this.address = mote.address;
    this.interfaces = traits.interfaces ?? mote.interfaces;
    this.random = mote.random('routing');
    this.buffer = new SendBuffer(traits, (parcel, reason) =>
      this.discard(parcel, traits.bufferDrop ?? reason, LEDGER_REASONS[reason]),
    );
    this.delayed = new Agenda(mote, owner, ([parcel, to]) => this.pass(parcel, to));
  }

  get routeToSink(): Route | undefined {
    const route = this.mote.isSink ? undefined : this.bestRouteToSink();
    return route && { ...route, destination: ANY_SINK };
  }

  override routes(): Route[] {
    return [...super.routes(), ...[...this.destinations()].flatMap((target) => this.routeTo(target) ?? [])];
  }

  /** Also the routes in use. */
  override shownHops(): number[] {
    const inUse = [...this.lastHops.values()].filter(({ time }) => this.now - time < SHOWN_FOR).map(({ to }) => to);
    return [...new Set([...super.shownHops(), ...inUse])];
  }

  override stop(state: 'asleep' | 'dead'): void {
    for (const [{ packet }] of this.delayed.drain()) this.mote.drop(packet, state);
    if (state !== 'dead') return;
    for (const { packet } of this.buffer.drain()) this.mote.drop(packet, state);
    this.forgetRoutes();
  }

  override receive(arrival: Arrival): void {
    const { packet, from, via } = arrival;
    const header = routingFields(arrival.headers);
    if (!isIpHeader(header)) return packet.id < 0 ? undefined : super.receive(arrival);
    this.recordArrival(arrival, header.size, header.ttl);
    if (this.interfaces.length > 1) this.heardOn.set(from, via);
    this.watch.hear(from, this.now);
    if (header.wantsReceipt) this.pass(this.control(from, RECEIPT.size, RECEIPT.body, 1), from);
    const parcel = { packet, target: header.target, ttl: header.ttl - 1, size: header.size, path: header.path };
    if (packet.id < 0 && packet.kind === this.traits.kind) this.hear(parcel, from);
    else this.accept(parcel, from);
  }

  override conclude({ hop, failure }: Outcome): void {
    if (!failure) return;
    const parcel = parcelOf(hop);
    if (!parcel || hop.to === BROADCAST) this.mote.drop(hop.packet, failure);
    // A crowded channel says nothing about the neighbour.
    else if (failure === 'channel-busy') this.discard(parcel, 'CBK', failure, hop.to);
    else this.onBreak(parcel, hop.to, failure);
  }

  /** At death. Sequence numbers stay, or neighbours would take a restarted mote's news for old. */
  protected forgetRoutes(): void {}

  /** A usable route. It must not change the run. */
  protected abstract routeTo(target: number): Route | undefined;
  /** The motes to which it may have a route. */
  protected abstract destinations(): Iterable<number>;
  /** One of the protocol's own packets. */
  protected abstract hear(parcel: Parcel, from: number): void;
  /** Sends on, holds or drops a data packet. */
  protected abstract resolve(parcel: Parcel): void;
  /** The packet did not reach this neighbour, and is the router's again. */
  protected abstract onBreak(parcel: Parcel, neighbour: number, failure: DropReason): void;

  protected get now(): number {
    return this.mote.kernel.now;
  }

  /** The largest control packet that every interface can carry. */
  protected get room(): number {
    if (this.leastRoom === undefined) {
      const { packet } = this.control(this.address, 0, RECEIPT.body, 1);
      const hop = { packet, to: this.address, headers: NO_HEADERS };
      this.leastRoom = Math.min(...this.interfaces.map((via) => via.roomFor?.({ ...hop, via }) ?? Infinity));
    }
    return this.leastRoom;
  }

  protected route(packet: Packet): void {
    const target = packet.destination === ANY_SINK ? this.chooseSink() : packet.destination;
    if (target === undefined) this.mote.drop(packet, 'no-route');
    else this.resolve(this.originate(packet, target));
  }

  protected originate(packet: Packet, target: number): Parcel {
    return { packet, target, ttl: USUAL_TTL, size: IP_HEADER_BYTES, path: undefined };
  }

  /** A data packet from a neighbour. */
  protected accept(parcel: Parcel, _from: number): void {
    const { packet } = parcel;
    const isHere = this.mote.isDestinationOf(packet);
    // Another protocol's own packet, on the same channel.
    if (packet.id < 0 && (isHere || parcel.target === BROADCAST)) return;
    if (isHere) this.delivered.next(packet);
    else if (parcel.ttl <= 0) this.discard(parcel, 'TTL');
    else this.resolve(parcel);
  }

  protected control(target: number, size: number, body: object, ttl: number, source = this.address): Parcel {
    const content = { kind: this.traits.kind, destination: target, size, body, connection: ROUTING_PORTS };
    return { packet: this.mote.network.ledger.control(source, content), target, ttl, size: 0, path: undefined };
  }

  /** Cuts a list into as many control packets as the frames need. */
  protected split<T>(entries: readonly T[], fixedBytes: number, entryBytes: number): (readonly T[])[] {
    const each = Math.max(1, Math.min(entries.length, Math.floor((this.room - fixedBytes) / entryBytes)));
    return Array.from({ length: Math.ceil(entries.length / each) }, (_, n) => entries.slice(n * each, (n + 1) * each));
  }

  /** Keeps neighbours that heard the same packet from answering at the same instant. */
  protected jitter(): number {
    return this.random.uniform(0, MOST_JITTER);
  }

  /** Whether the MAC would send this again after a collision. */
  protected isConfirmed(parcel: Parcel, to: number): boolean {
    const via = this.heardOn.get(to) ?? this.interfaces[0]!;
    return via.confirms?.(hopOf(parcel, to, via, false)) !== false;
  }

  /** Hands a packet to a neighbour, or to all. */
  protected pass(parcel: Parcel, to: number, delay = 0): void {
    if (delay > 0) return this.delayed.add([parcel, to], delay);
    if (to === BROADCAST) {
      for (const via of this.interfaces) this.transmit(hopOf(parcel, to, via, false), parcel.ttl);
      return;
    }
    if (parcel.packet.id >= 0) this.lastHops.set(parcel.target, { to, time: this.now });
    const via = this.heardOn.get(to) ?? this.interfaces[0]!;
    const hop = hopOf(parcel, to, via, false);
    const isWatched = this.traits.watchesLinks && parcel.packet.id >= 0 && via.confirms?.(hop) === false;
    const link = isWatched ? this.watch.check(to, this.now) : 'trusted';
    if (link === 'broken') this.onBreak(parcel, to, 'no-ack');
    else this.transmit(link === 'ask' ? hopOf(parcel, to, via, true) : hop, parcel.ttl);
  }

  /** Takes back what is queued for a neighbour that is gone. */
  protected withdraw(neighbour: number): Parcel[] {
    const hops = this.interfaces.flatMap((via) => via.takeBack?.(neighbour) ?? []);
    for (const hop of hops) if (!isIpHeader(routingFields(hop.headers))) this.mote.drop(hop.packet, 'no-ack');
    return hops.flatMap((hop) => parcelOf(hop) ?? []);
  }

  protected discard(parcel: Parcel, reason: RoutingDrop, counted = LEDGER_REASONS[reason], nextHop?: number): void {
    const { packet, size, ttl } = parcel;
    if (this.events.observed) this.record({ type: 'drop', packet, nextHop, headerSize: size, ttl, reason });
    this.mote.drop(packet, counted);
  }

  private bestRouteToSink(): Route | undefined {
    const routes = this.mote.network.sinks.flatMap(({ address }) => this.routeTo(address) ?? []);
    return routes.toSorted((a, b) => a.cost! - b.cost!)[0];
  }

  /** The sink fewest hops away; with no route to any, the nearest that is awake. */
  protected chooseSink(): number | undefined {
    const { position, network } = this.mote;
    if (network.sinks.length <= 1) return network.sinks[0]?.address;
    const nearer = (a: Mote, b: Mote): number =>
      Number(b.state === 'awake') - Number(a.state === 'awake') ||
      distance(position, a.position) - distance(position, b.position);
    return this.bestRouteToSink()?.destination ?? network.sinks.toSorted(nearer)[0]!.address;
  }
}

function hopOf({ packet, target, ttl, size, path }: Parcel, to: number, via: Hop['via'], wantsReceipt: boolean): Hop {
  return { packet, to, via, headers: [{ size, fields: { target, ttl, size, path, wantsReceipt } }] };
}

function parcelOf({ packet, headers }: Hop): Parcel | undefined {
  const header = routingFields(headers);
  if (!isIpHeader(header)) return undefined;
  return { packet, target: header.target, ttl: header.ttl, size: header.size, path: header.path };
}
