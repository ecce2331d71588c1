import { baselinesOf } from '../report/baselines';
import type { PreparedSweep } from './prepared';
import type { SweepPlan } from './sweep-plan';

/** The index of each point's baseline. It throws if the plan names one that is no point. */
export const baselinesAt = ({ baseline }: SweepPlan, { axes, points }: PreparedSweep): (number | null)[] =>
  baselinesOf({ axes, points: points.map(({ at, point }) => ({ at, typed: point.values })) }, baseline);
