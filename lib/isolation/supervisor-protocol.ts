import type { Activity, MemoryLimit } from '../scenario/supervision';

/**
 * How long a thread that holds so many bytes has to close its files and keep its results, before its process is killed:
 * 2 s, or 2 minutes if it draws a report, and 15 s more for each GB.
 */
export const closeWithinMs = (bytes: number, writesReport: boolean): number =>
  (writesReport ? 120_000 : 2000) + 15e-6 * bytes;

/** Tells a thread to close its files and exit. Every other message to it is a batch. */
export const CLOSE = 'close';

/** The first message to a supervisor. */
export interface Launch {
  /** The file that the worker thread runs. */
  readonly entry: string;
  readonly job: unknown;
  readonly limit: MemoryLimit;
  /** The worker thread and those that it will start. */
  readonly threads: number;
  readonly writesReport: boolean;
}

export interface ThreadData<Job = unknown> {
  readonly job: Job;
  readonly cells: Int32Array;
  readonly limit: MemoryLimit;
}

export interface Usage extends Activity {
  /** The memory in use or expected, whichever is more. */
  readonly bytes: number;
  readonly isExpected: boolean;
}

/** Why a thread ended before it was told to. */
export interface End {
  /** `budget` is the memory of all simulations together, and `memory` its own. */
  readonly cause: 'memory' | 'budget' | 'stuck' | 'crash';
  readonly text: string;
  readonly usage: Usage;
}

export type FromSupervisor<Message = unknown> =
  | { readonly kind: 'batch'; readonly batch: readonly Message[] }
  | { readonly kind: 'usage'; readonly usage: Usage }
  | { readonly kind: 'end'; readonly end: End };
