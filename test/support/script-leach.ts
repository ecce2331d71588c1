import assert from 'node:assert/strict';
import jStat from 'jstat';
import { runScenario } from '../../lib/run/run';
import { edited, meanOf, scenarioOf } from './flows';
import { readExample } from './system';

/** The metrics of an example for the seeds from 1 on. */
export async function runsOf(example: string, changes: object, seeds: number, until: number): Promise<any[]> {
  const scenario = scenarioOf(edited(readExample(example), changes));
  const runs: any[] = [];
  for (let seed = 1; seed <= seeds; seed++)
    runs.push((await runScenario(scenario, { seed, until, onWarning() {} })).metrics);
  return runs;
}

/** A paired t-test at the level of 1 %. */
export function assertSameMean(name: string, ours: number[], theirs: number[]) {
  const differences = ours.map((value, seed) => value - theirs[seed]!);
  const { length } = differences;
  const error = jStat.stdev(differences, true) / Math.sqrt(length);
  const text = `${name}: ${meanOf(ours)} against ${meanOf(theirs)}, with a standard error of ${error}`;
  assert.ok(Math.abs(meanOf(differences)) <= jStat.studentt.inv(0.995, length - 1) * error, text);
}
