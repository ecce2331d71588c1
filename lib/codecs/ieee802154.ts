import crc16kermit from 'crc/calculators/crc16kermit';

export const MAX_FRAME_BYTES = 127;
export const BROADCAST_PAN = 0xffff;
export const FCS_BYTES = 2;
/** Frame control and sequence number. */
const FIXED_HEADER_BYTES = 3;

/** In the order of their numbers. The numbers above them are reserved. */
const FRAME_TYPES = ['beacon', 'data', 'ack', 'command'] as const;
const RESERVED_TYPE = 4;
const FLAG = { security: 0x08, pending: 0x10, wantsAck: 0x20, panCompression: 0x40 } as const;
const MODE = { none: 0, short: 2, extended: 3 } as const;

export interface Endpoint {
  readonly pan: number;
  /** A number is a 16-bit address, and a bigint a 64-bit one. */
  readonly address: number | bigint;
}

export interface MacFrame {
  readonly type: (typeof FRAME_TYPES)[number] | 'reserved';
  /** Only its low 8 bits are sent. */
  readonly sequence: number;
  readonly wantsAck?: boolean;
  readonly pending?: boolean;
  readonly destination?: Endpoint | undefined;
  readonly source?: Endpoint | undefined;
  readonly payload: Uint8Array;
}

export interface DecodedFrame extends MacFrame {
  readonly wantsAck: boolean;
  readonly pending: boolean;
  /** The payload then starts with a security header, and is not deciphered. */
  readonly secured: boolean;
  readonly header: Uint8Array;
  readonly fcs: number;
  readonly expectedFcs: number;
  readonly fcsOk: boolean;
}

/** The bytes are not a frame, or the fields do not make one. */
export class FrameError extends Error {}

export const frameCheckSequence = (bytes: Uint8Array): number => crc16kermit(bytes);

export function addressMode(endpoint: Endpoint | undefined): number {
  if (!endpoint) return MODE.none;
  return typeof endpoint.address === 'number' ? MODE.short : MODE.extended;
}

function field(value: number | bigint): Buffer {
  const bytes = Buffer.alloc(typeof value === 'number' ? 2 : 8);
  if (typeof value === 'number') bytes.writeUInt16LE(value);
  else bytes.writeBigUInt64LE(value);
  return bytes;
}

/** The MAC header. The source's PAN id is left out where it equals the destination's. */
export function encodeHeader({
  type,
  sequence,
  wantsAck,
  pending,
  destination,
  source,
}: Omit<MacFrame, 'payload'>): Buffer {
  const compressed = source !== undefined && source.pan === destination?.pan;
  const control =
    (type === 'reserved' ? RESERVED_TYPE : FRAME_TYPES.indexOf(type)) |
    (pending ? FLAG.pending : 0) |
    (wantsAck ? FLAG.wantsAck : 0) |
    (compressed ? FLAG.panCompression : 0) |
    (addressMode(destination) << 10) |
    (addressMode(source) << 14);
  const addressing = [destination?.pan, destination?.address, compressed ? undefined : source?.pan, source?.address];
  return Buffer.concat([
    field(control),
    Uint8Array.of(sequence & 0xff),
    ...addressing.filter((value) => value !== undefined).map(field),
  ]);
}

/** A frame of IEEE 802.15.4-2006, from its frame control to its FCS. */
export function encodeFrame(frame: MacFrame, maxBytes = MAX_FRAME_BYTES): Buffer {
  const checked = Buffer.concat([encodeHeader(frame), frame.payload]);
  const size = checked.length + FCS_BYTES;
  if (size > maxBytes) throw new FrameError(`a frame holds at most ${maxBytes} bytes, not ${size}`);
  return Buffer.concat([checked, field(frameCheckSequence(checked))]);
}

/** A wrong FCS is only flagged. Throws a FrameError if the header cannot be read. */
export function decodeFrame(given: Uint8Array): DecodedFrame {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  const end = bytes.length - FCS_BYTES;
  if (end < FIXED_HEADER_BYTES) throw new FrameError(`${bytes.length} bytes are too few for a frame`);
  const control = bytes.readUInt16LE(0);
  if (((control >> 12) & 3) > 1) throw new FrameError('its frame version is later than that of 802.15.4-2006');
  let offset = FIXED_HEADER_BYTES;

  function take(count: number): Buffer {
    if (offset + count > end) throw new FrameError('the frame ends within its addresses');
    return bytes.subarray(offset, (offset += count));
  }

  function endpoint(mode: number, knownPan: number | undefined): Endpoint | undefined {
    if (mode === MODE.none) return undefined;
    if (mode !== MODE.short && mode !== MODE.extended) throw new FrameError(`address mode ${mode} is reserved`);
    const pan = knownPan ?? take(2).readUInt16LE();
    return { pan, address: mode === MODE.short ? take(2).readUInt16LE() : take(8).readBigUInt64LE() };
  }

  const destination = endpoint((control >> 10) & 3, undefined);
  const source = endpoint(control >> 14, control & FLAG.panCompression ? destination?.pan : undefined);
  const fcs = bytes.readUInt16LE(end);
  const expectedFcs = frameCheckSequence(bytes.subarray(0, end));
  return {
    type: FRAME_TYPES[control & 7] ?? 'reserved',
    sequence: bytes[2]!,
    wantsAck: (control & FLAG.wantsAck) !== 0,
    pending: (control & FLAG.pending) !== 0,
    secured: (control & FLAG.security) !== 0,
    destination,
    source,
    header: bytes.subarray(0, offset),
    payload: bytes.subarray(offset, end),
    fcs,
    expectedFcs,
    fcsOk: fcs === expectedFcs,
  };
}
