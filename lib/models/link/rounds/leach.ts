import { defineVariant } from '../../../scenario/element';
import { SpatialIndex } from '../../world/placement/spatial-index';
import type { IdealProtocol } from '../ideal/ideal-medium';
import { straightToSink } from './direct';
import type { RoundLink } from './round-link';
import { RoundModel } from './round-model';
import {
  CLUSTER_LINES,
  fusionParam,
  headShareParam,
  roundParam,
  type Field,
  type RoundProtocol,
  type Turn,
} from './round-protocol';

/** The rounds in which a mote with this share is a head once. */
export const epochOf = (share: number): number => Math.max(1, Math.round(1 / share));

/** T(n): the chance of being a head in this round, for a mote that has not yet been one in the epoch. */
export const threshold = (share: number, round: number): number => share / (1 - share * (round % epochOf(share)));

/** Each mote elects itself by the threshold, and the others join the nearest head. */
export class Leach implements RoundProtocol {
  readonly name: string = 'LEACH';
  readonly lineKey = CLUSTER_LINES;
  /** The epoch in which each mote was last a head. */
  private readonly served = new Map<RoundLink, number>();

  constructor(protected readonly headShare: number) {}

  plan(awake: readonly RoundLink[], round: number, field: Field): Turn[] {
    const heads: RoundLink[] = [];
    const members: RoundLink[] = [];
    for (const link of awake) (this.electsItself(link, round, field) ? heads : members).push(link);
    if (heads.length === 0) return straightToSink(awake);
    const index = new SpatialIndex(heads, ({ mote }) => mote.position);
    const turns = members.map((link): Turn => ({ link, role: 'member', to: index.nearest(link.mote.position) }));
    for (const link of heads) turns.push({ link, role: 'head', to: undefined });
    return turns;
  }

  protected shareOf(_link: RoundLink, _field: Field): number {
    return this.headShare;
  }

  private electsItself(link: RoundLink, round: number, field: Field): boolean {
    const share = this.shareOf(link, field);
    const epoch = Math.floor(round / epochOf(share));
    if (this.served.get(link) === epoch || link.random.uniform() >= threshold(share, round)) return false;
    this.served.set(link, epoch);
    return true;
  }
}

export const leachRounds = defineVariant({
  name: 'leach-rounds',
  label: 'LEACH, round model',
  help: "The papers' baseline: in each round a few motes are heads, which fuse their members' packets, with no control traffic and no losses. It needs no routing and no channel.",
  params: { headShare: headShareParam, round: roundParam, fusion: fusionParam },
  create:
    (config, context): IdealProtocol =>
    (radio) =>
      new RoundModel(radio, context, config, new Leach(config.headShare)),
});
