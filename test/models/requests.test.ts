import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError } from '../../lib/kernel/errors';
import { Clusters } from '../../lib/models/apps/clusters/clusters';
import { conditionsOf, readRequest } from '../../lib/models/apps/queries/query';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { air, fed, IDEAL, mote, reportsOf, sensing, valuesAt } from '../support/sensing';

const ask = (at, data = '', sink = 'b') => [at, sink, 'request', data];
const sourcesAt = (run, sink = 'b') =>
  run
    .messages(sink, 1)
    .map(({ wsn }) => wsn.source)
    .toSorted((a, b) => a - b);

describe('requests', () => {
  const buffered = (...rows) =>
    sensing(
      { reporting: 'on-request' },
      { model: 'messages', kind: 'temperature' },
      20,
      timeline(...fed(20, 25, 30), ...rows),
    );

  for (const [request, expected] of [
    ['type=buffer operator=greater value=25', [30]],
    ['type=buffer operator=less value=25', [20]],
    ['type=BUFFER operator=EQUAL value=25', [25]],
    ['type=buffer value=30', []],
    ['type=buffer kind=carbon-monoxide', []],
    ['type=average value=24', [25]],
    ['type=average value=25', []],
    ['type=buffer conditions=[{"operator":"less","value":21},{"value":29},{"value":26}]', [20, 30]],
  ] as const) {
    it(`on 20, 25 and 30, ${request} gives [${expected.join(', ')}] and keeps the buffer`, async () => {
      const run = await buffered(ask(5, request), ask(10, 'type=buffer'));
      assert.deepEqual(valuesAt(run), [...expected, 20, 25, 30]);
      assert.equal(reportsOf(run).length, expected.length > 0 ? 2 : 1);
      assertNear(run.metrics['energy.processor'], 5 * 0.6e-6);
    });
  }

  it('an answer names its request, and an average its count', async () => {
    const [{ topic, wsn }] = (await buffered(ask(5, 'type=average id=noon'))).messages('b', 1);
    assert.deepEqual([topic, wsn.request, wsn.aggregate, wsn.count], ['wsn/1/temperature', 'noon', 'mean', 3]);
  });

  it('REAL over 5 gives one reading of 25, under 5 none; it costs a sample and drops the buffer', async () => {
    const orders = timeline(ask(11, 'value=5'), ask(12, 'operator=less value=5'), ask(13, 'type=buffer'));
    const run = await sensing({ reporting: 'on-request' }, {}, 14.5, orders);
    assert.deepEqual(valuesAt(run), [25]);
    assertNear(run.metrics['energy.sensing'], 4 * 150e-6);
  });

  it('a mote that reports to another address does not answer', async () => {
    const run = await sensing({ destination: 2, reporting: 'on-request' }, {}, 3, mote('c', 2, 5), timeline(ask(1)));
    assert.equal(run.metrics['packets.sent'] + run.metrics['readings.sensed'], 0);
  });

  it('the answer goes to the sink that asked, though another is nearer', async () => {
    const run = await sensing({}, {}, 3, mote('near', 2, 11, { role: 'sink' }), timeline(ask(1)));
    assert.deepEqual([valuesAt(run), valuesAt(run, 'near')], [[25], []]);
  });

  it('may be JSON text, bytes or an object in the payload', async () => {
    const request = { command: 'request', kind: 'value', operator: '>', value: 5 };
    const text = JSON.stringify(request);
    const messages = [
      { payload: text },
      { payload: Buffer.from(text) },
      { payload: request },
      { command: 'request', payload: '{"value":99}' },
    ];
    const onBuilt = (simulation) =>
      simulation.kernel
        .timer({ id: 'test', label: 'test' }, () => messages.forEach((each) => simulation.input('b', each)))
        .startAt(1);
    assert.deepEqual(valuesAt(await simulate(pair(IDEAL, source()), 3, { onBuilt })), [25, 25, 25]);
  });

  it('a bad one is refused with the reason', async () => {
    const { simulation } = await sensing({}, {}, 1);
    for (const [payload, reason] of [
      ['{"command":"request","operator":"between","value":1}', /"between" is not one of greater, less, equal/],
      ['{"command":"request","conditions":[{"operator":"near","value":1}]}', /row 1, operator: "near"/],
      ['{"command":"request","conditions":[{"op":"less","value":1}]}', /no argument "op"/],
      ['{"command":"request","operator":"less"}', /less needs a value/],
      ['{"command":"request","type":"median"}', /not one of real, buffer, average/],
      ['{"command":"request","interval":0}', /no argument "interval"/],
      ['{"command":"request",}', /not valid JSON/],
    ] as const)
      assert.throws(() => simulation.input('b', { payload }), reason);
    assert.throws(() => simulation.input('a', { command: 'request' }), /only a sink asks/);
  });

  it('any payload is read or refused, never a crash', () => {
    const keys = fc.constantFrom('type', 'kind', 'operator', 'value', 'conditions', 'id', 'spread');
    const payloads = fc.oneof(fc.json(), fc.dictionary(keys, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 }));
    const isHandled = (payload) => {
      try {
        return conditionsOf(readRequest({ payload })).length > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(payloads, isHandled), { seed: 1, numRuns: 300 });
  });

  for (const protocol of ['tree', 'static', 'aodv', 'dsr', 'dsdv']) {
    const chain = (sensors, ...more) => [
      node('wsn-node', 'b', { role: 'sink', address: 0, placement: 'point' }, ['routing'], ['debug']),
      node(
        'wsn-node',
        'a',
        { address: 1, count: 4, placement: 'line', east: 40, spacing: 40, reporting: 'on-request', ...sensors },
        ['routing'],
      ),
      node('wsn-routing', 'routing', { protocol }, ['mac']),
      ...edited(air(), { mac: { protocol: 'csma' } }),
      source(),
      timeline(ask(100)),
      ...more,
    ];
    it(`reach four hops out under ${protocol}, directly and through a head`, async () => {
      const flat = await simulate(chain({}), 130);
      assert.deepEqual([sourcesAt(flat), flat.metrics['hops.max']], [[1, 2, 3, 4], 4]);
      const head = node(
        'wsn-node',
        'head',
        { role: 'cluster-head', address: 9, placement: 'point', east: 80, north: 5 },
        ['routing'],
      );
      assert.deepEqual(sourcesAt(await simulate(chain({ destination: 'head' }, head), 130)), [1, 2, 3, 4]);
    });
  }
});

