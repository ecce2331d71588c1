import { distance, type Position } from '../../core/position';
import { SpatialIndex } from '../../world/placement/spatial-index';

export const HEED_COSTS = {
  amrp: 'Least power to reach it (AMRP)',
  'min-degree': 'Fewest neighbours',
  'max-degree': 'Most neighbours',
};

export interface HeedConfig {
  /** C_prob and p_min. */
  readonly headShare: number;
  readonly leastChance: number;
  readonly clusterRadius: number;
  readonly cost: keyof typeof HEED_COSTS;
}

export interface Contender {
  readonly position: Position;
  /** E_residual / E_max. */
  readonly charge: number;
  readonly random: { uniform(): number };
}

/** What a mote knows during the election. */
interface State {
  readonly index: number;
  readonly contender: Contender;
  /** CH_prob. */
  chance: number;
  isFinal: boolean;
  /** These two are worked out when it first announces itself, since no other mote's are needed. */
  neighbours: readonly State[] | undefined;
  cost: number;
  /** The head with the least cost that it has heard, and the same among final heads. Either may be itself. */
  best: State | undefined;
  bestFinal: State | undefined;
}

/** The iterations of a mote that starts with this chance. */
export const mostIterations = (chance: number): number => Math.ceil(Math.log2(1 / chance)) + 1;

const cheaper = (head: State, other: State | undefined): State =>
  other && (other.cost - head.cost || other.index - head.index) < 0 ? other : head;

/** One run of the clustering of Younis and Fahmy (2004). All motes iterate in step, and no message is lost. */
export class HeedElection {
  /** For each contender, the index of its head. A head has its own. */
  readonly headOf: number[];
  iterations = 0;

  private readonly index: SpatialIndex<State>;

  constructor(
    contenders: readonly Contender[],
    private readonly config: HeedConfig,
    private readonly powerFor: (metres: number) => number,
  ) {
    let active = contenders.map((contender, index): State => {
      const chance = Math.min(1, Math.max(config.headShare * contender.charge, config.leastChance));
      return {
        index,
        contender,
        chance,
        isFinal: false,
        neighbours: undefined,
        cost: 0,
        best: undefined,
        bestFinal: undefined,
      };
    });
    this.index = new SpatialIndex(active, ({ contender }) => contender.position);
    this.headOf = contenders.map((_, index) => index);
    for (; active.length > 0; this.iterations++) active = this.iterate(active);
  }

  /** Returns the motes that go on. */
  private iterate(active: readonly State[]): State[] {
    // All decide before any is heard, so two neighbours may announce themselves in one iteration.
    const announcing = active.filter((state) =>
      state.best ? state.best === state : state.chance === 1 || state.contender.random.uniform() <= state.chance,
    );
    for (const state of announcing) this.announce(state, state.chance === 1);
    // Those that end together take turns, or all that are left without a final head would become one.
    const ending = active.filter(({ chance }) => chance === 1);
    for (const state of ending.toSorted((a, b) => b.contender.charge - a.contender.charge)) this.finalise(state);
    const rest = active.filter(({ chance }) => chance < 1);
    for (const state of rest) state.chance = Math.min(1, 2 * state.chance);
    return rest;
  }

  private finalise(state: State): void {
    if (state.isFinal) return;
    if (state.bestFinal) this.headOf[state.index] = state.bestFinal.index;
    else this.announce(state, true);
  }

  private announce(head: State, isFinal: boolean): void {
    if (head.neighbours && !isFinal) return;
    if (!head.neighbours) {
      head.neighbours = this.index.within(head.contender.position, this.config.clusterRadius);
      head.cost = this.costOf(head, head.neighbours);
    }
    head.isFinal = isFinal;
    for (const state of head.neighbours) {
      state.best = cheaper(head, state.best);
      if (isFinal) state.bestFinal = cheaper(head, state.bestFinal);
    }
  }

  /** The head is among its own neighbours. */
  private costOf(head: State, neighbours: readonly State[]): number {
    const degree = neighbours.length - 1;
    if (this.config.cost !== 'amrp') return this.config.cost === 'min-degree' ? degree : -degree;
    let sum = 0;
    for (const other of neighbours)
      if (other !== head) sum += this.powerFor(distance(head.contender.position, other.contender.position));
    return sum / Math.max(1, degree);
  }
}
