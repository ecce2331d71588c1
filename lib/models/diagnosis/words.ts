import { formatValue } from '../../scenario/units';
import { toDbm } from '../core/decibels';
import type { Mote } from '../core/mote';

const NAMED_MOTES = 8;

export const metres = (length: number): string => `${formatValue(length, '', 3)} m`;
export const dBm = (milliwatts: number): string => `${formatValue(toDbm(milliwatts), '', 4)} dBm`;
export const percent = (share: number): string => `${Math.floor(100 * share + 1e-9)} %`;

export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

export const nameOf = ({ address, isSink }: Mote): string => `${isSink ? 'sink' : 'mote'} ${address}`;

/** Such as `motes 1, 4 and 7`. A long list ends in a count. */
export function namesOf(motes: readonly Mote[]): string {
  const addresses = motes.map(({ address }) => address).toSorted((a, b) => a - b);
  const named = addresses.slice(0, NAMED_MOTES).map(String);
  const more = addresses.length > NAMED_MOTES ? [`${addresses.length - NAMED_MOTES} more`] : [];
  return `${motes.length > 1 ? 'motes' : 'mote'} ${listed([...named, ...more])}`;
}
