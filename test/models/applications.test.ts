import assert from 'node:assert/strict';
import { detailOf } from '../../lib/view/motes';
import { figuresOf } from '../support/castalia';
import { assertNear, edited, node, simulate } from '../support/flows';
import { readExample } from '../support/system';

/** Motes 10 m apart that hear only their neighbours: the sink 0, then 1, 2 and 3. The field is 40 at mote 3, else 5. */
const line = (app, changes = {}) =>
  edited(
    [
      node('wsn-process', 'field', { value: '5', values: [{ mote: 3, value: 40 }] }, ['sensor']),
      node('wsn-generator', 'sensor', { model: 'process', sensing: 'on-request' }, ['sink', 'motes']),
      node('wsn-app', 'app', app, ['sink', 'motes'], ['debug']),
      node('wsn-node', 'sink', { role: 'sink', placement: 'point' }, ['routing'], ['debug']),
      node('wsn-node', 'motes', { placement: 'listed', places: '1 10 0\n2 20 0\n3 30 0', startSpread: '50 ms' }, [
        'routing',
      ]),
      node('wsn-routing', 'routing', { protocol: 'static' }, ['mac']),
      node('wsn-mac', 'mac', {}, ['channel']),
      node('wsn-channel', 'channel', { model: 'disk', range: '12 m' }),
      node('debug', 'debug'),
    ],
    changes,
  );

const figuresAt = ({ layers, interfaces }) => figuresOf(...layers.filter((layer) => !interfaces.includes(layer)));

async function run(flow, until) {
  const result = await simulate(flow, until);
  const results = result.messages('app', 1);
  return { ...result, results, at: (address) => figuresAt(result.network.get(address)) };
}

describe('applications', () => {
  it('a throughput test counts by source, and reports on senders that it never heard', async () => {
    const { at, network, results } = await run(
      line({ rate: '1' }, { routing: { protocol: 'one-hop' }, motes: { places: '1 10 0\n2 99 0' } }),
      10.5,
    );
    assert.deepEqual(
      [
        at(0)['Packets received per node[1]'],
        at(0)['Packets reception rate[1]/total'],
        at(0)['Packets loss rate[2]/total'],
      ],
      [10, 1, 1],
    );
    assertNear(at(1)['Energy nJ/bit'], (1e9 * network.get(1).energy.consumed) / (10 * 40 * 8));
    assert.deepEqual([results.length, results[0].topic], [10, 'wsn/1/latency']);
    assert.equal(detailOf(network.get(0)).counters['Packets reception rate, mote 1: total'], 1);
  });

  it('a throughput test leaves out packets beyond the delay limit', async () => {
    const { results } = await run(line({ delayLimit: '1 ms' }), 5);
    assert.deepEqual(results, []);
  });

  it('a connectivity map finds the neighbours', async () => {
    const { at } = await run(line({ model: 'connectivity', packets: '5' }), 3);
    assert.deepEqual(at(2), { 'Packets received[1]/Success': 5, 'Packets received[3]/Success': 5 });
  });

  it('a value spreads hop by hop, and each mote sends it once', async () => {
    const { results, at } = await run(line({ model: 'propagation' }, { motes: { startSpread: '0 s' } }), 1);
    assert.deepEqual(
      results.map(({ topic, payload }) => `${topic} ${payload}`),
      [3, 2, 1, 0].map((mote) => `wsn/${mote}/value 40`),
    );
    assert.deepEqual(at(1), { 'got value/yes/no': 1, 'app packets received': 2 });
  });

  for (const protocol of ['static', 'tree', 'rings']) {
    it(`reports and aggregates reach the sink over ${protocol}`, async () => {
      const reported = await run(line({ model: 'reporting', interval: '10 s' }, { routing: { protocol } }), 100);
      assert.ok(reported.at(0)['Reports received[3]'] >= 9);
      assert.ok(reported.messages('sink', 1).some(({ topic, payload }) => topic === 'wsn/3/value' && payload === 40));
      const aggregated = await run(line({ model: 'aggregation' }, { routing: { protocol } }), 30);
      assert.equal(aggregated.results.at(-1).payload, 40);
      const settled = aggregated.packets.filter(({ type, time }) => type === 'delivered' && time > 20);
      assert.deepEqual(new Set(settled.map(({ packet }) => packet.hops)), new Set([1]));
    });
  }

  it('a bridge test fills a report with ten readings, and floods every part of the update', async () => {
    const flow = line({ model: 'bridge', size: '60 B', sampleSize: '6 B', updateSize: '200 B', partInterval: '0.3 s' });
    const { at, results } = await run(flow, 5.5);
    assert.deepEqual(
      results.map(({ topic, payload }) => `${topic} ${payload}`),
      [1, 2, 3, 4, 5].map((number) => `wsn/3/report ${number}`),
    );
    assert.deepEqual(at(3), { 'Reprogram reception/Success': 4, 'Reprogram reception/Fail': 0 });
  });

  it('says so when a mote has no generator', async () => {
    const { warnings } = await run(line({ model: 'reporting' }, { sensor: { wires: [['motes']] } }), 60);
    assert.deepEqual(warnings, ['app: it has nothing to sense with: wire a wsn-generator to sink']);
  });

  it('the example carries its value to most motes', async () => {
    assert.ok((await simulate(readExample('value-propagation'), 10)).messages('vp-propagation', 1).length > 8);
  });
});

