import type { Packet } from '../../../core/packet';
import type { IpPacket } from '../ad-hoc/ip-packet';
import { DsdvRouter } from './dsdv-router';

/** The Mobile IP agent of one mote. */
export interface MobilityAgent {
  start(): void;
  receive(body: object, source: number): void;
}

/** DSDV on a mote that may have a base station, to which it sends whatever is for elsewhere. */
export class MobileNodeRouter extends DsdvRouter {
  agent: MobilityAgent | undefined;
  /** Under Mobile IP, the station that the mote is visiting. */
  careOf: number | undefined;

  override start(): void {
    super.start();
    this.agent?.start();
  }

  /** Sends one of Mobile IP's packets. `isByRadio` keeps a station from sending it over the wires. */
  sendMobileIp(destination: number, size: number, body: object, isByRadio = false): void {
    const connection = { sourcePort: 0, destinationPort: 0, flowId: 0 };
    const content = { kind: 'udp', destination, size, body, connection };
    const ipPacket = this.originate(this.mote.network.ledger.control(this.address, content), destination);
    if (destination < 0) this.sendTo(ipPacket, destination, this.jitter());
    else if (isByRadio) super.resolve(ipPacket);
    else this.resolve(ipPacket);
  }

  protected override receiveData(ipPacket: IpPacket, from: number): void {
    const { packet } = ipPacket;
    if (this.isMobileIpForThisMote(packet)) this.agent?.receive(packet.body, packet.source);
    else super.receiveData(ipPacket, from);
  }

  protected override onNoRoute(ipPacket: IpPacket): void {
    const home = this.mote.station;
    if (!home || this.mote.network.find(ipPacket.destination)?.station === home) return super.onNoRoute(ipPacket);
    const route = this.routeTo(this.careOf ?? home.address);
    if (route) this.sendTo(ipPacket, route.nextHop);
    else this.discard(ipPacket, 'NRTE');
  }

  private isMobileIpForThisMote({ id, destination }: Packet): boolean {
    return id < 0 && (destination < 0 || destination === this.address);
  }
}
