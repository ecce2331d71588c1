import type { Packet } from '../../../core/packet';
import type { Parcel } from '../ad-hoc/parcel';
import { DsdvRouter } from './dsdv-router';

/** Mobile IP's part on one mote. */
export interface MobilityAgent {
  start(): void;
  hear(body: object, source: number): void;
}

/** DSDV on a mote that may have a base station, to which it sends whatever is for elsewhere. */
export class CellRouter extends DsdvRouter {
  agent: MobilityAgent | undefined;
  /** Under Mobile IP, the station that the mote is visiting. */
  careOf: number | undefined;

  override start(): void {
    super.start();
    this.agent?.start();
  }

  /** Sends one of Mobile IP's packets. `isByRadio` keeps a station from sending it over the wires. */
  signal(target: number, size: number, body: object, isByRadio = false): void {
    const connection = { sourcePort: 0, destinationPort: 0, flowId: 0 };
    const content = { kind: 'udp', destination: target, size, body, connection };
    const parcel = this.originate(this.mote.network.ledger.control(this.address, content), target);
    if (target < 0) this.pass(parcel, target, this.jitter());
    else if (isByRadio) super.resolve(parcel);
    else this.resolve(parcel);
  }

  protected override accept(parcel: Parcel, from: number): void {
    const { packet } = parcel;
    if (this.isSignalForThis(packet)) this.agent?.hear(packet.body, packet.source);
    else super.accept(parcel, from);
  }

  protected override onNoRoute(parcel: Parcel): void {
    const home = this.mote.station;
    if (!home || this.mote.network.find(parcel.target)?.station === home) return super.onNoRoute(parcel);
    const route = this.routeTo(this.careOf ?? home.address);
    if (route) this.pass(parcel, route.nextHop);
    else this.discard(parcel, 'NRTE');
  }

  private isSignalForThis({ id, destination }: Packet): boolean {
    return id < 0 && (destination < 0 || destination === this.address);
  }
}
