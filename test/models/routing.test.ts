import assert from 'node:assert/strict';
import fc from 'fast-check';
import { edited, node, simulate, timeline } from '../support/flows';
import { source } from '../support/radio-pair';
import { readExample } from '../support/system';

/** Motes 1 to 25 on a grid where each hears only the four beside it. The sink hears only mote 1. */
const grid = (protocol, ...more) => [
  node('wsn-node', 'a', { count: 25, placement: 'grid', spacing: 10, reporting: 'continuous' }, ['routing'], ['debug']),
  node('wsn-node', 'sink', { role: 'sink', placement: 'point', east: -10 }, ['routing'], ['debug']),
  node('wsn-routing', 'routing', { protocol }, ['mac']),
  node('wsn-mac', 'mac', {}, ['air']),
  node('wsn-channel', 'air', { model: 'disk', range: 11 }),
  node('debug', 'debug'),
  ...more,
];
const readings = source({ interval: 20 });
const stepsBetween = (a, b) =>
  Math.abs(((a - 1) % 5) - ((b - 1) % 5)) + Math.abs(Math.floor((a - 1) / 5) - Math.floor((b - 1) / 5));
const hopsSince = (run, time) =>
  new Map(
    run
      .messages('sink', 1)
      .filter(({ wsn }) => wsn.sensedAt > time)
      .map(({ wsn }) => [wsn.source, wsn.hops]),
  );

describe('static routing', () => {
  it('takes the fewest hops between any two motes', async () => {
    const pairs = [
      [1, 25],
      [21, 5],
      [13, 14],
      [20, 2],
    ];
    const script = timeline(
      ...pairs.map(([from, to], index) => [index, 'a', 'send', `mote=${from} destination=${to} payload=hi`]),
    );
    const got = (await simulate(grid('static', script), 5)).messages('a', 1);
    assert.deepEqual(
      got.map(({ wsn, payload }) => [wsn.source, wsn.destination, wsn.hops, payload]),
      pairs.map(([from, to]) => [from, to, stepsBetween(from, to), 'hi']),
    );
  });

  it('has no route to a mote out of range, and does not go round a dead one', async () => {
    const script = timeline(
      [0, 'a', 'kill', 'mote=2'],
      [1, 'a', 'send', 'mote=1 destination=3'],
      [2, 'a', 'send', 'mote=1 destination=0'],
    );
    const { metrics } = await simulate(edited(grid('static', script), { sink: { east: -99 } }), 5);
    assert.deepEqual([metrics['drops.no-ack'], metrics['drops.no-route']], [1, 1]);
  });

  it('crosses from one channel to another through a mote with two radios', async () => {
    const flow = [
      ...[
        ['a', ['x']],
        ['gate', ['x', 'y']],
        ['sink', ['y']],
      ].flatMap(([id, macs]: any) => [
        node('wsn-node', id, { placement: 'point', role: id === 'sink' ? 'sink' : 'sensor' }, [`${id} routing`]),
        node('wsn-routing', `${id} routing`, { protocol: 'static' }, macs),
      ]),
      ...['x', 'y'].flatMap((id) => [node('wsn-mac', id, {}, [`${id} air`]), node('wsn-channel', `${id} air`)]),
      timeline([0, 'a', '', 'hi']),
    ];
    assert.equal((await simulate(flow, 1)).metrics['hops.mean'], 2);
  });
});

