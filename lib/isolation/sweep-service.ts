import { InputError, messageOf } from '../kernel/errors';
import { resultData } from '../sweep/result-data';
import { progressText, runSweep, type SweepPlan, type SweepProgress } from '../sweep/sweep';
import { Threads } from '../sweep/threads';
import { hostPort, type Service } from './host-port';

export interface SweepJob {
  readonly kind: 'sweep';
  readonly plan: SweepPlan;
  /** Runs at a time. */
  readonly jobs: number;
}

export type ToSweep = 'cancel';

export type FromSweep =
  | { readonly kind: 'warning'; readonly text: string }
  | { readonly kind: 'progress'; readonly progress: SweepProgress; readonly text: string }
  | {
      readonly kind: 'result';
      readonly isComplete: boolean;
      readonly progress: SweepProgress;
      readonly text: string;
      readonly data: ReturnType<typeof resultData>;
    }
  /** It was cancelled before it had begun its runs. */
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'failure'; readonly text: string };

/** The sweep of a wsn-sweep, in its own thread. */
export class SweepService implements Service<ToSweep> {
  private readonly port = hostPort<FromSweep>();
  private readonly stop = new AbortController();
  private readonly finished: Promise<void>;

  constructor(job: SweepJob) {
    this.finished = this.run(job);
  }

  receive(): void {
    this.stop.abort();
  }

  close(): Promise<void> {
    this.stop.abort();
    return this.finished;
  }

  private async run({ plan, jobs }: SweepJob): Promise<void> {
    const { port } = this;
    const { signal } = this.stop;
    const warn = (text: string): void => port.add({ kind: 'warning', text });
    const threads = new Threads(jobs, true);
    try {
      const result = await runSweep(plan, {
        threads,
        signal,
        warn,
        onFailure: (text) => warn(`failed: ${text}`),
        onProgress: (progress) => port.add({ kind: 'progress', progress, text: progressText(progress) }),
      });
      const { isComplete, progress, experiment } = result;
      if (isComplete) experiment.notes.forEach(warn);
      port.add({ kind: 'result', isComplete, progress, text: progressText(progress), data: resultData(result) });
    } catch (error) {
      const isCancelled = signal.aborted && !(error instanceof InputError);
      port.add(isCancelled ? { kind: 'cancelled' } : { kind: 'failure', text: messageOf(error) });
    }
    await threads.close();
  }
}
