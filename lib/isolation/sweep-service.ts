import { InputError, messageOf } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { CanvasWords } from '../scenario/canvas-words';
import { offerInstallation, type Installation } from '../sweep/installation';
import { resultData } from '../sweep/result-data';
import { runSweep } from '../sweep/sweep';
import { progressText, type SweepPlan, type SweepProgress } from '../sweep/sweep-plan';
import { SweepKeeper, type Keeping } from '../sweep/sweep-keeper';
import { Threads } from '../sweep/threads';
import { hostPort, type Service } from './host-port';

export interface SweepJob {
  readonly kind: 'sweep';
  readonly plan: SweepPlan;
  /** Runs at a time. */
  readonly jobs: number;
  readonly keeping: Keeping;
  readonly installation: Installation;
}

export type ToSweep = 'cancel';

export type FromSweep =
  | { readonly kind: 'warning'; readonly text: string }
  | { readonly kind: 'failed-run'; readonly text: string }
  | { readonly kind: 'progress'; readonly progress: SweepProgress; readonly text: string }
  | {
      readonly kind: 'result';
      readonly isComplete: boolean;
      readonly progress: SweepProgress;
      readonly text: string;
      readonly data: ReturnType<typeof resultData>;
      readonly folder: string | null;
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

  private async run({ plan, jobs, keeping, installation }: SweepJob): Promise<void> {
    const { port } = this;
    const { signal } = this.stop;
    const warn = (text: string): void => port.add({ kind: 'warning', text });
    const words = new CanvasWords(plan.subjects[0]!.scenario!, catalogue);
    const keeper = new SweepKeeper(keeping, words, warn);
    let hasBegun = false;
    offerInstallation(installation);
    const threads = new Threads(jobs, true);
    try {
      const result = await runSweep(plan, {
        threads,
        signal,
        warn,
        chooseFolder: (prepared, rounds) => keeper.begin(plan.out, prepared, rounds),
        onFailure: (text) => port.add({ kind: 'failed-run', text: words.nameNodes(text) }),
        onProgress(progress) {
          hasBegun = true;
          port.add({ kind: 'progress', progress, text: progressText(progress) });
        },
      });
      const { isComplete, progress, experiment } = result;
      if (isComplete) experiment.notes.forEach(warn);
      await keeper.end(result);
      const { folder } = keeper;
      port.add({
        kind: 'result',
        isComplete,
        progress,
        text: progressText(progress),
        data: resultData(result),
        folder,
      });
    } catch (error) {
      if (!hasBegun) await keeper.abandon();
      const isCancelled = signal.aborted && !(error instanceof InputError);
      port.add(isCancelled ? { kind: 'cancelled' } : { kind: 'failure', text: messageOf(error) });
    }
    await threads.close();
  }
}
