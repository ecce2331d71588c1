import type { Packet } from '../../../core/packet';

export const IP_HEADER_BYTES = 20;
export const DEFAULT_TTL = 32;

/** What the ad hoc protocols put in `Hop.header`. Receivers share it, so none may change it. */
export interface IpHeader {
  /** The mote it is routed to: for a packet to any sink, the sink that its source chose. */
  readonly destination: number;
  readonly ttl: number;
  /** The bytes that it adds to the packet. A control packet's own size already includes them. */
  readonly size: number;
  readonly path?: SourceRoute | undefined;
  /** The receiver is to show that the link still works. */
  readonly requestsAck?: boolean | undefined;
}

/** The whole way, as DSR writes it into a packet. */
export interface SourceRoute {
  readonly motes: readonly number[];
  readonly salvageCount: number;
  /** The motes on the way remember it, so it takes no bytes, and nobody else can read it. */
  readonly isImplicit: boolean;
}

/** A packet in a router's hands, with the header that it will leave with. */
export interface IpPacket extends IpHeader {
  readonly packet: Packet;
}

export function isIpHeader(header: object | undefined): header is IpHeader {
  return header !== undefined && 'destination' in header && 'ttl' in header;
}
