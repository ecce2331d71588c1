import { catalogue } from '../models/catalogue';
import { hasFailed, resultsOf } from '../report/experiment';
import { summarise } from '../run/summary';
import type { SweepResult } from './sweep';

/** A sweep's results for programs: what `--json` prints, and what wsn-sweep sends. */
export function resultData({ experiment: { axes, points }, isComplete }: SweepResult): object {
  return {
    complete: isComplete,
    points: points.map((point) => ({
      values: Object.fromEntries(axes.map(({ name }, index) => [name, point.at[index]])),
      runs: resultsOf(point).length,
      failures: point.runs.filter(hasFailed),
      summary: summarise(resultsOf(point), catalogue.metrics),
    })),
  };
}
