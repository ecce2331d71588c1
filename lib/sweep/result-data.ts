import { delayPercentilesAt } from '../report/delay-report';
import { differencesOf, figuresOf } from '../report/differences';
import { hasFailed, resultsOf, type ExperimentPoint } from '../report/experiment';
import { groupFindings } from '../report/findings';
import { metricsOf, reportedMetricsOf } from '../report/reported-metrics';
import { summarise } from '../run/summary';
import type { SweepResult } from './sweep-plan';

/** One for each message of the first run that has a finding of that code at that node. */
function findingsAt(points: readonly ExperimentPoint[]): object[] {
  return groupFindings({ axes: [], points }).flatMap(({ code, node, messages, runs }) =>
    messages.map((message) => ({ code, node, message, runs })),
  );
}

/** A sweep's results for programs: what `--json` prints, and what wsn-sweep sends. */
export function resultData({ experiment, isComplete }: Pick<SweepResult, 'experiment' | 'isComplete'>): object {
  const { axes, points } = experiment;
  const valuesAt = ({ at }: ExperimentPoint): object =>
    Object.fromEntries(axes.map(({ name }, index) => [name, at[index]]));
  const metrics = metricsOf(points.flatMap(resultsOf));
  return {
    complete: isComplete,
    findings: findingsAt(points),
    points: points.map((point) => ({
      values: valuesAt(point),
      runs: resultsOf(point).length,
      failures: point.runs.filter(hasFailed),
      findings: findingsAt([point]),
      summary: summarise(resultsOf(point), metrics),
      delay: delayPercentilesAt(point) ?? null,
    })),
    differences: differencesOf(experiment, reportedMetricsOf(experiment)).map((each) => ({
      values: valuesAt(points[each.point]!),
      baseline: valuesAt(points[each.baseline]!),
      metric: each.metric.name,
      unit: metrics.find(({ name }) => name === each.metric.name)?.unit ?? '',
      ...figuresOf(each),
    })),
  };
}
