import { InputError } from '../../kernel/errors';
import { Report } from '../../models/apps/sensing/reporter';
import type { Ledger } from '../../models/core/ledger';
import { Datagram, type Packet } from '../../models/core/packet';
import type { TracedPacket } from '../../observe/trace';
import { payloadBytes } from '../../scenario/payload';

/** A packet as an operator sees it. `{ ...packet, size }` changes it; so do `payload` and `readings`. */
export interface LayerPacket extends TracedPacket {
  /** The next hop on the way to the MAC, and the last hop on the way from it. */
  readonly neighbour: number | undefined;
  /** The data, if it was sent as a msg's payload. */
  readonly payload: unknown;
  /** The sensor readings, if it is a report. */
  readonly readings: Report['readings'] | undefined;
}

const CHANGEABLE = ['size', 'payload', 'readings'];

export function layerPacketOf(packet: Packet, neighbour: number | undefined): LayerPacket {
  const { id, serial, connection, sequence, body, flow, kind, source, destination, size, hops } = packet;
  const payload = body instanceof Datagram ? body.payload : undefined;
  const readings = body instanceof Report ? body.readings : undefined;
  const traced = { id, serial, connection, sequence, body, flow, kind, source, destination, size, hops };
  return { ...traced, neighbour, payload, readings };
}

function changedBody(before: LayerPacket, after: LayerPacket): object {
  const { body, kind } = before;
  if (!Object.is(after.payload, before.payload)) {
    if (!(body instanceof Datagram)) throw new InputError(`a packet of the kind ${kind} has no payload to change`);
    return new Datagram(payloadBytes(after.payload), after.payload, body.topic);
  }
  if (after.readings === before.readings) return body;
  if (!(body instanceof Report)) throw new InputError(`a packet of the kind ${kind} has no readings to change`);
  if (!Array.isArray(after.readings)) throw new InputError('readings: it must be an array');
  return new Report(after.readings, body.openedAt, body.answers);
}

/** The packet with what an operator changed between `before` and `after`. */
export function withChanges(packet: Packet, before: LayerPacket, after: LayerPacket, ledger: Ledger): Packet {
  if (after === before) return packet;
  for (const [name, value] of Object.entries(before)) {
    if (!CHANGEABLE.includes(name) && Reflect.get(after, name) !== value)
      throw new InputError(`it changed a packet's ${name}, but only ${CHANGEABLE.join(', ')} may change`);
  }
  const body = changedBody(before, after);
  const growth =
    body instanceof Datagram && before.body instanceof Datagram ? body.bytes.length - before.body.bytes.length : 0;
  const size = after.size === before.size ? before.size + growth : after.size;
  if (!Number.isSafeInteger(size) || size < 0)
    throw new InputError(`size: ${size} is not a whole number of bytes, 0 or more`);
  return ledger.amend(packet, body, size);
}
