import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { derive } from '../../lib/derived';
import { DERIVED_TYPES } from '../../lib/derived/protocol';
import { catalogue } from '../../lib/models/catalogue';
import { assertNear, atVersion2, config, edited, node, simulate, tab } from '../support/flows';
import { scratchFolder } from '../support/system';

const FLOW = atVersion2([
  node('wsn-generator', 'generator', {}, ['sensors']),
  node('wsn-battery', 'battery', {}, ['sensors']),
  node('wsn-node', 'sensors', { placement: 'point', east: '10 m', clockDrift: '0' }, ['mac']),
  node('wsn-node', 'sink', { role: 'sink', placement: 'point' }, ['mac']),
  node('wsn-mac', 'mac', { radio: 'radio' }, ['channel']),
  node('wsn-channel', 'channel', { sigma: '0 dB' }),
  config('wsn-radio', 'radio'),
]);

async function shown(id: string, changes = {}, flow = FLOW) {
  const { values, doubts, notes } = await derive({ id, flow: edited(flow, changes), folders: [] });
  const texts: any = Object.fromEntries(values.map(({ label, text }) => [label, text]));
  const details: any = Object.fromEntries(values.map(({ label, detail }) => [label, detail]));
  return { ...texts, details, doubts, notes };
}
const alone = (type: string, properties = {}) => shown('a', {}, atVersion2([node(type, 'a', properties)]));
const run = (changes: object, until: number) => simulate(edited(FLOW, changes), until);
const SILENT = { generator: { sensing: 'on-request' } };

