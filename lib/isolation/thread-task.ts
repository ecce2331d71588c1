import { InputError } from '../kernel/errors';
import type { MemoryLimit } from '../scenario/supervision';
import { SupervisedThread, type ThreadSite } from './supervised-thread';
import type { End } from './supervisor-protocol';

export type Answer<Result> = { readonly result: Result } | { readonly error: string };

/** What the thread of a task sends: how far it has come, from 0 to 1, and at last its answer. */
export type FromTask<Result> = Answer<Result> | { readonly done: number };

/** One job in a supervised thread of its own, which is killed once there is an answer. */
export class ThreadTask<Result> {
  readonly answer: Promise<Answer<Result>>;
  /** From 0 to 1, if it is known. */
  done: number | null = null;

  private readonly thread: SupervisedThread<never, FromTask<Result>>;
  private settle!: (answer: Answer<Result>) => void;

  /** `explain` says why the thread ended without an answer. */
  constructor(site: ThreadSite, job: unknown, explain: (end: End, limit: MemoryLimit) => string) {
    this.answer = new Promise<Answer<Result>>((resolve) => (this.settle = resolve)).finally(() => this.thread.kill());
    this.thread = new SupervisedThread(site, {
      job,
      receive: (message) => ('done' in message ? (this.done = message.done) : this.settle(message)),
      ended: (end) => this.giveUp(explain(end, this.thread.limit)),
    });
    this.thread.keepAlive(false);
  }

  giveUp(error: string): void {
    this.settle({ error });
  }
}

export function resultOf<Result>(answer: Answer<Result>): Result {
  if ('error' in answer) throw new InputError(answer.error);
  return answer.result;
}
