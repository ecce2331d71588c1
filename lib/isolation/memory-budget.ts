import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { megabytes, type MemoryLimit } from '../scenario/supervision';

export const BUDGET_SETTING = 'wsnMemoryBudget';

export interface MemoryUser {
  /** Ends it, and so frees its memory. */
  evict(text: string): void;
}

/** As much as Node-RED's own heap may take, which its owner has chosen for this machine, and at most half of the memory. */
export function defaultBudget(): number {
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(getHeapStatistics().heap_size_limit, available / 2);
}

/** The memory that all the simulations of one Node-RED may use together. */
export class MemoryBudget {
  /** `before` is what each held when the latest one joined. */
  private readonly accounts = new Map<MemoryUser, { bytes: number; before: number }>();

  constructor(private readonly bytes: number) {}

  /** The limit of one simulation, which may have one of its own. */
  limitFor(own: number | undefined): MemoryLimit {
    return own !== undefined && own < this.bytes
      ? { bytes: own, advice: 'raise Memory limit in the wsn-sim' }
      : { bytes: this.bytes, advice: `raise ${BUDGET_SETTING} in Node-RED's settings.js` };
  }

  join(user: MemoryUser): void {
    for (const account of this.accounts.values()) account.before = account.bytes;
    this.accounts.set(user, { bytes: 0, before: 0 });
  }

  leave(user: MemoryUser): void {
    this.accounts.delete(user);
  }

  /** Over the budget, the one that has grown most since the latest joined must go, so a new tab spares a long run. */
  note(user: MemoryUser, bytes: number): void {
    const account = this.accounts.get(user);
    if (!account) return;
    account.bytes = bytes;
    const total = [...this.accounts.values()].reduce((sum, each) => sum + each.bytes, 0);
    if (total <= this.bytes) return;
    let [evicted, most] = [user, account];
    for (const [other, each] of this.accounts)
      if (each.bytes - each.before > most.bytes - most.before) [evicted, most] = [other, each];
    this.leave(evicted);
    evicted.evict(
      `it needs ${megabytes(most.bytes)}, and other simulations hold ${megabytes(total - most.bytes)} of the ${megabytes(this.bytes)} that all may use`,
    );
    this.note(user, bytes);
  }
}
