// Which metrics scripts keep is known only from their code, or from their runs.
import { InputError } from '../kernel/errors';
import type { RunResult } from '../scenario/run-controls';
import { isScriptMetric, metricsOfScripts, noScriptMetric, whyMissingIn } from '../scenario/script-metrics';
import { widthIn } from './precision-text';
import type { PreparedSweep } from './prepared';
import type { SweepPlan } from './sweep-plan';

type Asked = Pick<SweepPlan, 'metrics' | 'precision'>;

const askedOfScripts = ({ metrics, precision }: Asked): string[] =>
  [...new Set([...metrics, ...(precision ? [precision.metric] : [])])].filter(isScriptMetric);

/** Throws if the code of the scripts shows that no run can give what is asked for. */
export function checkAskedMetrics(plan: Asked, { points }: PreparedSweep): void {
  const scripts = [...new Set(points.flatMap((point) => point.scripts))];
  const known = metricsOfScripts(scripts.map((names) => ({ ...names, node: '' })));
  const missing = askedOfScripts(plan).find((name) => !known.some((each) => each.name === name));
  if (!scripts.every(({ isComplete }) => isComplete)) return;
  if (missing !== undefined) throw new InputError(noScriptMetric(missing, known));
  // A unit that is worked out as the script runs is blank here.
  const unit = known.find(({ name }) => name === plan.precision?.metric)?.unit;
  if (unit) widthIn(plan.precision!, unit);
}

/** Says which of the metrics that were asked for none of these runs has. */
export const missingMetrics = (plan: Asked, runs: readonly RunResult[]): string[] =>
  whyMissingIn(runs, askedOfScripts(plan));
