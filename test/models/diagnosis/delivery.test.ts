import assert from 'node:assert/strict';
import { fallsShort, START_UP } from '../../../lib/models/diagnosis/shortfall';
import { Majority } from '../../../lib/models/core/majority';
import fc from 'fast-check';
import { config, edited, node, simulate, tab, timeline } from '../../support/flows';

/** Nine sensors 10 m apart, which report every 10 s to a sink in their middle. Nodes have version 1. */
const FIELD = [
  tab(),
  config('wsn-radio', 'radio'),
  node('wsn-generator', 'generator', { interval: 5 }, ['sensors']),
  node('wsn-node', 'sensors', { count: 9, address: 1, placement: 'grid', spacing: 10, reportInterval: 10 }, [
    'routing',
  ]),
  node('wsn-node', 'sink', { role: 'sink', address: 0, placement: 'point', east: 12, north: 9 }, ['routing']),
  node('wsn-routing', 'routing', { protocol: 'one-hop' }, ['mac']),
  node('wsn-mac', 'mac', { radio: 'radio' }, ['channel']),
  node('wsn-channel', 'channel', { model: 'disk' }),
];

/** A line of sensors at these distances from the sink. */
const line = (...metres: number[]) => ({
  sensors: { placement: 'listed', places: metres.map((x, index) => `${index + 1} ${x} 0`).join('\n') },
  sink: { east: 0, north: 0 },
});
/** Gives the sink a MAC of its own. */
const sinkMac = (properties: object) => ({
  changes: { sink: { wires: [['other']] } },
  node: node('wsn-mac', 'other', properties, ['channel']),
});

async function run(changes: object, more: any[] = [], until = 200) {
  const { result, metrics } = await simulate(edited([...FIELD, ...more], changes), until);
  return { findings: result.findings, metrics };
}

/** Asserts that the run has this one finding and no other. */
async function expectOnly(code: string, at: string, message: RegExp, ...args: Parameters<typeof run>) {
  const { findings, metrics } = await run(...args);
  assert.deepEqual(
    findings.map((each) => [each.code, each.node]),
    [[code, at]],
    JSON.stringify(findings),
  );
  assert.match(findings[0]!.message, message);
  return metrics;
}

async function expectAllDelivered(...args: Parameters<typeof run>) {
  const { findings, metrics } = await run(...args);
  assert.deepEqual([findings, metrics['packets.dropped']], [[], 0]);
  assert.ok(metrics['packets.delivered'] > 0.95 * metrics['packets.sent']);
}

