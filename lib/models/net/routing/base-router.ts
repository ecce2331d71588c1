import { Port } from '../../../kernel/ports';
import type { Owner } from '../../../kernel/errors';
import type { RoutingEvent } from '../../../observe/trace';
import { headerBytes, NO_HEADERS, routingFields, type Headers } from '../../core/headers';
import type { Arrival, Hop, NetworkInterface, Outcome, Route, Router } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { BROADCAST, type Packet } from '../../core/packet';

/** A neighbour, and the interface that reaches it. */
export interface NextHop {
  readonly to: number;
  readonly via: NetworkInterface;
}

/** What a variant of `wsn-routing` provides. */
export interface RoutingProtocol {
  createRouter(mote: Mote): BaseRouter;
  /** Work to do at time 0, once every mote has its router. */
  prepare?(): Promise<void>;
}

/** Ports, local delivery and one-hop broadcast. A protocol adds where a packet goes next. */
export abstract class BaseRouter implements Router {
  readonly outgoing = new Port<Hop>();
  readonly delivered = new Port<Packet>();
  readonly forwards: boolean = true;
  /** It learns its routes from what its neighbours send, so it has to listen. */
  readonly learnsRoutes: boolean = true;
  /** True if it finds its own way over the air, so that routes worked out in advance leave its radios out. */
  readonly isAdHoc: boolean = false;

  protected readonly events: Port<RoutingEvent>;
  /** The headers of a packet to which the protocol adds bytes but no fields. */
  private readonly plainHeaders: Headers;

  constructor(
    readonly mote: Mote,
    readonly owner: Owner,
    private readonly headerSize: number,
  ) {
    this.events = mote.network.trace.routing;
    this.plainHeaders = headerSize > 0 ? [{ size: headerSize }] : NO_HEADERS;
  }

  /** The way to a sink just now, if it knows one. */
  abstract get routeToSink(): Route | undefined;

  /** Why it may find no route although a path exists, and what to change, if it knows better than the diagnosis. */
  get noRouteAdvice(): string | undefined {
    return undefined;
  }

  /** The neighbours to which the map draws arrows. */
  shownHops(): number[] {
    const route = this.routeToSink;
    return route ? [route.nextHop] : [];
  }

  routes(): Route[] {
    return this.routeToSink ? [this.routeToSink] : [];
  }

  start(): void {}

  stop(_state: 'asleep' | 'dead'): void {}

  send(packet: Packet): void {
    if (this.events.observed) this.record({ type: 'receive', packet, headerSize: 0 });
    if (packet.link) this.sendWithoutRouting(packet);
    else if (packet.destination === BROADCAST) this.broadcast(packet);
    else this.route(packet, undefined);
  }

  receive(arrival: Arrival): void {
    const { packet } = arrival;
    if (this.events.observed) this.recordArrival(arrival, this.headerSize, undefined);
    if (packet.destination !== BROADCAST && !this.mote.isDestinationOf(packet)) this.route(packet, arrival);
    else this.delivered.next(packet.inner ? this.mote.network.ledger.unwrap(packet) : packet);
  }

  conclude({ hop, failure }: Outcome): void {
    if (failure) this.mote.drop(hop.packet, failure);
  }

  /** Sends on, holds or drops a unicast packet that does not end here. `arrival` is undefined at its source. */
  protected abstract route(packet: Packet, arrival: Arrival | undefined): void;

  protected forward(packet: Packet, next: NextHop | undefined, header?: object): void {
    const { headerSize } = this;
    const headers = header ? [{ size: headerSize, fields: header }] : this.plainHeaders;
    if (next) return this.transmit({ packet, to: next.to, via: next.via, headers }, undefined);
    if (this.events.observed) this.record({ type: 'drop', packet, headerSize, reason: 'NRTE' });
    this.mote.drop(packet, 'no-route');
  }

  protected transmit(hop: Hop, ttl: number | undefined): void {
    if (hop.packet.id < 0) this.mote.network.routingPackets++;
    if (this.events.observed) this.recordDeparture(hop, ttl);
    this.outgoing.next(hop);
  }

  private recordDeparture({ packet, to, via, headers }: Hop, ttl: number | undefined): void {
    const [header, headerSize] = [routingFields(headers), headerBytes(headers)];
    const type = packet.source === this.mote.address ? 'send' : 'forward';
    if (via.cost === undefined) this.record({ type, packet, nextHop: to, header, headerSize, ttl });
  }

  protected recordArrival({ packet, from, headers }: Arrival, headerSize: number, ttl: number | undefined): void {
    if (this.events.observed)
      this.record({ type: 'receive', packet, from, header: routingFields(headers), headerSize, ttl });
  }

  /** Records only on motes with a radio. On wires, the link events cover the same. */
  protected record(event: Omit<RoutingEvent, 'time' | 'mote'>): void {
    const { kernel, address, interfaces } = this.mote;
    if (interfaces.some(({ cost }) => cost === undefined))
      this.events.next({ ...event, time: kernel.now, mote: address });
  }

  private sendWithoutRouting(packet: Packet): void {
    const via = this.mote.interfaces[0];
    if (via) this.outgoing.next({ packet, to: packet.destination, via, headers: NO_HEADERS });
    else this.mote.drop(packet, 'no-route');
  }

  protected broadcast(packet: Packet, header?: object): void {
    const { interfaces } = this.mote;
    if (interfaces.length === 0) return this.mote.drop(packet, 'no-route');
    this.mote.network.ledger.fork(packet, interfaces.length);
    for (const via of interfaces) this.forward(packet, { to: BROADCAST, via }, header);
  }
}