describe('multipath rings', () => {
  const rings = (routing, changes = {}) =>
    line({ model: 'reporting', interval: '10 s' }, { routing: { protocol: 'rings', ...routing }, ...changes });

  it('gives each mote its hop count, even one that starts late', async () => {
    const late = { motes: { startDelay: '2 s' } };
    const { at } = await run(rings({}, late), 20);
    assert.deepEqual(
      [0, 1, 2, 3].map((mote) => at(mote)['Ring level']),
      [0, 1, 2, 3],
    );
    assert.equal((await run(rings({ setupOnce: true }, late), 20)).at(1)['Ring level'], undefined);
  });

  it('relays a packet once, unless told to relay every copy', async () => {
    // Mote 4 reaches the sink by 2 or 3, and then by 1.
    const diamond = { motes: { places: '1 10 0\n2 18 5\n3 18 -5\n4 26 0' } };
    for (const [forwardsCopies, most] of [
      [false, 1],
      [true, 2],
    ]) {
      const { packets, metrics } = await run(rings({ forwardsCopies }, diamond), 200);
      const arrivals = packets.filter(
        ({ type, mote, packet }) => type === 'forwarded' && mote === 0 && packet.source === 4,
      );
      const copies = arrivals.map(({ packet }) => arrivals.filter((other) => other.packet.id === packet.id).length);
      assert.equal(Math.max(...copies), most);
      assert.ok(metrics['packets.pending'] <= 1);
    }
  });

  it('drops what does not fit its buffer or its frames', async () => {
    const alone = await run(rings({ buffer: '2' }, { motes: { places: '1 99 0', startSpread: '0 s' } }), 50);
    assert.deepEqual([alone.metrics['drops.queue-full'], alone.metrics['packets.pending']], [3, 2]);
    const { metrics } = await run(rings({ maxSize: '33 B' }, { motes: { startSpread: '0 s' } }), 10);
    assert.equal(metrics['drops.too-large'], 3);
  });
});

describe('a physical process', () => {
  const sampled = (process, sensor, until, mote = {}) =>
    simulate(
      [
        node('wsn-process', 'field', process, ['sensor']),
        node('wsn-generator', 'sensor', { model: 'process', interval: '1 s', ...sensor }, ['mote']),
        node(
          'wsn-node',
          'mote',
          { role: 'sink', placement: 'point', reporting: 'continuous', stagger: false, ...mote },
          [],
          ['debug'],
        ),
        node('debug', 'debug'),
      ],
      until,
    );
  const readings = async (...args: Parameters<typeof sampled>) =>
    (await sampled(...args)).messages('mote', 1).map(({ payload }) => payload);
  const deviation = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
  const snapshots = [
    { at: '2 s', east: '0 m', value: '10' },
    { at: '4 s', east: '8 m', value: '70' },
  ];

  it('interpolates a source between its snapshots, and is silent outside them', async () => {
    // At 3 s it is 40 at 4 m: 40 / (0.25 x 4 + 1)^2.
    assert.deepEqual(await readings({ model: 'sources', snapshots, exponent: '2' }, {}, 4.5), [0, 10, 10, 0]);
  });

  it('is read through limits, a resolution and a rate limit', async () => {
    assert.deepEqual(
      await readings({ model: 'sources', snapshots }, { lowest: '1.1', highest: '15', resolution: '0.3' }, 3.5),
      [1.2, 9.9, 15],
    );
    assert.deepEqual(await readings({ model: 'sources', snapshots }, { maxRate: '0.5' }, 4.5), [0, 0, 20, 20]);
  });

  it('has a bias for each mote, and noise for each reading', async () => {
    assert.equal(new Set(await readings({}, { bias: '2' }, 5)).size, 1);
    assertNear(deviation(await readings({}, { bias: '2' }, 1.5, { count: '1000' })), 2, 0.2);
    assertNear(deviation(await readings({}, { noise: '3' }, 1000)), 3, 0.3);
  });

  it('sends cars at the mean interval, and no more than the road holds', async () => {
    const generated = async (settings) => {
      const { simulation, metrics } = await sampled({ model: 'cars', interval: '10 s', ...settings }, {}, 10_000);
      return [
        figuresOf(simulation.members.get('field').element)['Cars generated on the road'],
        metrics['readings.mean'],
      ];
    };
    const [count, mean] = await generated({});
    assertNear(count, 1000, 40);
    // One crossing gives the integral of 30 / (0.1 x + 1) over 100 m, at 16 m/s.
    assertNear(mean, ((300 * Math.log(11)) / 16) * (count / 10_000), 0.1);
    assert.equal((await generated({ speed: '0.001', maxCars: '3' }))[0], 3);
  });

  it('is drawn where its source is', async () => {
    const { simulation } = await sampled({ model: 'sources', snapshots }, {}, 3);
    const [{ x, label }] = simulation.members.get('field').element.shapes({ wants: () => true });
    assert.deepEqual([x, label], [4, 'field: 40']);
  });
});