describe('a network that delivers nothing, or almost nothing', () => {
  it('has no finding while it is sound', () => expectAllDelivered({}));

  for (const protocol of ['tree', 'rings', 'dsdv'])
    it(`says that motes which sleep when idle get no route from ${protocol}`, () =>
      expectOnly('sleeping-motes', 'mac', /^0 of \d+ packets arrived: motes that sleep when idle hear no beacons/, {
        routing: { protocol },
        mac: { sleeps: true },
      }));

  it('says that a sleeping mote cannot forward, and names those behind it', () =>
    expectOnly('sleeping-motes', 'mac', /nor forward, and mote 1 would have to.*affects motes 2, 3 and 4$/, {
      ...line(40, 80, 85, 120),
      routing: { protocol: 'static' },
      mac: { sleeps: true },
    }));

  it('lets sleeping motes send in one hop', () => expectAllDelivered({ mac: { sleeps: true } }));

  it('names a sink that was put to sleep', () =>
    expectOnly('sleeping-motes', 'sink', /sink 0 is asleep/, {}, [timeline([1, 'sink', 'sleep'])]));

  it('gives the distance and the range under the disk channel', () =>
    expectOnly(
      'out-of-range',
      'sensors',
      /mote 1 is 80 m from sink 0, and the range is 50 m.*routing that forwards/,
      line(80),
    ));

  it('gives the level and the sensitivity under shadowing', () =>
    // 0 dBm - 55 dB - 24 log10(100) dB = -103 dBm.
    expectOnly('out-of-range', 'sensors', /100 m from sink 0, so sink 0 gets -103 dBm where it needs -95 dBm/, {
      ...line(100),
      channel: { model: 'shadowing', sigma: 0, bidirectionalSigma: 0 },
    }));

  it('finds the gap in a chain of motes', () =>
    expectOnly('out-of-range', 'sensors', /mote 2 is 60 m from mote 1.*add motes in between.*motes 2, 3 and 4$/, {
      ...line(40, 100, 110, 120),
      routing: { protocol: 'tree' },
    }));

  it('tells weak links from missing ones', () =>
    // 46 m leaves -94.9 dBm, just over the sensitivity.
    expectOnly('weak-links', 'sensors', /46 m apart, have -94.9\d* dBm over noise of -100 dBm/, {
      ...line(46),
      channel: { model: 'shadowing', sigma: 0, bidirectionalSigma: 0 },
    }));

  for (const [properties, message] of [
    [{ channel: 20 }, /mote \d has channel 12 \(2.41 GHz\) and sink 0 has channel 20 \(2.45 GHz\)/],
    [{ pan: 7 }, /has 0x3332 and sink 0 has 0x7/],
  ] as const)
    it(`gives both values of ${Object.keys(properties)[0]}`, () => {
      const { changes, node: other } = sinkMac(properties);
      return expectOnly('conflicting-settings', 'mac', message, changes, [other]);
    });

  it('tells of a sink with another MAC protocol', () => {
    const { changes, node: other } = sinkMac({ protocol: 'csma' });
    return expectOnly(
      'conflicting-settings',
      'mac',
      /different MAC protocols/,
      { ...changes, mac: { protocol: 'tmac' } },
      [other],
    );
  });

  it('says that rings forward nothing to an address', () =>
    expectOnly('conflicting-settings', 'routing', /only one hop.*set the destination to sink/, {
      ...line(40, 80, 85, 120),
      sensors: { ...line(40, 80, 85, 120).sensors, destination: '0' },
      routing: { protocol: 'rings' },
    }));

  it('says once that there is no sink', () =>
    expectOnly('no-sink', 'sensors', /no sink/, { sink: { role: 'router' } }));

  it('blames a sink that has no network', () =>
    expectOnly('not-wired', 'sink', /no channel or link joins mote \d \(sensors\) to sink 0/, { sink: { wires: [] } }));

  for (const protocol of ['tree', 'rings'])
    it(`says once that the sink does not run ${protocol}`, () =>
      expectOnly('no-sink', 'routing', /wire .*output 1/, { routing: { protocol }, sink: { wires: [['mac']] } }));

  it('gives both sizes once, however many sizes are too large', async () => {
    // 127 B, less 11 B of MAC header and 10 B of routing header. Reports have one or two readings.
    const sensors = { reportSize: 100, readingSize: 20 };
    await expectOnly('packet-too-large', 'mac', /holds 106 B of data, so packets of 1[24]0 B/, { sensors });
  });

  it("gives both sizes for routing's own limit", () =>
    expectOnly('packet-too-large', 'routing', /takes 20 B of data, so packets of 32 B/, { routing: { maxSize: 30 } }));

  it('gives the offered and the carried load of a wired link', async () => {
    const flow = [
      tab(),
      node('wsn-traffic', 'traffic', { model: 'cbr', packetSize: 1000, rate: '400 kb/s' }, ['source']),
      node('wsn-node', 'source', { address: 1 }, ['link']),
      node('wsn-link', 'link', { bandwidth: '80 kb/s' }, ['sink']),
      node('wsn-node', 'sink', { role: 'sink', address: 0 }),
    ];
    const [finding, ...more] = (await simulate(flow, 100)).result.findings;
    assert.deepEqual([finding?.code, finding?.node, more], ['overload', 'link', []]);
    assert.match(finding!.message, /50 packets a second were offered and (9.99|10) carried; \d+ met a full queue/);
  });

  it('tells of an overloaded MAC', () =>
    expectOnly(
      'overload',
      'mac',
      /overloaded, as (89\d|900) packets a second were offered/,
      { sensors: { reportInterval: 0.01 }, generator: { interval: 0.01 }, mac: { protocol: 'smac' } },
      [],
      10,
    ));

  it('tells of collisions when all motes send at one instant', () =>
    expectOnly('collisions', 'mac', /^0 of \d+ packets arrived: frames collide, as 19 of the 20 that mote/, {
      sensors: { stagger: false },
      mac: { protocol: 'bypass' },
    }));

  it('traces unanswered ARP requests to their collisions', () =>
    expectOnly('collisions', 'mac', /frames collide.*turn stagger on/, {
      sensors: { stagger: false },
      mac: { protocol: 'bypass', arp: true },
    }));

  it('advises jitter, and not drift, for test traffic that collides, and is right to', async () => {
    const cbr = [node('wsn-traffic', 'cbr', { packetSize: 32, interval: 5 }, ['sensors'])];
    const silent = { generator: { wires: [['sink']] }, mac: { protocol: 'bypass' } };
    await expectOnly('collisions', 'mac', /so set reportJitter; else/, silent, cbr);
    const { findings, metrics } = await run({ ...silent, sensors: { reportJitter: '10 %' } }, cbr);
    assert.deepEqual([findings, metrics['delivery.ratio'] > 90], [[], true]);
  });

  for (const protocol of ['beacon', 'ban', 'tmac', 'tunable'])
    it(`says that noise over the CCA threshold keeps ${protocol} from sending, and is right to`, async () => {
      const noisy = { mac: { protocol }, radio: { noiseFloor: -85, ccaThreshold: -95 } };
      await expectOnly('conflicting-settings', 'mac', /noise of -85 dBm reaches the CCA threshold of -95 dBm/, noisy);
      const { metrics } = await run({ ...noisy, radio: { noiseFloor: -85, ccaThreshold: -80 } });
      assert.ok(metrics['delivery.ratio'] > 90);
    });

  it('blames the collisions of route replies, and not the routing', async () => {
    const aodv = { routing: { protocol: 'aodv' }, sensors: { destination: 0 } };
    await expectOnly('unreached-motes', 'sensors', /frames collide.*that sink 0 sent did/, {
      ...aodv,
      mac: { protocol: 'bypass' },
    });
    assert.deepEqual((await run(aodv)).findings, []);
  });

  it('blames reports at one instant for a busy channel, and is right to', async () => {
    const crowd = { count: 49, spacing: 2 };
    await expectOnly('overload', 'mac', /same instant, so turn stagger on/, { sensors: { ...crowd, stagger: false } });
    await expectAllDelivered({ sensors: crowd });
  });

  it('blames a sink that is not yet on, and not the routing', () =>
    expectOnly('sleeping-motes', 'sink', /sink 0 is asleep/, {
      ...line(40, 80, 120),
      sink: { east: 0, north: 0, startDelay: 1000 },
      routing: { protocol: 'tree' },
    }));

  it('says why a link is too weak within the usual range', () =>
    // -55 dB - 24 log10(30) dB = -90.5 dBm is over the sender's own sensitivity, and under the sink's.
    expectOnly(
      'out-of-range',
      'sensors',
      /30 m from sink 0.*usual range is 46.4 m, but this link is weaker/,
      {
        ...line(30),
        sink: { east: 0, north: 0, wires: [['other']] },
        channel: { model: 'shadowing', sigma: 0, bidirectionalSigma: 0 },
      },
      [sinkMac({ radio: 'poor' }).node, config('wsn-radio', 'poor', { sensitivity: -80 })],
    ));

  it('tells of sources that were never started', async () => {
    const waiting = { sensors: { autostart: false } };
    await expectOnly('no-traffic', 'sensors', /nothing was sent in 200 s.*autostart/, waiting);
    await expectAllDelivered(waiting, [timeline([20, 'sensors', 'start'])]);
    await expectOnly('no-traffic', 'cbr', /autostart/, { sensors: { reporting: 'on-request' } }, [
      node('wsn-traffic', 'cbr', { autostart: false }, ['sensors']),
    ]);
  });

  it('names the dead relay', () =>
    expectOnly(
      'dead-motes',
      'sensors',
      /such as mote 1 at 20 s/,
      { ...line(40, 80, 85), routing: { protocol: 'tree' } },
      [timeline([20, 'sensors', 'kill', 'mote=1'])],
      400,
    ));

  it('says that no reading reached the threshold', () =>
    expectOnly('no-traffic', 'generator', /^nothing was sent: the highest of \d+ readings was 7, .* from 100/, {
      generator: { model: 'constant', value: 7, threshold: 100 },
      sensors: { reporting: 'event-driven' },
    }));

  it('says that the sensors have no generator when it is wired to the sink', () =>
    expectOnly('no-traffic', 'sensors', /^no generator is wired to it/, { generator: { wires: [['sink']] } }));

  // A CC2420 that listens draws about 60 mW.
  it('says that the sensors died when only some had sent', () =>
    expectOnly('dead-motes', 'sensors', /^9 sensors sent only [1-8] packets?: motes have died/, {}, [
      node('wsn-battery', 'battery', { capacity: '0.6 J' }, ['sensors']),
    ]));

  it('says that the sink has died, although most packets came before that', () =>
    expectOnly('dead-motes', 'sink', /^no sink is left since 1\d\d/, {}, [
      node('wsn-battery', 'battery', { capacity: '10 J' }, ['sink']),
    ]));

  it('says that the sensors died before they sent', () =>
    // 1 mJ lasts 15 ms, and the first report waits for a reading at 5 s.
    expectOnly('dead-motes', 'sensors', /^nothing was sent.*9 of 10 are dead/, {}, [
      node('wsn-battery', 'battery', { capacity: '1 mJ' }, ['sensors']),
    ]));

  it('says why no broadcast is received', () =>
    expectOnly('out-of-range', 'sensors', /^no mote received any of \d+ broadcasts.*80 m/, {
      ...line(80),
      sensors: { ...line(80).sensors, destination: 'broadcast' },
    }));

  it('takes packets that wait for a late beacon for a short run, and not for overload', () =>
    // A device that starts late hears its first beacon after 960 x 2^14 symbols, or 252 s.
    expectOnly(
      'run-too-short',
      'sim',
      /still on their way/,
      { sensors: { startDelay: 1 }, mac: { protocol: 'beacon', beaconOrder: 14 } },
      [config('wsn-sim', 'sim')],
      100,
    ));

  it('does not take packets that can never leave for a short run', () =>
    expectOnly('out-of-range', 'sensors', /80 m/, { ...line(80), mac: { protocol: 'beacon' } }, [], 100));

  it('falls back on the reasons for the losses', () =>
    expectOnly('low-delivery', 'sensors', /\d+ were lost because the MAC sends by chance.*\(withheld\)/, {
      mac: { protocol: 'tunable', txProbability: 0.01 },
    }));
});

