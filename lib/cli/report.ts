import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { isSameFile } from '../formats/disk/paths';
import { InputError } from '../kernel/errors';
import { sweepElement } from '../models/bridge/control/sweep-element';
import { counted } from '../observe/counted';
import { hasFailed } from '../report/experiment';
import { writeReport } from '../report/write';
import { withScratch } from '../sweep/execute';
import { offerInstallation } from '../sweep/installation';
import { compareRuns, comparisonText, planToRerun, type Comparison } from '../sweep/rerun';
import { resultData } from '../sweep/result-data';
import { isLocked, PLAN_FILE, RUN_LOG } from '../sweep/sweep-folder';
import { presented, storedResults, type Presentation, type StoredResults } from '../sweep/stored-results';
import { printJson } from './json-output';
import { readFlag } from './prepare';
import { presentationOf, printTables, runOnThreads, type PresentationFlags } from './sweep';

const MAX_DIFFERENCES_TOLD = 10;
/** The exit status when the runs came out otherwise. */
const DIFFERS = 4;

interface ReportFlags extends PresentationFlags {
  readonly out?: string;
  readonly rerun?: boolean;
  readonly jobs?: string;
  readonly json?: boolean;
}

const warn = (text: string): void => console.error(`warning: ${text}`);

function checkFlags(folder: string, { out, rerun, jobs }: ReportFlags): void {
  if (out?.trim() === '') throw new InputError('--out: it needs a folder');
  if (jobs !== undefined && !rerun) throw new InputError('--jobs is for the runs of --rerun; give that too');
  readFlag('--jobs', sweepElement.params.jobs, jobs);
  // Runs that were found there would pass for runs that were made again.
  if (out !== undefined && existsSync(join(out, RUN_LOG)) && (rerun || !isSameFile(out, folder)))
    throw new InputError(`--out: ${out} holds a sweep; choose another folder`);
  if (isLocked(out ?? folder))
    throw new InputError(`a sweep is writing to ${folder}; give --out to see its results so far elsewhere`);
}

/** The report that came with such a folder has parameters that the new one must lack. */
function keepEarlierReport(folder: string): void {
  const [page, kept] = [join(folder, 'report.html'), join(folder, 'report.earlier.html')];
  if (!existsSync(page) || existsSync(kept)) return;
  copyFileSync(page, kept);
  warn(`the earlier report is kept as ${kept}`);
}

/** Undefined if it was interrupted. */
function repeatRuns(
  folder: string,
  { plan: stored, experiment }: StoredResults,
  presentation: Presentation,
  flags: ReportFlags,
): Promise<Comparison | undefined> {
  return withScratch(async (scratch) => {
    const plan = planToRerun(folder, stored!, scratch, warn);
    // Another baseline would stop a sweep for a precision of differences at another run.
    const { baseline } = plan.precision?.isOfDifference ? plan : { ...plan, ...presentation };
    offerInstallation({ fileWorkingDirectory: plan.subjects[0]!.cwd });
    const result = await runOnThreads({ ...presented(plan, presentation), baseline, out: flags.out }, flags);
    return result?.isComplete ? compareRuns(experiment, result.experiment) : undefined;
  });
}

export async function report(folder: string, flags: ReportFlags): Promise<void> {
  checkFlags(folder, flags);
  const presentation = presentationOf(flags);
  const results = await storedResults(folder, presentation);
  const { experiment, plan } = results;
  if (flags.rerun && !plan)
    throw new InputError(
      `${folder} has no ${PLAN_FILE} and no copies of its flows, as release 0.1.0 kept none, so its runs cannot be made again; leave out --rerun, or give the sweep's own command once more`,
    );
  const out = flags.out ?? folder;
  if (!plan && isSameFile(out, folder)) keepEarlierReport(folder);
  // The new folder of a rerun has the results of that.
  const written = flags.rerun && flags.out !== undefined ? undefined : await writeReport(out, experiment);
  const comparison = flags.rerun ? await repeatRuns(folder, results, presentation, flags) : undefined;
  if (flags.json) printJson({ ...resultData(results), ...(comparison && { rerun: comparison }) });
  else printTables(experiment);
  const runs = experiment.points.flatMap((point) => point.runs);
  const failed = runs.filter(hasFailed).length;
  for (const text of [...experiment.notes, ...(written?.warnings ?? [])]) warn(text);
  console.error(
    `${counted(runs.length, 'stored run')}${failed > 0 ? `, ${failed} of them failed` : ''}: see ${join(out, 'report.html')}`,
  );
  if (!flags.rerun) return;
  for (const line of comparison?.differences.slice(0, MAX_DIFFERENCES_TOLD) ?? []) console.error(`differs: ${line}`);
  (flags.json ? console.error : console.log)(
    comparison ? comparisonText(comparison) : 'the rerun was stopped, so nothing was compared',
  );
  if (!comparison) process.exitCode = 1;
  else if (comparison.differences.length > 0) process.exitCode = DIFFERS;
}
