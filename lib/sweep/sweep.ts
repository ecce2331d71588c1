import { setMaxListeners } from 'node:events';
import { FileRegister, flagOwner } from '../formats/disk/file-register';
import { breathe } from '../kernel/breathe';
import { InputError } from '../kernel/errors';
import { hasFailed } from '../report/experiment';
import { withFindings } from '../run/outer-findings';
import { release } from '../run/release';
import { checkAskedMetrics } from './asked-metrics';
import type { Rounds } from './folder-choice';
import type { Executor, FinishedRun } from './job';
import type { PreparedSweep } from './prepared';
import { keysOf, RunLog, SWEEP_CONTENTS } from './run-log';
import { Schedule } from './schedule';
import { freshTags } from './stored-flows';
import { baselinesAt } from './sweep-baselines';
import { experimentOf, type Sample } from './sweep-experiment';
import { jobAt } from './sweep-jobs';
import { findingLines, SweepMessages } from './sweep-messages';
import type { SweepOptions, SweepPlan, SweepProgress, SweepResult } from './sweep-plan';

export * from './sweep-plan';

const DEFAULT_RUNS = 10;

function roundsOf(plan: SweepPlan, { repeat }: PreparedSweep): Rounds {
  const { runs = repeat ?? DEFAULT_RUNS, precision, maxRuns } = plan;
  return { least: runs, most: precision ? Math.max(runs, maxRuns) : runs };
}

class Sweep {
  private readonly schedule: Schedule;
  private readonly keys: readonly string[];
  private readonly stop = new AbortController();
  private readonly messages: SweepMessages;
  private readonly startedAt = performance.now();
  private counts = { made: 0, failed: 0, resumed: 0 };
  /** The run whose field is drawn, by the index of its flow. */
  private readonly samples = new Map<number, Sample>();

  constructor(
    private readonly plan: SweepPlan,
    private readonly prepared: PreparedSweep,
    private readonly runLog: RunLog | undefined,
    private readonly options: SweepOptions,
  ) {
    const { precision, maxRuns } = plan;
    const runs = roundsOf(plan, prepared).least;
    const baselines = baselinesAt(plan, prepared);
    this.schedule = new Schedule(prepared.points.length, { runs, precision, maxRuns, baselines });
    this.keys = runLog?.keys ?? keysOf(prepared, freshTags(prepared));
    this.messages = new SweepMessages(plan, prepared, options);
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
    const { plan, prepared, schedule, runLog, samples, messages } = this;
    const experiment = experimentOf({ plan, prepared, schedule, runLog, samples }, (same) =>
      messages.tellFindings(same),
    );
    messages.tellExtents(experiment);
    // After a fault the tables are still worth a try, but the fault is what the user must hear of.
    const { out } = plan;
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
    const stored = ({ point, round }: { point: number; round: number }): FinishedRun | undefined =>
      runLog?.find(point, prepared.seed + round);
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
    const { at } = prepared.points[point]!;
    const job = jobAt(this.plan, prepared, point, this.keys[point]!, round);
    const outcome = await executor.run(job, this.stop.signal);
    if (this.stop.signal.aborted) return;
    this.messages.warnOnce(outcome.warnings ?? []);
    this.counts.made++;
    if ('error' in outcome) {
      this.counts.failed++;
      this.messages.tellFailure(at, job.seed, outcome.error);
      this.schedule.add(point, round, { seed: job.seed, error: outcome.error });
    } else {
      this.runLog?.add(point, outcome);
      this.count(point, round, outcome);
    }
    if (this.schedule.rounds !== undefined) this.stop.abort();
    options.onProgress(this.progress());
  }

  private count(point: number, round: number, finished: FinishedRun): void {
    const { flow, findings } = this.prepared.points[point]!;
    if (finished.field && point < (this.samples.get(flow)?.point ?? Infinity))
      this.samples.set(flow, { point, finished });
    this.messages.tellFindings(finished.result.findings);
    if (round === 0) this.messages.noteFirstRun(finished.result);
    this.schedule.add(point, round, withFindings(finished.result, findings));
    if (this.schedule.rounds !== undefined) this.stop.abort();
  }

  private progress(): SweepProgress {
    const { made, failed, resumed } = this.counts;
    const { done, total } = this.schedule.count;
    const secondsLeft = made > 0 ? (((performance.now() - this.startedAt) / 1000) * (total - done)) / made : null;
    return { done, total, failed, resumed, secondsLeft };
  }
}

/** Makes the runs that the folder lacks, and writes its tables and report. */
export async function runSweep(plan: SweepPlan, options: SweepOptions): Promise<SweepResult> {
  const { subjects, sims, seed, allow, inputs, vary, stored } = plan;
  const { threads, executor = threads, signal } = options;
  const isRemote = executor !== threads;
  const prepared = await threads.prepare({ subjects, sims, vary, seed, allow, inputs, stored, isRemote }, signal);
  // A wrong baseline is refused before a folder is made.
  baselinesAt(plan, prepared);
  checkAskedMetrics(plan, prepared);
  const out = options.chooseFolder ? await options.chooseFolder(prepared, roundsOf(plan, prepared)) : plan.out;
  if (out !== undefined)
    new FileRegister(prepared.files).addFolder(out, flagOwner(subjects[0]!.scenario ? 'out' : '--out'), SWEEP_CONTENTS);
  const runLog = out === undefined ? undefined : await RunLog.open(out, prepared);
  try {
    for (const text of [...prepared.warnings, ...findingLines(prepared)]) options.warn(text);
    return await new Sweep({ ...plan, out }, prepared, runLog, options).run();
  } finally {
    runLog?.close();
  }
}
