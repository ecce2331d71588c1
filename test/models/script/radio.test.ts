import assert from 'node:assert/strict';
import { assertNear, atVersion2, config, edited, node, simulate } from '../../support/flows';
import { drops, payloads, row } from '../../support/scripts';

const on = (protocol, layers, more = {}) => atVersion2(edited(row(layers), { mac: { protocol, ...more } }));
const ONE_HOP = `routing.on('receive', (packet) => routing.deliver(packet));`;
/** Every kind of MAC that has a radio, with what makes it sleep by a schedule of its own. */
const MACS: [string, object][] = [
  ['csma', {}],
  ['csma', { sleeps: true }],
  ['dcf', {}],
  ['bypass', {}],
  ['tunable', {}],
  ['tunable', { dutyCycle: '10 %' }],
  ['tmac', {}],
  ['smac', {}],
  ['beacon', {}],
  ['ban', {}],
];
const title = (protocol, more) => `${protocol} ${Object.keys(more).join()}`.trim();

describe('a radio that a script puts to sleep', () => {
  for (const [protocol, more] of MACS) {
    it(`wakes to send over ${title(protocol, more)}, and otherwise does not listen`, async () => {
      const app = `if (mote.address === 1) {
        mote.after(10, () => mote.radio.sleep());
        mote.after(20, () => app.send(0, 'hi'));
        for (const time of [11, 19, 30, 60]) mote.after(time, () => mote.output([mote.energy.consumed, mote.radio.state]));
      }`;
      const flow = edited(on(protocol, { app }, more), { m1: { baselinePower: '0 W' } });
      const run = await simulate(flow, 61);
      const [, , [before], [after, state]] = payloads(run);
      assert.deepEqual([run.metrics['packets.delivered'], drops(run), state], [1, {}, 'asleep']);
      // A sleeping CC2420 draws 1.4 mW, and a WaveLAN nothing. The SYNC frames of T-MAC and S-MAC add little.
      assertNear((after - before) / 30, protocol === 'dcf' ? 0 : 1.4e-3, 2e-5);
    });
  }

  for (const [protocol, more] of [...MACS.filter(([, each]) => !('sleeps' in each)), ['ideal', {}]]) {
    it(`hears nothing over ${title(protocol, more)} until it is told to listen`, async () => {
      const app = `if (mote.address === 0) {
        mote.after(10, () => mote.radio.sleep());
        mote.after(20, () => mote.radio.listen());
        app.on('receive', ({ data }) => mote.output(data));
      } else for (const time of [8, 12, 40]) mote.after(time, () => app.send(0, time));`;
      const heard = payloads(await simulate(on(protocol, { app }, more), 50));
      assert.deepEqual(heard, [8, 40]);
    });
  }

  for (const protocol of ['csma', 'ideal']) {
    it(`is named as the cause of what is lost over ${protocol}`, async () => {
      const app = `if (mote.isSink) mote.radio.sleep(); else mote.every(1, () => app.send('sink', 1));`;
      const { warnings } = await simulate(on(protocol, { app }), 100);
      assert.match(warnings.join(), /a script has put the radio of .* to sleep/);
    });
  }

  it('leaves the order of the queue to its priorities', async () => {
    const mac = `mac.on('ready', mac.transmit); mac.on('sent', mac.done); mac.on('receive', mac.deliver);`;
    const app = `if (mote.address) { mote.radio.sleep(); for (const priority of [0, 2, 1]) app.send(0, priority, 9, { priority }); }
      app.on('receive', ({ data }) => mote.output(data));`;
    assert.deepEqual(payloads(await simulate(row({ app, mac }), 1)), [2, 1, 0]);
  });

  it('still sends for a MAC script, which did not put it to sleep', async () => {
    const mac = `mac.on('ready', mac.transmit); mac.on('sent', mac.done); mac.on('receive', mac.deliver);`;
    const app = `if (mote.address) { mote.radio.sleep(); mote.every(1, () => app.send(0, 1)); }`;
    const { metrics, network } = await simulate(row({ app, mac }), 3.5);
    assert.equal(metrics['packets.delivered'], 3);
    assert.ok(network.get(1).energy.consumedIn('receive') < 3 * 200e-6 * 0.062);
  });
});

