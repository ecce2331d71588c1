import assert from 'node:assert/strict';
import { moteTableOf, sheetOf } from '../../lib/report/mote-table';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

const rowsOf = ({ simulation }): any[] => {
  const { heads, rows } = sheetOf(moteTableOf(simulation));
  return rows.map((row) => Object.fromEntries(heads.map((head, column) => [head, row[column]])));
};
const rowOf = (run, address) => rowsOf(run).find((row) => row.address === address);
const sends = (...rows: [number, number][]) =>
  timeline(...rows.map(([at, mote]) => [at, 'a', 'send', `mote=${mote} payload=hello`]));
const LOG_DISTANCE = { model: 'shadowing', sigma: 0, asymmetry: 0 };

describe('the table of motes', () => {
  it('keeps the columns of release 0.1.0 first, in their order', async () => {
    const { heads } = moteTableOf((await simulate(pair(), 1)).simulation);
    assert.equal(
      heads.slice(0, 17).join(),
      'address,node,role,x [m],y [m],sent,received,dropped,frames,consumed [J],remaining [J],died [s],' +
        'transmit [J],receive [J],sleep [J],processor [J],sensing [J]',
    );
  });

  it('gives the level at the addressee: 0 dBm less 55 dB at 1 m and 24 dB a decade is -79 dBm at 10 m', async () => {
    const run = await simulate(pair({ air: LOG_DISTANCE }, sends([1, 1], [2, 1])), 3);
    assertNear(rowOf(run, 1)['rssi [dBm]'], -79);
    assert.equal(rowOf(await simulate(pair({}, sends([1, 1])), 3), 1)['rssi [dBm]'], null);
  });

  it('credits a packet to its source, however many hops away it ends', async () => {
    // Each mote hears only the next, and a mote's address is its number of hops.
    const place = (address) => ({ address, placement: 'point', east: 40 * address, reporting: 'continuous' });
    const flow = [
      ...[1, 2, 3].map((address) => node('wsn-node', `m${address}`, place(address), ['routing'])),
      node('wsn-node', 'sink', { role: 'sink', ...place(0) }, ['routing']),
      node('wsn-routing', 'routing', { protocol: 'static' }, ['mac']),
      node('wsn-mac', 'mac', {}, ['air']),
      node('wsn-channel', 'air', { model: 'disk' }),
      timeline([1, 'm3', '', 'x'], [2, 'm2', '', 'x'], [3, 'm1', 'kill'], [4, 'm3', '', 'x']),
      node('wsn-probe', 'probe', { metric: 'delivery.ratio', mote: 3, interval: 5 }, ['debug']),
      node('debug', 'debug'),
    ];
    const run = await simulate(flow, 6);
    const figures = (row) => [row.sent, row.delivered, row.lost, row['delivery [%]'], row.hops, row.retries];
    assert.deepEqual(figures(rowOf(run, 3)), [2, 1, 1, 50, 3, 0]);
    // Mote 2 tries the dead relay once, and three times more.
    assert.deepEqual(figures(rowOf(run, 2)), [1, 1, 0, 100, 2, 3]);
    assert.deepEqual(figures(rowOf(run, 1)), [0, 0, 0, null, null, 0]);
    assert.deepEqual([run.metrics['delivery.worst'], run.messages('probe')[0].payload], [50, 50]);
  });
});

