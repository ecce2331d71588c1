import type * as V8 from 'node:v8';
import { TclLimitError } from './errors';

export interface Limits {
  /** Commands and loop iterations allowed between two calls of `resetBudget`. */
  readonly commands?: number;
  /** Wall-clock time, as of `Date.now()`, after which the script is stopped. */
  readonly deadline?: number;
  /** Bytes that the whole process may hold on its heap. By default, 70% of what Node.js allows. */
  readonly heapBytes?: number;
}

const DEFAULT_COMMANDS = 20_000_000;
const CHECK_EVERY = 16_384;
const CHARACTERS_PER_STEP = 32;

/** Stops a script that runs on, or fills the memory. */
export class Budget {
  private used = 0;
  private sinceCheck = 0;
  private readonly allowed: number;

  constructor(private readonly limits: Limits = {}) {
    this.allowed = limits.commands ?? DEFAULT_COMMANDS;
  }

  reset(): void {
    this.used = 0;
  }

  spend(steps = 1): void {
    if ((this.used += steps) > this.allowed) {
      const reason = `the script took more than ${this.allowed} steps without simulated time advancing`;
      throw new TclLimitError(reason, 'Look for a loop that never ends');
    }
    if ((this.sinceCheck += steps) >= CHECK_EVERY) this.checkTimeAndMemory();
  }

  /** Work on a long value counts as many commands. */
  spendOn(characters: number): void {
    this.spend(Math.floor(characters / CHARACTERS_PER_STEP));
  }

  private checkTimeAndMemory(): void {
    this.sinceCheck = 0;
    const { deadline, heapBytes } = this.limits;
    if (deadline !== undefined && Date.now() > deadline) {
      throw new TclLimitError('the script ran out of time', 'Look for a loop that never ends');
    }
    const heap = v8().getHeapStatistics();
    if (heap.used_heap_size > (heapBytes ?? 0.7 * heap.heap_size_limit)) {
      throw new TclLimitError('the script ran out of memory', 'Look for a loop that keeps adding');
    }
  }
}

// Slow to load, and short scripts never need it.
const v8 = (): typeof V8 => require('node:v8');