describe('a mote that a script puts to sleep', () => {
  for (const protocol of ['csma', 'dcf', 'tunable', 'ideal']) {
    it(`first sends its queue over ${protocol}, and wakes on time`, async () => {
      const app = `if (mote.address) {
        app.on('start', () => { app.send(0, 1); app.send(0, 2); mote.sleep(10); mote.output(mote.now); });
        app.on('stop', () => mote.count('sleeps'));
      }`;
      const run = await simulate(edited(on(protocol, { app }, { arp: false }), { m1: { clockDrift: 0 } }), 25);
      assert.deepEqual([payloads(run), run.metrics['packets.delivered']], [[0, 10, 20], 6]);
      assert.deepEqual([run.network.get(1).state, run.metrics['script.sleeps']], ['asleep', 3]);
    });
  }

  it('starts again on time even if its MAC never gets the frame away', async () => {
    const app = `if (mote.address) app.on('start', () => { app.send(0, 1); mote.sleep(10); mote.output(mote.now); });`;
    assert.deepEqual(payloads(await simulate(row({ app, mac: ';' }), 25)), [0, 10, 20]);
  });

  it('keeps the queue of a MAC script that asks for it, and sleeps for good without a duration', async () => {
    const app = `if (mote.address) app.send(0, 1);`;
    const { network, metrics } = await simulate(row({ app, mac: `mac.on('ready', () => mote.sleep());` }), 100);
    assert.deepEqual([network.get(1).state, metrics['packets.pending']], ['asleep', 1]);
  });
});

describe("a frame's own power and channel", () => {
  const firstOrder = (flow, model) => [
    ...edited(flow, { mac: { radio: 'radio' }, air: { model, range: 250 } }),
    config('wsn-radio', 'radio', { preset: 'first-order', version: 2 }),
  ];
  /** The 2002 paper's joules for a bit. */
  const perBit = (metres) => 50e-9 + Math.max(10e-12 * metres ** 2, 0.0013e-12 * metres ** 4);

  for (const [protocol, model, bytes] of [
    ['bypass', 'two-ray', 111],
    ['bypass', 'disk', 111],
    ['ideal', 'disk', 100],
  ] as const) {
    it(`costs the first-order energy for the distance, over ${protocol} on a ${model} channel`, async () => {
      for (const metres of [20, 140]) {
        const options = `{ power: mote.radio.powerFor(${metres}) }`;
        for (const layers of [
          { app: `if (mote.address) app.send('broadcast', 0, 100, ${options});` },
          { app: ';', routing: `if (mote.address) routing.sendControl(0, 0, 100, ${options});` },
        ]) {
          const { network } = await simulate(firstOrder(on(protocol, layers), model), 1);
          const joules = 8 * bytes * perBit(metres);
          assertNear(network.get(1).energy.consumedIn('transmit'), joules, joules * 1e-8);
        }
      }
    });
  }

  for (const protocol of ['csma', 'ideal']) {
    it(`reaches the distance that it is for and no further, over ${protocol}`, async () => {
      const app = `if (mote.isSink) for (const metres of [9.99, 10, 20, 29.99])
        mote.after(metres, () => app.send('broadcast', metres, 9, { power: mote.radio.powerFor(metres) }));
        app.on('receive', ({ data }) => mote.output([data, mote.position.x]));`;
      const run = await simulate(firstOrder(on(protocol, { app, motes: 4 }), 'two-ray'), 31);
      assert.deepEqual(payloads(run).flat(), [10, 10, 20, 10, 20, 20, 29.99, 10, 29.99, 20]);
    });
  }

  for (const [protocol, more] of [['csma'], ['dcf', { arp: false }], ['tunable'], ['ideal']] as const) {
    it(`has its ACK on that channel over ${protocol}, and leaves the radio on its own`, async () => {
      const routing = `${ONE_HOP}
        if (mote.isSink) mote.radio.tune(20);
        routing.on('send', (packet) => routing.forward(packet, 0, undefined, 0, { channel: packet.data }));
        routing.on('failed', () => {});`;
      const app = `if (mote.address) {
        mote.after(1, () => { app.send(0, 20); app.send(0, 15); app.send(0, 20); });
        mote.after(2, () => mote.output(mote.radio.channel));
      } else app.on('receive', ({ data }) => mote.output(data));`;
      const flow = edited(on(protocol, { app, routing }, more), { mac: { radio: 'radio' } });
      const preset = protocol === 'ideal' ? 'first-order' : 'cc2420';
      const run = await simulate([...flow, config('wsn-radio', 'radio', { preset })], 3);
      assert.deepEqual(payloads(run), [20, 20, 12]);
      // Only the frame on the wrong channel is repeated: 3 times by 802.15.4, and 6 by 802.11.
      assert.equal(run.metrics['frames.retried'], { csma: 3, dcf: 6 }[protocol] ?? 0);
    });
  }

  it("holds for an application's first hop only", async () => {
    const routing = `for (const event of ['send', 'receive']) routing.on(event, (packet, link) => {
      if (link) mote.output(link.rssi);
      if (mote.isSink) routing.deliver(packet); else routing.forward(packet, mote.address - 1);
    });`;
    const app = `if (mote.address === 2) app.send(0, 1, 9, { power: -7 });`;
    const flow = edited(row({ app, routing, motes: 3 }), { air: { model: 'shadowing', sigma: 0, exponent: 1 } });
    const [first, second] = payloads(await simulate(flow, 1), 'routing');
    assertNear(first, second - 7);
  });

  it('gives a finding if the radio has no such power', async () => {
    const run = await simulate(row({ app: `app.send('broadcast', 1, 9, { power: 10 });` }), 1);
    assert.equal(run.result.findings.filter(({ message }) => /highest power, 0 dBm/.test(message)).length, 1);
  });
});