describe('the collection tree', () => {
  it('settles on the shortest paths', async () => {
    const run = await simulate(grid('tree', readings), 400);
    assert.equal(run.metrics['packets.dropped'], 0);
    assert.deepEqual(
      hopsSince(run, 300),
      new Map(Array.from({ length: 25 }, (_, index) => [index + 1, stepsBetween(1, index + 1) + 1])),
    );
  });

  for (const [protocol, recovered] of [
    ['csma', 130],
    ['bypass', 420],
  ] as const) {
    it(`goes round a wall of dead motes, over ${protocol}`, async () => {
      const flow = edited(grid('tree', readings, timeline([100, 'a', 'kill', 'mote=2,7,12,17'])), {
        mac: { protocol },
      });
      const hops = hopsSince(await simulate(flow, recovered + 60), recovered);
      assert.equal(hops.size, 21);
      // Mote 3 now goes down its column to 23, across to 21, and up to 1.
      assert.ok(hops.get(3)! >= 11);
    });
  }

  it('goes quiet when cut off, and delivers what it held once the way is back', async () => {
    const run = await simulate(grid('tree', readings, timeline([100, 'a', 'sleep', 'mote=1 duration=600'])), 900);
    const idle = run.frames.filter(({ time }) => time > 400 && time < 700);
    assert.ok(idle.length <= 24 * 6, `${idle.length} frames in five beacon intervals`);
    assert.ok(run.metrics['drops.no-route'] > 0);
    assert.ok(run.messages('sink', 1).some(({ wsn }) => wsn.sensedAt < 700 && wsn.time > 700));
    assert.equal(hopsSince(run, 750).size, 25);
  });

  it('keeps its routes, and sends few beacons, when the sink is overloaded', async () => {
    // 100 motes offer 500 packets a second, and one channel carries about 200.
    const flow = edited(readExample('first-network'), {
      sensors: { count: 100, reporting: 'continuous' },
      temperature: { interval: '200 ms' },
    });
    const { network, frames, metrics } = await simulate(flow, 7);
    assert.ok(metrics['delivery.ratio'] < 50);
    const routed = ({ motes }) => motes.filter(({ router }) => router.routeToSink).length;
    assert.ok(routed(network) >= routed((await simulate(flow, 3)).network));
    assert.ok(frames.filter(({ to }) => to < 0).length < frames.length / 20);
  });

  it('uses the nearer of two sinks', async () => {
    const far = node(
      'wsn-node',
      'far',
      { role: 'sink', address: 99, placement: 'point', east: 50, north: 40 },
      ['routing'],
      ['debug'],
    );
    const run = await simulate(grid('tree', readings, far), 300);
    const sources = (id) =>
      new Set(
        run
          .messages(id, 1)
          .filter(({ wsn }) => wsn.time > 200)
          .map(({ wsn }) => wsn.source),
      );
    assert.ok(sources('far').has(25) && !sources('far').has(1) && sources('sink').has(1) && !sources('sink').has(25));
  });

  it('reaches one mote down its own path, or by a flood if it never sent', async () => {
    const command = timeline([150, 'sink', 'send', 'destination=25 payload=on']);
    for (const [parts, frames] of [
      [[readings], 9],
      [[], 25],
    ] as const) {
      const run = await simulate(grid('tree', command, ...parts), 155);
      assert.deepEqual(
        run.messages('a', 1).map(({ payload, wsn }) => [payload, wsn.destination]),
        [['on', 25]],
      );
      assert.equal(
        new Set(
          run.frames.filter(({ type, packet }) => type === 'data' && packet.kind === 'data').map(({ from }) => from),
        ).size,
        frames,
      );
    }
  });

  it('warns when the sink is not in it', async () => {
    const { warnings } = await simulate(edited(grid('tree'), { sink: { wires: [['mac']] } }), 1);
    assert.match(warnings.join(), /the tree has no root/);
  });
});

describe('the account of packets', () => {
  it('closes in any network: once every mote is dead, none is pending and each ended once', async () => {
    const mishap = fc.tuple(
      fc.nat(20_000),
      fc.constantFrom('sleep', 'wake', 'kill', 'send'),
      fc.integer({ min: 1, max: 25 }),
    );
    const setting = fc.record({
      routing: fc.record({ protocol: fc.constantFrom('tree', 'static', 'gpsr') }),
      mac: fc.record({
        protocol: fc.constantFrom('csma', 'bypass'),
        acks: fc.boolean(),
        queue: fc.constantFrom(1, 32),
      }),
      air: fc.record({
        model: fc.constantFrom('disk', 'shadowing'),
        collisions: fc.boolean(),
        referenceLoss: fc.constantFrom(55, 68),
      }),
      a: fc.record({ stagger: fc.boolean(), destination: fc.constantFrom('sink', '13') }),
    });
    await fc.assert(
      fc.asyncProperty(setting, fc.array(mishap, { maxLength: 12 }), fc.nat(), async (changes, mishaps, seed) => {
        const rows = mishaps.map(([at, command, mote]) => [at / 1000, 'a', command, `mote=${mote}`]);
        const script = timeline(...rows, [20.004, 'a', 'kill'], [20.004, 'sink', 'kill']);
        const { metrics, packets } = await simulate(edited(grid('', source({ interval: 1 }), script), changes), 21, {
          seed,
        });
        const ended = packets
          .filter(({ type }) => type === 'delivered' || type === 'lost')
          .map(({ packet }) => packet.id);
        assert.equal(metrics['packets.pending'], 0);
        assert.deepEqual([ended.length, new Set(ended).size], [metrics['packets.sent'], metrics['packets.sent']]);
        assert.ok(packets.every(({ packet }) => packet.fate.copies === 0));
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
