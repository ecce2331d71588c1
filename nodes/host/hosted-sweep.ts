import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { SweepPlan, SweepProgress } from '../../lib/sweep/sweep';
import { endText } from '../../lib/isolation/end-text';
import { SupervisedThread, type ThreadSite } from '../../lib/isolation/supervised-thread';
import type { FromSweep, SweepJob, ToSweep } from '../../lib/isolation/sweep-service';
import { InputError } from '../../lib/kernel/errors';
import { sweepElement } from '../../lib/models/bridge/control/sweep-element';
import { dispatch } from '../../lib/scenario/commands';
import type { Message, Status } from '../../lib/scenario/element';
import { readValues } from '../../lib/scenario/read-params';
import type { ElementSpec, Scenario } from '../../lib/scenario/scenario';

const PROGRESS_EVERY_MS = 1000;
const [PROGRESS, RESULTS] = [0, 1];

/** What a sweep needs of the flow around it. */
export interface SweepSite {
  scenario(): Scenario;
  readonly folders: readonly string[];
  readonly threads: ThreadSite;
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

/** A wsn-sweep in Node-RED. It is made in a process of its own, beside the simulation on the canvas. */
export class HostedSweep {
  /** Undefined until it is first started. */
  status: Status | undefined;

  private current: SupervisedThread<ToSweep, FromSweep> | undefined;
  private reportedAt = -Infinity;

  constructor(
    private readonly spec: ElementSpec,
    private readonly site: SweepSite,
  ) {}

  input(message: Message): void {
    const start = (): void => this.start();
    const cancel = (): void => this.current?.post('cancel');
    dispatch(sweepElement, { commands: { start, cancel, toggle: this.current ? cancel : start } }, message);
  }

  /** Cancels it without a word, because the nodes that would hear of it are going. Its folder keeps the finished runs. */
  discard(): void {
    this.current?.close();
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
    const { folders } = this.site;
    const scenario = this.site.scenario();
    const plan: SweepPlan = {
      subject: { file: this.spec.name || 'Sweep', scenario, cwd: folders[0]!, folders, args: [], set: [] },
      vary: values.vary.map((row) => readVariation(row.parameter, row.values)),
      runs: values.runs,
      precision: values.precision === '' ? undefined : parsePrecision(values.precision),
      maxRuns: values.maxRuns,
      metrics: readMetricNames([values.metrics]),
      out: values.out === '' ? undefined : resolve(folders[0]!, values.out),
    };
    this.run(plan, values.jobs ?? Math.max(1, availableParallelism() - 1));
  }

  private run(plan: SweepPlan, jobs: number): void {
    const thread = new SupervisedThread<ToSweep, FromSweep>(this.site.threads, {
      job: { kind: 'sweep', plan, jobs } satisfies SweepJob,
      extraThreads: jobs,
      receive: (message) => this.take(message, plan),
      ended: (end) => {
        const text = endText(end, thread.limit, 'make fewer runs at a time, or smaller ones');
        this.take({ kind: 'failure', text }, plan);
      },
    });
    this.current = thread;
    this.reportedAt = -Infinity;
    this.status = { level: 'busy', text: 'starting' };
  }

  private take(message: FromSweep, plan: SweepPlan): void {
    if (message.kind === 'warning') return this.site.warn(message.text);
    if (message.kind === 'progress') {
      this.status = { level: 'busy', text: message.text };
      if (performance.now() - this.reportedAt >= PROGRESS_EVERY_MS) this.report('running', message.progress);
      return;
    }
    // A msg that is sent below may start the next sweep.
    this.discard();
    if (message.kind === 'result') {
      const { isComplete, progress, text, data } = message;
      const state = isComplete ? 'finished' : 'cancelled';
      this.status = { level: progress.failed > 0 ? 'warning' : isComplete ? 'ok' : 'idle', text: `${state}: ${text}` };
      this.report(state, progress);
      this.site.send(RESULTS, { topic: 'wsn/sweep/results', payload: { ...data, folder: plan.out ?? null } });
    } else if (message.kind === 'cancelled') {
      this.status = { level: 'idle', text: 'cancelled' };
      this.report('cancelled');
    } else {
      this.status = { level: 'error', text: message.text };
      this.site.fail(message.text);
      this.report('failed');
    }
  }

  private report(state: string, progress?: SweepProgress): void {
    this.reportedAt = performance.now();
    this.site.send(PROGRESS, { topic: 'wsn/sweep/progress', payload: { state, ...progress } });
  }
}
