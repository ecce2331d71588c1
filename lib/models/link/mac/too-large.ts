import { formatTime } from '../../../scenario/units';
import type { Packet } from '../../core/packet';
import type { MacGroup } from './mac';

/** Sizes vary from packet to packet, so each MAC node tells only of the first of each kind that does not fit. */
const told = new WeakMap<MacGroup, Set<string>>();

function isFirst(group: MacGroup, kind: 'data' | 'routing' | 'duration'): boolean {
  const kinds = told.get(group) ?? new Set();
  if (kinds.has(kind)) return false;
  told.set(group, kinds.add(kind));
  return true;
}

/** For a packet with more bytes than a frame has room for. */
export function warnOfSize(group: MacGroup, { id, kind, size }: Packet, room: number): void {
  const isData = id >= 0;
  if (!isFirst(group, isData ? 'data' : 'routing')) return;
  const holds = `a frame holds ${Math.max(0, room)} B of data`;
  group.warn(
    isData
      ? `${holds}, so packets of ${size} B are dropped; make them smaller where they are sent (packetSize, reportSize or readingsPerReport)`
      : `${holds}, so routing's own packets (${kind}) of ${size} B are dropped; choose another routing protocol, or a MAC with larger frames`,
    'packet-too-large',
  );
}

/** For a frame that outlasts the time in which it may be sent, and would block the queue for ever. */
export function warnOfDuration(group: MacGroup, times: { needed: number; given: number }, advice: string): void {
  if (!isFirst(group, 'duration')) return;
  group.warn(
    `frames that take ${formatTime(times.needed)} are dropped, since a mote may send for only ${formatTime(Math.max(0, times.given))} at a time; ${advice}, or make the packets smaller`,
    'mac-timing',
  );
}
