import type { NetworkInterface } from '../models/core/layers';
import type { Mote } from '../models/core/mote';
import { Network } from '../models/core/network';
import { MOTE_MENTION } from '../observe/journey-account';
import type { Simulation } from '../scenario/simulation';
import { Populations } from './populations';
import type { MoteNames } from './protocol';
import type { Naming } from './radio/naming';

/** Calls motes what the map calls them. */
export class MoteNaming implements Naming {
  private readonly network: Network;

  constructor(private readonly simulation: Simulation) {
    this.network = simulation.shared(Network);
  }

  /** Made on first use, since a run that nobody watches needs none. */
  private get populations(): Populations {
    return this.simulation.shared(Populations);
  }

  populationOf(mote: Mote): string {
    return this.populations.all[this.populations.indexOf(mote)]!.name;
  }

  /** Its name in a table of positions, or that of its node if it is the only mote there, or else its address. */
  nameOf(mote: Mote): string {
    const { name, motes } = this.populations.all[this.populations.indexOf(mote)]!;
    return mote.label ?? (motes.length === 1 ? name : `mote ${mote.address}`);
  }

  /** The name of the node that gave a mote one of its interfaces. */
  interfaceName(mote: Mote, via: NetworkInterface): string {
    return this.simulation.specs.get(via.owner.id)?.name || `interface ${mote.interfaces.indexOf(via) + 1}`;
  }

  /** The motes of the populations that have this name, and those that have it themselves. */
  called(name: string): Mote[] {
    const matches = (other: string | undefined): boolean => other?.toLowerCase() === name.toLowerCase();
    return this.populations.all.flatMap((population) =>
      matches(population.name) ? population.motes : population.motes.filter(({ label }) => matches(label)),
    );
  }

  /** The names of the motes with these addresses, and of those that the texts mention. */
  namesIn(addresses: readonly number[], texts: readonly string[] = []): MoteNames {
    const mentioned = texts.flatMap((text) => [...text.matchAll(MOTE_MENTION)].map((match) => Number(match[1])));
    const motes = [...new Set([...addresses, ...mentioned])].flatMap((address) => this.network.find(address) ?? []);
    return Object.fromEntries(motes.map((mote) => [mote.address, this.nameOf(mote)]));
  }
}
