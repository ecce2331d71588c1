import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { DurationHistogram } from '../../lib/observe/statistics';
import { delayFigures } from '../../lib/report/delay-report';
import { historyFigures, missingHistories } from '../../lib/report/history-figures';
import { pointGroupsOf } from '../../lib/report/point-groups';
import { simplifiedSteps, valuesAt, type Sample } from '../../lib/statistics/curve';
import { DelayDistribution } from '../../lib/statistics/delay-distribution';
import { delaysText, isHistory, readCurve, readDelays } from '../../lib/statistics/run-history';
import { Schedule } from '../../lib/sweep/schedule';
import { BriefHistory } from '../../lib/view/brief-history';
import { experimentOf, runWith } from '../support/experiments';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { ROOT } from '../support/system';

const example = (name: string) => JSON.parse(readFileSync(join(ROOT, 'examples', `${name}.json`), 'utf8'));

async function kept(flow: any[], until: number) {
  const run = await simulate(flow, until, { onBuilt: (simulation) => void simulation.shared(BriefHistory) });
  return { ...run, history: run.simulation.shared(BriefHistory).finish() };
}

const areaOf = (steps: readonly Sample[]): number =>
  steps.slice(1).reduce((sum, { time }, at) => sum + steps[at]!.value * (time - steps[at]!.time), 0);

