import { groupBy } from '../kernel/group-by';
import type { Mote } from '../models/core/mote';
import type { MoteKind } from '../models/core/mote-kind';
import { Network } from '../models/core/network';
import type { Flow } from '../observe/trace';
import type { Simulation } from '../scenario/simulation';
import { COLOUR_COUNT, type Colour } from './protocol';

/** The motes of one wsn-node. */
export interface MoteGroup {
  readonly kind: MoteKind;
  /** No two populations have the same, even if their nodes do. */
  readonly name: string;
  readonly motes: readonly Mote[];
  /** Undefined for one that has the colour of its role. */
  readonly colour: number | undefined;
}

/** The populations, with the names and colours that the map and the charts share. Reach it by `simulation.shared`. */
export class Populations {
  readonly all: readonly MoteGroup[];
  private readonly places: ReadonlyMap<MoteKind, number>;
  private readonly colours = new Map<string, number>();
  private readonly coloursTaken: number;
  private readonly flows: readonly Flow[];

  constructor(simulation: Simulation) {
    const { motes, flows } = simulation.shared(Network);
    const byKind = groupBy(motes, ({ kind }) => kind);
    const kinds = [...byKind.keys()];
    const crowds = kinds.filter((kind) => kind.role !== 'sink' && byKind.get(kind)!.length > 1);
    const singles = kinds.filter((kind) => kind.role === 'sensor' && byKind.get(kind)!.length === 1);
    // Single motes are told apart by their names, so they get colours only if there are enough for all.
    const coloured = crowds.length + singles.length <= COLOUR_COUNT ? [...crowds, ...singles] : crowds;
    const ranks = new Map(coloured.map((kind, rank) => [kind, rank]));
    const namesakes = new Map<string, number>();
    this.all = [...byKind].map(([kind, own]) => {
      const isUnnamed = simulation.specs.get(kind.owner.id)?.name === '';
      const name = isUnnamed && own.length === 1 ? `${kind.role.replace('-', ' ')} ${own[0]!.address}` : kind.name;
      const count = (namesakes.get(name) ?? 0) + 1;
      namesakes.set(name, count);
      return { kind, name: count > 1 ? `${name} (${count})` : name, motes: own, colour: ranks.get(kind) };
    });
    // Namesakes share one flow.
    for (const [kind, rank] of ranks) if (!this.colours.has(kind.name)) this.colours.set(kind.name, rank);
    this.coloursTaken = ranks.size;
    this.places = new Map(kinds.map((kind, index) => [kind, index]));
    this.flows = flows;
  }

  /** The place of the mote's population in `all`. */
  indexOf({ kind }: Mote): number {
    return this.places.get(kind)!;
  }

  /** By the flows' indexes. A population's readings have its colour, and other flows take the colours after those. */
  flowColours(): Colour[] {
    let next = this.coloursTaken;
    return this.flows.map(({ name, colour }) => colour ?? this.colours.get(name) ?? next++);
  }
}
