import { InputError } from '../../../kernel/errors';
import { quoted } from '../../../scenario/read-params';
import { moteAt } from '../../core/addressing';
import type { Mote } from '../../core/mote';
import type { Network } from '../../core/network';
import { nearestTo } from '../../world/placement/nearest';

function chooserFor(destination: string, network: Network): (from: Mote, index: number) => Mote {
  const { sinks, motes } = network;
  if (/^(\d+|0x[0-9a-f]+)$/i.test(destination)) return () => moteAt(Number(destination), network, 'destination');
  if (destination === 'sink' && sinks.length > 0) return ({ position }) => nearestTo(position, sinks)!;
  const named = motes.filter(({ kind }) => kind.name === destination || kind.owner.id === destination);
  if (named.length === 0) {
    const cause = destination === 'sink' ? 'has the role sink' : `is named ${quoted(destination)}`;
    throw new InputError(`destination: no wsn-node ${cause}; give the name of a node, or an address`);
  }
  if (named.some(({ kind }) => kind !== named[0]!.kind))
    throw new InputError(`destination: several nodes are named ${quoted(destination)}; rename one, or give an address`);
  return (_from, index) => named[index % named.length]!;
}

/**
 * Pairs each sender with its destination, taking a population's motes in turn. A mote paired with itself is left out.
 */
export function pairWithDestination(senders: readonly Mote[], destination: string, network: Network): [Mote, Mote][] {
  const choose = chooserFor(destination, network);
  const pairs = senders.map((from, index): [Mote, Mote] => [from, choose(from, index)]).filter(([a, b]) => a !== b);
  if (pairs.length === 0) throw new InputError(`destination: ${quoted(destination)} is the sender itself`);
  return pairs;
}
