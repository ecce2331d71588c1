import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { SweepPlan, SweepProgress } from '../../lib/sweep/sweep';
import { endText } from '../../lib/isolation/end-text';
import { SupervisedThread, type ThreadSite } from '../../lib/isolation/supervised-thread';
import type { FromSweep, SweepJob, ToSweep } from '../../lib/isolation/sweep-service';
import { InputError } from '../../lib/kernel/errors';
import { sweepElement } from '../../lib/models/bridge/control/sweep-element';
import { Surroundings } from '../../lib/picks/surroundings';
import { outlineOf, type SweepOutline } from '../../lib/picks/sweep-outline';
import { CanvasWords } from '../../lib/scenario/canvas-words';
import { dispatch } from '../../lib/scenario/commands';
import type { Catalogue, Message, Status } from '../../lib/scenario/element';
import { readValues } from '../../lib/scenario/read-params';
import type { ElementSpec, Scenario } from '../../lib/scenario/scenario';
import { digestOf } from '../../lib/sweep/job';
import type { SweepListing } from '../../lib/sweep/sweep-record';
import { SweepStore } from '../../lib/sweep/sweep-store';

const PROGRESS_EVERY_MS = 1000;
const [PROGRESS, RESULTS] = [0, 1];

/** What a sweep needs of the flow around it. */
export interface SweepSite {
  scenario(): Scenario;
  readonly catalogue: Catalogue;
  readonly folders: readonly string[];
  /** The folder in which the records of all sweeps are kept. */
  readonly store: string;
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

interface Running {
  readonly thread: SupervisedThread<ToSweep, FromSweep>;
  readonly failures: string[];
  /** The records that there were before it began. */
  readonly before: Promise<string[]>;
  progress?: SweepProgress;
  text: string;
  isCancelled: boolean;
}

/** A wsn-sweep in Node-RED. It is made in a process of its own, beside the simulation on the canvas. */
export class HostedSweep {
  private readonly store: SweepStore;
  private current: Running | undefined;
  /** How its last start ended. */
  private ending: Status | undefined;
  /** It holds for good, since a change to the simulation makes a new HostedSweep. */
  private known: { readonly outline: SweepOutline; readonly setUp: string } | undefined;
  private reportedAt = -Infinity;

  constructor(
    private readonly spec: ElementSpec,
    private readonly site: SweepSite,
  ) {
    this.store = new SweepStore(site.store, spec.id);
  }

  get status(): Status {
    if (this.current) return { level: 'busy', text: this.current.text };
    const { problem, doubt, durationAdvice } = this.facts.outline;
    if (problem !== undefined) return { level: 'error', text: problem };
    const warning = this.loopProblem() ?? doubt ?? durationAdvice;
    return (
      this.ending ?? (warning === undefined ? { level: 'idle', text: 'ready' } : { level: 'warning', text: warning })
    );
  }

  /** At a deploy. A fault of the sweep does not stop the simulation on the canvas. */
  check(): void {
    const problem = this.known ? undefined : this.facts.outline.problem;
    if (problem !== undefined) this.site.warn(problem);
  }

  async listing(): Promise<SweepListing> {
    const { current, ending, spec } = this;
    const { outline, setUp } = this.facts;
    const obstacle = outline.problem ?? this.loopProblem();
    const [all, before] = await Promise.all([this.store.ids(), current?.before]);
    return {
      id: spec.id,
      title: this.title,
      size: outline.size,
      problem: obstacle ?? (!current && ending?.level === 'error' ? ending.text : undefined),
      mayStart: obstacle === undefined,
      advice: [outline.doubt ?? [], outline.durationAdvice ?? []].flat(),
      running: current && {
        progress: current.progress,
        text: current.text,
        failures: current.failures,
        isCancelled: current.isCancelled,
      },
      setUp,
      records: all.filter((id) => before?.includes(id) ?? true),
    };
  }

  input(message: Message): void {
    const start = (): void => this.start(false);
    const restart = (): void => this.start(true);
    const cancel = (): void => this.cancel();
    dispatch(sweepElement, { commands: { start, restart, cancel, toggle: this.current ? cancel : start } }, message);
  }

  /** Cancels it without a word, because the nodes that would hear of it are going. Its folder keeps the finished runs. */
  discard(): void {
    this.current?.thread.close();
    this.current = this.ending = undefined;
  }

  private get title(): string {
    return this.spec.name || 'Sweep';
  }

