import { breathe } from '../kernel/breathe';
import type { FailedRun } from '../report/experiment';
import { withFindings } from '../run/outer-findings';
import type { Rounds } from './folder-choice';
import type { FinishedRun } from './job';
import type { SweepLayout } from './prepared';
import { Schedule } from './schedule';
import { baselinesAt } from './sweep-baselines';
import type { SweepPlan } from './sweep-plan';

const DEFAULT_RUNS = 10;

export interface Slot {
  readonly point: number;
  readonly round: number;
}

/** The run whose field is drawn. */
export interface Sample {
  readonly point: number;
  readonly finished: FinishedRun;
}

export function roundsOf(plan: SweepPlan, { repeat }: SweepLayout): Rounds {
  const { runs = repeat ?? DEFAULT_RUNS, precision, maxRuns } = plan;
  return { least: runs, most: precision ? Math.max(runs, maxRuns) : runs };
}

/** The runs of a sweep so far, whether they were made now or found in its folder. */
export class CollectedRuns {
  readonly schedule: Schedule;
  /** By the index of their flow. */
  readonly samples = new Map<number, Sample>();

  constructor(
    plan: SweepPlan,
    private readonly layout: SweepLayout,
  ) {
    const { precision, maxRuns } = plan;
    const [runs, baselines] = [roundsOf(plan, layout).least, baselinesAt(plan, layout)];
    this.schedule = new Schedule(layout.points.length, { runs, precision, maxRuns, baselines });
  }

  add({ point, round }: Slot, run: FinishedRun | FailedRun): void {
    if ('error' in run) return this.schedule.add(point, round, run);
    const { flow, findings } = this.layout.points[point]!;
    if (run.field && point < (this.samples.get(flow)?.point ?? Infinity))
      this.samples.set(flow, { point, finished: run });
    this.schedule.add(point, round, withFindings(run.result, findings));
  }

  /** Visits the runs that might count, in their order, until the sweep is complete. */
  async visitSlots(visit: (slot: Slot) => void): Promise<void> {
    for (const slot of this.schedule.slots()) {
      if (this.schedule.rounds !== undefined) break;
      if (slot.point === 0) await breathe();
      visit(slot);
    }
  }
}
