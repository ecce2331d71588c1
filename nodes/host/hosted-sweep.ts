import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { NodeAPI } from 'node-red';
import type { FlowSimulation } from '../../lib/formats/flow/simulations';
import type { SweepPlan, SweepProgress } from '../../lib/sweep/sweep-plan';
import { endText } from '../../lib/isolation/end-text';
import { SupervisedThread, type ThreadSite } from '../../lib/isolation/supervised-thread';
import type { FromSweep, SweepJob, ToSweep } from '../../lib/isolation/sweep-service';
import { InputError } from '../../lib/kernel/errors';
import { sweepElement } from '../../lib/models/bridge/control/sweep-element';
import { capitalised } from '../../lib/observe/counted';
import { comparedIn, namedSimulations } from '../../lib/picks/simulations';
import { outlineOf, type SweepOutline } from '../../lib/picks/sweep-outline';
import { CanvasWords } from '../../lib/scenario/canvas-words';
import { dispatch } from '../../lib/scenario/commands';
import type { Catalogue, Message, Status } from '../../lib/scenario/element';
import { readValues } from '../../lib/scenario/read-params';
import type { ElementSpec } from '../../lib/scenario/scenario';
import { digestOf } from '../../lib/sweep/job';
import type { SweepListing } from '../../lib/sweep/sweep-record';
import { SweepStore } from '../../lib/sweep/sweep-store';
import { sweptFlows, type Deployment, type SweptFlows } from './swept-flows';

const PROGRESS_EVERY_MS = 1000;
const [PROGRESS, RESULTS] = [0, 1];

/** What a sweep needs of the flow around it. */
export interface SweepSite {
  readonly red: NodeAPI;
  readonly catalogue: Catalogue;
  /** The folder in which the records of all sweeps are kept. */
  readonly store: string;
  readonly threads: ThreadSite;
  send(output: number, message: Message): void;
  warn(text: string): void;
  fail(text: string): void;
}

/** Loaded on first use, since most flows never sweep. */
function engine(): typeof import('../../lib/sweep') {
  return require('../../lib/sweep');
}

/** What follows from one deploy. */
interface Facts extends SweptFlows {
  readonly outline: SweepOutline;
  /** A digest of all that its results depend on, but for files. */
  readonly setUp: string;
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
  private known: Facts | undefined;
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
    const warning = doubt ?? durationAdvice;
    return (
      this.ending ?? (warning === undefined ? { level: 'idle', text: 'ready' } : { level: 'warning', text: warning })
    );
  }

  /** At a deploy. A fault of the sweep does not stop the simulation on the canvas. */
  follow(own: FlowSimulation, deployment: Deployment): void {
    const before = this.known;
    this.known = this.factsIn(own, deployment);
    const { problem } = this.known.outline;
    if (before?.setUp !== this.known.setUp) this.ending = undefined;
    if (problem !== undefined && problem !== before?.outline.problem) this.site.warn(problem);
  }

  async listing(): Promise<SweepListing> {
    const { current, ending, spec } = this;
    const { outline, setUp, notices } = this.facts;
    const obstacle = outline.problem;
    const [all, before] = await Promise.all([this.store.ids(), current?.before]);
    return {
      id: spec.id,
      title: this.title,
      size: outline.size,
      problem: obstacle ?? (!current && ending?.level === 'error' ? ending.text : undefined),
      mayStart: obstacle === undefined,
      advice: [outline.doubt ?? [], outline.durationAdvice ?? [], notices].flat(),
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

  /** Cancels it without a word, because the nodes that would hear of it are going. Its folder gets the results so far. */
  discard(): void {
    this.current?.thread.close();
    this.current = this.ending = undefined;
  }

  private get title(): string {
    return this.spec.name || 'Sweep';
  }

  /** A run follows a deploy before anything asks it. */
  private get facts(): Facts {
    return this.known!;
  }

  private factsIn(own: FlowSimulation, deployment: Deployment): Facts {
    const { spec, site } = this;
    const first = namedSimulations(deployment.simulations, deployment.graph, site.catalogue).find(
      ({ simulation }) => simulation === own,
    )!;
    const picked = spec.params['flows'];
    const compared = comparedIn(first.flow, typeof picked === 'string' ? picked : '');
    const swept = sweptFlows(site.red, this.title, [first, ...compared], deployment);
    const setUp = digestOf(
      swept.subjects.map(({ scenario, canvas }) => [
        [scenario!.settings, ...scenario!.elements]
          .filter((each) => each.id === spec.id || each.type !== spec.type)
          .map(({ type, params, outputs }) => [type, params, outputs.map(({ elements }) => elements)]),
        canvas?.hasFeeders && canvas.saved.map(({ x: _x, y: _y, w: _w, h: _h, ...node }) => node),
      ]),
    );
    return { ...swept, setUp, outline: outlineOf({ subject: spec, flow: first.flow }) };
  }

  private cancel(): void {
    if (!this.current) return;
    this.current.thread.post('cancel');
    Object.assign(this.current, { isCancelled: true, text: 'cancelling' });
  }

  private start(isAnew: boolean): void {
    if (this.current) throw new InputError('the sweep is running already');
    const { outline, setUp, subjects, installation, notices } = this.facts;
    if (outline.problem !== undefined) return this.take({ kind: 'failure', text: outline.problem });
    const values = readValues(sweepElement, this.spec.params);
    const { readVariation, parsePrecision, readMetricNames, readLabel } = engine();
    const plan: SweepPlan = {
      subjects,
      cautions: notices.map((text) => `${capitalised(text)}.`),
      vary: values.vary.map((row) => readVariation(row.parameter, row.values)),
      runs: values.runs,
      precision:
        values.precision === '' ? undefined : parsePrecision(values.precision, values.precisionOf === 'difference'),
      baseline: values.baseline === '' ? [] : [values.baseline],
      maxRuns: values.maxRuns,
      metrics: readMetricNames([values.metrics]),
      figureWidth: values.figureWidth,
      labels: values.labels.map(({ name, text }) => readLabel(name, text)),
      out: values.out === '' ? undefined : resolve(subjects[0]!.cwd, values.out),
      dropsOutputs: values.out === '',
    };
    const keeping = { root: this.site.store, node: this.spec.id, setUp, isAnew };
    for (const text of notices) this.site.warn(text);
    this.run({
      kind: 'sweep',
      plan,
      keeping,
      installation,
      jobs: values.jobs ?? Math.max(1, availableParallelism() - 1),
    });
  }

  private run(job: SweepJob): void {
    const thread = new SupervisedThread<ToSweep, FromSweep>(this.site.threads, {
      job,
      extraThreads: job.jobs,
      writesReport: true,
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
        text: new CanvasWords(this.facts.subjects[0]!.scenario!, this.site.catalogue).nameNodes(message.text),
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