describe('what a script knows', () => {
  it('is its neighbours, the sinks and the number of motes', async () => {
    const app = `if (mote.address === 2) mote.output([mote.neighbours(), mote.sinks(), mote.moteCount, mote.locate(3).distance]);`;
    const place = (address, distance) => ({
      address,
      isSink: address === 0,
      position: { x: 10 * address, y: 0, z: 0 },
      distance,
    });
    const neighbours = [1, 3].map((address) => Object.assign(place(address, 10), { quality: 1 }));
    assert.deepEqual(payloads(await simulate(row({ app, motes: 5 }), 1)), [[neighbours, [place(0, 20)], 4, 10]]);
  });

  it('is its battery, which pays for its work', async () => {
    const app = `if (mote.address) {
      mote.spend(0.25);
      mote.compute(1e6);
      mote.output(mote.energy);
      mote.after(1, () => { mote.spend(5); mote.output('goes on to the end of the handler'); });
    }`;
    const m1 = { processingPower: '8 mW', instructionsPerSecond: 4e6 };
    const battery = node('wsn-battery', 'battery', { capacity: '2 J' }, ['m1']);
    const run = await simulate([...edited(row({ app }), { m1 }), battery], 2);
    const [{ initial, consumed, remaining }, last] = payloads(run);
    assert.deepEqual([initial, typeof last, run.metrics['lifetime.first']], [2, 'string', 1]);
    assertNear(consumed, 0.252);
    assertNear(remaining, 1.748);
  });

  it('is its own clock, on which its rounds run', async () => {
    const app = `if (mote.address) mote.after(2.5, () => mote.everyRound(2, (round) => mote.output([round, mote.clock, mote.now])));`;
    const run = await simulate(edited(row({ app }), { m1: { clockDrift: 0.001 } }), 7);
    const { stretch } = run.network.get(1).clock;
    assert.notEqual(stretch, 1);
    assert.deepEqual(
      payloads(run).map(([round]) => round),
      [2, 3],
    );
    for (const [round, clock, now] of payloads(run)) {
      assertNear(clock, 2 * round, 1e-8);
      assertNear(now, 2 * round * stretch, 1e-8);
    }
  });

  it('is, in routing, what it overhears, how the link fared and what waits', async () => {
    const routing = `${ONE_HOP}
      routing.on('send', (packet) => routing.forward(packet, packet.destination, 'mine'));
      routing.on('overhear', (packet, { from, header, quality }) => mote.output([mote.address, packet.data, from, header, quality]));
      routing.on('feedback', (to, wasAcknowledged) => {
        mote.output([to, wasAcknowledged, mote.queueLength]);
        if (!wasAcknowledged) for (const packet of routing.takeBack(to)) routing.drop(packet, 'no-route');
      });`;
    const app = `if (mote.address === 1) app.send(0, 'near');
      if (mote.address === 3) mote.after(1, () => { for (const each of [1, 2, 3]) app.send(0, each); });`;
    const run = await simulate(edited(row({ app, routing, motes: 4 }), { m3: { east: 99 } }), 2);
    assert.deepEqual(payloads(run, 'routing'), [
      [2, 'near', 1, 'mine', 1],
      [0, true, 0],
      [0, false, 2],
    ]);
    assert.deepEqual(drops(run), { 'no-ack': 1, 'no-route': 2 });
  });
});

describe('an option of a MAC script that is misspelt', () => {
  const app = `if (mote.address) mote.every(1, () => app.send(0, 1));`;
  const macWith = (send) =>
    `mac.on('ready', ${send}); mac.on('sent', ({ type }) => type === 'data' && mac.done()); mac.on('receive', (frame) => frame.type === 'data' && mac.deliver(frame));`;

  it('is told once, and the frames still go', async () => {
    const { warnings, metrics } = await simulate(row({ app, mac: macWith('() => mac.transmit({ powr: -7 })') }), 3.5);
    assert.equal(warnings.filter((text) => /option "powr", which has no effect/.test(text)).length, 1);
    assert.equal(metrics['packets.delivered'], 3);
  });

  it('is told for a control frame too', async () => {
    const mac = macWith(`() => mac.transmitControl('hello', 0, 9, 1, { chanel: 3 })`);
    assert.match((await simulate(row({ app, mac }), 1.5)).warnings.join(), /"chanel".*there are power, channel/);
  });

  it('is not seen in the frame that a handler is given', async () => {
    assert.deepEqual((await simulate(row({ app, mac: macWith('mac.transmit') }), 3.5)).warnings, []);
  });
});
