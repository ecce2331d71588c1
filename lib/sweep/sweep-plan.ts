import { counted } from '../observe/counted';
import type { Experiment } from '../report/experiment';
import type { WrittenReport } from '../report/write';
import type { Rounds } from './folder-choice';
import type { Executor } from './job';
import type { Precision } from './precision';
import type { PreparedSweep, PrepareRequest } from './prepared';
import type { Threads } from './threads';

export interface SweepPlan extends PrepareRequest {
  readonly runs?: number | undefined;
  readonly precision?: Precision | undefined;
  readonly maxRuns: number;
  readonly metrics: readonly string[];
  readonly figureWidth?: Experiment['figureWidth'];
  readonly labels?: Experiment['labels'];
  /** Values such as `mac.protocol=csma`, which choose the points that the others are compared with. */
  readonly baseline?: readonly string[] | undefined;
  /** Without a folder nothing is written, and nothing resumed. */
  readonly out?: string | undefined;
  /** What the runs themselves write, such as captures, is thrown away though there is a folder. */
  readonly dropsOutputs?: boolean;
  readonly command?: string;
  /** What the reader of the report must know beyond what the flows themselves show. */
  readonly cautions?: readonly string[];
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
