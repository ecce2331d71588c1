import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertNear } from '../support/flows';
import { describeThirdParty } from '../support/reference';
import { examplePath, motewire } from '../support/system';

const DEATHS = ['lifetime.first', 'lifetime.half', 'lifetime.last'];

/** The mean of each metric over the seeds from 1. */
function meansOf(set: object, runs: number, until = 20_000) {
  const settings = Object.entries(set).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
  const { status, stdout, stderr } = motewire([
    'run',
    examplePath('leach-textbook'),
    '--json',
    '--runs',
    `${runs}`,
    '--until',
    `${until}`,
    ...settings,
  ]);
  assert.deepEqual([status, stderr], [0, '']);
  const { summary } = JSON.parse(stdout);
  return (metric: string): number => summary[metric].mean;
}

const fieldOf = (count: number, side: number, east: number, north: number, joules: number) => ({
  'sensors.count': count,
  'sensors.width': side,
  'sensors.height': side,
  'sink.east': east,
  'sink.north': north,
  'battery.capacity': `${joules} J`,
});

describeThirdParty("the cases of LEACH's round model", 'leach', (folder) => {
  const { cases } = JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'));
  for (const { name, until, set, accept } of cases) {
    // Fewer seeds than the file's 20 keep the check short, and are no easier to pass.
    it(`${name} is within its bands`, () => {
      const mean = meansOf(set, 6, until);
      for (const [metric, [low, high]] of Object.entries<any>(accept))
        assert.ok(mean(metric) >= low && mean(metric) <= high, `${metric} is ${mean(metric)}, not ${low} to ${high}`);
    });
  }
});

describe("other fields of LEACH's round model", () => {
  // Recorded from the script that made those cases, as means over 200 seeds. Fields that vary more get more seeds here.
  const RECORDED = [
    { protocol: 'leach', field: [10, 50, 25, 25, 2], runs: 2, rounds: [6444, 6677, 6948] },
    { protocol: 'direct', field: [10, 50, 25, 25, 2], runs: 2, rounds: [8551, 9208, 9856] },
    { protocol: 'leach', field: [50, 100, 50, 300, 2], runs: 5, rounds: [345, 540, 721] },
    { protocol: 'direct', field: [50, 100, 50, 300, 2], runs: 5, rounds: [48, 95, 220] },
    { protocol: 'leach', field: [50, 150, -40, 75, 0.1], runs: 20, rounds: [58, 131, 218] },
    // The half death has a standard deviation of 20 rounds between placements.
    { protocol: 'direct', field: [50, 150, -40, 75, 0.1], runs: 100, rounds: [14, 75, 338] },
    { protocol: 'leach', field: [400, 200, 100, 100, 0.1], runs: 2, rounds: [151, 220, 280] },
    { protocol: 'direct', field: [400, 200, 100, 100, 0.1], runs: 2, rounds: [49, 221, 497] },
  ] as const;
  for (const { protocol, field, runs, rounds } of RECORDED) {
    const [count, side, east, north, joules] = field;
    it(`${protocol}, ${count} motes with ${joules} J on ${side} m, sink at ${east}, ${north}: within 10 %`, () => {
      const mean = meansOf(
        { ...fieldOf(count, side, east, north, joules), 'mac.protocol': `${protocol}-rounds` },
        runs,
      );
      for (const [index, round] of rounds.entries()) assertNear(mean(DEATHS[index]!), round, round / 10);
    });
  }
});

describe('the order that the round models are known for', () => {
  for (const share of ['10 %', '20 %']) {
    it(`SEP puts off LEACH's first death with ${share} of advanced motes`, () => {
      // The field of SEP's paper, with a fifth of its energy.
      const set = { ...fieldOf(100, 100, 50, 50, 0.1), 'battery.advancedShare': share, 'mac.headShare': '10 %' };
      const [leach, sep] = ['leach', 'sep'].map((name) =>
        meansOf({ ...set, 'mac.protocol': `${name}-rounds` }, 6, 250)('lifetime.first'),
      );
      assert.ok(sep! > leach!, `${sep} is not after ${leach}`);
    });
  }

  it("HEED puts off LEACH's median death with a far sink, and relaying puts off its first", () => {
    const run = (set) => meansOf({ ...fieldOf(100, 100, 50, 175, 0.1), ...set }, 2);
    const heed = { 'mac.protocol': 'heed-rounds' };
    const [leach, relaying, straight] = [{}, heed, { ...heed, 'mac.headsRelay': false }].map(run);
    assert.ok(relaying!('lifetime.half') > leach!('lifetime.half'));
    assert.ok(relaying!('lifetime.first') > straight!('lifetime.first'));
  });

  it('PEGASIS outlasts LEACH in the 50 m field of its paper, whose half and last death it meets within 10 %', () => {
    const radio = { 'sensors.reportSize': '250 B', 'radio.nearAmplifier': '100 pJ', 'radio.farAmplifier': '0 J' };
    const [leach, pegasis] = ['leach', 'pegasis'].map((name) =>
      DEATHS.map(meansOf({ ...fieldOf(100, 50, 25, 150, 0.25), ...radio, 'mac.protocol': `${name}-rounds` }, 2)),
    );
    for (const [index, round] of pegasis!.entries()) assert.ok(round > leach![index]!, DEATHS[index]);
    assertNear(pegasis![1]!, 1041, 104);
    assertNear(pegasis![2]!, 1096, 110);
  });
});
