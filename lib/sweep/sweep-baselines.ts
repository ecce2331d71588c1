import { InputError } from '../kernel/errors';
import { baselinesOf, comparedPoints } from '../report/baselines';
import type { SweepLayout } from './prepared';
import type { SweepPlan } from './sweep-plan';

/** The index of each point's baseline. It throws if the plan asks for a comparison that its points do not allow. */
export function baselinesAt({ baseline, precision }: SweepPlan, { axes, points }: SweepLayout): (number | null)[] {
  const baselines = baselinesOf(
    { axes, points: points.map(({ at, point }) => ({ at, typed: point.values })) },
    baseline,
  );
  if (precision?.isOfDifference && comparedPoints(baselines).length === 0)
    throw new InputError('the precision of a difference needs two points to compare; vary something');
  return baselines;
}
