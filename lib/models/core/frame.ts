import type { MacEvent } from '../../observe/trace';
import { headerBytes, routingFields } from './headers';
import type { Hop } from './layers';
import type { Mote } from './mote';
import type { LinkAddress, Packet } from './packet';

/** The addressing fields of an IEEE 802.15.4 frame, as they go on the air. */
export interface FrameAddresses {
  readonly sourcePan: number;
  readonly destinationPan: number;
  readonly source: LinkAddress;
  readonly destination: LinkAddress;
}

/** What one MAC sends to another. */
export interface Frame {
  /** `data`, `ack`, or a type of the MAC's own. */
  readonly type: string;
  readonly from: number;
  /** An address, or BROADCAST. */
  readonly to: number;
  /** Bytes from the MAC header to the checksum. */
  readonly size: number;
  readonly sequence: number;
  readonly wantsAck: boolean;
  /** The Duration field: seconds after its end for which those who overhear it set their NAV. */
  readonly duration: number;
  /** Only data frames of IEEE 802.15.4 have them. */
  readonly addresses: FrameAddresses | undefined;
  /** What a data frame carries, or what another frame is about. */
  readonly hop: Hop | undefined;
  /** The other fields of the MAC's header. */
  readonly body: object | undefined;
  /** The bytes of a frame that is replayed from a capture. */
  readonly recorded: Uint8Array | undefined;
}

export function createFrame(fields: Pick<Frame, 'type' | 'from' | 'to' | 'size'> & Partial<Frame>): Frame {
  const { type, from, to, size, sequence = 0, wantsAck = false, duration = 0, addresses, hop, body, recorded } = fields;
  return { type, from, to, size, sequence, wantsAck, duration, addresses, hop, body, recorded };
}

export function packetIn({ type, hop }: Frame): Packet | undefined {
  return type === 'data' ? hop?.packet : undefined;
}

export function traceFrame(mote: Mote, type: MacEvent['type'], frame: Frame, cause?: MacEvent['cause']): void {
  const { macs } = mote.network.trace;
  if (!macs.observed) return;
  const { from, to, size, hop, duration } = frame;
  macs.next({
    type,
    time: mote.kernel.now,
    mote: mote.address,
    frame: frame.type,
    from,
    to,
    size,
    duration,
    reservation: duration,
    packet: hop?.packet,
    header: hop && routingFields(hop.headers),
    headerSize: hop ? headerBytes(hop.headers) : 0,
    cause,
  });
}
