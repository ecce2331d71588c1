import { setMaxListeners } from 'node:events';
import { FileRegister, flagOwner } from '../formats/disk/file-register';
import { InputError } from '../kernel/errors';
import { hasFailed } from '../report/experiment';
import { release } from '../run/release';
import { checkAskedMetrics } from './asked-metrics';
import type { Executor, FinishedRun } from './job';
import { PlanFile } from './plan-file';
import type { PreparedSweep } from './prepared';
import { keysOf, RunLog } from './run-log';
import { SWEEP_CONTENTS } from './sweep-folder';
import type { Schedule } from './schedule';
import { freshTags } from './stored-flows';
import { baselinesAt } from './sweep-baselines';
import { experimentOf } from './sweep-experiment';
import { jobAt } from './sweep-jobs';
import { findingLines, SweepMessages } from './sweep-messages';
import type { SweepOptions, SweepPlan, SweepProgress, SweepResult } from './sweep-plan';
import { roundsOf, CollectedRuns, type Slot } from './collected-runs';

class Sweep {
  private readonly collected: CollectedRuns;
  private readonly schedule: Schedule;
  private readonly keys: readonly string[];
  private readonly stop = new AbortController();
  private readonly messages: SweepMessages;
  private readonly startedAt = performance.now();
  private counts = { made: 0, failed: 0, resumed: 0 };

  constructor(
    private readonly plan: SweepPlan,
    private readonly prepared: PreparedSweep,
    private readonly runLog: RunLog | undefined,
    private readonly options: SweepOptions,
  ) {
    this.collected = new CollectedRuns(plan, prepared);
    this.schedule = this.collected.schedule;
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
    const { plan, prepared, collected, runLog, messages } = this;
    const { out } = plan;
    const planFile = out === undefined ? undefined : PlanFile.write(out, plan, prepared, this.keys);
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
    const experiment = experimentOf({ plan, prepared, collected, stored: runLog?.stored }, (same) =>
      messages.tellFindings(same),
    );
    messages.tellExtents(experiment);
    // After a fault the tables are still worth a try, but the fault is what the user must hear of.
    const write = async (folder: string): Promise<SweepResult['report']> => {
      planFile?.noteFailures(experiment);
      return threads.write(folder, experiment);
    };
    const report = out === undefined ? undefined : await write(out).catch((error: unknown) => void faults.push(error));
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
    const { schedule, runLog, prepared, keys } = this;
    const stored = ({ point, round }: Slot): FinishedRun | undefined =>
      runLog?.stored.find(keys[point]!, prepared.seed + round);
    if (runLog)
      await this.collected.visitSlots((slot) => {
        const finished = stored(slot);
        if (!finished) return;
        this.counts.resumed++;
        this.count(slot, finished);
      });
    return (function* () {
      for (const slot of schedule.slots()) if (!stored(slot)) yield slot;
    })();
  }

  private refuseMixedReleases(): void {
    const { runLog, schedule, plan } = this;
    if (!runLog || runLog.stored.takesRuns || schedule.rounds !== undefined) return;
    const { done, total } = schedule.count;
    throw new InputError(
      `${plan.out} holds ${done} of the ${total} runs, made by Motewire ${runLog.stored.madeBy}. This is ${release()}, whose results may differ, so it adds none; repeat the command that filled the folder, or choose another folder`,
    );
  }

  private async make(executor: Executor, slot: Slot): Promise<void> {
    const { point, round } = slot;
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
      this.collected.add(slot, { seed: job.seed, error: outcome.error });
    } else {
      this.runLog?.add(point, outcome);
      this.count(slot, outcome);
    }
    if (this.schedule.rounds !== undefined) this.stop.abort();
    options.onProgress(this.progress());
  }

  private count(slot: Slot, finished: FinishedRun): void {
    this.messages.tellFindings(finished.result.findings);
    if (slot.round === 0) this.messages.noteFirstRun(finished.result);
    this.collected.add(slot, finished);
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