describe('frames.collided', () => {
  const twoAtOnce = (air, radio = {}) =>
    pair(
      { a: { count: 2, placement: 'grid', spacing: 0.001 }, mac: { protocol: 'bypass' }, air, radio },
      sends([1, 1], [1, 2], [2, 1]),
    );

  for (const [name, air, radio] of [
    ['thresholds', { model: 'two-ray' }, {}],
    ['a disk', { model: 'disk' }, {}],
    ["Castalia's additive model", LOG_DISTANCE, { collisions: 'additive' }],
    ["Castalia's simple model", LOG_DISTANCE, { collisions: 'simple' }],
  ] as const) {
    it(`counts both of two equal frames that overlap, and not a lone one, under ${name}`, async () => {
      const { metrics } = await simulate(twoAtOnce(air, radio), 3);
      assert.deepEqual([metrics['frames.sent'], metrics['frames.collided'], metrics['packets.delivered']], [3, 2, 1]);
    });
  }

  it('leaves out a frame that the noise would have damaged anyway', async () => {
    // The frame comes at -79 dBm, 19 dB under the noise. The other, from 30 m, is 11 dB weaker still.
    const far = node('wsn-node', 'far', { address: 2, placement: 'point', east: -30 }, ['mac']);
    const both = timeline([1, 'a', '', 'hello'], [1.0001, 'far', 'send', 'destination=broadcast payload=hello']);
    const settings = { mac: { protocol: 'bypass' }, air: LOG_DISTANCE, radio: { noiseFloor: '-60 dBm' } };
    const { metrics } = await simulate(pair(settings, far, both), 2);
    assert.deepEqual([metrics['frames.sent'], metrics['frames.collided'], metrics['drops.bit-errors']], [2, 0, 1]);
  });
});

describe('frames.retried', () => {
  for (const [mac, retries] of [
    [{ protocol: 'csma', retries: 5 }, 5],
    // The short retry limit of 802.11 is 7 attempts, with or without an RTS.
    [{ protocol: 'dcf', arp: false }, 6],
    [{ protocol: 'dcf', arp: false, rtsThreshold: 3000 }, 6],
    [{ protocol: 'tunable', copies: 3 }, 2],
    [{ protocol: 'bypass' }, 0],
  ] as const) {
    it(`is ${retries} for one packet that nobody hears, with ${JSON.stringify(mac)}`, async () => {
      const { metrics } = await simulate(pair({ mac, metres: 5000 }, sends([1, 1])), 10);
      assert.deepEqual([metrics['frames.retried'], metrics['frames.sent']], [retries, retries + 1]);
    });
  }

  it('is 0 when an RTS and its data get through at once', async () => {
    const { metrics } = await simulate(pair({ mac: { protocol: 'dcf', arp: false } }, sends([1, 1], [2, 1])), 3);
    assert.deepEqual([metrics['frames.retried'], metrics['frames.sent']], [0, 8]);
  });
});

describe('radio.dutyCycle', () => {
  it('is over the time that a mote lived, and leaves the sink out', async () => {
    const script = timeline([10, 'a', 'sleep', 'duration=30'], [50, 'a', 'kill']);
    assert.equal((await simulate(pair({}, script), 100)).metrics['radio.dutyCycle'], 40);
  });

  it("is the tunable MAC's duty cycle on a quiet channel", async () => {
    const { metrics } = await simulate(pair({ mac: { protocol: 'tunable', dutyCycle: '10 %' } }), 100);
    assertNear(metrics['radio.dutyCycle'], 10, 0.1);
  });

  it('has no value without radios', async () => {
    assert.equal((await simulate(readExample('wired-two-nodes'), 1)).metrics['radio.dutyCycle'], null);
  });
});