describe('cluster heads', () => {
  // The members are out of the sink's range.
  const cluster = (members, head, ...more) => [
    mote('b', 0, 0, { role: 'sink' }),
    mote('head', 9, 40, { role: 'cluster-head', ...head }),
    mote('a', 1, 70, { count: 3, destination: 9, ...members }),
    source({ interval: 4.5 }),
    ...air(),
    ...more,
  ];

  it('3 messages of 4 readings become one of 64 bytes with 12, for 1.8 µJ, from 3 children', async () => {
    const run = await simulate(cluster({}, { reportInterval: 30 }), 31);
    const head = run.network.get(9);
    const { size, readings } = reportsOf(run).at(-1);
    assert.deepEqual([head.counts.sent, size, readings.length, run.metrics['readings.delivered']], [1, 64, 12, 12]);
    assertNear(head.energy.consumedIn('processor'), 1.8e-6);
    assert.deepEqual(run.simulation.shared(Clusters).childrenOf(head), [1, 2, 3]);
    assert.deepEqual(
      run.messages('b', 1).map(({ topic, wsn }) => [topic, wsn.via]),
      [1, 2, 3].flatMap((id) => Array.from({ length: 4 }, () => [`wsn/${id}/value`, 9])),
    );
  });

  for (const reporting of ['continuous', 'on-request', 'event-driven']) {
    it(`with ${reporting} reporting they forward at once`, async () => {
      assert.equal(valuesAt(await simulate(cluster({}, { reporting }), 20.1)).length, 12);
    });
  }

  it("a request goes through them, and the answers do not wait for the head's timer", async () => {
    const own = node('wsn-generator', 'own', { model: 'constant' }, ['head']);
    assert.deepEqual(sourcesAt(await simulate(cluster({}, {}, own, timeline(ask(1))), 3)), [1, 2, 3, 9]);
  });

  it('a mean of means is weighted by their counts', async () => {
    // Four readings of 25 from the member, and the head's one of 50.
    const own = node('wsn-generator', 'own', { model: 'constant', value: 50, interval: 25 }, ['head']);
    const mean = node('wsn-processing', 'mean', { operation: 'mean' }, ['a', 'head']);
    const run = await simulate(cluster({ count: 1 }, { reportInterval: 30 }, own, mean), 31);
    assert.deepEqual(
      run.messages('b', 1).map(({ payload, wsn }) => [payload, wsn.count, wsn.source]),
      [[30, 5, 9]],
    );
  });

  it('a mote takes the nearest living head, then the sink, and the map shows which', async () => {
    const second = mote('second', 8, 20, { role: 'cluster-head', reporting: 'continuous' });
    const members = { count: 1, east: 45, destination: 'head', reporting: 'continuous' };
    const flow = cluster(
      members,
      { reporting: 'continuous' },
      second,
      timeline([6, 'head', 'kill'], [11, 'second', 'kill']),
    );
    assert.deepEqual(
      (await simulate(flow, 14)).messages('b', 1).map(({ wsn }) => wsn.via),
      [9, 8, undefined],
    );
    const { element } = (await simulate(flow, 7)).simulation.members.get('a');
    assert.deepEqual(element.shapes({ wants: () => true })[0].points, [45, 0, 20, 0]);
  });

  it('a circle of heads and a missing head are refused, and a head with no members is told of', async () => {
    const second = mote('second', 8, 20, { role: 'cluster-head', destination: 9 });
    await assert.rejects(simulate(cluster({}, { destination: 8 }, second), 1), /round in a circle/);
    await assert.rejects(sensing({ destination: 'head' }, {}, 1), /no wsn-node has the role cluster head/);
    assert.match((await simulate(cluster({ destination: 'sink' }, {}), 1)).warnings.join(), /no mote reports to it/);
  });
});
