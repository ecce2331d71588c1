import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { IdealRadio } from '../../core/radio';
import type { IdealProtocol } from '../ideal/ideal-medium';
import { cheapestRoutes } from './head-routes';
import { HEED_COSTS, HeedElection, type HeedConfig } from './heed-election';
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

/** In cluster radii: the range between heads with which the paper proves that they are connected. */
const RELAY_RANGE = 6;

/** Clusters by residual energy in each round. */
class Heed implements RoundProtocol {
  readonly name = 'HEED';
  readonly lineKey = CLUSTER_LINES;
  /** E_max: the capacity of the largest battery. */
  private fullEnergy: number | undefined;

  constructor(
    private readonly config: HeedConfig & { readonly headsRelay: boolean },
    private readonly radio: IdealRadio,
  ) {}

  plan(awake: readonly RoundLink[], _round: number, field: Field): Turn[] {
    const full = (this.fullEnergy ??= field.all.reduce(
      (most, { mote: { energy } }) => (energy.hasBattery ? Math.max(most, energy.capacity) : most),
      0,
    ));
    const contenders = awake.map(({ mote: { position, energy }, random }) => {
      const { remaining } = energy;
      return { position, charge: remaining >= full ? 1 : remaining / full, random };
    });
    const { headOf } = new HeedElection(contenders, this.config, this.radio.sending);
    const members: Turn[] = [];
    const heads: RoundLink[] = [];
    for (const [index, link] of awake.entries())
      if (headOf[index] === index) heads.push(link);
      else members.push({ link, role: 'member', to: awake[headOf[index]!] });
    const { headsRelay, clusterRadius } = this.config;
    return [...members, ...cheapestRoutes(heads, field, this.radio, headsRelay ? RELAY_RANGE * clusterRadius : 0)];
  }
}

export const heedRounds = defineVariant({
  name: 'heed-rounds',
  label: 'HEED, round model',
  help: 'In each round, motes with much energy left become heads, until every mote has one within the cluster radius. The election costs nothing. It needs no routing and no channel.',
  params: {
    clusterRadius: param.number({
      label: 'Cluster radius',
      help: 'No member is farther than this from its head.',
      quantity: 'length',
      default: '25 m',
      min: '0 m',
      max: '1e7 m',
    }),
    cost: param.choice({
      label: 'Best head',
      help: 'The cost by which a mote chooses among the heads that it hears.',
      choices: HEED_COSTS,
      default: 'amrp',
    }),
    headsRelay: param.flag({
      label: 'Heads relay',
      help: 'A head sends through other heads where that costs less, and they fuse its packet with their own. Otherwise each sends straight to the sink.',
      default: true,
    }),
    round: roundParam,
    fusion: fusionParam,
    headShare: {
      ...headShareParam,
      label: 'First chance',
      help: 'The chance that a mote with a full battery announces itself in the first iteration (Cprob). It doubles in each.',
      advanced: true,
    },
    leastChance: {
      ...headShareParam,
      label: 'Least chance',
      help: 'No mote starts with a lower chance (pmin). It bounds the iterations.',
      default: '0.05 %',
      min: '0.0001 %',
      advanced: true,
    },
  },
  create:
    (config, context): IdealProtocol =>
    (radio) =>
      new RoundModel(radio, context, config, new Heed(config, radio)),
});
