import { setMaxListeners } from 'node:events';
import { basename, resolve } from 'node:path';
import { FileRegister, flagOwner } from '../formats/disk/file-register';
import { breathe } from '../kernel/breathe';
import { InputError } from '../kernel/errors';
import { counted } from '../observe/counted';
import type { Finding } from '../observe/findings';
import {
  describeRun,
  hasFailed,
  labelOn,
  resultsOf,
  type Coordinate,
  type Experiment,
  type ExperimentPoint,
} from '../report/experiment';
import { extentLines, findingLine, groupKeyOf } from '../report/findings';
import type { WrittenReport } from '../report/write';
import { identicalRuns } from '../run/identical-runs';
import { withFindings } from '../run/outer-findings';
import { release } from '../run/release';
import type { Rounds } from './folder-choice';
import { gridOf, type Variation } from './grid';
import { digestOf, keyOf, type Executor, type FinishedRun, type Job } from './job';
import { RunLog, SWEEP_CONTENTS } from './run-log';
import type { Precision } from './precision';
import type { PreparedSweep, PrepareRequest } from './prepare';
import { Schedule } from './schedule';
import type { Threads } from './threads';

const DEFAULT_RUNS = 10;
const MAX_WARNINGS = 100;
const MAX_FAILURES_TOLD = 20;

export interface SweepPlan extends Omit<PrepareRequest, 'grid'> {
  readonly vary: readonly Variation[];
  readonly runs?: number | undefined;
  readonly precision?: Precision | undefined;
  readonly maxRuns: number;
  readonly metrics: readonly string[];
  /** Without a folder nothing is written, and nothing resumed. */
  readonly out?: string | undefined;
  /** What the runs themselves write, such as captures, is thrown away though there is a folder. */
  readonly dropsOutputs?: boolean;
  readonly command?: string;
}

export interface SweepProgress {
  readonly done: number;
  readonly total: number;
  readonly failed: number;
  /** Runs that were found in the folder. */
  readonly resumed: number;
  readonly secondsLeft: number | null;
}

export interface SweepOptions {
  readonly threads: Threads;
  /** Runs are made on the threads unless this is given. */
  readonly executor?: Executor | undefined;
  /** Gives the folder to use in place of the plan's, once the sweep is prepared. */
  readonly chooseFolder?: (prepared: PreparedSweep, rounds: Rounds) => Promise<string | undefined>;
  /** Ends the sweep early, with the results so far. */
  readonly signal: AbortSignal;
  readonly warn: (text: string) => void;
  /** Called for the first runs that fail, each with its parameters, seed and cause. */
  readonly onFailure: (text: string) => void;
  readonly onProgress: (progress: SweepProgress) => void;
}

export interface SweepResult {
  readonly experiment: Experiment;
  readonly isComplete: boolean;
  readonly progress: SweepProgress;
  /** Undefined without a folder. */
  readonly report: WrittenReport | undefined;
}

/** Gives a text such as `40 of 150 runs, about 2 min left`. */
export function progressText({ done, total, failed, secondsLeft: left }: SweepProgress): string {
  const time = (seconds: number): string =>
    seconds < 100
      ? `${Math.ceil(seconds)} s`
      : seconds < 6000
        ? `${Math.round(seconds / 60)} min`
        : `${(seconds / 3600).toFixed(1)} h`;
  return `${done} of ${counted(total, 'run')}${failed > 0 ? `, ${failed} failed` : ''}${left ? `, about ${time(left)} left` : ''}`;
}

function roundsOf(plan: SweepPlan, { repeat }: PreparedSweep): Rounds {
  const { runs = repeat ?? DEFAULT_RUNS, precision, maxRuns } = plan;
  return { least: runs, most: precision ? Math.max(runs, maxRuns) : runs };
}

class Sweep {
  private readonly schedule: Schedule;
  private readonly stop = new AbortController();
  private readonly warned = new Set<string>();
  private readonly toldFindings = new Set<string>();
  private readonly startedAt = performance.now();
  private counts = { made: 0, failed: 0, resumed: 0 };
  private sample: { point: number; finished: FinishedRun } | undefined;

  constructor(
    private readonly plan: SweepPlan,
    private readonly prepared: PreparedSweep,
    private readonly runLog: RunLog | undefined,
    private readonly options: SweepOptions,
  ) {
    const { precision, maxRuns } = plan;
    const runs = roundsOf(plan, prepared).least;
    this.schedule = new Schedule(prepared.points.length, { runs, precision, maxRuns });
    setMaxListeners(0, this.stop.signal);
  }