describe('a warm-up', () => {
  const warmedUp = (flow, warmUp) => edited(flow, { sim: { warmUp } });
  const withSim = (flow) => [...edited(flow, { a: { sim: 'sim' } }), { id: 'sim', type: 'wsn-sim', name: '' }];

  it('leaves out what was sensed, sent and used before it, but not what is left or when a mote died', async () => {
    const a = { reporting: 'continuous', stagger: false };
    const battery = node('wsn-battery', 'battery', { capacity: 100 }, ['a']);
    const flow = withSim(pair({ a }, source({ interval: 10 }), battery, timeline([95, 'a', 'kill'])));
    const [whole, { metrics }] = [(await simulate(flow, 100)).metrics, await simulate(warmedUp(flow, 40), 100)];
    // The readings of 40, 50 ... 90 s count, each with a frame of 32 B and an ACK.
    const counts = ['readings.sensed', 'readings.delivered', 'packets.sent', 'packets.delivered', 'frames.sent'];
    assert.deepEqual(
      counts.map((name) => metrics[name]),
      [6, 6, 6, 6, 12],
    );
    assertNear(metrics['throughput.mean'], (6 * 32 * 8) / 60);
    // The sink listens for 60 s and the sensor for 55 s, at 62 mW; their few frames change little.
    assertNear(metrics['energy.consumed'], 115 * 0.062, 0.002);
    for (const name of ['lifetime.first', 'nodes.dead', 'energy.remaining']) assert.equal(metrics[name], whole[name]);
  });

  for (const [name, warmUp, until] of [
    ['compare-macs', 61.3, 120],
    ['wired-tcp', 5, 8],
    ['leach-against-direct', 8, 14],
    ['video-intrusion', 12, 15],
    ['solar-field', 22_000, 26_000],
  ] as const) {
    it(`changes nothing in ${name}, whose results are those of the packets sent after it`, async () => {
      const flow = readExample(name);
      const [plain, before, run] = [
        await simulate(flow, until),
        await simulate(flow, warmUp - 1e-9),
        await simulate(warmedUp(flow, warmUp), until),
      ];
      const { metrics } = run;
      const course = ({ result, packets, emissions, simulation }) => [
        result.events,
        packets.map(({ type, time, mote, packet }) => [type, time, mote, packet.id]),
        emissions.filter(({ id }) => simulation.specs.get(id).type !== 'wsn-control'),
      ];
      assert.deepEqual(course(run), course(plain));

      const later = plain.packets.filter(({ packet }) => packet.fate && packet.createdAt >= warmUp);
      const events = (kind) => later.filter(({ type }) => type === kind);
      const [sent, delivered, lost] = ['sent', 'delivered', 'lost'].map((type) => events(type).length);
      assert.deepEqual(
        ['sent', 'delivered', 'dropped', 'pending'].map((each) => metrics[`packets.${each}`]),
        [sent, delivered, lost, sent! - delivered! - lost!],
      );
      const delays = events('delivered').map(({ time, packet }) => time - packet.createdAt);
      assert.equal(metrics['delay.max'], delays.length > 0 ? Math.max(...delays) : null);
      for (const total of ['frames.sent', 'frames.retried', 'energy.consumed', 'energy.harvested', 'video.frames'])
        assertNear(metrics[total], plain.metrics[total] - before.metrics[total], 1e-6);
      assert.ok(metrics['readings.delivered'] <= metrics['readings.sensed']);

      const sum = (column) => rowsOf(run).reduce((total, row) => total + row[column], 0);
      assert.deepEqual(['sent', 'received', 'delivered', 'lost', 'frames', 'retries', 'collided'].map(sum), [
        metrics['packets.sent'] + metrics['broadcasts.sent'],
        metrics['packets.delivered'] + metrics['broadcasts.received'],
        ...['packets.delivered', 'packets.dropped', 'frames.sent', 'frames.retried', 'frames.collided'].map(
          (each) => metrics[each],
        ),
      ]);
      assertNear(sum('consumed [J]'), metrics['energy.consumed']);
      assertNear(sum('transmit [J]'), metrics['energy.transmit']);
    });
  }

  it('that outlasts the run leaves no figures, and says so', async () => {
    const run = await simulate(warmedUp(withSim(pair({}, source())), '2 min'), 60);
    assert.deepEqual([run.metrics['packets.sent'], run.metrics['nodes.count'], rowOf(run, 1).sent], [null, 2, null]);
    assert.deepEqual(
      run.result.findings.map(({ code, message }) => [code, message.split(';')[0]]),
      [['run-too-short', 'nothing was measured: the run ended after 60 s, and its warm-up takes 2 min']],
    );
  });
});