describe('what follows from the settings', () => {
  describe('the range', () => {
    it('is 46.4 m for a CC2420 in the forms of radio, MAC, channel and motes', async () => {
      // 0 dBm - 55 dB - 24 log10(d) = -95 dBm gives d = 10^(40/24).
      for (const id of ['radio', 'mac', 'channel', 'sensors']) assert.equal((await shown(id)).Range, '46.4 m', id);
    });

    it('is there for a radio whose only MAC is on a disabled tab', async () =>
      assert.equal((await shown('radio', {}, [tab('tab', { disabled: true }), ...FLOW])).Range, '46.4 m'));

    it('spreads by the shadowing: 10^(36/24) to 10^(44/24) m for 4 dB', async () =>
      assert.match((await shown('mac', { channel: { sigma: '4 dB' } })).details.Range, /31\.6 m to 68\.1 m/));

    it("is ns-2's 250 m for the radio that 802.11 has by default, over two-ray ground", async () =>
      assert.equal(
        (await shown('channel', { mac: { protocol: 'dcf', radio: '' }, channel: { model: 'two-ray' } })).Range,
        '250 m',
      ));

    it("ends at the channel's weakest signal, if the radio would hear less: 10^(25/24) m", async () =>
      assert.equal((await shown('mac', { channel: { cutoff: '-80 dBm' } })).Range, '11 m'));

    it("says why it is less than the map's 46.4 m, only if noise limits it", async () => {
      const { notes } = await shown('mac', { radio: { noiseFloor: '-80 dBm' } });
      assert.match(notes.join(), /90 % of frames\. The map draws 46\.4 m/);
      assert.deepEqual((await shown('mac')).notes, []);
    });

    for (const [name, radio] of Object.entries({
      sensitivity: { outputPower: '-10 dBm' },
      noise: { noiseFloor: '-80 dBm' },
    })) {
      it(`parts delivery from loss in a run, where ${name} limits it`, async () => {
        const range = parseFloat((await shown('mac', { radio })).Range);
        const delivery = async (share: number) =>
          (
            await run(
              {
                radio: { ...radio, ccaThreshold: '-60 dBm' },
                mac: { acks: false },
                sensors: { east: share * range, reportInterval: '5 s' },
              },
              1000,
            )
          ).metrics['delivery.ratio'];
        assert.ok((await delivery(0.95)) >= 90);
        assert.ok((await delivery(1.2)) < 90);
      });
    }
  });

  it('gives the airtime of a report, (6 + 11 + 32) B at 250 kb/s, and the frame that a run sends', async () => {
    const { Airtime, details } = await shown('mac');
    assert.deepEqual([Airtime, details.Airtime], ['1.57 ms', 'for 32 B of data, in a frame of 43 B']);
    const { frames } = await run({ mac: { acks: false } }, 60);
    assert.deepEqual([...new Set(frames.map(({ size }) => size))], [43]);
    // 192 us of preamble, and 34 + 32 B at 1 Mb/s.
    assert.equal((await shown('mac', { mac: { protocol: 'dcf', radio: '' } })).Airtime, '720 µs');
  });

  it('gives 960 × 2^6 symbols of 16 us between beacons, of which 2^4 / 2^6 are active', async () => {
    const derived = await shown('mac', { mac: { protocol: 'beacon' } });
    assert.deepEqual([derived['Beacon every'], derived.Active], ['983 ms', '25 %']);
  });

  for (const [mac, expected] of [
    [{ protocol: 'csma' }, 100],
    [{ protocol: 'tunable', dutyCycle: '20 %', listenInterval: '100 ms' }, 20],
    [{ protocol: 'smac', frameTime: '1 s', listenTimeout: '250 ms' }, 25],
  ] as const) {
    it(`gives the duty cycle of ${mac.protocol}, and the life of a battery, that a silent run has`, async () => {
      const changes = { ...SILENT, mac, battery: { capacity: '10 J' } };
      assert.equal((await shown('mac', changes))['Duty cycle'], `${expected} %`);
      const life = 10 / ((expected * 0.062 + (100 - expected) * 0.0014) / 100);
      assertNear(60 * parseFloat((await shown('battery', changes)).Lasts), life, 0.005 * life);
      const { metrics } = await run(changes, 2 * life);
      assertNear(metrics['lifetime.first'], life, 0.02 * life);
    });
  }

  it('gives a capacity in mAh and J, whichever was typed', async () => {
    assert.equal((await shown('battery')).Capacity, '2,400 mAh = 25,920 J');
    assert.equal(
      (await shown('battery', { battery: { capacity: '1296', voltage: '3.6 V' } })).Capacity,
      '100 mAh = 1,296 J',
    );
  });

  it('gives 2/π of the peak over the hours of daylight as the harvest', async () =>
    assert.match((await shown('battery', { battery: { harvest: 'solar' } })).Harvest, /= 2,750 J$/));

  for (const [sensors, interval, expected] of [
    [{ reportInterval: '10 min' }, '1 min', 144],
    [{ reportInterval: '10 min' }, '30 min', 48],
    [{ reporting: 'continuous' }, '15 min', 96],
  ] as const) {
    it(`gives the ${expected} reports a day that a run sends`, async () => {
      const changes = { sensors, generator: { interval } };
      assert.equal((await shown('sensors', changes)).Reports, `${expected} a day`);
      const { network } = await run(changes, 86_400);
      assertNear(network.get(1).counts.sent, expected, 1);
    });
  }

  describe('of a field', () => {
    const GRID = { placement: 'grid', count: '25', spacing: '40 m', east: '0' };

    it('are its size, its spacing, and the way from the far corner to the sink', async () => {
      const derived = await shown('sensors', { sensors: GRID });
      assert.deepEqual([derived.Field, derived['Nearest mote'], derived.Sink], ['160 × 160 m', '40 m', 'up to 226 m']);
      assert.match(derived.details['Nearest mote'], /with 3 motes in range/);
      assert.match(derived.details.Sink, /5 hops/);
      assert.match(derived.doubts.join(), /no routing is wired/);
    });

    it('is a doubt if the spacing is over the range', async () =>
      assert.match(
        (await shown('sensors', { sensors: { ...GRID, spacing: '50 m' } })).doubts[0],
        /nearest mote is out of range/,
      ));

    it('is the size that a run has, with random places', async () => {
      const sensors = { placement: 'uniform', count: '6', width: '90 m' };
      const xs = (await run({ sensors }, 0)).network.motes
        .filter(({ isSink }) => !isSink)
        .map(({ position }) => position.x);
      assertNear(parseFloat((await shown('sensors', { sensors })).Field), Math.max(...xs) - Math.min(...xs), 0.05);
    });

    it('is its size with more motes than a form deploys', async () =>
      assert.equal(
        (await shown('sensors', { sensors: { ...GRID, count: '10000', spacing: '10 m' } })).Field,
        '990 × 990 m',
      ));
  });

  it('gives the pace of traffic, and doubts a packet that fits no frame', async () => {
    const flow = [...FLOW, node('wsn-traffic', 'traffic', { packetSize: '125 B', rate: '2 kb/s' }, ['sensors'])];
    const derived = await shown('traffic', {}, flow);
    assert.equal(derived.Packets, 'one every 500 ms');
    assert.deepEqual(derived.doubts, ['A packet makes a frame of 136 B, and the MAC sends none over 127 B.']);
  });

  it("gives a link's transmission time, and the delay that a run has", async () => {
    const flow = [
      node('wsn-traffic', 'traffic', { packetSize: '1000 B', interval: '1 s' }, ['a']),
      node('wsn-node', 'a', {}, ['link']),
      node('wsn-link', 'link', { bandwidth: '2 Mb/s' }, ['b']),
      node('wsn-node', 'b', { role: 'sink' }),
    ];
    const derived = await shown('link', {}, flow);
    assert.deepEqual([derived.Transmission, derived['In flight']], ['4 ms', '5 packets']);
    assert.match(derived.details.Transmission, /after 14 ms/);
    assertNear((await simulate(flow, 5)).metrics['delay.mean'], 0.014);
  });

  it('gives ten bits a byte on a serial line, and depth² tan(angle / 2) as the area of a view', async () => {
    assert.equal((await alone('wsn-gateway', { baud: '9600' }))['Serial line'], '960 B/s');
    assert.equal((await alone('wsn-camera', { depth: '10 m', angle: '90' })).View, '100 m²');
  });

  it('has no fault for any node and model as it comes from the palette', async () => {
    for (const { type, variants } of catalogue.elements.filter((each) =>
      DERIVED_TYPES.some((name) => name === each.type),
    )) {
      for (const { name } of variants?.list.filter((each) => each.name !== 'file') ?? [{ name: '' }]) {
        const { notes, doubts } = await alone(type, { [variants?.selector ?? 'name']: name });
        assert.doesNotMatch([...notes, ...doubts].join(), /Not all/, `${type} ${name}`);
      }
    }
  });

  it("names a neighbour's variable or fault, and still shows what does not depend on it", async () => {
    const derived = await shown('battery', { channel: { exponent: '${N}' } });
    assert.deepEqual([derived.Capacity, derived.Lasts], ['2,400 mAh = 25,920 J', undefined]);
    assert.match(derived.notes[0], /Loss exponent of "channel" is a variable/);
    assert.match(
      (await shown('mac', { mac: { protocol: 'beacon', frameOrder: '9' } })).notes[0],
      /Superframe order: it cannot be above/,
    );
  });

  it('runs no script and writes no file', async () => {
    const [capture, proof] = ['a.pcap', 'proof'].map((name) => join(scratchFolder(), name));
    const flow = [
      node('wsn-node', 'motes', { count: '2' }, ['script']),
      node('wsn-script', 'script', { layer: 'mac', package: proof }, ['channel']),
      node('wsn-sniffer', 'sniffer', { file: capture }, ['channel']),
      node('wsn-channel', 'channel'),
    ];
    for (const id of ['motes', 'channel']) assert.equal((await shown(id, {}, atVersion2(flow))).Range, '46.4 m');
    assert.equal(existsSync(capture!), false);
  });
});
