import { once } from 'node:events';
import { dirname, join, resolve } from 'node:path';
import { reportedMetricsOf, readMetricNames } from '../report/reported-metrics';
import type { Experiment } from '../report/experiment';
import { groupFindings } from '../report/findings';
import { inWords } from '../report/in-words';
import { parseLabel } from '../report/labels';
import { tablesText } from '../report/report-tables';
import { parseVariation } from '../sweep/grid';
import type { Executor } from '../sweep/job';
import { parsePrecision } from '../sweep/precision';
import { resultData } from '../sweep/result-data';
import type { Presentation } from '../sweep/stored-results';
import { runSweep } from '../sweep/sweep';
import { progressText, type SweepPlan, type SweepProgress, type SweepResult } from '../sweep/sweep-plan';
import { Threads } from '../sweep/threads';
import { InputError } from '../kernel/errors';
import { sweepElement } from '../models/bridge/control/sweep-element';
import { counted } from '../observe/counted';
import { kindOf } from '../run/kinds';
import { parseOverride } from '../scenario/overrides';
import { simElement } from '../scenario/settings';
import { tuneForSweeping } from './v8-flags';
import { printJson } from './json-output';
import { commandLine } from './out-folder';
import { checkedKind, option, readFlag, type ScenarioFlags } from './prepare';
import { ProgressLine } from './progress-line';
import { sweptFiles, type SweptFiles } from './sweep-files';
import { HAS_FINDINGS } from './warning-log';

const BAR_WIDTH = 20;
/** For the tables, when they do not go to a terminal. */
const USUAL_COLUMNS = 120;
const { params } = sweepElement;

interface WorkerFlags {
  readonly redis: string;
  readonly jobs?: string;
}

export interface PresentationFlags {
  readonly metric?: readonly string[];
  readonly figureWidth?: string;
  readonly baseline?: readonly string[];
  readonly label?: readonly string[];
}

interface SweepFlags extends Omit<ScenarioFlags, 'sim'>, Partial<WorkerFlags>, PresentationFlags {
  readonly sim?: readonly string[];
  readonly vary?: readonly string[];
  readonly runs?: string;
  readonly precision?: string;
  readonly precisionOf?: string;
  readonly maxRuns?: string;
  readonly out: string;
  readonly input?: readonly string[];
  readonly strict?: boolean;
}

// BullMQ and ioredis take longer to load than many a sweep takes to run.
const link = (): typeof import('../sweep/redis-link') => require('../sweep/redis-link');
const workers = (): typeof import('../sweep/redis-worker') => require('../sweep/redis-worker');
const queue = (): typeof import('../sweep/redis-executor') => require('../sweep/redis-executor');

/** It has only what was given. */
export function presentationOf({ metric, figureWidth, baseline, label }: PresentationFlags): Presentation {
  return {
    ...(metric && { metrics: option('--metric', () => readMetricNames(metric)) }),
    ...(figureWidth !== undefined && { figureWidth: readFlag('--figure-width', params.figureWidth, figureWidth) }),
    ...(baseline && { baseline }),
    ...(label && { labels: option('--label', () => label.map(parseLabel)) }),
  };
}

function planOf({ files, args }: SweptFiles, flags: SweepFlags): SweepPlan {
  const { config, allow, precision, out } = flags;
  // Arguments and sections go to the files that take them, and are refused if none does.
  checkedKind(files.find((file) => kindOf(file).isProgram) ?? files[0]!, args, {});
  checkedKind(files.find((file) => kindOf(file).hasSections) ?? files[0]!, [], {
    ...(config !== undefined && { config }),
  });
  if (out.trim() === '') throw new InputError('--out: it needs a folder');
  if (precision === undefined && flags.maxRuns !== undefined)
    throw new InputError('--max-runs limits --precision; give that too, or use --runs');
  if (precision === undefined && flags.precisionOf !== undefined)
    throw new InputError('--precision-of says what --precision is about; give that too');
  const cwd = process.cwd();
  const set = option('--set', () => (flags.set ?? []).map(parseOverride));
  const until = readFlag('--until', simElement.params.duration, flags.until);
  return {
    subjects: files.map((file) => {
      const { isProgram, hasSections } = kindOf(file);
      const folders = [dirname(resolve(file)), cwd];
      return { file, cwd, folders, args: isProgram ? args : [], set, until, config: hasSections ? config : undefined };
    }),
    sims: flags.sim,
    seed: readFlag('--seed', simElement.params.seed, flags.seed),
    allow,
    inputs: flags.input,
    vary: option('--vary', () => (flags.vary ?? []).map(parseVariation)),
    runs: readFlag('--runs', params.runs, flags.runs),
    precision:
      precision === undefined
        ? undefined
        : option('--precision', () => parsePrecision(precision, flags.precisionOf === 'difference')),
    maxRuns: readFlag('--max-runs', { ...params.maxRuns, needs: undefined }, flags.maxRuns ?? params.maxRuns.default)!,
    metrics: [],
    ...presentationOf(flags),
    out,
    command: commandLine(),
  };
}

