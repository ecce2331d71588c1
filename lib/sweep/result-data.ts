import { hasFailed, resultsOf, type ExperimentPoint } from '../report/experiment';
import { groupFindings } from '../report/findings';
import { metricsOf } from '../report/reported-metrics';
import { summarise } from '../run/summary';
import type { SweepResult } from './sweep';

/** One for each message of the first run that has a finding of that code at that node. */
function findingsAt(points: readonly ExperimentPoint[]): object[] {
  return groupFindings({ axes: [], points }).flatMap(({ code, node, messages, runs }) =>
    messages.map((message) => ({ code, node, message, runs })),
  );
}

/** A sweep's results for programs: what `--json` prints, and what wsn-sweep sends. */
export function resultData({ experiment: { axes, points }, isComplete }: SweepResult): object {
  const metrics = metricsOf(points.flatMap(resultsOf));
  return {
    complete: isComplete,
    findings: findingsAt(points),
    points: points.map((point) => ({
      values: Object.fromEntries(axes.map(({ name }, index) => [name, point.at[index]])),
      runs: resultsOf(point).length,
      failures: point.runs.filter(hasFailed),
      findings: findingsAt([point]),
      summary: summarise(resultsOf(point), metrics),
    })),
  };
}