  private get facts(): NonNullable<HostedSweep['known']> {
    const { spec, site } = this;
    const scenario = site.scenario();
    return (this.known ??= {
      outline: outlineOf({ subject: spec, flow: new Surroundings(scenario, site.catalogue) }),
      setUp: digestOf(
        [scenario.settings, ...scenario.elements]
          .filter((each) => each.id === spec.id || each.type !== spec.type)
          .map(({ type, params, outputs }) => [type, params, outputs.map(({ elements }) => elements)]),
      ),
    });
  }

  private loopProblem(): string | undefined {
    const loop = this.site.loopNodes();
    if (loop.length === 0) return undefined;
    return `the simulation depends on ordinary nodes (${loop.join(', ')}); export the flow and use motewire sweep`;
  }

  private cancel(): void {
    if (!this.current) return;
    this.current.thread.post('cancel');
    Object.assign(this.current, { isCancelled: true, text: 'cancelling' });
  }

  private start(isAnew: boolean): void {
    if (this.current) throw new InputError('the sweep is running already');
    const loop = this.loopProblem();
    if (loop !== undefined) throw new InputError(loop);
    const { outline, setUp } = this.facts;
    if (outline.problem !== undefined) return this.take({ kind: 'failure', text: outline.problem });
    const values = readValues(sweepElement, this.spec.params);
    const { readVariation, parsePrecision, readMetricNames } = engine();
    const { folders } = this.site;
    const scenario = this.site.scenario();
    const plan: SweepPlan = {
      subjects: [{ file: this.title, name: this.title, scenario, cwd: folders[0]!, folders, args: [], set: [] }],
      vary: values.vary.map((row) => readVariation(row.parameter, row.values)),
      runs: values.runs,
      precision:
        values.precision === '' ? undefined : parsePrecision(values.precision, values.precisionOf === 'difference'),
      baseline: values.baseline === '' ? [] : [values.baseline],
      maxRuns: values.maxRuns,
      metrics: readMetricNames([values.metrics]),
      figureWidth: values.figureWidth,
      out: values.out === '' ? undefined : resolve(folders[0]!, values.out),
      dropsOutputs: values.out === '',
    };
    const keeping = { root: this.site.store, node: this.spec.id, setUp, isAnew };
    this.run({ kind: 'sweep', plan, keeping, jobs: values.jobs ?? Math.max(1, availableParallelism() - 1) });
  }

  private run(job: SweepJob): void {
    const thread = new SupervisedThread<ToSweep, FromSweep>(this.site.threads, {
      job,
      extraThreads: job.jobs,
      receive: (message) => this.take(message),
      ended: (end) =>
        this.take({ kind: 'failure', text: endText(end, thread.limit, 'make fewer runs at a time, or smaller ones') }),
    });
    this.current = { thread, failures: [], before: this.store.ids(), text: 'starting', isCancelled: false };
    this.reportedAt = -Infinity;
  }

  private take(message: FromSweep): void {
    const { current } = this;
    if (message.kind === 'warning') return this.site.warn(message.text);
    if (message.kind === 'failed-run') {
      current!.failures.push(message.text);
      return this.site.warn(`failed: ${message.text}`);
    }
    if (message.kind === 'progress') {
      current!.progress = message.progress;
      if (!current!.isCancelled) current!.text = message.text;
      if (performance.now() - this.reportedAt >= PROGRESS_EVERY_MS) this.report('running', message.progress);
      return;
    }
    // A msg that is sent below may start the next sweep.
    this.discard();
    if (message.kind === 'result') {
      const { isComplete, progress, text, data, folder } = message;
      const origin = isComplete && progress.resumed === progress.total ? ', all found in its folder' : '';
      const state = isComplete ? 'finished' : 'cancelled';
      this.ending = {
        level: progress.failed > 0 ? 'warning' : isComplete ? 'ok' : 'idle',
        text: `${state}: ${text}${origin}`,
      };
      this.report(state, progress);
      this.site.send(RESULTS, { topic: 'wsn/sweep/results', payload: { ...data, folder } });
    } else if (message.kind === 'cancelled') {
      this.ending = { level: 'idle', text: 'cancelled' };
      this.report('cancelled');
    } else {
      this.ending = {
        level: 'error',
        text: new CanvasWords(this.site.scenario(), this.site.catalogue).nameNodes(message.text),
      };
      this.site.fail(message.text);
      this.report('failed');
    }
  }

  private report(state: string, progress?: SweepProgress): void {
    this.reportedAt = performance.now();
    this.site.send(PROGRESS, { topic: 'wsn/sweep/progress', payload: { state, ...progress } });
  }
}
