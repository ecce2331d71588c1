import { defineVariant } from '../../../scenario/element';
import type { IdealProtocol } from '../ideal/ideal-medium';
import { Leach, leachRounds } from './leach';
import type { RoundLink } from './round-link';
import { RoundModel } from './round-model';
import type { Field } from './round-protocol';

/**
 * Each initial energy over the mean. With a share m of the motes at 1 + α times the others' energy, these are the
 * paper's 1 / (1 + αm) and (1 + α) / (1 + αm). Mains power counts as the largest battery.
 */
export function electionWeights(energies: readonly number[]): number[] {
  const largest = energies.reduce((most, joules) => (joules < Infinity ? Math.max(most, joules) : most), 0);
  // As shares of the largest, equal batteries give a weight of exactly 1.
  const shares = energies.map((joules) => (joules >= largest ? 1 : joules / largest));
  const mean = shares.reduce((sum, share) => sum + share, 0) / shares.length;
  return shares.map((share) => share / mean);
}

/** The Stable Election Protocol of Smaragdakis, Matta and Bestavros (2004): LEACH, with a share and an epoch for each mote. */
class Sep extends Leach {
  override readonly name = 'SEP';
  private shares: Map<RoundLink, number> | undefined;

  protected override shareOf(link: RoundLink, { all }: Field): number {
    if (!this.shares) {
      const weights = electionWeights(all.map(({ initialEnergy }) => initialEnergy));
      this.shares = new Map(all.map((each, index) => [each, this.headShare * weights[index]!]));
    }
    return this.shares.get(link)!;
  }
}

export const sepRounds = defineVariant({
  name: 'sep-rounds',
  label: 'SEP, round model',
  help: "LEACH's round model, in which a mote is a head in proportion to its battery's initial energy. Give the battery a share of advanced motes. It needs no routing and no channel.",
  params: leachRounds.params,
  create:
    (config, context): IdealProtocol =>
    (radio) =>
      new RoundModel(radio, context, config, new Sep(config.headShare)),
});
