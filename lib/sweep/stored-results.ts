import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../kernel/errors';
import type { Experiment } from '../report/experiment';
import { layoutIn, readPlan, type StoredPlan } from './plan-file';
import { planlessExperiment } from './planless-folder';
import { historySeeds, readRunLog, StoredRuns } from './run-log';
import { RUN_LOG } from './sweep-folder';
import { experimentOf } from './sweep-experiment';
import type { SweepPlan } from './sweep-plan';
import { CollectedRuns } from './collected-runs';

/** What may be chosen anew for the same runs. What is left out stays as it was. */
export type Presentation = Partial<Pick<SweepPlan, 'metrics' | 'figureWidth' | 'baseline' | 'labels'>>;

/** New labels join those of the plan. */
export const presented = (plan: SweepPlan, presentation: Presentation): SweepPlan => ({
  ...plan,
  ...presentation,
  ...(presentation.labels && { labels: [...(plan.labels ?? []), ...presentation.labels] }),
});

export interface StoredResults {
  readonly experiment: Experiment;
  readonly isComplete: boolean;
  /** Release 0.1.0 kept none. */
  readonly plan: StoredPlan | undefined;
}

/** The results in a sweep's folder. No flow is read and no code is run for them. */
export async function storedResults(folder: string, presentation: Presentation): Promise<StoredResults> {
  const path = join(folder, RUN_LOG);
  if (!existsSync(path)) {
    const ofRun = existsSync(join(folder, 'motes.csv'));
    const hint = ofRun
      ? '. `run --out` keeps only its tables; `motewire sweep` also keeps its runs, and needs no --vary'
      : '';
    throw new InputError(`${folder} is not the folder of a sweep: it has no ${RUN_LOG}${hint}`);
  }
  const stored = readPlan(folder);
  if (!stored) return { experiment: await planlessExperiment(folder, presentation), isComplete: true, plan: undefined };
  const layout = layoutIn(stored);
  const runs = new StoredRuns(await readRunLog(path, historySeeds(layout)));
  const failures = new Map(stored.failures.map(({ point, ...run }) => [`${point} ${run.seed}`, run]));
  const plan = { ...stored.plan, subjects: stored.inputs.subjects };
  // The plan as it was decides which runs count, even if they are now compared with another baseline.
  const collected = new CollectedRuns(plan, layout);
  await collected.visitSlots((slot) => {
    const seed = layout.seed + slot.round;
    const run = runs.find(stored.keys[slot.point]!, seed) ?? failures.get(`${slot.point} ${seed}`);
    if (run) collected.add(slot, run);
  });
  const experiment = experimentOf(
    { plan: presented(plan, presentation), prepared: layout, collected, stored: runs },
    () => {},
  );
  return { experiment, isComplete: collected.schedule.rounds !== undefined, plan: stored };
}
