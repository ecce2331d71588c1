import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { distance, type Position } from '../../core/position';
import { nearestTo } from '../../world/placement/nearest';
import { SpatialIndex } from '../../world/placement/spatial-index';
import type { IdealProtocol } from '../ideal/ideal-medium';
import type { RoundLink } from './round-link';
import { RoundModel } from './round-model';
import { fusionParam, roundParam, type Field, type RoundProtocol, type Turn } from './round-protocol';

/** From the first, each step goes to the nearest that is not yet on the chain. */
export function greedyChain<T>(first: T, all: readonly T[], placeOf: (item: T) => Position): T[] {
  const left = new Set(all);
  const chain: T[] = [];
  let index = new SpatialIndex(all, placeOf);
  for (
    let last: T | undefined = first;
    last !== undefined;
    last = index.nearest(placeOf(last), (each) => left.has(each))
  ) {
    chain.push(last);
    left.delete(last);
    // Otherwise the last steps would each search through all that are taken.
    if (2 * left.size < index.items.length) index = new SpatialIndex([...left], placeOf);
  }
  return chain;
}

/** The protocol of Lindsey and Raghavendra (2002): data is fused along one chain, towards a leader that changes in each round. */
class Pegasis implements RoundProtocol {
  readonly name = 'PEGASIS';
  readonly lineKey = 'along the chain';
  private chain: readonly RoundLink[] = [];
  /** The motes and their places for which the chain was made. */
  private made: { readonly awake: readonly RoundLink[]; readonly placesVersion: number } | undefined;
  private leader: RoundLink | undefined;

  constructor(private readonly leaderLimit = Infinity) {}

  plan(awake: readonly RoundLink[], _round: number, field: Field): Turn[] {
    const chain = this.chainOf(awake, field);
    const place = chain.indexOf(this.nextLeader(chain));
    const turns: Turn[] = [];
    for (let at = 0; at < place; at++) turns.push({ link: chain[at]!, role: 'member', to: chain[at + 1] });
    for (let at = chain.length - 1; at > place; at--)
      turns.push({ link: chain[at]!, role: 'member', to: chain[at - 1] });
    turns.push({ link: chain[place]!, role: 'leader', to: undefined });
    return turns;
  }

  /** It is made anew when a mote has died, slept, woken or moved. */
  private chainOf(awake: readonly RoundLink[], { sinks }: Field): readonly RoundLink[] {
    const { made } = this;
    const { placesVersion } = awake[0]!.mote.network;
    const isSame = made?.awake.length === awake.length && made.awake.every((link, index) => link === awake[index]);
    if (isSame && made.placesVersion === placesVersion) return this.chain;
    const lengths = awake.map(({ mote: { position } }) => distance(position, nearestTo(position, sinks)!.position));
    const farthest = awake[lengths.indexOf(lengths.reduce((a, b) => Math.max(a, b)))]!;
    this.made = { awake, placesVersion };
    return (this.chain = greedyChain(farthest, awake, ({ mote }) => mote.position));
  }

  /** The motes lead in the order of their addresses, which is not that of the chain. */
  private nextLeader(chain: readonly RoundLink[]): RoundLink {
    const isFar = ({ mote }: RoundLink, other: RoundLink | undefined): boolean =>
      other !== undefined && mote.motion.distanceTo(other.mote.motion) > this.leaderLimit;
    const near = chain.filter((link, at) => !isFar(link, chain[at - 1]) && !isFar(link, chain[at + 1]));
    const eligible = near.length > 0 ? near : chain;
    const later = eligible.filter(({ mote }) => mote.address > (this.leader?.mote.address ?? -1));
    this.leader = (later.length > 0 ? later : eligible).reduce((a, b) => (b.mote.address < a.mote.address ? b : a));
    return this.leader;
  }
}

export const pegasisRounds = defineVariant({
  name: 'pegasis-rounds',
  label: 'PEGASIS, round model',
  help: 'The motes form one chain, fuse their packets along it, and take turns to send the result to the sink. It needs no routing and no channel.',
  params: {
    round: roundParam,
    fusion: fusionParam,
    leaderLimit: param.optionalNumber({
      label: 'Longest link of a leader',
      help: 'A mote with a neighbour on the chain beyond this is spared from leading, unless all have one.',
      quantity: 'length',
      min: '0 m',
      blank: 'no limit',
      advanced: true,
    }),
  },
  create:
    (config, context): IdealProtocol =>
    (radio) =>
      new RoundModel(radio, context, config, new Pegasis(config.leaderLimit)),
});