describe("a run's history", () => {
  // Each mote draws 1 mW and nothing else, so a battery of 1 J lasts 1000 s.
  const motes = (id: string, count: number, address: number, rest = {}) =>
    node('wsn-node', id, { count, address, baselinePower: '1 mW', ...rest });
  const idle = [
    node('wsn-battery', 'small', { capacity: '1 J' }, ['weak', 'sink']),
    node('wsn-battery', 'large', { capacity: '3 J' }, ['strong']),
    motes('sink', 1, 0, { role: 'sink' }),
    motes('weak', 3, 1),
    motes('strong', 2, 10),
    motes('mains', 4, 20),
  ];

  it('counts neither sinks nor motes on mains power, and has each death at its time', async () => {
    const { history } = await kept([...idle, timeline([123.456, 'strong', 'kill'], [5, 'mains', 'kill'])], 900);
    assert.equal(history.alive, '0 5,123.456 3');
    assert.deepEqual(history.final, []);
  });

  it('follows the energy as closely when the run goes on for long after the last death', async () => {
    const { history } = await kept(idle, 1e7);
    const times = [0, 500, 1000, 2000, 2999, 5000];
    for (const [at, value] of valuesAt(readCurve(history.energy)!, times, false).entries())
      assertNear(value, 3 * Math.max(0, 1 - times[at]! / 1000) + 2 * Math.max(0, 3 - times[at]! / 1000), 0.02);
    assert.deepEqual(readCurve(history.energy)!.at(-1), { time: 3000, value: 0 });
    assert.deepEqual(history.final, ['alive', 'energy', 'delivered']);
  });

  it('follows a mote that its harvest brings back, and takes no such death for the end', async () => {
    // A battery of 1 J loses 0.5 mW until it is empty, and then gains 0.5 mW until the mote restarts at 0.1 J.
    const battery = { capacity: '1 J', harvest: 'steady', power: '0.5 mW', restartAt: '10 %' };
    const { history } = await kept([node('wsn-battery', 'cell', battery, ['one']), motes('one', 1, 1)], 2500);
    assert.deepEqual([history.alive, history.final], ['0 1,2000 0,2200 1,2400 0', []]);
  });

  it('has the packets of a round at that round, and stays small with many deaths', async () => {
    const changes = { sensors: { count: 400 }, battery: { capacity: '0.06 J' }, mac: { protocol: 'direct-rounds' } };
    const { history, network } = await kept(edited(example('leach-textbook'), changes), 400);
    const deaths = network.motes.flatMap(({ diedAt }) => diedAt ?? []);
    assert.equal(history.round, 1);
    assertNear(valuesAt(readCurve(history.delivered)!, [8], false)[0]!, 8 * 400, 400);
    assert.equal(readCurve(history.alive)![1]!.time, Math.min(...deaths));
    // The area under the curve is the sum of the lifetimes.
    const total = deaths.reduce((sum, time) => sum + time);
    assertNear(areaOf(readCurve(history.alive)!), total, total / 1000);
    assert.ok(JSON.stringify(history).length < 2500);
  });

  it('changes no result, and leaves out the packets of the warm-up', async () => {
    const flow = example('compare-macs').map((each) => (each.type === 'wsn-sim' ? { ...each, warmUp: '30 s' } : each));
    const [{ history, result, metrics, network }, plain] = [await kept(flow, 60), await simulate(flow, 60)];
    assert.deepEqual(result, plain.result);
    assert.ok(metrics['packets.delivered'] < network.ledger.delivered);
    const delays = new DelayDistribution([history.delays]);
    assert.deepEqual(valuesAt(readCurve(history.delivered)!, [29, 60], false), [0, metrics['packets.delivered']]);
    assert.equal(delays.packets, metrics['packets.delivered']);
    assertNear(delays.max, metrics['delay.max'], 1e-6 * metrics['delay.max']);
  });

  it('keeps the area under steps that it joins, and their ends', () => {
    const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 50 }), fc.nat(100)), { minLength: 1, maxLength: 60 });
    const property = fc.property(steps, fc.integer({ min: 3, max: 20 }), (drawn, most) => {
      let time = 0;
      const curve = drawn.map(([gap, value]) => ({ time: (time += gap), value }));
      const joined = simplifiedSteps(curve, most);
      assert.ok(joined.length <= most);
      assert.deepEqual([joined[0], joined.at(-1)], [curve[0], curve.at(-1)]);
      assertNear(areaOf(joined), areaOf(curve));
    });
    fc.assert(property, { seed: 1 });
  });

  it('is taken for none if it is damaged', () => {
    const whole = { delivered: '0 0,5 2', final: [], delays: '0.1 0.2 -236 1 -13 1' };
    assert.ok(isHistory(whole));
    const faults = [{ delivered: '5 0,1 2' }, { alive: '0 x' }, { round: 0 }, { final: 1 }, { delays: '0 1 -1e9 1' }];
    for (const fault of faults) assert.ok(!isHistory({ ...whole, ...fault }));
    const text = fc.array(fc.constantFrom('0', '1', '-', '9e9', '1e999', '.', ' ', ' ', ',', 'x'), { maxLength: 14 });
    const property = fc.property(text, (parts) => {
      const [curve = [], delays] = [readCurve(parts.join('')), readDelays(parts.join(''))];
      assert.ok(curve.every(({ time, value }) => time >= 0 && Number.isFinite(value)));
      assert.ok(!delays || (delays.counts.length <= 512 && delays.counts.every((count) => count >= 0)));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('is held for only the first runs of a very large sweep, in whatever order they finish', () => {
    const schedule = new Schedule(10_000, { runs: 12, maxRuns: 12 });
    for (let round = 11; round >= 0; round--) schedule.add(0, round, runWith(round, {}, { history: {} }));
    const runs: any[] = schedule.runsAt(0);
    assert.equal(runs.map(({ history }) => Number(Boolean(history))).join(''), '111111111100');
    assert.match(missingHistories([{ at: [], runs }], 10).join(), /^Only the first 10 runs of each point/);
  });
});

describe('the figure of motes alive', () => {
  const run = (seed: number, alive: string, simulatedTime: number, rest = {}) =>
    runWith(
      seed,
      {},
      { simulatedTime, history: { alive, delivered: '0 0', final: alive.endsWith(' 0') ? ['alive'] : [], ...rest } },
    );
  function figureOf(runsAt: Record<string, any[]>) {
    const experiment = experimentOf(runsAt);
    const figure = historyFigures(experiment, pointGroupsOf(experiment))[0]!;
    return { ...figure, curves: figure.series.map(({ points }) => points.map(({ x, y }) => `${x} ${y}`).join()) };
  }

  it('counts a run that ended with its last death as 0 from then on, and ends soon after the last', () => {
    const { curves, kind, series } = figureOf({ a: [run(1, '0 2,10 1,20 0', 20), run(2, '0 2,30 1,100 0', 1e6)] });
    assert.deepEqual([kind, curves], ['steps', ['0 2,10 1.5,20 1,30 0.5,100 0,105 0']]);
    // 1.5 ± 12.7 x 0.5 reaches beyond both ends of what is possible.
    assert.deepEqual(series[0]!.points[1], { x: 10, y: 1.5, low: 0, high: 2 });
  });

  it('ends a curve with the first run that ended with motes alive, and says so', () => {
    const { curves, caption } = figureOf({
      a: [run(1, '0 2,10 1', 25), run(2, '0 2,30 1,40 0', 100)],
      b: [run(1, '0 2,60 0', 100)],
    });
    assert.deepEqual(curves, ['0 2,10 1.5,25 1.5', '0 2,10 2,30 2,40 2,60 0,63 0']);
    assert.match(caption, /ends where the first of its runs ended with motes alive/);
  });

  it('goes by rounds, also at a point without any if the others agree', () => {
    const [inRounds, plain] = [[run(1, '0 1,400 0', 500, { round: 20 })], [run(1, '0 1,610 0', 1000)]];
    const { x, curves } = figureOf({ inRounds, plain });
    assert.deepEqual([x.title, curves], ['Round', ['0 1,20 0,31 0,33 0', '0 1,20 1,31 0,33 0']]);
    assert.equal(figureOf({ inRounds, plain, other: [run(1, '0 1,400 0', 500, { round: 10 })] }).x.title, 'Time (min)');
  });

  it('is of the runs that have a history, and the others are told of', () => {
    const runs = [run(1, '0 1,4 0', 9), runWith(2, {}), { seed: 3, error: 'failed' }];
    assert.deepEqual(figureOf({ a: runs }).curves, ['0 1,4 0,4.2 0']);
    assert.match(
      missingHistories([{ at: [], runs }], 10).join(),
      /^1 of the 2 runs were stored without their histories/,
    );
  });
});

describe('the figure of delay', () => {
  function figureOf(...points: number[][]) {
    const runs = points.map((delays) => {
      const histogram = new DurationHistogram();
      for (const delay of delays) histogram.add(delay);
      return [runWith(1, {}, { history: { delays: delaysText(histogram) } })];
    });
    const experiment = experimentOf(Object.fromEntries(runs.entries()));
    return delayFigures(experiment, pointGroupsOf(experiment))[0];
  }

  it('has a logarithmic axis for a wide range, unless that would hide a delay of 0', () => {
    assert.equal(figureOf([0.001], [0.5])!.x.isLogarithmic, true);
    const { x, series } = figureOf([0], [0.5])!;
    assert.deepEqual([x.isLogarithmic, series.map(({ points }) => points.at(-1)!.x)], [false, [0, 500]]);
    assert.equal(figureOf([0], []), undefined);
  });
});

describe('the points that share a figure', () => {
  const groupsOf = (...values: any[][]) => {
    const places = values.reduce<any[][]>(
      (all, list) => all.flatMap((at) => list.map((value) => [...at, value])),
      [[]],
    );
    const axes = values.map((_, index) => ({ name: 'xy'[index]!, unit: '' }));
    return pointGroupsOf(experimentOf({}, { axes, points: places.map((at) => ({ at, runs: [] })) }));
  };

  it('are those that are compared, with what they have in common in the caption', () => {
    assert.deepEqual(
      groupsOf([10, 20, 30], ['a', 'b', 'c']).map(({ labels, suffix, note }) => [labels.join(''), suffix, note]),
      [
        ['abc', '', 'At x = 10.'],
        ['abc', '-2', 'At x = 20.'],
        ['abc', '-3', 'At x = 30.'],
      ],
    );
  });

  it('are six at most: numbers are thinned out, and names split with the baseline in each part', () => {
    const [numbers] = groupsOf([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    assert.equal(numbers!.labels.join(), '0,2,4,6,8,10');
    assert.match(numbers!.note, /No figure shows 5 of the 11 points/);
    assert.deepEqual(
      groupsOf('abcdefgh'.split('')).map(({ labels }) => labels.join('')),
      ['abcde', 'afgh'],
    );
  });
});
