// Checks what a script hands over, and makes the plain values that it is handed.
import { dropReasons, type DropReason } from '../../observe/drop-reasons';
import { payloadBytes } from '../../scenario/payload';
import { AppData } from '../apps/workloads/base-application';
import type { Network } from '../core/network';
import { ANY_SINK, BROADCAST, Datagram, type Packet } from '../core/packet';
import { refuse } from '../core/refuse';
import { Report } from '../apps/sensing/reporter';
import type * as api from './api';

const MAX_BYTES = 65_535;

export function seconds(what: string, given: number): number {
  return Number.isFinite(given) && given >= 0 ? given : refuse(what, 'a number of seconds, 0 or more', given);
}

export function byteCount(what: string, given: number): number {
  const isValid = Number.isInteger(given) && given >= 0 && given <= MAX_BYTES;
  return isValid ? given : refuse(what, `a whole number of bytes up to ${MAX_BYTES}`, given);
}

export function neighbour(
  given: api.Neighbour,
  network: Network,
  expected = "a mote's address or 'broadcast'",
): number {
  if (given === 'broadcast') return BROADCAST;
  return network.find(given)?.address ?? refuse('the destination', expected, given);
}

export function destination(given: api.Destination, network: Network): number {
  return given === 'sink' ? ANY_SINK : neighbour(given, network, "a mote's address, 'sink' or 'broadcast'");
}

export function dropReason(given: DropReason = 'discarded'): DropReason {
  return dropReasons.includes(given) ? given : refuse('the reason', `one of ${dropReasons.join(', ')}`, given);
}

/** Motes must share no objects: a change on one would reach another without a packet. */
export function copyOf<T>(data: T): T | Buffer {
  if (Buffer.isBuffer(data)) return Buffer.from(data);
  return typeof data === 'object' || typeof data === 'function' ? structuredClone(data) : data;
}

/** The bytes on the air are those of the data, cut or padded to the size. */
export function datagramOf(data: unknown, size: number | undefined): Datagram {
  const payload = copyOf(data);
  const bytes = payloadBytes(payload);
  return new Datagram(Buffer.concat([bytes], byteCount('the size', size ?? bytes.length)), payload);
}

export const showNeighbour = (address: number): api.Neighbour => (address === BROADCAST ? 'broadcast' : address);

function dataIn(body: object): unknown {
  if (body instanceof Datagram) return body.payload;
  if (body instanceof AppData) return body.content;
  return body instanceof Report ? body.readings : undefined;
}

export function showPacket({ id, source, destination: to, size, hops, createdAt, body }: Packet): api.Packet {
  let copy: unknown;
  return {
    id,
    source,
    destination: to === ANY_SINK ? 'sink' : showNeighbour(to),
    size,
    hops,
    sentAt: createdAt,
    // Copied only if read, which routing seldom does.
    get data(): unknown {
      return (copy ??= copyOf(dataIn(body)));
    },
  };
}
