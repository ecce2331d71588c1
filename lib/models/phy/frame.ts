import type { DropReason } from '../../observe/drop-reasons';
import type { Hop } from '../core/layers';
import type { LinkAddress, Packet } from '../core/packet';
import type { Radio } from './radio';

/** Seconds from a radio to a MAC that works it by commands. */
export const HANDOVER_DELAY = 10e-6;

/** The addressing fields of a data frame, as they go on the air. */
export interface FrameAddresses {
  readonly sourcePan: number;
  readonly destinationPan: number;
  readonly source: LinkAddress;
  readonly destination: LinkAddress;
}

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
  /** Undefined on an ACK, and in 802.11. */
  readonly addresses: FrameAddresses | undefined;
  /** What a data frame carries, or what another frame is about. */
  readonly hop: Hop | undefined;
  /** The fields of a MAC's own header. Give it even if undefined: frames of one shape are read faster. */
  readonly body?: object | undefined;
  /** Costs as much as a broadcast, where the cost goes by distance. */
  readonly atFullPower?: boolean;
  /** The bytes of a frame that is replayed from a capture. */
  readonly recorded?: Uint8Array;
  /** Marks a frame of 802.11. */
  readonly wifi?: {
    /** Seconds after its end for which those who overhear it keep silent. */
    readonly reservation: number;
    readonly bitRate: number;
  };
}

/** Who hears a radio, and how strongly in mW. Its lists never change. */
export interface Audience {
  /** Places in the medium's `receivers`, in rising order. */
  readonly seats: readonly number[];
  readonly signals: readonly number[];
}

/** One frame on the air. */
export interface Transmission {
  /** Counts the simulation's transmissions. */
  readonly serial: number;
  readonly frame: Frame;
  readonly sender: Radio;
  readonly audience: Audience;
  readonly start: number;
  /** When it will end, unless cut short. */
  readonly due: number;
  /** Infinity while it lasts. */
  end: number;
  /** The sender died or fell asleep before the end. */
  cutShort: boolean;
  /** Why the addressee did not get it. This is for the accounts; a protocol must not act on it. */
  loss: DropReason | undefined;
}

export interface Reception {
  readonly frame: Frame;
  /** mW. */
  readonly signal: number;
}

export function packetIn({ type, hop }: Frame): Packet | undefined {
  return type === 'data' ? hop?.packet : undefined;
}
