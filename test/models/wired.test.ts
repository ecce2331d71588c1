import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Random } from '../../lib/kernel/random';
import { Network } from '../../lib/models/core/network';
import { distance } from '../../lib/models/core/position';
import { RedQueue, red } from '../../lib/models/link/wired/red';
import { readValues } from '../../lib/scenario/read-params';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { pair } from '../support/radio-pair';
import { readExample } from '../support/system';
import { runExample, simulateWired } from '../support/wired';

const dropsByFlow = ({ links }) =>
  [1, 2].map((id) => links.filter(({ type, packet }) => type === 'drop' && packet.connection.flowId === id).length);

// Counts that are not worked out beside them are those of ns-2.35 on the same scenario.
describe('motes with no place of their own', () => {
  async function placesIn(flow) {
    let motes;
    await simulate(flow, 1, { onBuilt: (simulation) => void ({ motes } = simulation.shared(Network)) });
    return Object.fromEntries(motes.map(({ kind, position }) => [kind.name, position]));
  }

  it('stand evenly around a circle, by address, if they have only wires', async () => {
    const names = ['n0', 'n1', 'n2', 'n3', 'n4', 'n5', 'n6'];
    const unplaced = Object.fromEntries(names.map((name) => [name, { placement: 'auto' }]));
    const places = await placesIn(edited(readExample('wired-ring'), unplaced));
    const side = ((7 * 30) / Math.PI) * Math.sin(Math.PI / 7);
    for (const [turn, name] of names.entries())
      assertNear(distance(places[name], places[names[(turn + 1) % 7]!]), side);
  });

  it('leave a sink with a radio in the middle of the motes with radios', async () => {
    const flow = pair(
      { b: { placement: 'auto' } },
      node('wsn-node', 'server', { role: 'router' }, ['cable']),
      node('wsn-link', 'cable', {}, ['b']),
    );
    const { b, server } = await placesIn(flow);
    assert.deepEqual(b, { x: 10, y: 0, z: 0 });
    assert.ok(server.x < 0);
  });
});

