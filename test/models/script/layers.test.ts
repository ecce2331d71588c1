import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assertEachEndsOnce, assertNear, edited, node, simulate, timeline } from '../../support/flows';
import { drops, payloads, row } from '../../support/scripts';

const ONE_PACKET = 'if (mote.address === 1) mote.after(1, () => app.send(0, "hi"));';

describe('a script', () => {
  it('works from the three templates, across two hops', async () => {
    const run = await simulate(row({ routing: '', mac: '', motes: 3 }), 100);
    assert.deepEqual(
      ['packets.sent', 'packets.delivered', 'hops.max'].map((name) => run.metrics[name]),
      [20, 20, 2],
    );
    assert.equal(run.simulation.statusOf('app').text, '20 sent, 20 received');
  });

  it('repeats with Math.random and Date, and differs by seed and mote', async () => {
    const app = 'mote.after(1.5, () => mote.output([Math.random(), Date.now(), new Date().toISOString()]));';
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map(async (seed) => payloads(await simulate(row({ app }), 2, { seed }))),
    );
    assert.deepEqual(first, again);
    assert.equal(new Set([...first, ...other].map(([draw]) => draw)).size, 4);
    assert.deepEqual(first[0].slice(1), [1500, '1970-01-01T00:00:01.500Z']);
  });

  it('loses its timers in sleep, and starts again on waking', async () => {
    const app = 'app.on("start", () => mote.address && mote.every(1, () => mote.output(mote.now)));';
    const run = await simulate([...row({ app }), timeline([2.5, 'm1', 'sleep', 'duration=2'])], 7);
    assert.deepEqual(payloads(run), [1, 2, 5.5, 6.5]);
  });

  it('takes readings over, knows its mote, logs and counts', async () => {
    const app = `app.on('reading', ({ value }) => {
      mote.output([value, mote.sensors.heat, mote.position.x, mote.energy.remaining]);
      mote.count('sum', value);
      console.log('got', value);
    });`;
    const sensor = node('wsn-generator', 'sensor', { kind: 'heat', mean: 7, deviation: 0, interval: 30 }, ['m1']);
    const run = await simulate([...edited(row({ app }), { m0: { role: 'router' } }), sensor], 59);
    assert.deepEqual(payloads(run), [[7, 7, 10, Infinity]]);
    assert.deepEqual([run.metrics['packets.sent'], run.warnings], [0, ['app: mote 1 at 30 s: got 7']]);
    const figures: any[] = [];
    for (const layer of run.network.get(1).layers)
      layer.outputs?.({ value: (...args) => figures.push(args), histogram() {} });
    assert.deepEqual(
      figures.filter(([, name]) => name === 'app'),
      [['application', 'app', 'sum', 7]],
    );
  });

  it('asks a sensor for a reading', async () => {
    const sensor = node('wsn-generator', 'sensor', { mean: 7, deviation: 0 }, ['m1']);
    const run = await simulate([...row({ app: 'mote.output(mote.sense());' }), sensor], 1);
    assert.deepEqual([payloads(run), run.metrics['readings.sensed']], [[undefined, 7], 1]);
  });

  it('shares no data between motes', async () => {
    const app = `const data = { n: 1 };
      if (mote.address === 1) { app.send('broadcast', data); data.n = 50; }
      app.on('receive', (packet) => mote.output(packet.data.n++));`;
    assert.deepEqual(payloads(await simulate(row({ app, motes: 3 }), 1)), [1, 1]);
  });

  it('routes by control packets and headers, and hears of a failure', async () => {
    const routing = `let parent;
      if (mote.isSink) routing.sendControl('broadcast', { depth: 0 }, 2);
      routing.on('control', (data, { from }) => routing.showRoute(parent = from));
      routing.on('send', (packet) => routing.forward(packet, parent, { mark: 5 }, 3));
      routing.on('receive', (packet, { header }) => { mote.output(header); routing.deliver(packet); });
      routing.on('failed', (packet, failure) => mote.output(failure));`;
    const app = 'if (mote.address) mote.every(1, () => app.send("sink", "hi"));';
    const run = await simulate([...row({ app, routing }), timeline([1.5, 'm0', 'kill', ''])], 2.5);
    assert.deepEqual(payloads(run, 'routing'), [{ mark: 5 }, { to: 0, reason: 'no-ack' }]);
    assert.deepEqual([run.metrics['packets.delivered'], drops(run)], [1, { 'no-ack': 1 }]);
    assert.equal(run.network.get(1).router.routes()[0].nextHop, 0);
  });

  it('sends and overhears frames of its own, but not with the radio asleep', async () => {
    const mac = `if (mote.address === 1) mote.every(1, () => mac.transmitControl('hello', 0, 10, mote.now));
      if (mote.address === 0) { mac.radio.sleep(); mote.after(1.5, () => mac.radio.listen()); }
      mac.on('receive', (frame) => mote.output([frame.type, frame.data]));
      mac.on('overhear', (frame) => mote.count('overheard'));`;
    const run = await simulate(row({ app: ';', mac, motes: 3 }), 2.5);
    assert.deepEqual(payloads(run, 'mac'), [['hello', 2]]);
    assert.equal(run.simulation.statusOf('mac').text, '2 overheard');
    assertNear(
      run.network.get(0).energy.consumedIn('receive') / run.network.get(2).energy.consumedIn('receive'),
      1 / 2.5,
      1e-3,
    );
  });

  it('sends each frame on a channel and at a power of its own, to a radio that is tuned there', async () => {
    const mac = `if (mote.address === 1) {
        mote.after(1, () => mac.transmitControl('hello', 0, 10, 'own channel'));
        mote.after(2, () => mac.transmitControl('hello', 0, 10, 'full power', { channel: 20 }));
        mote.after(3, () => mac.transmitControl('hello', 0, 10, 'less', { channel: 20, power: -7 }));
      }
      if (mote.address === 0) mac.radio.tune(20);
      mac.on('receive', (frame, rssi, signal) => mote.output([frame.data, mac.radio.channel, signal]));`;
    const flow = edited(row({ app: ';', mac }), { air: { model: 'shadowing', sigma: 0, exponent: 1 } });
    const [full, less, ...more] = payloads(await simulate(flow, 4), 'mac');
    assert.deepEqual([full.slice(0, 2), less.slice(0, 2), more], [['full power', 20], ['less', 20], []]);
    assertNear(less[2].rssi, full[2].rssi - 7);
    assertNear(less[2].snr, less[2].rssi + 100);
    assertNear(less[2].timestamp, 3.000192);
  });

  it('refuses a channel or a power that no radio has', async () => {
    const running = (mac) => simulate(row({ app: ';', mac }), 1);
    await assert.rejects(running('mac.radio.tune(27)'), /line 1: the channel must be a whole number from 0 to 26/);
    await assert.rejects(
      running('mac.transmitControl("x", 0, 9, 0, { power: "loud" })'),
      /the power must be from -200/,
    );
  });
});

