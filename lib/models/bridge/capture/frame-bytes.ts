import { encodeFrame, encodeHeader, FCS_BYTES } from '../../../codecs/ieee802154';
import { headerBytes } from '../../core/headers';
import type { Hop } from '../../core/layers';
import { ANY_SINK, Datagram, type Packet } from '../../core/packet';
import type { Frame } from '../../core/frame';
import { Beacon } from '../../net/routing/tree/routing-engine';
import { Report } from '../../apps/sensing/reporter';

// The layouts here are public: see docs/captures.md. All numbers are little-endian.

const READING_BYTES = 8;
const ANY_SINK_FIELD = 0xfffe;

/** Cuts bytes to a size, or fills them up with zeros. */
const sized = (size: number, ...parts: Uint8Array[]): Buffer => Buffer.concat([Buffer.alloc(0), ...parts], size);

function reportBytes({ readings }: Report, size: number): Buffer {
  const count = Math.min(readings.length, 0xff, Math.max(0, Math.floor((size - 1) / READING_BYTES)));
  const bytes = Buffer.alloc(1 + count * READING_BYTES);
  bytes[0] = count;
  for (const [index, { time, value }] of readings.slice(readings.length - count).entries()) {
    bytes.writeUInt32LE(Math.round(time * 1000) % 2 ** 32, 1 + index * READING_BYTES);
    bytes.writeFloatLE(value, 5 + index * READING_BYTES);
  }
  return bytes;
}

function beaconBytes({ round, cost }: Beacon): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt16LE(round & 0xffff, 0);
  bytes.writeUInt16LE(Math.min(0xffff, Math.round(cost * 100)), 2);
  return bytes;
}

function routingHeaderBytes({ packet: { hops, source, destination, id }, headers }: Hop): Buffer {
  const bytes = Buffer.alloc(7);
  bytes[0] = Math.min(hops, 0xff);
  bytes.writeUInt16LE(source & 0xffff, 1);
  bytes.writeUInt16LE(destination === ANY_SINK ? ANY_SINK_FIELD : destination & 0xffff, 3);
  bytes.writeUInt16LE(id & 0xffff, 5);
  return sized(headerBytes(headers), bytes);
}

/** A packet's content, exactly `size` long. A body with no layout is zeros. */
export function packetBytes({ body, size }: Packet): Buffer {
  if (body instanceof Datagram) return sized(size, body.bytes);
  if (body instanceof Report) return sized(size, reportBytes(body, size));
  return body instanceof Beacon ? sized(size, beaconBytes(body)) : sized(size);
}

/** The frame as it is on the air, exactly `size` long. A type of a MAC's own is a data frame of zeros. */
export function frameBytes({ type, size, sequence, wantsAck, addresses, hop, recorded }: Frame): Buffer {
  if (recorded) return Buffer.from(recorded);
  const header = {
    type: type === 'ack' ? 'ack' : 'data',
    sequence,
    wantsAck,
    destination: addresses && { pan: addresses.destinationPan, address: addresses.destination },
    source: addresses && { pan: addresses.sourcePan, address: addresses.source },
  } as const;
  const content = type === 'data' && hop ? [routingHeaderBytes(hop), packetBytes(hop.packet)] : [];
  const payload = sized(Math.max(0, size - encodeHeader(header).length - FCS_BYTES), ...content);
  return encodeFrame({ ...header, payload }, Infinity).subarray(0, size);
}
