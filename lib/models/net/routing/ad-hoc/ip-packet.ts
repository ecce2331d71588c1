import type { Packet } from '../../../core/packet';

export const IP_HEADER_BYTES = 20;
export const DEFAULT_TTL = 32;

/** The header fields of the ad hoc protocols. Receivers share the object, so none may change it. */
export interface IpHeader {
  /** The mote it is routed to: for a packet to any sink, the sink that its source chose. */
  readonly destination: number;
  readonly ttl: number;
  /** The bytes that it adds to the packet. A control packet's own size already includes them. */
  readonly size: number;
  readonly path?: SourceRoute | undefined;
  /** Asks the next hop for a network-layer acknowledgement. */
  readonly requestsAck?: boolean | undefined;
}

/** DSR's source route option. */
export interface SourceRoute {
  readonly motes: readonly number[];
  readonly salvageCount: number;
  /** True under DSR's flow state: the motes on the route remember it, so it takes no bytes and cannot be overheard. */
  readonly isImplicit: boolean;
}

/** A packet, with the IP header that it will leave with. */
export interface IpPacket extends IpHeader {
  readonly packet: Packet;
}

export function isIpHeader(header: object | undefined): header is IpHeader {
  return header !== undefined && 'destination' in header && 'ttl' in header;
}
