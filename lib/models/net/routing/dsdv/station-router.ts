import type { Owner } from '../../../../kernel/errors';
import { NO_HEADERS } from '../../../core/headers';
import type { Arrival, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { BROADCAST, type Packet } from '../../../core/packet';
import { IP_HEADER_BYTES, USUAL_TTL, type Parcel } from '../ad-hoc/parcel';
import type { RouteMap } from '../route-map';
import { CellRouter } from './cell-router';
import type { DsdvValues } from './dsdv-router';
import { StationAgent } from './mobile-ip';

const TUNNEL_PORT = 1;

/** Joins DSDV on the air to static routes on the wires, and holds the ends of Mobile IP's tunnels. */
export class StationRouter extends CellRouter {
  constructor(
    mote: Mote,
    owner: Owner,
    values: DsdvValues,
    private readonly wires: RouteMap,
  ) {
    super(mote, owner, values);
  }

  override routes(): Route[] {
    const wired = this.wires.destinationsOf(this.address).filter((target) => target >= 0 && !this.isLocal(target));
    const routes = [
      ...super.routes(),
      ...wired.map((destination) => ({ destination, nextHop: this.wires.nextHop(this.address, destination)!.to })),
    ];
    return [...new Map(routes.map((route) => [route.destination, route])).values()];
  }

  override receive(arrival: Arrival): void {
    const { packet: outer, from, via } = arrival;
    if (via.cost === undefined || outer.destination === BROADCAST) return super.receive(arrival);
    const { ledger } = this.mote.network;
    const endsTunnel = outer.destination === this.address && outer.inner && !this.mote.isDestinationOf(outer.inner);
    const carried = endsTunnel ? ledger.unwrap(outer) : outer;
    const packet = carried.inner ? ledger.unwrap(carried) : carried;
    const target = carried.destination < 0 ? this.chooseSink() : carried.destination;
    if (target === undefined) return this.mote.drop(packet, 'no-route');
    const parcel = { packet, target, ttl: USUAL_TTL - packet.hops - 1, size: carried.size - packet.size };
    this.recordArrival({ ...arrival, packet }, parcel.size, parcel.ttl + 1);
    if (endsTunnel) super.resolve(parcel);
    else this.accept(parcel, from);
  }

  protected override resolve(parcel: Parcel): void {
    const { target } = parcel;
    const careOf = this.mobility?.careOfAddress(target);
    const isForAir = careOf === undefined && (this.isLocal(target) || this.mobility?.isVisitor(target));
    const next = isForAir ? undefined : this.wires.nextHop(this.address, careOf ?? target);
    if (!next) return super.resolve(parcel);
    const packet = this.forWires(parcel);
    const sent = careOf === undefined ? packet : this.tunnel(packet, careOf);
    this.outgoing.next({ packet: sent, to: next.to, via: next.via, headers: NO_HEADERS });
  }

  private get mobility(): StationAgent | undefined {
    return this.agent instanceof StationAgent ? this.agent : undefined;
  }

  private isLocal(target: number): boolean {
    return this.mote.network.find(target)?.station === this.mote;
  }

  /** Wires count no headers, so the one that a packet gained on the air becomes part of it. */
  private forWires({ packet, target, size }: Parcel): Packet {
    const extra = packet.source === this.address ? 0 : size;
    if (extra === 0 && target === packet.destination) return packet;
    const { source, connection } = packet;
    return this.mote.network.ledger.wrap(packet, { source, destination: target, extra, connection });
  }

  private tunnel(packet: Packet, careOf: number): Packet {
    const flowId = packet.connection?.flowId ?? 0;
    const connection = { sourcePort: TUNNEL_PORT, destinationPort: TUNNEL_PORT, flowId };
    const outside = { source: this.address, destination: careOf, extra: IP_HEADER_BYTES, connection };
    return this.mote.network.ledger.wrap(packet, outside);
  }
}