function barOf(progress: SweepProgress): string {
  const filled = Math.floor((BAR_WIDTH * progress.done) / progress.total);
  return `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${progressText(progress)}`;
}

/** The first Ctrl-C or SIGTERM ends the work in good order. A second one kills. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  return controller.signal;
}

export function printTables(experiment: Experiment): void {
  console.log(tablesText(inWords(experiment), reportedMetricsOf(experiment), process.stdout.columns || USUAL_COLUMNS));
}

function conclude(result: SweepResult, { json, out, strict }: SweepFlags): void {
  const { experiment, isComplete, progress } = result;
  if (json) printJson(resultData(result));
  else printTables(experiment);
  for (const note of [...experiment.notes, ...(result.report?.warnings ?? [])]) console.error(`warning: ${note}`);
  const resumed = progress.resumed > 0 ? `, ${progress.resumed} of them from before` : '';
  console.error(`${counted(progress.done, 'run')}${resumed}: see ${join(out, 'report.html')}`);
  if (!isComplete) process.exitCode = 1;
  else if (progress.failed > 0)
    throw new InputError(`${progress.failed} of ${progress.total} runs failed; runs.csv has each one's error`);
  else if (strict && groupFindings(experiment).length > 0) process.exitCode = HAS_FINDINGS;
}

/** Shows the progress on stderr. It gives nothing if it is interrupted before its first run. */
export async function runOnThreads(plan: SweepPlan, flags: Partial<WorkerFlags>): Promise<SweepResult | undefined> {
  const jobs = readFlag('--jobs', params.jobs, flags.jobs);
  const line = new ProgressLine();
  const say = (text: string): void => {
    line.clear();
    console.error(text);
  };
  const warn = (text: string): void => say(`warning: ${text}`);
  const redis = flags.redis === undefined ? undefined : await link().connectRedis(flags.redis, warn);
  tuneForSweeping();
  const threads = new Threads(jobs ?? (redis ? 1 : undefined));
  const remote = redis && new (queue().RedisExecutor)(redis, warn);
  const executor: Executor = remote ?? threads;
  const helper = redis && jobs !== undefined ? workers().startWorker(redis, threads) : undefined;
  const signal = interruption();
  try {
    return await runSweep(plan, {
      threads,
      executor,
      signal,
      warn,
      onFailure: (text) => say(`failed: ${text}`),
      onProgress: (progress) => line.print(barOf(progress)),
    });
  } catch (error) {
    if (!signal.aborted || error instanceof InputError) throw error;
    return undefined;
  } finally {
    line.clear();
    await remote?.close();
    await helper?.stop();
    redis?.disconnect();
    await threads.close();
  }
}

/** `marked` is how many of the words came after `--`. */
export async function sweep(words: readonly string[], marked: number, flags: SweepFlags): Promise<void> {
  const swept = sweptFiles(words, marked);
  const plan = planOf(swept, flags);
  for (const word of swept.doubted)
    console.error(
      `warning: ${word} is taken for an argument of the script, and is not swept; put it after -- to say so`,
    );
  const result = await runOnThreads(plan, flags);
  if (result) conclude(result, flags);
  else process.exitCode = 1;
}

export async function worker(flags: WorkerFlags): Promise<void> {
  const jobs = readFlag('--jobs', params.jobs, flags.jobs);
  const redis = await link().connectRedis(flags.redis, (text) => console.error(`warning: ${text}`));
  tuneForSweeping();
  const threads = new Threads(jobs);
  const handle = workers().startWorker(redis, threads, ({ subject, point, seed }, outcome) => {
    const run = [subject.file, ...point.values.map((pair) => pair.join('=')), `seed ${seed}`].join(', ');
    console.error('error' in outcome ? `failed: ${run}: ${outcome.error}` : `done: ${run}`);
  });
  console.error(`waiting for runs, ${threads.count} at a time; Ctrl-C ends`);
  await once(interruption(), 'abort');
  await handle.stop();
  redis.disconnect();
  await threads.close();
}
