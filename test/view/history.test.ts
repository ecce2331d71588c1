import assert from 'node:assert/strict';
import fc from 'fast-check';
import { History } from '../../lib/view/history';
import { ThinnedSeries } from '../../lib/view/thinned-series';
import { durationText, timeTicks } from '../../lib/view/time-axis';
import { csvOf } from '../../nodes/editor/ui/text';
import { assertNear, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

async function charted(flow, until) {
  const run = await simulate(flow, until, { onBuilt: (simulation) => void simulation.shared(History) });
  const charts = run.simulation.shared(History).charts();
  return { ...run, charts, chart: (id) => charts.find((each) => each.id === id)! };
}

const steady = (changes = {}, ...more) =>
  pair({ a: { reporting: 'continuous', stagger: false }, ...changes }, source({ interval: 1 }), ...more);
const known = (values) => values.filter((value) => value !== null);

describe('the history of a run', function () {
  this.timeout(60_000);

  for (const [name, until, sim] of [
    ['first-network', 600, { warmUp: 100 }],
    ['tmac-against-smac', 60, {}],
    ['wired-fair-queue', 3, { warmUp: 1 }],
    ['video-intrusion', 40, {}],
    ['value-propagation', 5, {}],
  ] as const) {
    it(`changes no result of ${name}, and has the results' figures`, async () => {
      const flow = readExample(name).map((each) => (each.type === 'wsn-sim' ? { ...each, ...sim } : each));
      const { charts, chart, result } = await charted(flow, until);
      assert.deepEqual(result, (await simulate(flow, until)).result);
      const figures = charts.map(({ figure }) => figure!).filter(({ metric }) => metric);
      assert.ok(figures.length >= 4);
      for (const { metric, value } of figures) assert.equal(value, result.metrics[metric!], metric);
      const ofFlows = chart('throughput').series.reduce((sum, { figure }) => sum + figure!, 0);
      assertNear(ofFlows, result.metrics['throughput.mean']!);
      for (const id of ['throughput', 'delivery', 'delay', 'alive'])
        assert.deepEqual([chart(id).times[0], chart(id).times.at(-1)], [0, until]);
    });
  }

  it('has 200 to 400 points for a tenth of a second and for ten years', async () => {
    for (const until of [0.1, 3.15e8]) {
      const { times, series } = (await charted(pair({}), until)).chart('energy');
      assert.ok(times.length > 200 && times.length <= 402, `${times.length} points`);
      // Two radios listen, at 62 mW each.
      times.forEach((time, at) => assertNear(series[0]!.values[at], 0.124 * time, 1e-9 * until));
    }
  });

  it('shows no spike and no rise at the start of a steady flow, and says over what time its means are', async () => {
    // 400 steps of 2 s cover the run; 16 of them hold 32 packets of 256 bits.
    const { series, curve } = (await charted(steady(), 700)).chart('throughput');
    assert.equal(curve, 'Mean over the last 32 s');
    // The first report is sent at 1 s, so the first window holds 31.
    assert.deepEqual([...new Set(known(series[0]!.values))], [248, 256]);
  });

  it('does not count a pending packet as lost', async () => {
    const flow = pair({}, timeline([1, 'a', '', 'x'], [2, 'a', '', 'y']));
    const { series, figure } = (await charted(flow, 2.0001)).chart('delivery');
    assert.deepEqual([...new Set(known(series[0]!.values))], [100]);
    assert.deepEqual([figure!.value, figure!.label], [50, 'of packets sent; 1 pending']);
  });

  it('has no delay for a time in which nothing arrived', async () => {
    const { times, series } = (await charted(steady({}, timeline([100, 'a', 'kill'])), 700)).chart('delay');
    times.forEach((time, at) => assert.equal(series[0]!.values[at] === null, time === 0 || time >= 132, `${time} s`));
  });

  it('has a step at the very time of each death, and a curve for each population', async () => {
    const flow = steady(
      {},
      node('wsn-node', 'c', { address: 7, count: 3, width: 5, height: 5 }, ['mac']),
      node('wsn-battery', 'small', { capacity: '0.62 J' }, ['c']),
      node('wsn-battery', 'large', { capacity: '1 kJ' }, ['a']),
      timeline([33.3, 'a', 'kill']),
    );
    const { chart } = await charted(flow, 1000);
    // Listening at 62 mW empties 0.62 J in 10 s.
    assert.deepEqual(chart('alive').times, [0, 10, 33.3, 1000]);
    assert.deepEqual(chart('alive').series[0]!.values, [5, 2, 1, 1]);
    const byName = (id) => Object.fromEntries(chart(id).series.map((series) => [series.name, series]));
    assert.deepEqual(byName('alive-by-population').c.values, [3, 0, 0, 0]);
    assert.deepEqual(byName('alive-by-population').a.values, [1, 1, 0, 0]);
    assertNear(byName('energy-by-population').c.figure, 0.62);
  });

  it('visits the motes of a large network seldom', async () => {
    const flow = pair({}, node('wsn-node', 'c', { address: 7, count: 4000, baselinePower: '1 mW' }, []));
    const { chart } = await charted(flow, 100);
    assert.ok(chart('energy').times.length < chart('delay').times.length / 2);
  });
});

it('a thinned series keeps its ends, its order and its bound', () => {
  const gaps = fc.array(fc.oneof(fc.constant(0), fc.double({ min: 1e-6, max: 1e6, noNaN: true })), {
    minLength: 1,
    maxLength: 2000,
    size: 'max',
  });
  fc.assert(
    fc.property(gaps, (each) => {
      const series = new ThinnedSeries<{ time: number }>();
      let time = 0;
      for (const gap of each) series.add({ time: (time += gap) });
      const times = series.points.map((point) => point.time);
      assert.deepEqual([times[0], times.at(-1)], [each[0], time]);
      assert.ok(times.length <= 401 && times.every((own, at) => at === 0 || own > times[at - 1]!));
    }),
    { seed: 1, numRuns: 40 },
  );
});

it('a time axis has one unit, from milliseconds to years', () => {
  const texts = (end) => timeTicks(end, 4).map(({ text }) => text);
  assert.deepEqual(texts(0.008), ['0', '2 ms', '4 ms', '6 ms', '8 ms']);
  assert.deepEqual(texts(3600), ['0', '20 min', '40 min', '60 min']);
  assert.deepEqual(texts(68 * 86_400), ['0', '20 d', '40 d', '60 d']);
  assert.deepEqual(texts(10 * 365 * 86_400), ['0', '5 y', '10 y']);
  assert.equal(durationText(512), '8.53 min');
});

it('the CSV of two runs has a row for each time of either', () => {
  const curves = [
    { name: 'a', times: [0, 2], values: [1, null] },
    { name: '=b', times: [0, 1], values: [3, 4] },
  ];
  assert.equal(csvOf(curves, 'J'), `"time (s)","a (J)","'=b (J)"\r\n0,1,3\r\n1,,4\r\n2,,\r\n`);
});