describe('a slow radio', () => {
  const slow = (mac: object, radio = {}) => ({
    radio: { preset: 'cc1000', ...radio },
    sensors: { reportInterval: 60 },
    mac,
  });

  for (const mac of [
    { protocol: 'tmac' },
    { protocol: 'smac' },
    { protocol: 'tunable', dutyCycle: 0.1 },
    { protocol: 'tunable', dutyCycle: 0.5 },
  ])
    for (const bitRate of ['19.2 kb/s', '4.8 kb/s'])
      it(`delivers at ${bitRate} under ${Object.values(mac).join(' at ')}`, async () => {
        const { findings, metrics } = await run(slow(mac, { bitRate }), [], 600);
        assert.deepEqual(findings, []);
        assert.ok(metrics['delivery.ratio'] > 95, `${metrics['delivery.ratio']}`);
      });

  it("gives both times when the user's wait is shorter than a CTS", () =>
    // (6 + 13) B at 19.2 kb/s take 7.92 ms, and the two radios 0.04 ms more.
    expectOnly(
      'mac-timing',
      'mac',
      /waits 5 ms for an answer that takes 7.96 ms/,
      slow({ protocol: 'tmac', waitTimeout: '5 ms' }),
      [],
      600,
    ));

  it("gives both times when the user's beacon outlasts the listening", () =>
    // (6 + 125) B at 19.2 kb/s take 54.6 ms.
    expectOnly(
      'mac-timing',
      'mac',
      /beacon takes 54.6 ms on this radio, and motes listen for 10 ms/,
      slow({ protocol: 'tunable', dutyCycle: 0.1, beaconSize: 125, listenInterval: '10 ms' }),
      [],
      600,
    ));

  it('gives both times when a frame outlasts the random access phase', () =>
    expectOnly(
      'mac-timing',
      'mac',
      /frames that take [\d.]+ ms are dropped, since a mote may send for only [\d.]+ ms/,
      {
        ...slow({ protocol: 'ban' }),
        sensors: { reportSize: 200 },
      },
    ));
});

