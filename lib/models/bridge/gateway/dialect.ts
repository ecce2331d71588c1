import type { StreamDecoder } from '../../../codecs/framing';
import type { DropReason } from '../../../observe/drop-reasons';
import type { PanConfig } from '../../link/mac/addresses';
import type { Mote } from '../../core/mote';
import type { LinkAddress, LinkRequest, Packet } from '../../core/packet';

export const BROADCAST_ADDRESS = 0xffff;

/** A device's data, on its way into the simulated network. */
export interface Submission extends Omit<LinkRequest, 'to'> {
  /** Undefined where the device names nobody. */
  readonly to: LinkAddress | 'sink' | undefined;
  readonly bytes: Uint8Array;
}

/** A packet that has reached the gateway's mote, on its way to the device. */
export interface Delivery {
  readonly packet: Packet;
  readonly bytes: Buffer;
  readonly source: LinkAddress;
  /** The mote or broadcast for a host program, and the remote address for a real radio. */
  readonly destination: LinkAddress;
  readonly pan: number;
  /** dBm. */
  readonly rssi: number;
  /** From 0 to 1. */
  readonly quality: number;
}

/** What a dialect may do. */
export interface Station {
  /** What is at the other end of the line. */
  readonly device: 'host' | 'radio';
  readonly mote: Mote;
  readonly panConfig: PanConfig;
  submit(submission: Submission): void;
  /** Writes a frame that carries no packet. */
  answer(bytes: Buffer): void;
  /** Counts a sound frame that is of no use. The reason becomes a warning, so it must not vary much. */
  ignore(reason: string): void;
  /** A new id from 1 to 255. Unless `confirm` gets it in time, the frame counts as failed. */
  expectAnswer(): number;
  confirm(id: number, succeeded: boolean): void;
  warn(text: string): void;
}

/** One framing, spoken to a host program or to a radio. */
export interface Dialect<Frame = unknown> {
  readonly decoder: StreamDecoder<Frame>;
  /** Whether a msg may hold an object in place of bytes. */
  readonly takesObjects?: boolean;
  take(frame: Frame): void;
  /** Called as the line becomes free. Undefined if the framing cannot hold the packet. */
  encode(delivery: Delivery): Buffer | undefined;
}

export type DialectFactory = (station: Station) => Dialect;

export type Done = (failure: DropReason | undefined) => void;

export const LINK_ADDRESS_PATTERN = 'broadcast|\\d{1,5}|0x[0-9a-fA-F]{1,4}|[0-9a-fA-F]{16}';
const linkAddressText = new RegExp(`^(${LINK_ADDRESS_PATTERN})$`);

/** A 16-bit number, 16 hexadecimal digits or `broadcast`; undefined for anything else. */
export function parseLinkAddress(text: string): LinkAddress | undefined {
  if (!linkAddressText.test(text)) return undefined;
  if (text === 'broadcast') return BROADCAST_ADDRESS;
  if (text.length === 16) return BigInt(`0x${text}`);
  return Number(text) <= BROADCAST_ADDRESS ? Number(text) : undefined;
}
