import assert from 'node:assert/strict';
import { catalogue, loadFlow, runScenario } from '../../lib';
import { readParams } from '../../lib/scenario/read-params';
import { EXAMPLES, readFixture, runExample } from './pinned';

const stored = JSON.parse(readFixture('results.json'));

async function metricsOf(name: string, seed: number) {
  const { metrics, warnings } = await runExample({ loadFlow, runScenario, catalogue, readParams }, name, seed);
  // Under some seeds a mote or two really fare badly, as when exact periods collide. The release did not say so.
  assert.deepEqual(
    warnings.filter((text) => !/^motes? [\d, and]+ delivered/.test(text)),
    [],
  );
  return metrics;
}

/** Versions of Node.js differ in the last digits of functions such as `Math.pow`. */
const isWithin = (value, [least, most]: number[]) =>
  value !== null && value >= least! - 1e-9 * Math.abs(least!) && value <= most! + 1e-9 * Math.abs(most!);

describe('the examples of release 0.1.0', () => {
  for (const name of EXAMPLES) {
    const { exactly, ranges } = stored[name];

    if (exactly) {
      it(`${name}, which has no randomness, gives the same metrics`, async () => {
        const metrics = await metricsOf(name, 1);
        for (const [metric, value] of Object.entries<number>(exactly))
          assert.ok(isWithin(metrics[metric], [value, value]), `${metric} was ${value}, and is ${metrics[metric]}`);
      });
      continue;
    }

    // If the model is the same, three runs of five leave the range of 100 others about once in 5,000 comparisons.
    it(`${name} stays within the range of the release's 100 seeds, for three seeds of five`, async () => {
      const runs: any[] = [];
      const strays = () =>
        Object.entries<number[]>(ranges)
          .filter(([metric, range]) => runs.filter((run) => isWithin(run[metric], range)).length < 3)
          .map(
            ([metric, range]) => `${metric}: ${runs.map((run) => run[metric]).join(', ')} for ${range.join(' to ')}`,
          );
      while (runs.length < 5 && strays().length > 0) runs.push(await metricsOf(name, runs.length + 1));
      assert.ok(runs.length >= 3);
      assert.deepEqual(strays(), []);
    });
  }
});
