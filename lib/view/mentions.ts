import type { Mote, MoteKind } from '../models/core/mote';
import type { Network } from '../models/core/network';
import { MOTE_MENTION } from '../observe/journey-account';
import type { MoteNames } from './protocol';

const sizes = new WeakMap<Network, Map<MoteKind, number>>();

export function moteNameOf({ network, kind, label, address }: Mote): string {
  if (!sizes.has(network)) {
    const counts = new Map<MoteKind, number>();
    for (const mote of network.motes) counts.set(mote.kind, (counts.get(mote.kind) ?? 0) + 1);
    sizes.set(network, counts);
  }
  return label ?? (sizes.get(network)!.get(kind) === 1 ? kind.name : `${kind.name} ${address}`);
}

/** The names of the motes with these addresses, and of those that the texts mention. */
export function namesIn(network: Network, addresses: readonly number[], texts: readonly string[] = []): MoteNames {
  const mentioned = texts.flatMap((text) => [...text.matchAll(MOTE_MENTION)].map((match) => Number(match[1])));
  const motes = [...new Set([...addresses, ...mentioned])].flatMap((address) => network.find(address) ?? []);
  return Object.fromEntries(motes.map((mote) => [mote.address, moteNameOf(mote)]));
}
