import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { Socket } from 'node:net';
import { getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../kernel/errors';
import { packageRoot } from '../run/release';
import type { MemoryLimit } from '../scenario/supervision';
import { Batcher } from './batcher';
import type { MemoryBudget, MemoryUser } from './memory-budget';
import { closeWithinMs, type End, type FromSupervisor, type Launch, type Usage } from './supervisor-protocol';

/** It knows the built-in models. */
export const THREAD_ENTRY = join(packageRoot(), 'bin/supervised-thread.js');

const OUT_OF_MEMORY = /out of memory|allocation failed|invalid size/i;
const KEPT_OF_STDERR = 10_000;
const NICE_INCREMENT = 5;

/** What the threads of one Node-RED share. */
export interface ThreadSite {
  /** The file that each thread runs. */
  readonly entry: string;
  readonly budget: MemoryBudget;
}

export interface ThreadOptions<Incoming> {
  readonly job: unknown;
  /** Its own limit in bytes, within the budget. */
  readonly memoryLimit?: number | undefined;
  /** How many further threads the job starts. */
  readonly extraThreads?: number;
  /** It writes a report when it is closed. That takes long, so only other such threads wait for it. */
  readonly writesReport?: boolean;
  receive(message: Incoming): void;
  /** The thread has ended without being closed. */
  ended(end: End): void;
}

/** A process starts only when those before it have started, or have closed the files that it may open. */
let turn: Promise<unknown> = Promise.resolve();
/** The closed processes that still write their reports, and hold the locks of their folders. */
let reports: Promise<unknown> = Promise.resolve();

/** The flag would replace the limit of every thread. */
function environment(): NodeJS.ProcessEnv {
  const options = process.env['NODE_OPTIONS']?.replace(/--max[-_](old[-_]space|heap)[-_]size\S*/g, '');
  return { ...process.env, NODE_OPTIONS: options };
}

/** A simulation's garbage collector takes every core, and Node-RED's other flows should not wait for it. */
function yieldToNodeRed({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) setPriority(pid, getPriority() + NICE_INCREMENT);
  } catch {
    // Not every system allows it.
  }
}

/**
 * A worker thread in a process of its own. V8 aborts the whole process when one allocation overshoots a thread's
 * limit, and cannot stop a thread inside a built-in, so a thread alone would not keep Node-RED up.
 */
export class SupervisedThread<Outgoing, Incoming> implements MemoryUser {
  readonly limit: MemoryLimit;

  private readonly outgoing = new Batcher<Outgoing>((batch) => this.send(batch));
  /** What is sent before the process has started. */
  private readonly early: object[] = [];
  private child: ChildProcess | undefined;
  private usage: Usage = { element: -1, call: 0, line: 0, expected: 0, expectedBy: -1, bytes: 0, isExpected: false };
  private isOver = false;
  private keepsAlive = true;

  constructor(
    private readonly site: ThreadSite,
    private readonly options: ThreadOptions<Incoming>,
  ) {
    const { job, memoryLimit, extraThreads = 0, writesReport = false } = options;
    this.limit = site.budget.limitFor(memoryLimit);
    this.send({ entry: site.entry, job, limit: this.limit, threads: 1 + extraThreads, writesReport } satisfies Launch);
    site.budget.join(this);
    if (writesReport) void reports.then(() => this.startInTurn());
    else this.startInTurn();
  }

  post(message: Outgoing): void {
    this.outgoing.add(message);
  }

  /** Sends what has been posted without waiting for the end of this turn. */
  flush(): void {
    this.outgoing.flush();
  }

  /** Whether the thread keeps this process from exiting, as a timer would. */
  keepAlive(keeps: boolean): void {
    this.keepsAlive = keeps;
    for (const handle of [this.child, this.child?.channel]) handle?.[keeps ? 'ref' : 'unref']();
  }

  /** Lets it close its files, and hears no more of it. */
  close(): void {
    const { child } = this;
    if (!this.leave() || !child?.connected) return;
    child.disconnect();
    const { writesReport = false } = this.options;
    const deadline = setTimeout(() => child.kill('SIGKILL'), closeWithinMs(this.usage.bytes, writesReport));
    const exited = once(child, 'exit').finally(() => clearTimeout(deadline));
    if (writesReport) reports = Promise.allSettled([reports, exited]);
    else turn = Promise.allSettled([turn, exited]);
  }

  /** For a thread that has no files to close. */
  kill(): void {
    this.leave();
    this.child?.kill('SIGKILL');
  }

  evict(text: string): void {
    this.end({ cause: 'budget', text, usage: this.usage });
  }

  /** Starting a process holds the event loop for some milliseconds, so each gets a turn of its own. */
  private startInTurn(): void {
    turn = turn
      .then(() => setImmediate())
      .then(() => this.start())
      .catch((error: unknown) => this.end({ cause: 'crash', text: messageOf(error), usage: this.usage }));
  }

  private start(): void {
    if (this.isOver) return;
    const child = (this.child = fork(join(packageRoot(), 'dist/lib/isolation/supervisor.js'), {
      execArgv: [],
      env: environment(),
      serialization: 'advanced',
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    }));
    yieldToNodeRed(child);
    let stderr = '';
    child.on('error', (error) => this.end({ cause: 'crash', text: error.message, usage: this.usage }));
    child.on('message', (message: FromSupervisor<Incoming>) => this.take(message));
    child.on('close', (status, signal) => {
      const cause = OUT_OF_MEMORY.test(stderr) ? 'memory' : 'crash';
      this.end({ cause, text: `its process ended with ${signal ?? `status ${status}`}`, usage: this.usage });
    });
    child.stderr?.on('data', (chunk: Buffer) => (stderr = (stderr + String(chunk)).slice(0, KEPT_OF_STDERR)));
    if (child.stderr instanceof Socket) child.stderr.unref();
    this.keepAlive(this.keepsAlive);
    for (const message of this.early.splice(0)) this.send(message);
  }

  private send(message: object): void {
    if (!this.child) this.early.push(message);
    // A process that has gone is reported by its `close` event.
    else if (this.child.connected) this.child.send(message, () => {});
  }

  private take(message: FromSupervisor<Incoming>): void {
    if (message.kind === 'end') return this.end(message.end);
    if (message.kind === 'usage') return this.site.budget.note(this, (this.usage = message.usage).bytes);
    try {
      for (const each of message.batch) if (!this.isOver) this.options.receive(each);
    } catch (error) {
      this.end({ cause: 'crash', text: messageOf(error), usage: this.usage });
    }
  }

  private end(end: End): void {
    if (this.isOver) return;
    this.kill();
    this.options.ended(end);
  }

  /** True the first time. */
  private leave(): boolean {
    if (this.isOver) return false;
    this.isOver = true;
    this.site.budget.leave(this);
    return true;
  }
}
