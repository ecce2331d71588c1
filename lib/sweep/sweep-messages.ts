import type { Finding } from '../observe/findings';
import { describeRun, labelOn, type Coordinate, type Experiment } from '../report/experiment';
import { extentLines, findingLine, groupKeyOf } from '../report/findings';
import type { RunResult } from '../scenario/run-controls';
import { missingMetrics } from './asked-metrics';
import type { PreparedSweep } from './prepared';
import type { SweepOptions, SweepPlan } from './sweep-plan';

const MAX_WARNINGS = 100;
const MAX_FAILURES_TOLD = 20;

/** The findings that are known before the first run. */
export function findingLines({ flows, points }: PreparedSweep): string[] {
  return flows.flatMap(({ name }, index) =>
    points
      .find(({ flow }) => flow === index)!
      .findings.map((each) => `${flows.length > 1 ? `${name}: ` : ''}${findingLine(each)}`),
  );
}

/** What the user hears while a sweep runs: each thing once, and not too many. */
export class SweepMessages {
  private readonly warned = new Set<string>();
  private readonly toldFindings = new Set<string>();
  private readonly firstRuns: RunResult[] = [];
  private failures = 0;

  constructor(
    private readonly plan: SweepPlan,
    private readonly prepared: PreparedSweep,
    private readonly listener: Pick<SweepOptions, 'warn' | 'onFailure'>,
  ) {}

  warnOnce(texts: readonly string[]): void {
    for (const text of texts) {
      if (this.warned.has(text) || this.warned.size >= MAX_WARNINGS) continue;
      this.warned.add(text);
      this.listener.warn(text);
    }
  }

  /** Of the findings of one code at one node, only those of the first run are told. */
  tellFindings(findings: readonly Finding[]): void {
    const { toldFindings } = this;
    if (toldFindings.size >= MAX_WARNINGS) return;
    for (const finding of findings.filter((each) => !toldFindings.has(groupKeyOf(each)))) {
      toldFindings.add(groupKeyOf(finding));
      this.listener.warn(findingLine(finding));
    }
  }

  /** Once every point has had a run, a metric that none of them has is likely to be misspelt. */
  noteFirstRun(result: RunResult): void {
    if (this.firstRuns.push(result) !== this.prepared.points.length) return;
    this.warnOnce(missingMetrics(this.plan, this.firstRuns).map((text) => `After the first seed: ${text}`));
  }

  tellExtents(experiment: Experiment): void {
    for (const line of extentLines(experiment).slice(0, MAX_WARNINGS)) this.listener.warn(line);
  }

  tellFailure(at: readonly Coordinate[], seed: number, error: string): void {
    if (++this.failures <= MAX_FAILURES_TOLD) this.listener.onFailure(`${this.describeRun(at, seed)}: ${error}`);
  }

  /** On the command line by the names that were typed, and in the editor in words. */
  private describeRun(at: readonly Coordinate[], seed: number): string {
    const { axes } = this.prepared;
    if (!this.plan.subjects[0]!.scenario) return describeRun(axes, at, seed);
    const titled = axes.map((axis) => ({ ...axis, name: axis.title ?? axis.name }));
    return describeRun(
      titled,
      at.map((value, index) => labelOn(axes[index]!, value)),
      seed,
    );
  }
}
