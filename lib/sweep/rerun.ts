import { existsSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { makeFolder, replaceFile } from '../formats/disk/output-file';
import { counted } from '../observe/counted';
import { describeRun, hasFailed, type Experiment, type FailedRun, type KeptRun } from '../report/experiment';
import { placedAt } from './kept-inputs';
import { readInputs, type StoredPlan } from './plan-file';
import { INPUTS } from './sweep-folder';
import type { SweepPlan } from './sweep-plan';

/** How the runs that were made again stand to the stored ones. */
export interface Comparison {
  readonly compared: number;
  /** A line for each run that came out otherwise, with the first figure that differs. */
  readonly differences: readonly string[];
}

/**
 * The stored plan, on a copy of the kept files in `scratch`, so that no run can change the folder. A protocol's module
 * finds the packages that are installed in the working directory.
 */
export function planToRerun(
  folder: string,
  stored: StoredPlan,
  scratch: string,
  warn: (text: string) => void,
): SweepPlan {
  const { changed, ...kept } = readInputs(folder, stored);
  for (const name of changed) warn(`${join(folder, INPUTS, name)} has changed since the stored runs were made`);
  for (const { name, canvas } of kept.subjects)
    if (canvas?.globalContext)
      warn(
        `the functions of ${name} took ${canvas.globalContext.keys.join(', ')} from functionGlobalContext, which a folder does not keep`,
      );
  const root = join(scratch, INPUTS);
  const placed = placedAt(root, kept);
  for (const [path, bytes] of Object.entries(placed.stored!.files)) replaceFile(path, bytes);
  makeFolder(placed.subjects[0]!.cwd);
  if (existsSync('node_modules')) symlinkSync(resolve('node_modules'), join(scratch, 'node_modules'), 'junction');
  return { ...stored.plan, ...placed };
}

/** As the log has them, where a figure that is no number is null. */
const textOf = (value: unknown): string => JSON.stringify(value ?? null);

function differenceOf(before: KeptRun | FailedRun, now: KeptRun | FailedRun | undefined): string | undefined {
  if (!now) return 'it was not made again';
  if (hasFailed(before) || hasFailed(now))
    return !hasFailed(now)
      ? 'it failed before, and does not now'
      : hasFailed(before)
        ? undefined
        : `it fails now: ${now.error}`;
  const figures = ({ metrics, simulatedTime, events }: KeptRun): Record<string, unknown> => ({
    ...metrics,
    simulatedTime,
    events,
  });
  const [then, again] = [figures(before), figures(now)];
  // A later release may have further metrics.
  const name = Object.keys(then).find((each) => textOf(then[each]) !== textOf(again[each]));
  if (name !== undefined) return `${name} was ${textOf(then[name])}, and is now ${textOf(again[name])}`;
  return before.history && now.history && textOf(before.history) !== textOf(now.history)
    ? 'its history differs'
    : undefined;
}

export function compareRuns(stored: Experiment, again: Experiment): Comparison {
  const lines = stored.points.flatMap(({ at, runs }, index) => {
    const bySeed = new Map(again.points[index]?.runs.map((run) => [run.seed, run]));
    return runs.map((run) => {
      const difference = differenceOf(run, bySeed.get(run.seed));
      return difference && `${describeRun(stored.axes, at, run.seed)}: ${difference}`;
    });
  });
  return { compared: lines.length, differences: lines.filter((line) => line !== undefined) };
}

export function comparisonText({ compared, differences }: Comparison): string {
  return differences.length === 0
    ? `${counted(compared, 'run')} made again, with the same results to the last digit`
    : `${counted(compared, 'run')} made again, ${differences.length} with other results`;
}