describe('wired links', () => {
  it('carry 801 packets in 4 ms + 10 ms each', async () => {
    const { totals, metrics } = await runExample('wired-two-nodes', 5);
    assert.deepEqual(totals, [801, 801]);
    assertNear(metrics['delay.mean'], 0.014);
  });

  it('DropTail takes all its losses from one flow', async () => {
    const run = await runExample('wired-fair-queue', 5);
    assert.deepEqual([...run.totals, ...dropsByFlow(run)], [1402, 999, 403, 0]);
  });

  it('SFQ shares them', async () => {
    const run = await runExample('wired-fair-queue', 5, { bottleneck: { queue: 'sfq' } });
    assert.deepEqual([...run.totals, ...dropsByFlow(run)], [1402, 967, 219, 216]);
    assertNear(run.metrics['delay.mean'], 0.089308, 1e-6);
  });

  it('RED drops as many as ns-2 under overload, and under TCP', async () => {
    const overload = await runExample('wired-fair-queue', 5, { bottleneck: { queue: 'red' } });
    assertNear(overload.count('drop', 'cbr'), 439, 0.02 * 439);
    const tcp = await runExample('wired-tcp', 20, { bottleneck: { queue: 'red', limit: 50 } });
    assertNear(tcp.count('drop', 'tcp'), 26, 3);
  });

  const redQueue = (values, now = () => 0) =>
    new RedQueue(readValues(red, values), { now, bandwidth: 1e6, delay: 0.01, random: () => new Random(1, 0, 'test') });
  const hop: any = { packet: { size: 500 } };

  it("RED's average has the automatic weight, and decays while the line is idle", () => {
    // 250 packets a second, and ten round trips of 0.1 s.
    const weight = 1 - Math.exp(-1 / 250);
    let now = 0;
    const queue = redQueue({}, () => now);
    queue.enqueue(hop);
    queue.enqueue(hop);
    assertNear(queue.average, 500 * weight);
    while (queue.dequeue());
    now = 0.004 + 1.001;
    queue.enqueue(hop);
    assertNear(queue.average, 500 * weight * (1 - weight) ** 251);
  });

  for (const [held, gentle, chance] of [
    [10, true, 0.05],
    [18, true, 0.28],
    [15, false, 1],
  ] as const) {
    it(`RED at ${held} packets${gentle ? ', gentle,' : ''} spaces its drops from 1 to 2 times 1 / ${chance}`, () => {
      const queue = redQueue({ weight: 1, gentle });
      while (queue.length < held) queue.enqueue(hop);
      const gaps = [0];
      for (let arrivals = 0; arrivals < 20_000; arrivals++) {
        gaps[gaps.length - 1]++;
        if (queue.enqueue(hop)) gaps.push(0);
        else queue.dequeue();
      }
      const whole = gaps.slice(1, -1);
      assert.equal(Math.min(...whole), Math.ceil(1 / chance));
      assert.ok(Math.max(...whole) <= Math.ceil(2 / chance));
    });
  }

  it('RED refuses thresholds in the wrong order', () =>
    assert.rejects(
      runExample('wired-tcp', 1, { bottleneck: { queue: 'red', maxThreshold: 2 } }),
      /bottleneck.*maxThreshold: 2 is below the lower threshold, 5/,
    ));

  for (const [errorUnit, errorRate, units] of [
    ['packet', 0.2, 1],
    ['byte', 1e-3, 500],
    ['bit', 1e-4, 4000],
  ] as const) {
    it(`lose 1 - (1 - rate) ^ ${units} of their packets to errors per ${errorUnit}`, async () => {
      const { metrics } = await runExample('wired-two-nodes', 30, {
        link: { errorUnit, errorRate },
        cbr: { stop: '' },
      });
      const [chance, sent] = [1 - (1 - errorRate) ** units, metrics['packets.sent']];
      assertNear(metrics['drops.bit-errors'], chance * sent, 4 * Math.sqrt(sent * chance * (1 - chance)));
    });
  }

  it('that are alike keep their packets apart: a short one arrives first, and a failure takes only its own', async () => {
    const like = { bandwidth: '1 Mb/s', delay: '1 s' };
    const ends = async (...failure) => {
      const { links } = await simulateWired(
        [
          node('wsn-node', 'a', {}, ['one']),
          node('wsn-node', 'b', {}, ['two']),
          node('wsn-link', 'one', like, ['sink']),
          node('wsn-link', 'two', like, ['sink']),
          node('wsn-node', 'sink', { role: 'sink' }),
          timeline(
            [0, 'a', '', 'x'.repeat(1000)],
            [0.001, 'b', '', 'x'.repeat(125)],
            [0.01, 'b', '', 'x'.repeat(500)],
            ...failure,
          ),
        ],
        2,
      );
      return links
        .filter(({ type }) => /receive|drop/.test(type))
        .map(({ type, time, packet }) => `${type} ${packet.size} at ${time}`);
    };
    // 8 µs a byte, and 1 s.
    assert.deepEqual(await ends(), ['receive 125 at 1.002', 'receive 1000 at 1.008', 'receive 500 at 1.014']);
    assert.deepEqual(await ends([0.5, 'two', 'down']), ['drop 125 at 0.5', 'drop 500 at 0.5', 'receive 1000 at 1.008']);
  });

  it('an error before the queue keeps the packet off the line', async () => {
    for (const [errorPlace, onLine] of [
      ['entry', 0],
      ['wire', 801],
    ]) {
      const { count } = await runExample('wired-two-nodes', 5, { link: { errorRate: 1, errorPlace } });
      assert.deepEqual(
        ['enqueue', 'dequeue', 'drop', 'receive'].map((type) => count(type, 'cbr')),
        [onLine, onLine, 801, 0],
      );
    }
  });
});

