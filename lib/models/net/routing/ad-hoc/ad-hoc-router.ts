import type { Owner } from '../../../../kernel/errors';
import type { Random } from '../../../../kernel/random';
import type { DropReason } from '../../../../observe/drop-reasons';
import type { Connection, RoutingDrop } from '../../../../observe/trace';
import { NO_HEADERS, routingFields } from '../../../core/headers';
import type { Arrival, Hop, NetworkInterface, Outcome, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { ANY_SINK, BROADCAST, type Packet } from '../../../core/packet';
import { nearestTo } from '../../../world/placement/nearest';
import { BaseRouter } from '../base-router';
import { JitterQueue } from './jitter-queue';
import { LinkMonitor } from './link-monitor';
import { IP_HEADER_BYTES, isIpHeader, DEFAULT_TTL, type IpPacket } from './ip-packet';
import { SendBuffer, type BufferLimits } from './send-buffer';

const ROUTING_PORTS: Connection = { sourcePort: 255, destinationPort: 255, flowId: 0 };
const MAX_JITTER = 0.01;
const ROUTE_SHOWN_TIME = 2;
const NETWORK_ACK = { body: {}, size: IP_HEADER_BYTES + 12 };

const LEDGER_REASONS: Record<RoutingDrop, DropReason> = {
  NRTE: 'no-route',
  TOUT: 'no-route',
  CBK: 'no-ack',
  TTL: 'hop-limit',
  LOOP: 'hop-limit',
  IFQ: 'queue-full',
};

export interface AdHocOptions extends BufferLimits {
  /** The type of its control packets in traces. */
  readonly kind: string;
  /** Whether it acts on broken links, and so must look for them where the MAC does not tell. */
  readonly monitorsLinks: boolean;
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
  private readonly jitterQueue: JitterQueue<readonly [IpPacket, number]>;
  private readonly linkMonitor = new LinkMonitor();
  /** Where each neighbour was last heard, on a mote with several interfaces. */
  private readonly interfaceOf = new Map<number, NetworkInterface>();
  /** The latest hop of data for each destination. */
  private readonly lastHops = new Map<number, { readonly to: number; readonly time: number }>();
  private smallestMtu: number | undefined;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly options: AdHocOptions,
  ) {
    super(mote, owner, IP_HEADER_BYTES);
    this.address = mote.address;
    this.interfaces = options.interfaces ?? mote.interfaces;
    this.random = mote.random('routing');
    this.buffer = new SendBuffer(options, (ipPacket, reason) =>
      this.discard(ipPacket, options.bufferDrop ?? reason, LEDGER_REASONS[reason]),
    );
    this.jitterQueue = new JitterQueue(mote, owner, ([ipPacket, to]) => this.sendTo(ipPacket, to));
  }

  get routeToSink(): Route | undefined {
    const route = this.mote.isSink ? undefined : this.bestRouteToSink();
    return route && { ...route, destination: ANY_SINK };
  }

  override routes(): Route[] {
    return [...super.routes(), ...[...this.destinations()].flatMap((destination) => this.routeTo(destination) ?? [])];
  }

  /** Adds the next hops that data has recently taken. */
  override shownHops(): number[] {
    const inUse = [...this.lastHops.values()]
      .filter(({ time }) => this.now - time < ROUTE_SHOWN_TIME)
      .map(({ to }) => to);
    return [...new Set([...super.shownHops(), ...inUse])];
  }

  override stop(state: 'asleep' | 'dead'): void {
    for (const [{ packet }] of this.jitterQueue.drain()) this.mote.drop(packet, state);
    if (state !== 'dead') return;
    for (const { packet } of this.buffer.drain()) this.mote.drop(packet, state);
    this.forgetRoutes();
  }

  override receive(arrival: Arrival): void {
    const { packet, from, via } = arrival;
    const header = routingFields(arrival.headers);
    if (!isIpHeader(header)) return packet.id < 0 ? undefined : super.receive(arrival);
    this.recordArrival(arrival, header.size, header.ttl);
    if (this.interfaces.length > 1) this.interfaceOf.set(from, via);
    this.linkMonitor.noteHeard(from, this.now);
    if (header.requestsAck) this.sendTo(this.createControl(from, NETWORK_ACK.size, NETWORK_ACK.body, 1), from);
    const { destination, ttl, size, path } = header;
    const ipPacket = { packet, destination, ttl: ttl - 1, size, path };
    if (packet.id < 0 && packet.kind === this.options.kind) this.receiveControl(ipPacket, from);
    else this.receiveData(ipPacket, from);
  }

  override conclude({ hop, failure }: Outcome): void {
    if (!failure) return;
    const ipPacket = ipPacketOf(hop);
    if (!ipPacket || hop.to === BROADCAST) this.mote.drop(hop.packet, failure);
    // A crowded channel says nothing about the neighbour.
    else if (failure === 'channel-busy') this.discard(ipPacket, 'CBK', failure, hop.to);
    else this.onLinkFailure(ipPacket, hop.to, failure);
  }

  /**
   * Called when the mote dies. Sequence numbers stay, or neighbours would reject a restarted mote's routes as stale.
   */
  protected forgetRoutes(): void {}

  /** Returns a valid route, if there is one. It must not change the router's state. */
  protected abstract routeTo(destination: number): Route | undefined;
  /** The motes to which it may have a route. */
  protected abstract destinations(): Iterable<number>;
  /** Handles one of the protocol's own packets. */
  protected abstract receiveControl(ipPacket: IpPacket, from: number): void;
  /** Sends on, holds or drops a data packet. */
  protected abstract resolve(ipPacket: IpPacket): void;
  /** Handles a packet that the link to this neighbour failed to carry. */
  protected abstract onLinkFailure(ipPacket: IpPacket, neighbour: number, failure: DropReason): void;

  protected get now(): number {
    return this.mote.kernel.now;
  }

  /** The largest control packet that every interface can carry. */
  protected get mtu(): number {
    if (this.smallestMtu === undefined) {
      const { packet } = this.createControl(this.address, 0, NETWORK_ACK.body, 1);
      const hop = { packet, to: this.address, headers: NO_HEADERS };
      this.smallestMtu = Math.min(...this.interfaces.map((via) => via.roomFor?.({ ...hop, via }) ?? Infinity));
    }
    return this.smallestMtu;
  }

  protected route(packet: Packet): void {
    const destination = packet.destination === ANY_SINK ? this.chooseSink() : packet.destination;
    if (destination === undefined) this.mote.drop(packet, 'no-route');
    else this.resolve(this.originate(packet, destination));
  }

  protected originate(packet: Packet, destination: number): IpPacket {
    return { packet, destination, ttl: DEFAULT_TTL, size: IP_HEADER_BYTES };
  }

  /** Handles a data packet from a neighbour. */
  protected receiveData(ipPacket: IpPacket, _from: number): void {
    const { packet } = ipPacket;
    const isHere = this.mote.isDestinationOf(packet);
    // It is a control packet of another protocol on the same channel.
    if (packet.id < 0 && (isHere || ipPacket.destination === BROADCAST)) return;
    if (isHere) this.delivered.next(packet);
    else if (ipPacket.ttl <= 0) this.discard(ipPacket, 'TTL');
    else this.resolve(ipPacket);
  }

  protected createControl(to: number, size: number, body: object, ttl: number, source = this.address): IpPacket {
    const content = { kind: this.options.kind, destination: to, size, body, connection: ROUTING_PORTS };
    return { packet: this.mote.network.ledger.control(source, content), destination: to, ttl, size: 0 };
  }

  protected broadcastControl(size: number, body: object, ttl: number, delay = 0): void {
    this.sendTo(this.createControl(BROADCAST, size, body, ttl), BROADCAST, delay);
  }

  /** Cuts a list into as many control packets as the frames need. */
  protected split<T>(entries: readonly T[], fixedBytes: number, entryBytes: number): (readonly T[])[] {
    const each = Math.max(1, Math.min(entries.length, Math.floor((this.mtu - fixedBytes) / entryBytes)));
    return Array.from({ length: Math.ceil(entries.length / each) }, (_, n) => entries.slice(n * each, (n + 1) * each));
  }

  /** Keeps neighbours that heard the same packet from answering at the same instant. */
  protected jitter(): number {
    return this.random.uniform(0, MAX_JITTER);
  }

  /** Whether the MAC would send this again after a collision. */
  protected isAcknowledgedByMac(ipPacket: IpPacket, to: number): boolean {
    const via = this.interfaceOf.get(to) ?? this.interfaces[0]!;
    return via.confirms?.(hopOf(ipPacket, to, via, false)) !== false;
  }

  /** Hands a packet to a neighbour, or to all. */
  protected sendTo(ipPacket: IpPacket, to: number, delay = 0): void {
    if (delay > 0) return this.jitterQueue.add([ipPacket, to], delay);
    if (to === BROADCAST) {
      for (const via of this.interfaces) this.transmit(hopOf(ipPacket, to, via, false), ipPacket.ttl);
      return;
    }
    if (ipPacket.packet.id >= 0) this.lastHops.set(ipPacket.destination, { to, time: this.now });
    const via = this.interfaceOf.get(to) ?? this.interfaces[0]!;
    const hop = hopOf(ipPacket, to, via, false);
    const isMonitored = this.options.monitorsLinks && ipPacket.packet.id >= 0 && via.confirms?.(hop) === false;
    const link = isMonitored ? this.linkMonitor.check(to, this.now) : 'trusted';
    if (link === 'broken') this.onLinkFailure(ipPacket, to, 'no-ack');
    else this.transmit(link === 'ask' ? hopOf(ipPacket, to, via, true) : hop, ipPacket.ttl);
  }

  /** Takes back what is queued for a neighbour that is gone. */
  protected takeQueuedFor(neighbour: number): IpPacket[] {
    const hops = this.interfaces.flatMap((via) => via.takeBack?.(neighbour) ?? []);
    for (const hop of hops) if (!isIpHeader(routingFields(hop.headers))) this.mote.drop(hop.packet, 'no-ack');
    return hops.flatMap((hop) => ipPacketOf(hop) ?? []);
  }

  protected discard(ipPacket: IpPacket, reason: RoutingDrop, counted = LEDGER_REASONS[reason], nextHop?: number): void {
    const { packet, size, ttl } = ipPacket;
    if (this.events.observed) this.record({ type: 'drop', packet, nextHop, headerSize: size, ttl, reason });
    this.mote.drop(packet, counted);
  }

  private bestRouteToSink(): Route | undefined {
    const routes = this.mote.network.sinks.flatMap(({ address }) => this.routeTo(address) ?? []);
    return routes.toSorted((a, b) => a.cost! - b.cost!)[0];
  }

  /** Chooses the sink that is fewest hops away or, with no route to any, the nearest that is awake. */
  protected chooseSink(): number | undefined {
    const { position, network } = this.mote;
    if (network.sinks.length <= 1) return network.sinks[0]?.address;
    const awake = network.sinks.filter(({ state }) => state === 'awake');
    return (
      this.bestRouteToSink()?.destination ?? nearestTo(position, awake.length > 0 ? awake : network.sinks)!.address
    );
  }
}

function hopOf(ipPacket: IpPacket, to: number, via: Hop['via'], requestsAck: boolean): Hop {
  const { packet, destination, ttl, size, path } = ipPacket;
  return { packet, to, via, headers: [{ size, fields: { destination, ttl, size, path, requestsAck } }] };
}

function ipPacketOf({ packet, headers }: Hop): IpPacket | undefined {
  const header = routingFields(headers);
  return isIpHeader(header) ? { ...header, packet } : undefined;
}