describe('several coordinators', () => {
  const stars = (protocol: string, count: number, mac = {}) => ({
    sink: { count, address: 100, placement: 'grid', spacing: 1 },
    mac: { protocol, ...mac },
  });

  for (const protocol of ['beacon', 'ban']) {
    for (const model of ['disk', 'shadowing'])
      it(`offset their beacons under ${protocol}, over the ${model} channel`, () =>
        expectAllDelivered({
          ...stars(protocol, 3),
          sensors: { spacing: 4 },
          sink: { ...stars(protocol, 3).sink, east: 3, north: 3 },
          channel: { model },
        }));

    it(`collide under ${protocol} when told not to`, () =>
      expectOnly(
        'beacon-collision',
        'mac',
        /beacons of sink 10\d and sink 10\d collide every (983|320) ms/,
        stars(protocol, 2, { offsetBeacons: false }),
      ));
  }

  it('take the middle of the widest gap, unless they are far apart', async () => {
    const sink = { placement: 'listed', places: '100 0 0\n101 1 0\n102 2 0\n103 5000 0' };
    const { frames } = await simulate(edited(FIELD, { sink, mac: { protocol: 'beacon' } }), 0.9);
    const starts = [100, 101, 102, 103].map(
      (from) => frames.find((each) => each.type === 'beacon' && each.from === from).start,
    );
    // The interval is 960 x 2^6 symbols of 16 us.
    assert.deepEqual(
      starts.map((start) => Math.round((1000 * start) / 0.98304) / 1000),
      [0, 0.5, 0.25, 0],
    );
  });

  it('cannot serve motes that hear no beacon, whatever the routing', () =>
    expectOnly('no-coordinator', 'mac', /80 m from sink 0, and the range is 50 m/, {
      ...line(40, 80, 80.1),
      routing: { protocol: 'static' },
      mac: { protocol: 'beacon' },
    }));
});

