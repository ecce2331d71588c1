import { resolve } from 'node:path';
import { digestOf, type Job } from './job';
import type { PreparedSweep } from './prepared';
import type { SweepPlan } from './sweep-plan';

/** The run of one point with the seed of one round. `key` is the point's in the log. */
export function jobAt(plan: SweepPlan, prepared: PreparedSweep, index: number, key: string, round: number): Job {
  const { out } = plan;
  const { point, inputFiles, inputs, flow } = prepared.points[index]!;
  const { subject, digest, surroundings } = prepared.flows[flow]!;
  const seed = prepared.seed + round;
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
  const wantsField = round === 0 && prepared.points[index - 1]?.flow !== flow;
  const id = `run-${digestOf([digest, surroundings, subject.file, inputs, key, seed, wantsField])}`;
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