describe('the account of packets, under a script', () => {
  const sendOnly = 'mac.on("ready", () => mac.transmit()); mac.on("sent", () => mac.done());';
  for (const [what, layers, reason] of [
    ['routing with no handler', { routing: ';' }, 'discarded'],
    ['routing that forgets', { routing: 'routing.on("send", () => {});' }, 'discarded'],
    ['routing that keeps until death', { routing: 'routing.on("send", routing.keep);' }, 'dead'],
    [
      'a routing loop',
      { routing: 'for (const e of ["send", "receive"]) routing.on(e, (p) => routing.forward(p, 1 - mote.address));' },
      'hop-limit',
    ],
    ['a MAC that never sends', { mac: ';' }, 'dead'],
    ['a MAC that only claims to', { mac: 'mac.on("ready", () => mac.done());' }, 'discarded'],
    ['a MAC that does not deliver', { mac: sendOnly }, 'discarded'],
  ] as const) {
    it(`has ${reason} for ${what}`, async () => {
      const run = await simulate([...row({ app: ONE_PACKET, ...layers }), timeline([9, 'm1', 'kill', ''])], 10);
      assert.deepEqual(drops(run), { [reason]: 1 });
    });
  }

  it('ends each packet once, whatever routing and the MAC do', async function () {
    this.timeout(30_000);
    const act = fc.constantFrom(
      'routing.forward(p, "broadcast")',
      'routing.forward(p, 0)',
      'routing.forward(p, 1)',
      'routing.deliver(p)',
      'routing.drop(p)',
      'routing.keep(p)',
      'mote.after(0.01, () => attempt(() => routing.forward(p, 0)))',
      'mote.after(0.02, () => attempt(() => routing.deliver(p)))',
    );
    const macAct = fc.constantFrom(
      'mac.transmit()',
      'mac.transmit({ ack: true })',
      'mac.done()',
      'mac.drop()',
      'mac.deliver(p)',
      'mac.acknowledge(p)',
    );
    const script = (layer, events, acts, usual) =>
      fc.tuple(...events.map(() => fc.array(acts, { maxLength: 3 }))).map(
        (lists: any[]) =>
          `function attempt(action) { try { action(); } catch {} } let left = 200;` +
          events
            .map((event, index) => {
              const body = [...lists[index], usual[index]].map((each) => `attempt(() => ${each});`).join('');
              return `${layer}.on('${event}', (p) => { if (left-- > 0) { ${body} } });`;
            })
            .join(''),
      );
    const routings = script('routing', ['send', 'receive', 'failed'], act, [
      'routing.forward(p, 0)',
      'routing.deliver(p)',
      '0',
    ]);
    const macs = script('mac', ['ready', 'sent', 'receive'], macAct, [
      'mac.transmit()',
      'mac.done()',
      'mac.deliver(p)',
    ]);
    const property = fc.asyncProperty(routings, fc.option(macs, { nil: undefined, freq: 2 }), async (routing, mac) => {
      const fates = timeline(
        [12, 'm1', 'sleep', 'duration=5'],
        ...[0, 1, 2].map((each) => [30, `m${each}`, 'kill', '']),
      );
      const { metrics, packets } = await simulate([...row({ routing, mac, motes: 3 }), fates], 31);
      assertEachEndsOnce(packets);
      assert.equal(metrics['packets.pending'], 0);
      assert.ok(packets.every(({ packet }) => packet.fate.copies === 0));
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
