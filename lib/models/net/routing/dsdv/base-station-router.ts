import type { Owner } from '../../../../kernel/errors';
import { NO_HEADERS } from '../../../core/headers';
import type { Arrival, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { BROADCAST, type Packet } from '../../../core/packet';
import { IP_HEADER_BYTES, DEFAULT_TTL, type IpPacket } from '../ad-hoc/ip-packet';
import type { GlobalRouting } from '../global-routing';
import { MobileNodeRouter } from './mobile-node-router';
import type { DsdvValues } from './dsdv-router';
import { BaseStationAgent } from './mobile-ip';

const TUNNEL_PORT = 1;

/** Joins DSDV on the air to static routes on the wires, and holds the ends of Mobile IP's tunnels. */
export class BaseStationRouter extends MobileNodeRouter {
  constructor(
    mote: Mote,
    owner: Owner,
    values: DsdvValues,
    private readonly wires: GlobalRouting,
  ) {
    super(mote, owner, values);
  }

  override routes(): Route[] {
    const wired = this.wires
      .destinationsOf(this.address)
      .filter((destination) => destination >= 0 && !this.isLocal(destination));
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
    const destination = carried.destination < 0 ? this.chooseSink() : carried.destination;
    if (destination === undefined) return this.mote.drop(packet, 'no-route');
    const ipPacket = { packet, destination, ttl: DEFAULT_TTL - packet.hops - 1, size: carried.size - packet.size };
    this.recordArrival({ ...arrival, packet }, ipPacket.size, ipPacket.ttl + 1);
    if (endsTunnel) super.resolve(ipPacket);
    else this.receiveData(ipPacket, from);
  }

  protected override resolve(ipPacket: IpPacket): void {
    const { destination } = ipPacket;
    const careOf = this.mobility?.careOfAddress(destination);
    const isForRadio = careOf === undefined && (this.isLocal(destination) || this.mobility?.isVisitor(destination));
    const next = isForRadio ? undefined : this.wires.nextHop(this.address, careOf ?? destination);
    if (!next) return super.resolve(ipPacket);
    const packet = this.forWires(ipPacket);
    const sent = careOf === undefined ? packet : this.tunnel(packet, careOf);
    this.outgoing.next({ packet: sent, to: next.to, via: next.via, headers: NO_HEADERS });
  }

  private get mobility(): BaseStationAgent | undefined {
    return this.agent instanceof BaseStationAgent ? this.agent : undefined;
  }

  private isLocal(destination: number): boolean {
    return this.mote.network.find(destination)?.station === this.mote;
  }

  /** Wires count no headers, so the one that a packet gained on the air becomes part of it. */
  private forWires({ packet, destination, size }: IpPacket): Packet {
    const extra = packet.source === this.address ? 0 : size;
    if (extra === 0 && destination === packet.destination) return packet;
    const { source, connection } = packet;
    return this.mote.network.ledger.wrap(packet, { source, destination, extra, connection });
  }

  private tunnel(packet: Packet, careOf: number): Packet {
    const flowId = packet.connection?.flowId ?? 0;
    const connection = { sourcePort: TUNNEL_PORT, destinationPort: TUNNEL_PORT, flowId };
    const outside = { source: this.address, destination: careOf, extra: IP_HEADER_BYTES, connection };
    return this.mote.network.ledger.wrap(packet, outside);
  }
}
