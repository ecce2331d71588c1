// Checks what a script hands over.
import { dropReasons, type DropReason } from '../../observe/drop-reasons';
import { payloadBytes } from '../../scenario/payload';
import type { Mote } from '../core/mote';
import type { Network } from '../core/network';
import { ANY_SINK, BROADCAST, Datagram } from '../core/packet';
import { refuse } from '../core/refuse';
import type * as api from './api';
import { copyOf } from './copy';

const MAX_BYTES = 65_535;

export function amount(what: string, units: string, given: number): number {
  return Number.isFinite(given) && given >= 0 ? given : refuse(what, `a number of ${units}, 0 or more`, given);
}

export const seconds = (what: string, given: number): number => amount(what, 'seconds', given);

/** A misspelt option would otherwise be without effect, and nothing would say so. */
export function optionsIn<T extends object>(given: T | undefined, names: readonly string[]): Partial<T> {
  if (given === undefined) return {};
  if (typeof given !== 'object' || given === null) refuse('the options', `an object with ${names.join(', ')}`, given);
  for (const name in given) if (!names.includes(name)) refuse('an option', `one of ${names.join(', ')}`, name);
  return given;
}

export function moteAt(what: string, given: number, network: Network): Mote {
  return network.find(given) ?? refuse(what, "a mote's address", given);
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

/** The bytes on the air are those of the data, cut or padded to the size. */
export function datagramOf(data: unknown, size: number | undefined): Datagram {
  const payload = copyOf(data);
  const bytes = payloadBytes(payload);
  return new Datagram(Buffer.concat([bytes], byteCount('the size', size ?? bytes.length)), payload);
}
