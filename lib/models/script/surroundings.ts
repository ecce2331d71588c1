// What a script may know of other motes without a packet, as the built-in protocols do.
import type { Mote } from '../core/mote';
import { distance } from '../core/position';
import type * as api from './api';

const nearestFirst = (a: api.Place, b: api.Place): number => a.distance - b.distance || a.address - b.address;

export function placeOf({ address, isSink, position }: Mote, from: Mote): api.Place {
  const { x, y, z } = position;
  return { address, isSink, position: { x, y, z }, distance: distance(from.position, position) };
}

export const sinksOf = (mote: Mote): api.Place[] =>
  mote.network.sinks.map((sink) => placeOf(sink, mote)).toSorted(nearestFirst);

/** Each interface finds its own from an index or a cache, so this visits no mote that is out of reach. */
export function neighboursOf(mote: Mote): api.LinkedPlace[] {
  const found = new Map<number, api.LinkedPlace>();
  for (const via of mote.interfaces) {
    for (const address of via.neighbours()) {
      const other = mote.network.get(address);
      const quality = via.qualityOfLinkTo?.(address) ?? 1;
      if (other.state !== 'dead' && quality > (found.get(address)?.quality ?? -1))
        found.set(address, Object.assign(placeOf(other, mote), { quality }));
    }
  }
  return [...found.values()].toSorted(nearestFirst);
}
