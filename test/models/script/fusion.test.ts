import assert from 'node:assert/strict';
import fc from 'fast-check';
import { copyOf } from '../../../lib/models/script/copy';
import { assertEachEndsOnce, assertNear, edited, node, simulate, timeline } from '../../support/flows';
import { drops, row } from '../../support/scripts';

/** Motes 1 and 2 each take a reading at 1 s. Mote 1 is the head, and sends at 3 s. Mote 2 does not reach the sink. */
const sensing = (layers) => [
  ...edited(row({ app: ';', motes: 3, ...layers }), {
    m1: { reporting: 'continuous', stagger: false },
    m2: { reporting: 'continuous', stagger: false },
  }),
  node('wsn-generator', 'sensor', { interval: 1 }, ['m1', 'm2']),
  timeline([1.5, 'm1', 'stop', ''], [1.5, 'm2', 'stop', '']),
];

const HEADS = {
  app: `const held = [];
    app.on('reading', (reading) => app.report('sink', reading, 40, { via: 1 }));
    app.on('relay', (packet) => { app.keep(packet); held.push(packet); });
    if (mote.address === 1) mote.after(3, () => app.forward(app.fuse(held, 20)));`,
  routing: `const held = [];
    for (const event of ['send', 'receive']) routing.on(event, (packet) => {
      if (mote.isSink) return routing.deliver(packet);
      if (mote.address === 2) return routing.forward(packet, 1);
      routing.keep(packet);
      held.push(packet);
    });
    if (mote.address === 1) mote.after(3, () => routing.forward(routing.fuse(held, 20), 0));`,
  mac: `const held = [];
    mac.on('ready', () => (mote.address === 2 ? mac.transmit({ to: 1 }) : held.push(mac.take())));
    mac.on('sent', () => mote.address === 2 && mac.done());
    mac.on('receive', (frame) => (mote.isSink ? mac.deliver(frame) : held.push(mac.take(frame))));
    if (mote.address === 1) mote.after(3, () => mac.transmit({ packet: mac.fuse(held, 20) }));`,
};

