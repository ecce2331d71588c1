import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { MessagePort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { InputError, messageOf } from '../kernel/errors';
import { packageRoot } from '../run/release';
import type { Experiment } from '../report/experiment';
import type { WrittenReport } from '../report/write';
import type { Executor, Job, Outcome } from './job';
import type { PreparedSweep, PrepareRequest } from './prepared';
import { ScriptWatch } from './script-watch';

export type Task =
  | { readonly kind: 'prepare'; readonly request: PrepareRequest }
  | { readonly kind: 'run'; readonly job: Job; readonly watch: MessagePort }
  | { readonly kind: 'write'; readonly folder: string; readonly experiment: Experiment };

/** An InputError would lose its class on the way between threads. */
export type Answer<T> = { readonly value: T } | { readonly refusal: string };

/** Worker threads, which do all the heavy work of a sweep. The main thread only schedules and records the runs. */
export class Threads implements Executor {
  private readonly pool: Piscina;
  private readonly scratch = mkdtempSync(join(tmpdir(), 'motewire-sweep-'));

  /** `isPolite` lowers their priority, where the system allows that. */
  constructor(
    readonly count = availableParallelism(),
    isPolite = false,
  ) {
    const module: typeof import('piscina') = require('piscina');
    const { scratch } = this;
    this.pool = new module.Piscina({
      filename: join(packageRoot(), 'bin/sweep-thread.js'),
      minThreads: count,
      maxThreads: count,
      // A thread that is ended cannot tidy up, so its temporary files go where `close` finds them.
      env: { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch },
      execArgv: [],
      // An embedded Node-RED needs its event loop between runs.
      atomics: 'disabled',
      recordTiming: false,
      niceIncrement: isPolite ? 10 : 0,
    });
    // A thread that dies between tasks is replaced, and one that dies in a task fails that task.
    this.pool.on('error', () => {});
  }

  /** It is one more than can run, so that a thread never waits for the main thread to record a result. */
  capacity(): number {
    return this.count + 1;
  }

  prepare(request: PrepareRequest, signal: AbortSignal): Promise<PreparedSweep> {
    return this.ask({ kind: 'prepare', request }, signal);
  }

  /** It rejects if the signal stops it. */
  async run(job: Job, signal?: AbortSignal): Promise<Outcome> {
    const watch = new ScriptWatch();
    const stop = AbortSignal.any([watch.signal, ...(signal ? [signal] : [])]);
    try {
      return await this.ask({ kind: 'run', job, watch: watch.port }, stop, [watch.port]);
    } catch (error) {
      signal?.throwIfAborted();
      return { error: watch.signal.aborted ? watch.signal.reason : `its thread ended: ${messageOf(error)}` };
    } finally {
      watch.close();
    }
  }

  write(folder: string, experiment: Experiment): Promise<WrittenReport> {
    return this.ask({ kind: 'write', folder, experiment });
  }

  async close(): Promise<void> {
    await this.pool.destroy();
    rmSync(this.scratch, { recursive: true, force: true });
  }

  private async ask<T>(task: Task, signal?: AbortSignal, transferList: MessagePort[] = []): Promise<T> {
    const answer: Answer<T> = await this.pool.run(task, { signal, transferList });
    if ('refusal' in answer) throw new InputError(answer.refusal);
    return answer.value;
  }
}
