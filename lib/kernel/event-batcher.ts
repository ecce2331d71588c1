import type { Owner } from './errors';
import type { Kernel } from './kernel';

interface Batch {
  readonly time: number;
  readonly owner: Owner;
  readonly actions: (() => void)[];
}

/**
 * Schedules actions that cannot be cancelled. Those that one event sets off for the same time share one event, in
 * order, so a frame costs the same number of events however many radios hear it.
 */
export class EventBatcher {
  private batches: Batch[] = [];
  /** The event that opened them. */
  private event = -1;

  constructor(private readonly kernel: Kernel) {}

  after(delay: number, owner: Owner, action: () => void): void {
    const { kernel } = this;
    if (this.event !== kernel.events) {
      this.event = kernel.events;
      this.batches = [];
    }
    const time = kernel.timeAfter(delay);
    for (const batch of this.batches)
      if (batch.time === time && batch.owner === owner) return void batch.actions.push(action);
    const actions = [action];
    this.batches.push({ time, owner, actions });
    kernel.timer(owner, () => actions.forEach((each) => each())).start(delay);
  }
}