  async run(): Promise<SweepResult> {
    const { threads, executor = threads, signal } = this.options;
    const halt = (): void => this.stop.abort();
    signal.addEventListener('abort', halt);
    if (signal.aborted) halt();
    const missing = await this.takeStored();
    this.refuseMixedReleases();
    this.options.onProgress(this.progress());
    const bytes = Math.max(
      ...this.prepared.points.map(({ inputFiles }) =>
        Object.values(inputFiles.files).reduce((sum, { length }) => sum + length, 0),
      ),
    );
    const faults: unknown[] = [];
    const lane = async (): Promise<void> => {
      try {
        for (let slot = missing.next(); !slot.done && !this.stop.signal.aborted; slot = missing.next())
          await this.make(executor, slot.value);
      } catch (error) {
        if (!this.stop.signal.aborted) faults.push(error);
        halt();
      }
    };
    await Promise.all(Array.from({ length: executor.capacity(bytes) }, lane));
    signal.removeEventListener('abort', halt);
    const experiment = this.experiment();
    for (const line of extentLines(experiment).slice(0, MAX_WARNINGS)) this.options.warn(line);
    // After a fault the tables are still worth a try, but the fault is what the user must hear of.
    const { out } = this.plan;
    const report =
      out === undefined
        ? undefined
        : await threads.write(out, experiment).catch((error: unknown) => void faults.push(error));
    if (faults.length > 0) throw faults[0];
    const failed = experiment.points.reduce((sum, { runs }) => sum + runs.filter(hasFailed).length, 0);
    return {
      experiment,
      report,
      isComplete: this.schedule.rounds !== undefined,
      progress: { ...this.progress(), failed, secondsLeft: null },
    };
  }

  /** Counts the runs that the folder has, and gives the others. */
  private async takeStored(): Promise<ReturnType<Schedule['slots']>> {
    const { schedule, runLog, prepared } = this;
    const keys = prepared.points.map(({ point }) => keyOf(point));
    const stored = ({ point, round }: { point: number; round: number }): FinishedRun | undefined =>
      runLog?.find(keys[point]!, prepared.seed + round);
    for (const slot of runLog ? schedule.slots() : []) {
      if (schedule.rounds !== undefined) break;
      if (slot.point === 0) await breathe();
      const finished = stored(slot);
      if (!finished) continue;
      this.counts.resumed++;
      this.count(slot.point, slot.round, finished);
    }
    return (function* () {
      for (const slot of schedule.slots()) if (!stored(slot)) yield slot;
    })();
  }

  private refuseMixedReleases(): void {
    const { runLog, schedule, plan } = this;
    if (!runLog || runLog.takesRuns || schedule.rounds !== undefined) return;
    const { done, total } = schedule.count;
    throw new InputError(
      `${plan.out} holds ${done} of the ${total} runs, made by Motewire ${runLog.madeBy}. This is ${release()}, whose results may differ, so it adds none; repeat the command that filled the folder, or choose another folder`,
    );
  }

  private async make(executor: Executor, { point, round }: { point: number; round: number }): Promise<void> {
    const { prepared, options } = this;
    const { at, inputs, point: values } = prepared.points[point]!;
    const job = this.jobAt(point, round);
    const outcome = await executor.run(job, this.stop.signal);
    if (this.stop.signal.aborted) return;
    for (const text of outcome.warnings ?? []) {
      if (this.warned.has(text) || this.warned.size >= MAX_WARNINGS) continue;
      this.warned.add(text);
      options.warn(text);
    }
    this.counts.made++;
    if ('error' in outcome) {
      this.counts.failed++;
      if (this.counts.failed <= MAX_FAILURES_TOLD)
        options.onFailure(`${this.describeRun(at, job.seed)}: ${outcome.error}`);
      this.schedule.add(point, round, { seed: job.seed, error: outcome.error });
    } else {
      this.runLog?.add(keyOf(values), inputs, outcome);
      this.count(point, round, outcome);
    }
    if (this.schedule.rounds !== undefined) this.stop.abort();
    options.onProgress(this.progress());
  }

  /** On the command line by the names that were typed, and in the editor in words. */
  private describeRun(at: readonly Coordinate[], seed: number): string {
    const { axes } = this.prepared;
    if (!this.plan.subject.scenario) return describeRun(axes, at, seed);
    const titled = axes.map((axis) => ({ ...axis, name: axis.title ?? axis.name }));
    return describeRun(
      titled,
      at.map((value, index) => labelOn(axes[index]!, value)),
      seed,
    );
  }

  private count(point: number, round: number, finished: FinishedRun): void {
    if (finished.field && point < (this.sample?.point ?? Infinity)) this.sample = { point, finished };
    this.tell(finished.result.findings);
    this.schedule.add(point, round, withFindings(finished.result, this.prepared.findings));
    if (this.schedule.rounds !== undefined) this.stop.abort();
  }