describe('motes that fare worse than the rest', () => {
  it('are named with the cause, however few their packets', () =>
    expectOnly(
      'unreached-motes',
      'sensors',
      /^mote 4 delivered 0 of \d packets, and the rest 100 %.*70 m from sink 0/,
      line(...Array.from({ length: 30 }, (_, index) => (index === 3 ? 70 : index + 1))),
      [],
      25,
    ));

  it('are named when exact periods collide for ever, and get through with jitter', async () => {
    // Among 60 frames of 2 ms in each second, some overlap.
    const crowd = {
      sensors: { count: 60, spacing: 2, reportInterval: 1 },
      generator: { interval: 1 },
      mac: { protocol: 'bypass' },
    };
    await expectOnly(
      'unreached-motes',
      'sensors',
      /^motes \d+, .* delivered 0 of .*reportJitter or clockDrift/,
      crowd,
      [],
      60,
    );
    const { findings, metrics } = await run({ ...crowd, sensors: { ...crowd.sensors, reportJitter: 0.5 } }, [], 60);
    assert.deepEqual(findings, []);
    assert.ok(metrics['delivery.worst'] > 33);
  });

  it('are named when they get a little through', () =>
    expectOnly('starved-motes', 'sensors', /^mote 4 delivered [1-9] of \d+ packets/, line(10, 20, 30, 40), [
      timeline([35, 'sensors', 'move', 'mote=4 x=500']),
    ]));

  it('are listed up to eight', () =>
    expectOnly(
      'unreached-motes',
      'sensors',
      /^motes 13, 14, 15, 16, 17, 18, 19, 20 and 2 more delivered/,
      line(...Array.from({ length: 22 }, (_, index) => 4 * (index + 1))),
    ));

  it('are judged by the binomial distribution', () => {
    // At a chance of 0.9 each, none of n arrive with a chance of 0.1^n, and at most one of 5 with 4.6e-4.
    assert.equal(fallsShort({ due: 1, delivered: 0 }, 1 / 3), false);
    assert.equal(fallsShort({ due: 3, delivered: 0 }, 1 / 3), true);
    assert.equal(fallsShort({ due: 3, delivered: 0 }, 1 / 3, 1, 36), false);
    assert.equal(fallsShort({ due: 5, delivered: 1 }, 1 / 3, 1, 21), true);
    assert.equal(fallsShort({ due: 5, delivered: 1 }, 1 / 3, 1, 22), false);
    assert.equal(fallsShort({ due: 10_000, delivered: 4000 }, 1 / 3), false);
  });

  it('are not made by chance', async () => {
    // Each of 49 motes withholds each of its six packets with a chance of 0.3, so some deliver only one.
    const flow = edited(FIELD, {
      sensors: { count: 49, spacing: 3 },
      mac: { protocol: 'tunable', txProbability: 0.7 },
    });
    let worst = 100;
    for (let seed = 1; seed <= 20; seed++) {
      const { result, metrics } = await simulate(flow, 65, { seed });
      assert.deepEqual(result.findings, []);
      worst = Math.min(worst, metrics['delivery.worst']);
    }
    assert.ok(worst < 70 / 3);
  });

  it('have their usual loss found whenever one makes up over half', () => {
    const series = fc.array(fc.integer({ min: 1, max: 4 })).chain((others) => {
      const all = [...others, ...others.map(() => 0), 0];
      return fc.shuffledSubarray(all, { minLength: all.length });
    });
    fc.assert(
      fc.property(series, (values) => {
        const majority = new Majority<number>();
        for (const value of values) majority.add(value);
        return majority.winner === 0;
      }),
      { seed: 1 },
    );
  });
});