describe('packets that a script fuses', () => {
  for (const [layer, code] of Object.entries(HEADS)) {
    it(`are each delivered, with their own delay, hops and reading, from ${layer}`, async () => {
      const { metrics, frames } = await simulate(sensing({ [layer]: code }), 4);
      assert.deepEqual(
        ['packets.sent', 'packets.delivered', 'readings.delivered', 'hops.mean', 'hops.max'].map(
          (name) => metrics[name],
        ),
        [2, 2, 2, 1.5, 2],
      );
      // At most a backoff of 2.24 ms, a CCA, a turnaround and 37 bytes.
      assertNear(metrics['delay.mean'], 2.002, 0.002);
      assert.deepEqual(
        frames.filter(({ type, to }) => type === 'data' && to === 0).map(({ size }) => size),
        [20 + 11],
      );
    });

    it(`are each lost with the fused packet or the head, from ${layer}`, async () => {
      const killed = (name) => [
        ...sensing({ [layer]: code }),
        { ...timeline([2, name, 'kill', '']), id: 'killer', name: 'killer' },
      ];
      assert.deepEqual(drops(await simulate(killed('m1'), 4)), { dead: 2 });
      assert.deepEqual(drops(await simulate(killed('m0'), 4)), { [layer === 'mac' ? 'dead' : 'no-ack']: 2 });
    });
  }

  it('reach a further relay as one, with the data that they were given, over built-in routing', async () => {
    const app = `const held = [];
      app.on('start', () => mote.address > 2 && app.send('sink', mote.address, 10, { via: 3 }));
      if (mote.address === 3) mote.after(1, () => app.forward(app.fuse(held, 12, 'sum'), { via: 1 }));
      app.on('relay', (packet, { from }) => {
        mote.output([mote.address, from, packet.data, packet.parts, packet.size]);
        if (mote.address === 1) return app.forward(packet);
        app.keep(packet);
        held.push(packet);
      });
      app.on('receive', ({ data, hops }) => mote.output([data, hops]));`;
    const flow = row({ app, routing: ';', motes: 5 }).filter(({ id }) => id !== 'routing');
    const run = await simulate([...flow, node('wsn-routing', 'routing', { protocol: 'static' }, ['mac'])], 2);
    assert.deepEqual(
      run.messages('app', 1).map(({ payload }) => payload),
      [
        [3, 3, 3, 1, 10],
        [3, 4, 4, 1, 10],
        [1, 3, 'sum', 2, 12],
        [3, 3],
        [4, 4],
      ],
    );
  });

  it('are discarded by a relay that does not expect them, and do not circle for ever', async () => {
    const send = `if (mote.address === 2) app.send('sink', 1, 9, { via: 1 });`;
    assert.deepEqual(drops(await simulate(row({ app: send, motes: 3 }), 1)), { discarded: 1 });
    const circle = `${send} app.on('relay', (packet) => app.forward(packet, { via: 3 - mote.address }));`;
    assert.deepEqual(drops(await simulate(row({ app: circle, motes: 3 }), 5)), { 'hop-limit': 1 });
  });

  it('are held by a MAC until their ACK, and a repeat is taken once', async () => {
    const mac = `let packet;
      mac.on('ready', () => {
        packet = mac.take();
        for (const time of [1, 2]) mote.after(time, () => mac.transmit({ packet, ack: true }));
        mote.after(3, () => mac.done(packet));
      });
      mac.on('receive', (frame) => {
        const taken = mac.take(frame);
        mote.output([frame.packet.data, taken?.hops]);
        if (taken) mac.drop(taken, 'queue-full');
      });`;
    const run = await simulate(row({ app: `if (mote.address) app.send(0, 'hi');`, mac }), 4);
    assert.deepEqual(
      run.messages('mac', 1).map(({ payload }) => payload),
      [
        ['hi', 1],
        ['hi', undefined],
      ],
    );
    assert.deepEqual([drops(run), run.metrics['frames.retried']], [{ 'queue-full': 1 }, 1]);
  });

  it('end once each, whatever the three layers do with them and with the radio', async function () {
    this.timeout(300_000);
    const radio = ['mote.radio.sleep()', 'mote.radio.listen()', 'mote.sleep(0.3)', 'mote.radio.tune(11 + (left % 2))'];
    const holding = (layer) => [
      `(${layer}.keep(p), held.push(p))`,
      ...Array(4).fill(
        `{ const own = ${layer === 'mac' ? 'mac.take(p)' : 'p'}; ${layer}.keep(own); p = undefined;
           if (held.push(own) > 1) p = ${layer}.fuse(held.splice(0), 9);
           ${layer === 'mac' ? 'if (p) mac.transmit({ packet: p });' : ''} }`,
      ),
      `held.push(p = ${layer}.fuse(held.splice(0), 9))`,
      `p = ${layer}.fuse([p], 9)`,
      `${layer}.drop(p)`,
      'p = held.pop()',
      ...radio,
    ];
    const script = (layer, usual: Record<string, string>, acts: string[]) =>
      fc
        .tuple(...Object.keys(usual).map(() => fc.array(fc.constantFrom(...holding(layer), ...acts), { maxLength: 3 })))
        .map((lists) => {
          const handlers = Object.entries(usual).map(([event, last], index) => {
            const body = [...lists[index]!, last].map((each) => `attempt(() => ${each});`).join('');
            return `${layer}.on('${event}', (p) => { if (left-- > 0) { ${body} } });`;
          });
          return `function attempt(action) { try { action(); } catch {} } let left = 150; const held = []; ${handlers.join('')}`;
        });
    const apps = script('app', { reading: 'app.report("sink", p, 9, { via: 1 })', relay: 'app.forward(p)' }, [
      'app.forward(p)',
      'app.forward(p, { via: 2, channel: 12 })',
      'app.report(0, p)',
    ]);
    const toSink = 'routing.forward(p, mote.address - 1)';
    const routings = script(
      'routing',
      { send: toSink, receive: `routing.isForMe(p) ? routing.deliver(p) : ${toSink}`, failed: '0' },
      [
        'routing.forward(p, "broadcast")',
        'routing.forward(p, 1, 0, 0, { power: -5 })',
        'held.push(...routing.takeBack(0))',
      ],
    );
    const macs = script('mac', { ready: 'mac.transmit()', sent: 'mac.done()', receive: 'mac.deliver(p)' }, [
      'held.push(p = mac.take())',
      'held.push(p = mac.take(p))',
      'mac.transmit({ packet: held.pop() })',
      'mac.transmit({ packet: held.at(-1), to: 1, ack: true })',
      'mac.transmit({ to: "broadcast" })',
      'mac.done(held.pop())',
    ]);
    const links = fc.oneof(
      macs,
      fc.constantFrom(
        ...['csma', 'dcf', 'tunable', 'tmac', 'beacon', 'ban', 'leach', 'ideal', 'leach-rounds'].map((protocol) => ({
          protocol,
        })),
      ),
    );
    const totals = { delivered: 0, fused: 0 };
    const property = fc.asyncProperty(apps, routings, links, async (app, routing, link) => {
      const layers = { app, routing, motes: 3, mac: typeof link === 'string' ? link : undefined };
      const flow = [
        ...edited(row(layers), { mac: typeof link === 'string' ? {} : link }),
        node('wsn-generator', 'sensor', { interval: 0.25 }, ['m1', 'm2']),
        timeline([2, 'm1', 'sleep', 'duration=0.5'], ...[0, 1, 2].map((each) => [4, `m${each}`, 'kill', ''])),
      ];
      const { metrics, packets, frames } = await simulate(flow, 5);
      assertEachEndsOnce(packets);
      assert.equal(metrics['packets.pending'], 0);
      assert.equal(metrics['readings.delivered'], metrics['packets.delivered']);
      assert.ok([...packets, ...frames].every(({ packet }) => !packet?.fate?.copies));
      totals.delivered += metrics['packets.delivered'];
      totals.fused += frames.filter(({ packet }) => packet?.parts?.count > 1).length;
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env['FUZZ_RUNS'] ?? 40) });
    assert.ok(totals.delivered > 0 && totals.fused > 0, `the scripts did too little: ${JSON.stringify(totals)}`);
  });
});

