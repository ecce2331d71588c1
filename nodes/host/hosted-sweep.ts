import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { SweepPlan, SweepProgress } from '../../lib/sweep/sweep';
import type { Threads } from '../../lib/sweep/threads';
import { InputError, messageOf } from '../../lib/kernel/errors';
import { sweepElement } from '../../lib/models/bridge/control/sweep-element';
import { dispatch } from '../../lib/scenario/commands';
import type { Message, Status } from '../../lib/scenario/element';
import { readValues } from '../../lib/scenario/read-params';
import type { ElementSpec, Scenario } from '../../lib/scenario/scenario';

const PROGRESS_EVERY_MS = 1000;
const [PROGRESS, RESULTS] = [0, 1];

/** What a sweep needs of the flow around it. */
export interface SweepSite {
  readonly scenario: Scenario;
  readonly folders: readonly string[];
  /** The names of the ordinary nodes that the simulation depends on. */
  loopNodes(): string[];
  send(output: number, message: Message): void;
  warn(text: string): void;
  fail(text: string): void;
}

/** Loaded on first use, since most flows never sweep. */
function engine(): typeof import('../../lib/sweep') {
  return require('../../lib/sweep');
}

/** A wsn-sweep in Node-RED. Its runs are made in threads, beside the simulation on the canvas. */
export class HostedSweep {
  /** Undefined until it is first started. */
  status: Status | undefined;

  private current: { readonly stop: AbortController; isDiscarded: boolean } | undefined;

  constructor(
    private readonly spec: ElementSpec,
    private readonly site: SweepSite,
  ) {}

  input(message: Message): void {
    const start = (): void => this.start();
    const cancel = (): void => this.current?.stop.abort();
    dispatch(sweepElement, { commands: { start, cancel, toggle: this.current ? cancel : start } }, message);
  }

  /** Cancels it without a word, because the nodes that would hear of it are going. Its folder keeps the finished runs. */
  discard(): void {
    if (this.current) this.current.isDiscarded = true;
    this.current?.stop.abort();
    this.current = this.status = undefined;
  }

  private start(): void {
    if (this.current) throw new InputError('the sweep is running already');
    const loop = this.site.loopNodes();
    if (loop.length > 0)
      throw new InputError(
        `the simulation depends on ordinary nodes (${loop.join(', ')}); export the flow and use motewire sweep`,
      );
    const values = readValues(sweepElement, this.spec.params);
    const { readVariation, parsePrecision, readMetricNames } = engine();
    const { scenario, folders } = this.site;
    const plan: SweepPlan = {
      subject: { file: this.spec.name || 'Sweep', scenario, cwd: folders[0]!, folders, args: [], set: [] },
      vary: values.vary.map((row) => readVariation(row.parameter, row.values)),
      runs: values.runs,
      precision: values.precision === '' ? undefined : parsePrecision(values.precision),
      maxRuns: values.maxRuns,
      metrics: readMetricNames([values.metrics]),
      out: values.out === '' ? undefined : resolve(folders[0]!, values.out),
    };
    void this.run(plan, values.jobs ?? Math.max(1, availableParallelism() - 1));
  }

  private async run(plan: SweepPlan, jobs: number): Promise<void> {
    const { runSweep, progressText, resultData, Threads: Pool } = engine();
    const current = (this.current = { stop: new AbortController(), isDiscarded: false });
    const site = (): SweepSite | undefined => (current.isDiscarded ? undefined : this.site);
    const show = (level: Status['level'], text: string): void => {
      if (!current.isDiscarded) this.status = { level, text };
    };
    const report = (state: string, progress?: SweepProgress): void =>
      site()?.send(PROGRESS, { topic: 'wsn/sweep/progress', payload: { state, ...progress } });
    let reportedAt = -Infinity;
    let threads: Threads | undefined;
    show('busy', 'starting');
    try {
      threads = new Pool(jobs, true);
      const result = await runSweep(plan, {
        threads,
        signal: current.stop.signal,
        warn: (text) => site()?.warn(text),
        onFailure: (text) => site()?.warn(`failed: ${text}`),
        onProgress(progress) {
          show('busy', progressText(progress));
          if (performance.now() - reportedAt < PROGRESS_EVERY_MS) return;
          reportedAt = performance.now();
          report('running', progress);
        },
      });
      const { isComplete, progress, experiment } = result;
      const state = isComplete ? 'finished' : 'cancelled';
      // A msg from the results may start the next sweep.
      if (this.current === current) this.current = undefined;
      if (isComplete) for (const note of experiment.notes) site()?.warn(note);
      show(progress.failed > 0 ? 'warning' : isComplete ? 'ok' : 'idle', `${state}: ${progressText(progress)}`);
      report(state, progress);
      site()?.send(RESULTS, {
        topic: 'wsn/sweep/results',
        payload: { ...resultData(result), folder: plan.out ?? null },
      });
    } catch (error) {
      if (this.current === current) this.current = undefined;
      const isCancelled = current.stop.signal.aborted && !(error instanceof InputError);
      show(isCancelled ? 'idle' : 'error', isCancelled ? 'cancelled' : messageOf(error));
      if (!isCancelled) site()?.fail(messageOf(error));
      report(isCancelled ? 'cancelled' : 'failed');
    }
    await threads?.close().catch((error: unknown) => site()?.warn(messageOf(error)));
  }
}
