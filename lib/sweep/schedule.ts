import { InputError } from '../kernel/errors';
import { comparedPoints } from '../report/baselines';
import { hasFailed, historiesKeptAt, resultsOf, type FailedRun, type KeptRun } from '../report/experiment';
import { withAllMetrics } from '../report/reported-metrics';
import { isScriptMetric } from '../scenario/script-metrics';
import { excessOf, type Precision } from './precision';

const MAX_RUNS = 1_000_000;

export interface Extent {
  /** The number of runs at each point. With a precision it is the minimum. */
  readonly runs: number;
  readonly precision?: Precision | undefined;
  readonly maxRuns: number;
  /** For the precision of a difference: the index of each point's baseline. */
  readonly baselines?: readonly (number | null)[];
}

/**
 * Decides which runs a sweep consists of. A round is one seed at every point. Rounds are judged in order, each once it
 * is whole, so the end does not depend on how many runs were under way or on which finished first.
 */
export class Schedule {
  /** The rounds that count, once that is known. */
  rounds: number | undefined;
  isPrecise = false;

  private readonly runs: (KeptRun | FailedRun | undefined)[][];
  private readonly finishedIn: number[] = [];
  private finished = 0;
  private judged = 0;
  private expected: number;
  private readonly most: number;

  constructor(
    private readonly points: number,
    private readonly extent: Extent,
  ) {
    this.runs = Array.from({ length: points }, () => []);
    this.expected = extent.runs;
    if (points * extent.runs > MAX_RUNS)
      throw new InputError(`the sweep has ${points * extent.runs} runs, and the most is ${MAX_RUNS}`);
    this.most = extent.precision
      ? Math.max(extent.runs, Math.min(extent.maxRuns, Math.floor(MAX_RUNS / points)))
      : extent.runs;
  }

  /** Every run that might be needed, in the order in which to begin them. */
  *slots(): Generator<{ point: number; round: number }> {
    for (let round = 0; round < this.most; round++)
      for (let point = 0; point < this.points; point++) yield { point, round };
  }

  add(point: number, round: number, run: KeptRun | FailedRun): void {
    const dropsHistory = !hasFailed(run) && round >= historiesKeptAt(this.points);
    this.runs[point]![round] = dropsHistory ? { ...run, history: undefined } : run;
    this.finishedIn[round] = (this.finishedIn[round] ?? 0) + 1;
    this.finished++;
    while (this.rounds === undefined && this.finishedIn[this.judged] === this.points) this.judge(++this.judged);
  }

  /** With a precision the total is an estimate, until the end. */
  get count(): { done: number; total: number } {
    const total = this.points * (this.rounds ?? this.expected);
    return this.rounds === undefined
      ? { done: this.finished, total: Math.max(total, this.finished + 1) }
      : { done: total, total };
  }

  runsAt(point: number, rounds = this.rounds): (KeptRun | FailedRun)[] {
    return this.runs[point]!.slice(0, rounds).filter((run) => run !== undefined);
  }

  private judge(rounds: number): void {
    const { precision, runs, baselines = [] } = this.extent;
    if (rounds < runs) return;
    if (precision) {
      const own = this.runs.map((_, point) => ({ at: [], runs: this.runsAt(point, rounds) }));
      const points = isScriptMetric(precision.metric) ? withAllMetrics(own) : own;
      const excess = excessOf(precision, points.map(resultsOf), comparedPoints(baselines));
      this.isPrecise = excess <= 1;
      // An interval narrows with the root of the number of runs.
      this.expected = Math.min(this.most, Math.ceil(rounds * excess ** 2));
    }
    if (this.isPrecise || rounds === this.most) this.rounds = rounds;
  }
}
