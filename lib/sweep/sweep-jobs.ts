import { resolve } from 'node:path';
import { digestOf, keyOf, type Job } from './job';
import type { PreparedSweep } from './prepared';
import type { SweepPlan } from './sweep-plan';

/** The run of one point with the seed of one round. */
export function jobAt(plan: SweepPlan, prepared: PreparedSweep, index: number, round: number): Job {
  const { subject, out } = plan;
  const { point, inputFiles, inputs } = prepared.points[index]!;
  const seed = prepared.seed + round;
  const key = keyOf(point);
  // The digest keeps apart values that differ only in what a file name cannot hold.
  const folder = [
    key
      .replace(/[^\w=.-]+/g, '_')
      .replace(/^[_.]+|_$/g, '')
      .slice(0, 80),
    digestOf(key).slice(0, 6),
  ]
    .filter(Boolean)
    .join('_');
  const wantsField = index === 0 && round === 0;
  const id = `run-${digestOf([prepared.digest, subject.file, inputs, key, seed, wantsField])}`;
  return {
    id,
    subject,
    point,
    seed,
    inputFiles,
    wantsField,
    outputs: out === undefined || plan.dropsOutputs ? undefined : resolve(out, 'runs', folder, `seed-${seed}`),
  };
}
