import assert from 'node:assert/strict';
import { distance } from '../../lib/models/core/position';
import { Random } from '../../lib/kernel/random';
import { atVersion2, edited, node, simulate, timeline } from '../support/flows';
import { framesOf } from '../support/leach';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

/** Motes 1, 2, … in a row, so far from the sink and from each other. A frame carries 250 m. */
const row = (count: number, spacing: number, mac = {}, ...more) =>
  atVersion2(
    pair(
      {
        a: { count, placement: 'line', spacing, reporting: 'continuous', reportSize: 500 },
        mac: { protocol: 'leach', clusters: 1, round: 20, ...mac },
        radio: { preset: 'first-order' },
        air: { model: 'two-ray' },
        metres: spacing,
      },
      source({ interval: 5 }),
      ...more,
    ),
  );

/** The share that arrived of the packets that were sent before this time. */
function shareBefore({ packets }, time: number): number {
  const count = (type) => packets.filter((event) => event.type === type && event.packet.createdAt < time).length;
  return count('delivered') / count('sent');
}

describe('LEACH over several hops', () => {
  it('makes heads of the motes that a row needs, and gives each packet one hop for each of them', async () => {
    const run = await simulate(row(6, 200), 100);
    assert.equal(shareBefore(run, 80), 1);
    for (const { type, packet } of run.packets) if (type === 'delivered') assert.equal(packet.hops, packet.source);
    assert.deepEqual(run.warnings, []);
  });

  it('delivers in a field three ranges wide, where the published LEACH does not, and says what to set', async () => {
    const flow = readExample('leach-multi-hop');
    assert.ok(shareBefore(await simulate(flow, 150), 90) > 0.99);
    const published = await simulate(edited(flow, { mac: { multiHop: 'never' } }), 150);
    assert.ok(shareBefore(published, 90) < 0.25);
    assert.match(published.warnings.join(), /out of range.*set the MAC's multiHop/);
  });

  it('relays where that is cheaper, and only there', async () => {
    // Every mote is a head. Unspread, a bit costs 50 + 4313 nJ over 240 m, and 2 × (50 + 270) + 50 nJ in two hops.
    // Over 80 m it costs 50 + 64 nJ, and 2 × (50 + 16) + 50 nJ in two.
    const nextHop = async (spacing, multiHop) => {
      const run = await simulate(row(2, spacing, { clusters: 2, spreading: 1, multiHop }), 15);
      return run.network.get(2).interfaces[0].uplink.to ?? 0;
    };
    assert.deepEqual(
      [await nextHop(120, 'cheaper'), await nextHop(40, 'cheaper'), await nextHop(120, 'out-of-reach')],
      [1, 0, 0],
    );
  });

  it('needs far less energy than single hops where the fourth power dominates', async () => {
    const flow = edited(readExample('leach-multi-hop'), { radio: { outputPower: 52 }, sensors: { count: 80 } });
    const [single, several] = await Promise.all(
      ['never', 'cheaper'].map((multiHop) => simulate(edited(flow, { mac: { multiHop } }), 150)),
    );
    assert.ok(shareBefore(single!, 90) > 0.99 && shareBefore(several!, 90) > 0.99);
    assert.ok(several!.metrics['energy.consumed'] < single!.metrics['energy.consumed'] / 4);
  });

  it('is the published LEACH, with no ACK, while every mote reaches the sink', async () => {
    const [usual, never] = await Promise.all(
      ['out-of-reach', 'never'].map((multiHop) => simulate(row(6, 30, { multiHop }), 100)),
    );
    assert.deepEqual(usual!.metrics, never!.metrics);
    assert.deepEqual(framesOf(usual!, 'ack'), []);
  });

  it('keeps what a sleeping sink does not acknowledge, and sends it later', async () => {
    const run = await simulate(row(3, 200, {}, timeline([22, 'b', 'sleep'], [50, 'b', 'wake'])), 100);
    assert.equal(shareBefore(run, 80), 1);
    assert.ok(run.metrics['frames.retried'] > 0);
  });

  it('tells of motes that no chain of heads can reach, and drops their packets as having no route', async () => {
    const { metrics, warnings } = await simulate(row(2, 300, { queue: 2 }), 100);
    assert.deepEqual([metrics['packets.pending'], metrics['drops.no-route']], [4, metrics['packets.sent'] - 4]);
    assert.match(warnings.join(), /out of range.*add motes in between/);
  });

  it('takes the place of a routing node, which says so', async () => {
    const wires = { wires: [['routing'], [], []] };
    const routing = node('wsn-routing', 'routing', { protocol: 'tree' }, ['mac']);
    const run = await simulate(edited(row(3, 200, {}, routing), { a: wires, b: wires }), 100);
    assert.equal(shareBefore(run, 80), 1);
    assert.deepEqual(run.warnings, [
      'routing: LEACH finds its own way to the sink, so this routing protocol does not run',
    ]);
  });

  it('forms no loop and no link beyond its range, and accounts for every packet, in random fields', async () => {
    for (let seed = 1; seed <= 8; seed++) {
      const random = new Random(seed, 0, 'field');
      const sensors = {
        count: 10 + random.below(30),
        width: random.uniform(100, 900),
        height: random.uniform(50, 500),
      };
      const mac = { clusters: 1 + random.below(6), round: 10, multiHop: seed % 2 ? 'cheaper' : 'out-of-reach' };
      const battery = node('wsn-battery', 'battery', { capacity: 0.05, z: 'lmh-tab', sim: 'lmh-sim' }, ['lmh-sensors']);
      const flow = edited(readExample('leach-multi-hop'), { sensors, mac });
      const { network } = await simulate(flow, 9, { seed });
      for (let mote of network.motes.filter(({ interfaces }) => interfaces[0].uplink?.to !== undefined)) {
        for (let hops = 0; !mote.isSink; hops++) {
          const next = network.get(mote.interfaces[0].uplink.to);
          assert.ok(hops < sensors.count && distance(mote.position, next.position) < 250.1);
          mote = next;
        }
      }
      const { metrics } = await simulate([...flow, battery], 5000, { seed });
      assert.deepEqual([metrics['nodes.dead'], metrics['packets.pending']], [sensors.count, 0]);
      assert.equal(metrics['drops.duplicate'], 0);
    }
  });
});