describe('a script that misuses a packet, the radio or its mote', () => {
  const sent = (code) => `routing.on('send', (p) => { ${code} });`;
  const TWO = `if (mote.address) { app.send(0, 1); app.send('sink', 2); }`;
  const cases: [layer: string, code: string, message: RegExp][] = [
    ['routing', sent('routing.fuse([], 9)'), /the packets to fuse must be a list of one or more/],
    ['routing', sent('routing.fuse(p, 9)'), /the packets to fuse must be a list/],
    ['routing', sent('routing.fuse([p])'), /the size must be .*not undefined/],
    ['routing', sent('routing.fuse([p, p], 9)'), /a packet is twice among those to fuse/],
    ['routing', sent('routing.fuse([{ ...p }], 9)'), /the packet must be one that this layer was given/],
    ['routing', sent('routing.fuse([p], 9); routing.forward(p, 0)'), /does not hold that packet/],
    [
      'routing',
      `const all = []; ${sent('routing.keep(p); if (all.push(p) > 1) routing.fuse(all, 9)')}`,
      /packets for 0 and for sink cannot be fused/,
    ],
    [
      'routing',
      sent('routing.forward(p, 0, 0, 0, { powr: 3 })'),
      /an option must be one of power, channel, not 'powr'/,
    ],
    [
      'routing',
      sent('routing.forward(p, 0, 0, 0, { channel: 40 })'),
      /the channel must be a whole number from 0 to 26/,
    ],
    ['routing', 'routing.sendControl(0, 1, 1, -5)', /the options must be an object/],
    ['routing', 'routing.takeBack(77)', /the neighbour must be a mote's address, not 77/],
    ['mac', 'mac.take()', /the queue is empty/],
    ['mac', `mac.on('ready', (frame) => mac.transmit({ packet: frame.packet }))`, /get one by mac.take/],
    ['mac', `mac.on('ready', () => { mac.transmit(); mac.take(); })`, /still being sent/],
    [
      'mac',
      `mac.on('ready', () => mac.transmit({ to: 'sink' }))`,
      /the destination must be a mote's address or 'broadcast'/,
    ],
    [
      'app',
      `app.send(0, 1, 1, { power: mote.radio.powerFor(1e9) })`,
      /the power must be from -200 to 60 dBm, not Infinity/,
    ],
    ['app', `app.send(0, 1, 1, { via: 'head' })`, /via must be a mote's address/],
    ['app', `app.send('broadcast', 1, 1, { via: 1 })`, /a broadcast cannot go via a mote/],
    [
      'app',
      `app.report(0, { kind: 'heat', value: 1, time: 0 })`,
      /a reading must be one that the 'reading' handler was given/,
    ],
    ['app', 'mote.radio.powerFor(-1)', /the distance must be a number of metres/],
    ['app', 'mote.radio.tune("11")', /the channel must be/],
    ['app', 'mote.spend(-1)', /the energy must be a number of joules, 0 or more, not -1/],
    ['app', 'mote.compute(NaN)', /the work must be a number of instructions/],
    ['app', 'mote.sleep("long")', /the duration must be a number of seconds/],
    ['app', 'mote.locate(9)', /the mote to locate must be a mote's address, not 9/],
    ['app', 'mote.showRole(7)', /the role must be 'head', 'member' or/],
    ['app', 'mote.showRole("member", 9)', /the head must be a mote's address, not 9/],
    ['app', 'mote.everyRound(0, () => {})', /a round's length must be/],
    ['app', 'mote.everyRound(1)', /a timer's action must be a function/],
  ];
  for (const [layer, code, message] of cases) {
    it(`is told the line and the cause: ${code}`, () =>
      assert.rejects(simulate(row({ app: TWO, [layer]: `// first\n${code}` }), 1), (error: Error) => {
        assert.match(error.message, new RegExp(`${layer} \\(wsn-script\\): line 2: `));
        assert.match(error.message, message);
        return true;
      }));
  }

  it('is told that a mote has no radio', () => {
    const flow = edited(row({ app: 'JSON.stringify(mote);\nmote.radio.sleep();' }), { m0: { wires: [] } });
    return assert.rejects(simulate(flow, 1), /line 2: this mote has no radio/);
  });
});

describe('the copy of data that a mote gets', () => {
  it('is what structuredClone gives, and shares no object', () => {
    const objectsIn = (data): unknown[] =>
      typeof data === 'object' && data ? [data, ...Object.values(data).flatMap(objectsIn)] : [];
    const anything = fc.anything({ withMap: true, withDate: true, withSparseArray: true, withNullPrototype: true });
    const property = fc.property(anything, (data) => {
      const copy = copyOf(data);
      assert.deepEqual(copy, structuredClone(data));
      assert.ok(objectsIn(copy).every((each) => !objectsIn(data).includes(each)));
    });
    fc.assert(property, { seed: 1, numRuns: 300, examples: [[JSON.parse('{"__proto__": {"a": [1]}}')]] });
  });

  it('keeps circles and shared parts', () => {
    const part = {};
    const data: any = { a: part, b: part };
    data.self = data;
    const copy: any = copyOf(data);
    assert.ok(copy.self === copy && copy.a === copy.b && copy.a !== part);
  });
});
