import assert from 'node:assert/strict';
import { assertNear, atVersion2, edited, node, simulate } from '../support/flows';
import { readExample, scratchFile } from '../support/system';

/** Motes around a sink on an ideal disk, with a part wired into them. */
const star = (part: any, sensors = {}, mac = {}) =>
  atVersion2([
    { ...part, wires: [['sensors']] },
    node('wsn-node', 'sensors', { count: 2, spacing: 3, ...sensors }, ['mac']),
    node('wsn-node', 'sink', { role: 'sink' }, ['mac'], ['out']),
    node('wsn-mac', 'mac', { protocol: 'bypass', ...mac }, ['air']),
    node('wsn-channel', 'air', { model: 'disk' }),
    node('debug', 'out'),
  ]);

const sendTimes = ({ packets }, mote = 1): number[] =>
  packets.filter((event) => event.type === 'sent' && event.mote === mote && event.packet.fate).map(({ time }) => time);

describe('report jitter and clock drift', () => {
  const everySecond = {
    'programmed reports': [node('wsn-generator', 'part', { interval: 1 }), { reportInterval: 1, stagger: false }],
    'continuous reports': [node('wsn-generator', 'part', { interval: 1 }), { reporting: 'continuous', stagger: false }],
    'a throughput test': [node('wsn-app', 'part', { rate: 1 }), {}],
    'constant bit rate': [node('wsn-traffic', 'part', { interval: 1 }), {}],
  } as const;

  for (const [name, [part, sensors]] of Object.entries(everySecond)) {
    it(`part two motes that begin ${name} in step, and keep the mean rate`, async () => {
      const exact = await simulate(star(part, { ...sensors, reportJitter: 0, clockDrift: 0 }), 100);
      assert.equal(exact.metrics['packets.delivered'], 0);

      const run = await simulate(star(part, sensors), 1000);
      // Frames of under 2 ms that begin within 100 ms overlap in 4 % of the cases.
      assert.ok(run.metrics['delivery.ratio'] > 93, `${run.metrics['delivery.ratio']} %`);
      // 1000 gaps, each within 10 % either way, add up with a deviation of 0.1 x sqrt(1000 / 3) = 1.8 gaps.
      for (const mote of [1, 2]) assertNear(sendTimes(run, mote).length, 1000, 6);
    });
  }

  it('send each programmed report within a tenth of its interval, with the readings of that interval', async () => {
    const sensors = { count: 1, reportInterval: 10, stagger: false, clockDrift: 0 };
    const run = await simulate(star(node('wsn-generator', 'part', { interval: 0.3 }), sensors), 305);
    const times = sendTimes(run);
    assert.equal(times.length, 30);
    times.forEach((time, index) => assertNear(time, 10 * (index + 1) + 0.5, 0.5));
    assertNear(run.messages('sink', 1).length, 1000, 1);
  });

  it('let every mote of the first network through without a MAC', async () => {
    const flow = edited(atVersion2(readExample('first-network')), {
      mac: { protocol: 'bypass' },
      routing: { protocol: 'one-hop' },
      channel: { model: 'disk' },
      sensors: { spacing: 3, reportInterval: 10 },
      temperature: { interval: 10 },
    });
    const { packets } = await simulate(flow, 1000);
    for (let mote = 1; mote <= 36; mote++)
      assert.ok(packets.filter(({ type, packet }) => type === 'delivered' && packet.source === mote).length > 80);
  });

  it("keep a table's times", async () => {
    const file = scratchFile('readings.csv', 'time,value\n0,1\n100,2\n250,3\n');
    const run = await simulate(
      star(node('wsn-generator', 'part', { file }), { count: 1, reporting: 'continuous' }),
      300,
    );
    assert.deepEqual(sendTimes(run), [0, 100, 250]);
  });

  it('leave traffic on wires exact', async () => {
    const flow = atVersion2([
      node('wsn-traffic', 'cbr', { interval: 1 }, ['a']),
      node('wsn-node', 'a', {}, ['link']),
      node('wsn-link', 'link', {}, ['b']),
      node('wsn-node', 'b', { role: 'sink' }),
    ]);
    assert.deepEqual(sendTimes(await simulate(flow, 3.5)), [0, 1, 2, 3]);
  });

  const schedules = [
    [{ protocol: 'beacon' }, 10],
    [{ protocol: 'beacon', gtsSlots: 1, gtsOnly: true }, 10],
    [{ protocol: 'beacon', beaconOrder: 14, frameOrder: 3 }, 600],
    [{ protocol: 'ban', scheduledSlots: 3 }, 10],
    [{ protocol: 'tmac' }, 10],
    [{ protocol: 'smac' }, 10],
    [{ protocol: 'tunable', dutyCycle: '10 %' }, 10],
    [{ protocol: 'leach', clusters: 1 }, 10],
  ] as const;

  for (const [mac, interval] of schedules) {
    it(`do not upset the schedule of ${JSON.stringify(mac)}`, async () => {
      const delivered = async (drift: object) => {
        const sensors = { count: 6, reportInterval: interval, ...drift };
        const flow = star(node('wsn-generator', 'part', { interval }), sensors, mac);
        const { metrics } = await simulate(edited(flow, { sink: drift }), 60 * interval);
        return [metrics['delivery.ratio'], metrics['energy.consumed']];
      };
      const [[drifting, spent], [exact, spentExact]] = [await delivered({}), await delivered({ clockDrift: 0 })];
      assert.ok(drifting > 90 && drifting > exact - 3, `${drifting} % against ${exact} %`);
      assertNear(spent, spentExact, 0.1 * spentExact);
    });
  }
});

describe("wsn-traffic's defaults from version 2", () => {
  for (const protocol of ['tree', 'static', 'aodv', 'dsdv', 'dsr', 'rings', 'one-hop']) {
    it(`fit 802.15.4 under ${protocol}`, async () => {
      for (const model of ['cbr', 'exponential', 'pareto', 'ftp', 'telnet', 'ping']) {
        const hops = ['one-hop', 'rings'].includes(protocol) ? 1 : 5;
        const flow = atVersion2([
          node('wsn-traffic', 'traffic', { model, start: 60 }, ['far']),
          node('wsn-node', 'far', { placement: 'point', east: 40 * hops }, ['routing']),
          node('wsn-node', 'between', { role: 'router', count: 4, placement: 'line', east: 40, spacing: 40 }, [
            'routing',
          ]),
          node('wsn-node', 'sink', { role: 'sink', placement: 'point' }, ['routing']),
          node('wsn-routing', 'routing', { protocol }, ['mac']),
          node('wsn-mac', 'mac', { addressing: ['ftp', 'telnet'].includes(model) ? 'short' : 'extended' }, ['air']),
          node('wsn-channel', 'air', { model: 'disk' }),
        ]);
        const { packets, metrics } = await simulate(flow, 70);
        assert.ok(metrics['packets.delivered'] > 0, model);
        assert.ok(!packets.some(({ reason }) => reason === 'too-large'), model);
      }
    });
  }
});
