import { RandomTable } from '../../kernel/random';
import type { Shape, ShapeRequest } from '../../observe/shapes';
import type { Mote } from '../core/mote';

const LAYER = 'Advanced motes';

export interface CapacityConfig {
  readonly capacity: number;
  readonly advancedShare: number;
  readonly extraEnergy: number;
  readonly spread: number;
}

/** The margin keeps a half, such as 35 % of 10, from being rounded down for its binary form. */
export const advancedCount = (share: number, motes: number): number => Math.round(share * motes + 1e-9);

/**
 * The capacity of each battery of one node. The draws depend on the seed and the addresses alone, so all protocols get
 * the same batteries, and a larger share of advanced motes keeps those of a smaller one.
 */
export class Capacities {
  readonly advanced: ReadonlySet<Mote>;
  private readonly draws: RandomTable;

  constructor(
    private readonly config: CapacityConfig,
    seed: number,
    motes: readonly Mote[],
  ) {
    this.draws = new RandomTable(seed, 'capacity');
    const order = new RandomTable(seed, 'advanced motes');
    const candidates = config.advancedShare > 0 ? motes.filter(({ isSink }) => !isSink) : [];
    const ranked = candidates.toSorted((a, b) => order.uniform(a.address, 0) - order.uniform(b.address, 0));
    this.advanced = new Set(ranked.slice(0, advancedCount(config.advancedShare, ranked.length)));
  }

  /** In joules. */
  of(mote: Mote): number {
    const { capacity, extraEnergy, spread } = this.config;
    const nominal = this.advanced.has(mote) ? capacity * (1 + extraEnergy) : capacity;
    return nominal * (1 + spread * (2 * this.draws.uniform(mote.address, 0) - 1));
  }

  shapes(request: ShapeRequest): Shape[] {
    if (this.advanced.size === 0 || !request.wants(LAYER)) return [];
    const points = [...this.advanced].flatMap(({ position: { x, y } }) => [x, y, 2]);
    return [{ layer: LAYER, tone: 'lit', sign: 'plus', kind: 'circles', points }];
  }
}