describe('routing over wires', () => {
  it('takes a packet for "sink" to the nearest one by instant shortest paths, and to the next after a failure', async () => {
    const mote = (id, role, ...links) => node('wsn-node', id, { role }, [...links, 'routing']);
    const { metrics } = await simulateWired(
      [
        mote('a', 'sensor', 'a-near', 'a-b'),
        mote('b', 'router', 'b-far'),
        mote('near', 'sink'),
        mote('far', 'sink'),
        ...['a-near', 'a-b', 'b-far'].map((id) => node('wsn-link', id, {}, [id.slice(2)])),
        node('wsn-routing', 'routing', { protocol: 'session' }),
        timeline([1.5, 'a-near', 'down'], ...[0, 1, 2, 3].map((at) => [at, 'a', '', 'hello'])),
      ],
      3.5,
    );
    assert.deepEqual([metrics['packets.delivered'], metrics['hops.mean']], [4, (1 + 1 + 2 + 2) / 4]);
  });

  it('static routes lose the whole outage', async () => {
    assert.deepEqual((await runExample('wired-ring', 5, { routing: { protocol: 'static' } })).totals, [801, 598]);
  });

  it('distance vector goes round, with 125 to 134 updates', async () => {
    const { totals, metrics, count } = await runExample('wired-ring', 5);
    assert.deepEqual(totals, [801, 793]);
    assertNear(metrics['delay.mean'], 0.045566, 1e-6);
    assertNear(count('enqueue', 'rtProtoDV'), 129.5, 4.5);
  });

  it('link state goes round sooner, with 172 packets', async () => {
    const { totals, count } = await runExample('wired-ring', 5, { routing: { protocol: 'link-state' } });
    assert.deepEqual([...totals, count('enqueue', 'rtProtoLS')], [801, 798, 172]);
  });

  for (const protocol of ['distance-vector', 'link-state']) {
    it(`${protocol} goes round a dead mote, and back through one that wakes`, async () => {
      const entries = [{ at: 1, target: 'n1', command: 'kill' }];
      const hopsAtEnd = async (changes) => {
        const { packets } = await runExample('wired-ring', 5, { routing: { protocol }, failure: changes });
        return packets.findLast(({ type, time }) => type === 'delivered' && time > 4.5).packet.hops;
      };
      assert.equal(await hopsAtEnd({ entries }), 4);
      assert.equal(await hopsAtEnd({ entries: [{ ...entries[0], command: 'sleep', data: 'duration=1 s' }] }), 3);
    });

    it(`${protocol} refuses a radio`, () =>
      assert.rejects(
        simulateWired(edited(readExample('first-network'), { routing: { protocol } }), 1),
        /routing.*needs wired links/,
      ));

    it(`${protocol} settles on the cheapest paths of any lossy graph after a failure`, async () => {
      const COUNT = 6;
      const end = fc.nat(COUNT - 1);
      const edge = fc.tuple(end, end, fc.integer({ min: 1, max: 5 })).filter(([a, b]) => a !== b);
      const property = fc.asyncProperty(fc.array(edge, { minLength: 2, maxLength: 10 }), async (edges) => {
        const addresses = Array.from({ length: COUNT }, (_, address) => address);
        const leaving = (address) => edges.flatMap(([from], index) => (from === address ? [`l${index}`] : []));
        const { network } = await simulateWired(
          [
            ...addresses.map((address) => node('wsn-node', `n${address}`, { address }, leaving(address))),
            ...edges.map(([, to, cost], index) => node('wsn-link', `l${index}`, { cost, errorRate: 0.1 }, [`n${to}`])),
            node('wsn-routing', 'routing', { protocol, allLinked: true, preferDirect: false }),
            timeline([3, 'l0', 'down']),
          ],
          40,
        );
        // Floyd and Warshall.
        const least = addresses.map((a) => addresses.map((b) => (a === b ? 0 : Infinity)));
        for (const [a, b, cost] of edges.slice(1)) least[a][b] = least[b][a] = Math.min(least[a][b], cost);
        for (const via of addresses)
          for (const a of addresses)
            for (const b of addresses) least[a][b] = Math.min(least[a][b], least[a][via] + least[via][b]);
        const costTo = (a, b) =>
          network
            .get(a)
            .router.routes()
            .find(({ destination }) => destination === b)?.cost;
        assert.deepEqual(
          addresses.map((a) => addresses.map((b) => (a === b ? 0 : (costTo(a, b) ?? Infinity)))),
          least,
        );
      });
      await fc.assert(property, { seed: 6, numRuns: 25 });
    });
  }
});