describe('nodes that lack a wire', () => {
  it('tells of sensors with no generator', async () => {
    const { result } = await simulate(
      FIELD.filter(({ id }) => id !== 'generator'),
      60,
    );
    assert.deepEqual(
      result.findings.map((each) => [each.code, each.node]),
      [['no-traffic', 'sensors']],
    );
    assert.match(result.findings[0]!.message, /no generator.*9 sensors had nothing to send in 60 s/);
  });

  it('tells of further sensors with none, unless they may be relays', async () => {
    const more = [node('wsn-node', 'more', { count: 2, address: 50 }, ['routing'])];
    await expectOnly('no-traffic', 'more', /no generator/, {}, more);
    assert.deepEqual((await run({ routing: { protocol: 'tree' } }, more)).findings, []);
  });

  it('blames a loose generator, and not its sensors too', () =>
    expectOnly('not-wired', 'generator', /wire output 1 to a wsn-node/, { generator: { wires: [] } }));

  for (const [type, wires] of [
    ['wsn-battery', []],
    ['wsn-process', []],
    ['wsn-routing', ['mac']],
    ['wsn-mac', ['channel']],
    ['wsn-channel', undefined],
  ] as const)
    it(`tells of a ${type} that serves no mote`, () =>
      expectOnly('not-wired', 'spare', /wire/, {}, [
        wires ? node(type, 'spare', {}, [...wires]) : node(type, 'spare'),
      ]));

  it('tells of light that is never used beside a MAC', async () => {
    const relay = [node('wsn-relay', 'relay', {}, ['sink'])];
    await expectOnly(
      'not-wired',
      'relay',
      /never used: sensors sent \d+ packets.*wired to mac/,
      { sensors: { wires: [['mac', 'relay']] } },
      relay,
    );
    await expectAllDelivered({ sensors: { wires: [['relay']] } }, relay);
  });
});

describe('a run that is still going on', () => {
  /** The codes at every tenth second, and the result. */
  async function watch(changes: object, more: any[] = []) {
    const codes = new Map<number, string[]>();
    const flow = edited([...FIELD, ...more], changes);
    const { result } = await simulate(flow, 200, {
      onBuilt(simulation) {
        for (let time = 10; time < 200; time += 10)
          simulation.kernel.readAt(time, () =>
            codes.set(
              time,
              simulation.diagnose(false).map(({ code }) => code),
            ),
          );
      },
    });
    assert.deepEqual(result, (await simulate(flow, 200)).result);
    return codes;
  }

  it('keeps quiet while routes are first found', async () => {
    const codes = await watch({
      ...line(40, 80, 120, 160),
      generator: { interval: 0.5 },
      sensors: { ...line(40, 80, 120, 160).sensors, reportInterval: 1 },
      routing: { protocol: 'dsdv' },
      mac: { protocol: 'dcf' },
    });
    assert.deepEqual([...codes.values()].flat(), []);
  });

  it('tells at once what follows from the scenario, and later what needs counts', async () => {
    assert.deepEqual((await watch(line(80))).get(30), ['out-of-range']);
    const codes = await watch({ sensors: { stagger: false }, mac: { protocol: 'bypass' } });
    assert.deepEqual([codes.get(START_UP - 10), codes.get(START_UP + 10)], [[], ['collisions']]);
  });

  it('is not changed by a search among moving motes', async () => {
    const mobility = node('wsn-mobility', 'mobility', { model: 'random-waypoint' }, ['sensors']);
    const codes = await watch(
      { sensors: { spacing: 300 }, routing: { protocol: 'tree' }, channel: { model: 'shadowing' } },
      [mobility],
    );
    assert.deepEqual(codes.get(190), ['out-of-range']);
  });
});
