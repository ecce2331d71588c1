import { Tally } from '../../../observe/statistics';
import { param, type TextParam } from '../../../scenario/params';
import type { Position } from '../../core/position';

export type Aggregate = 'mean' | 'min' | 'max' | 'count';

/** Optional facts about a reading. Each one present shows in `msg.wsn`. */
export interface ReadingTags {
  /** It reached its generator's threshold. */
  readonly event?: boolean;
  readonly priority?: number;
  /** The kinds of fault that changed the reading. */
  readonly interference?: readonly string[];
  readonly aggregate?: Aggregate;
  /** How many samples an aggregate stands for. */
  readonly count?: number;
}

export interface Sample {
  readonly value: number;
  readonly tags?: ReadingTags | undefined;
}

export interface Reading extends ReadingTags {
  /** The mote that took it, once another carries it in a report of its own. */
  readonly origin?: number;
  readonly kind: string;
  readonly value: number;
  readonly time: number;
  readonly position: Position;
}

export const kindParam = (help: string, blank: string): TextParam =>
  param.text({
    label: 'Quantity',
    help,
    default: '',
    blank,
    format: { pattern: '[^/+#\\x00-\\x1f]{1,64}', description: 'a name of up to 64 characters without / + or #' },
  });

/** What became of a simulation's readings. Reach it by `simulation.shared(ReadingCounts)`. */
export class ReadingCounts {
  readonly sensed = new Tally();
  delivered = 0;
  overwritten = 0;
  /** Of the readings taken since the end of the warm-up. */
  readonly afterWarmUp = { delivered: 0, overwritten: 0 };

  constructor(private readonly simulation: { readonly warmUp: number }) {}

  count(fate: 'delivered' | 'overwritten', { time }: Reading): void {
    this[fate]++;
    if (time >= this.simulation.warmUp) this.afterWarmUp[fate]++;
  }
}
