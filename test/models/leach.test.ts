import assert from 'node:assert/strict';
import { RoundPlan } from '../../lib/models/link/leach/plan';
import { twoRayCrossover } from '../../lib/models/phy/radio/first-order';
import { distance } from '../../lib/models/core/position';
import { assertNear, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';

/** 100 motes on 90 m by 90 m, and the sink at a corner. */
const field = ({ a = {}, mac = {}, air = {}, interval = 20 } = {}, ...more) =>
  pair(
    {
      a: { count: 100, placement: 'grid', spacing: 10, reporting: 'continuous', ...a },
      mac: { protocol: 'leach', ...mac },
      radio: { preset: 'first-order', broadcastRange: 130 },
      air: { model: 'two-ray', ...air },
    },
    source({ interval }),
    ...more,
  );
const ofType = (frames, type) => frames.filter((frame) => frame.type === type);

describe('the first-order radio', () => {
  it('crosses over at 86.14 m', () =>
    assertNear(twoRayCrossover({ antennaHeight: 1.5, frequency: 914e6 }), 86.14, 0.005));

  for (const [version, metres, joules] of [
    [1, 50, 1.2e-3],
    [1, 100, 5.4e-3],
    [1, 0.5, 4000 * 50.1e-9],
    [2, 50, 0.3e-3],
    [2, 100, 0.72e-3],
    // Past the two-ray crossover, but short of sqrt(10 / 0.0013) = 87.7 m.
    [2, 87, 4000 * (50e-9 + 10e-12 * 87 ** 2)],
  ]) {
    it(`of version ${version} sends 4000 bits over ${metres} m for ${joules} J, and receives them for 0.2 mJ`, async () => {
      const settings = { mac: { protocol: 'bypass', overhead: 0 }, radio: { preset: 'first-order', version }, metres };
      const flow = pair({ ...settings, air: { model: 'two-ray' } }, timeline([1, 'a', '', 'x'.repeat(500)]));
      const { network } = await simulate(flow, 2);
      assertNear(network.get(1).energy.consumed, joules!);
      assertNear(network.get(0).energy.consumed, 0.2e-3);
    });
  }
});

describe('LEACH', () => {
  const plan = new RoundPlan(
    { profile: 'mannasim', motes: 100, clusters: 5, round: 100, signalSize: 500 },
    (bytes) => (8 * bytes) / 1e6,
  );

  it('elects with a chance of 0.05, 0.1 and 1 in rounds 0, 10 and 19', () => {
    assert.deepEqual(
      [0, 10, 19, 20].map((round) => plan.headChance(round)),
      [0.05, 0.1, 1, 0.05],
    );
  });

  it('has the times worked out for 100 motes in 5 clusters', () => {
    assertNear(plan.chooseAt, 1.004872);
    assertNear(plan.slot, 0.0252);
    assertNear(plan.scheduleAt, 3.009744);
    assertNear(plan.frameFor(19), 0.6048);
  });

  it('makes every mote a head exactly once in 20 rounds', async () => {
    const { frames } = await simulate(field({ interval: 1e6 }), 1999);
    assert.deepEqual(
      ofType(frames, 'advert')
        .map(({ from }) => from)
        .toSorted((a, b) => a - b),
      Array.from({ length: 100 }, (_, index) => index + 1),
    );
  });

  it('has members join the nearest head and send in their slots, and draws the clusters', async () => {
    const { frames, network, metrics, simulation } = await simulate(field(), 90);
    const heads = ofType(frames, 'advert').map(({ from }) => from);
    const joins = ofType(frames, 'join');
    const metres = (a, b) => Math.ceil(distance(network.get(a).position, network.get(b).position));
    assert.equal(heads.length + joins.length, 100);
    for (const { from, to } of joins) assert.equal(metres(from, to), Math.min(...heads.map((h) => metres(from, h))));
    for (const { from, to, start, size } of ofType(frames, 'to-head')) {
      const members = joins.filter((join) => join.to === to).map((join) => join.from);
      const schedule = ofType(frames, 'schedule').find((frame) => frame.from === to);
      const turns = ((start - schedule.time) / 0.0252 - members.indexOf(from)) / (members.length + 5);
      assert.deepEqual([schedule.start, schedule.size, size], [3.009744, 25 + 24 * members.length, 3025]);
      assertNear(turns, Math.round(turns), 1e-6);
    }
    assert.ok(metrics['packets.delivered'] > 400);
    assert.equal(metrics['hops.max'], 2);
    const [lines, ...labels] = simulation.members.get('mac').element.shapes({ wants: () => true });
    assert.deepEqual([lines.points.length / 4, labels.length], [joins.length, heads.length]);
  });

  it('sends nothing in the last ten slots of a round, nor before the next schedule', async () => {
    const { frames } = await simulate(field({ mac: { round: 10 }, interval: 1 }), 30);
    const times = [...ofType(frames, 'to-head'), ...ofType(frames, 'fused')].map(({ time }) => time % 10);
    assert.ok(times.length > 1000 && times.every((time) => time > 3.009744 && time < 10 - 0.252));
  });

  it('has a mote that hears no head, or starts late, send straight to the sink', async () => {
    const { metrics } = await simulate(field({ a: { count: 1, startDelay: 5 }, mac: { motes: 100 } }), 90);
    assert.ok(metrics['packets.delivered'] >= 4);
    assert.deepEqual([metrics['hops.max'], metrics['packets.dropped']], [1, 0]);
  });

  for (const capacity of [0.1, 0.5, 10]) {
    it(`runs until batteries of ${capacity} J are all empty, with every packet accounted for`, async () => {
      const battery = node('wsn-battery', 'battery', { capacity }, ['a']);
      const { metrics, network } = await simulate(field({}, battery), 1e6, { isLong: true });
      assert.deepEqual([metrics['nodes.dead'], metrics['packets.pending']], [100, 0]);
      assert.ok(metrics['packets.delivered'] > 0);
      assert.equal(metrics['drops.duplicate'], 0);
      for (const mote of network.motes.filter(({ isSink }) => !isSink)) assertNear(mote.energy.consumed, capacity);
    });
  }

  it('refuses a round too short for its clusters', async () => {
    await assert.rejects(simulate(field({ mac: { round: 3 } }), 1), /mac.*round: forming the clusters/);
  });
});
