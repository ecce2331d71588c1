import type { Owner } from './errors';
import type { Kernel, Timer } from './kernel';
import { keepReads } from './prefetch';

/** Fewer takers gain nothing from being fetched together. */
const FEWEST_TO_PREFETCH = 3;

export interface Taker<T> {
  take(value: T): void;
  /** For `take`; see `keepReads`. */
  prefetch?(value: T): number;
}

interface Batch<T> {
  readonly timer: Timer;
  readonly takers: Taker<T>[];
  readonly values: (T | undefined)[];
  length: number;
}

/** Delays values for many takers. Those added in a row for the same time share one event, and keep their order. */
export class SharedDelay<T> {
  private readonly spare: Batch<T>[] = [];
  private open: Batch<T> | undefined;
  private openUntil = -Infinity;

  constructor(
    private readonly kernel: Kernel,
    private readonly owner: Owner,
  ) {}

  add(taker: Taker<T>, value: T, delay: number): void {
    const due = this.kernel.timeAfter(delay);
    if (this.open === undefined || due !== this.openUntil) {
      this.openUntil = due;
      this.open = this.spare.pop() ?? this.createBatch();
      this.open.timer.start(delay);
    }
    const { open } = this;
    open.takers[open.length] = taker;
    open.values[open.length++] = value;
  }

  private createBatch(): Batch<T> {
    const timer = this.kernel.timer(this.owner, () => this.deliver(batch));
    const batch: Batch<T> = { timer, takers: [], values: [], length: 0 };
    return batch;
  }

  private deliver(batch: Batch<T>): void {
    const { takers, values, length } = batch;
    if (this.open === batch) this.open = undefined;
    if (length >= FEWEST_TO_PREFETCH) this.prefetch(batch);
    for (let index = 0; index < length; index++) {
      takers[index]!.take(values[index]!);
      values[index] = undefined;
    }
    batch.length = 0;
    this.spare.push(batch);
  }

  private prefetch({ takers, values, length }: Batch<T>): void {
    let sum = 0;
    for (let index = 0; index < length; index++) sum += +(takers[index]!.prefetch === undefined);
    for (let index = 0; index < length; index++) sum += takers[index]!.prefetch?.(values[index]!) ?? 0;
    keepReads(sum);
  }
}
