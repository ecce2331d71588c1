import type * as V8 from 'node:v8';
import { InputError } from '../kernel/errors';

const LOOK_EVERY_MS = 100;
const MOST_OF_THE_HEAP = 0.8;
/** What an earlier run left behind is garbage, and is collected before the heap grows by this share. */
const LEAST_GROWTH = 0.05;

// Slow to load, and short runs never need it.
const v8 = (): typeof V8 => require('node:v8');

/** Ends a run before it fills the heap, which would end the whole process. */
export class MemoryWatch {
  private lookedAt = performance.now();
  private lowest = Infinity;

  check(): void {
    const now = performance.now();
    if (now - this.lookedAt < LOOK_EVERY_MS) return;
    this.lookedAt = now;
    const { used_heap_size: used, heap_size_limit: limit } = v8().getHeapStatistics();
    this.lowest = Math.min(this.lowest, used);
    if (used < MOST_OF_THE_HEAP * limit || used - this.lowest < LEAST_GROWTH * limit) return;
    throw new InputError(
      `the run was stopped with ${Math.round(used / 1e6)} of ${Math.round(limit / 1e6)} MB of memory in use. ` +
        'Look for a source that is far faster than its link, or raise --max-old-space-size in NODE_OPTIONS',
    );
  }
}