  /** Of the findings of one code at one node, only those of the first run are told. */
  private tell(findings: readonly Finding[]): void {
    const { toldFindings, options } = this;
    if (toldFindings.size >= MAX_WARNINGS) return;
    for (const finding of findings.filter((each) => !toldFindings.has(groupKeyOf(each)))) {
      toldFindings.add(groupKeyOf(finding));
      options.warn(findingLine(finding));
    }
  }

  private jobAt(index: number, round: number): Job {
    const { subject, out } = this.plan;
    const { point, inputFiles, inputs } = this.prepared.points[index]!;
    const seed = this.prepared.seed + round;
    const key = keyOf(point);
    // The digest keeps apart values that differ only in what a file name cannot hold.
    const folder = [
      key
        .replace(/[^\w=.-]+/g, '_')
        .replace(/^[_.]+|_$/g, '')
        .slice(0, 80),
      digestOf(key).slice(0, 6),
    ]
      .filter(Boolean)
      .join('_');
    const wantsField = index === 0 && round === 0;
    const id = `run-${digestOf([this.prepared.digest, subject.file, inputs, key, seed, wantsField])}`;
    return {
      id,
      subject,
      point,
      seed,
      inputFiles,
      wantsField,
      outputs: out === undefined || this.plan.dropsOutputs ? undefined : resolve(out, 'runs', folder, `seed-${seed}`),
    };
  }

  private progress(): SweepProgress {
    const { made, failed, resumed } = this.counts;
    const { done, total } = this.schedule.count;
    const secondsLeft = made > 0 ? (((performance.now() - this.startedAt) / 1000) * (total - done)) / made : null;
    return { done, total, failed, resumed, secondsLeft };
  }

  private notes(): string[] {
    const { rounds, isPrecise, count } = this.schedule;
    const { precision } = this.plan;
    if (rounds === undefined) return [`The sweep was stopped after ${count.done} of ${count.total} runs.`];
    const notes: string[] = [];
    if (precision && !isPrecise)
      notes.push(`After ${rounds} runs, the most allowed, ${precision.metric} is not as precise as was asked.`);
    if (this.runLog && !this.runLog.takesRuns)
      notes.push(`The runs were made by Motewire ${this.runLog.madeBy}; ${release()} may give other results.`);
    return notes;
  }

  private pointAt(index: number): ExperimentPoint {
    const { at, advice, parameters } = this.prepared.points[index]!;
    const runs = this.schedule.runsAt(index);
    const same = advice ? identicalRuns(resultsOf({ at, runs }), advice) : [];
    this.tell(same);
    return { at, parameters, runs: runs.map((run) => (hasFailed(run) ? run : withFindings(run, same))) };
  }

  private experiment(): Experiment {
    const { prepared, plan, sample } = this;
    const field = sample?.finished.field;
    return {
      title: plan.subject.scenario ? plan.subject.file : basename(plan.subject.file),
      command: plan.command,
      release: this.runLog?.madeBy,
      axes: prepared.axes,
      points: prepared.points.map((_, index) => this.pointAt(index)),
      metrics: plan.metrics,
      parameters: prepared.points.find(({ parameters }) => parameters)?.parameters ?? [],
      cautions: prepared.cautions,
      inputs: Object.fromEntries(prepared.points.flatMap(({ inputs }) => Object.entries(inputs))),
      notes: this.notes(),
      lacksFindings: this.runLog?.lacksFindings,
      canvas: plan.subject.scenario,
      sample: field && { at: prepared.points[sample.point]!.at, seed: sample.finished.result.seed, details: { field } },
    };
  }
}

/** Makes the runs that the folder lacks, and writes its tables and report. */
export async function runSweep(plan: SweepPlan, options: SweepOptions): Promise<SweepResult> {
  const { subject, seed, allow, inputs, vary } = plan;
  const { threads, executor = threads, signal } = options;
  const isRemote = executor !== threads;
  const prepared = await threads.prepare({ subject, seed, allow, inputs, isRemote, grid: gridOf(vary) }, signal);
  const out = options.chooseFolder ? await options.chooseFolder(prepared, roundsOf(plan, prepared)) : plan.out;
  if (out !== undefined)
    new FileRegister(prepared.files).addFolder(out, flagOwner(subject.scenario ? 'out' : '--out'), SWEEP_CONTENTS);
  const runLog = out === undefined ? undefined : await RunLog.open(out, prepared);
  try {
    for (const text of [...prepared.warnings, ...prepared.findings.map(findingLine)]) options.warn(text);
    return await new Sweep({ ...plan, out }, prepared, runLog, options).run();
  } finally {
    runLog?.close();
  }
}
