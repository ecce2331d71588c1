import assert from 'node:assert/strict';
import { assertNear, atVersion, config, node, simulate } from '../../support/flows';

/** One frame over 10 m, with no shadowing. */
async function link(radio: object, channel: object = {}, version = 2) {
  const flow = [
    node('wsn-traffic', 'traffic', { packetSize: 20, interval: 10 }, ['sender']),
    node('wsn-node', 'sender', { placement: 'point', address: 1 }, ['mac']),
    node('wsn-node', 'sink', { role: 'sink', placement: 'point', east: 10 }, ['mac']),
    node('wsn-mac', 'mac', { radio: 'radio' }, ['air']),
    node('wsn-channel', 'air', {
      model: 'shadowing',
      ...channel,
      ...((channel['model'] ?? 'shadowing') === 'shadowing' && { sigma: 0 }),
    }),
    config('wsn-radio', 'radio', radio),
  ];
  let level = NaN;
  const { result } = await simulate(atVersion(flow, version), 1, {
    onBuilt(simulation) {
      const [{ model, moteRadios }] = simulation.members.get('air').element.offers;
      const [from, to] = moteRadios;
      level = 10 * Math.log10(from.settings.outputPower * model.propagation.gain(from.antenna, to.antenna, 10));
    },
  });
  const ignored = result.findings.filter(({ code }) => code === 'ignored-setting').map(({ message }) => message);
  return { level, ignored };
}

/** 55 dB at 1 m, and 24 dB for a tenfold distance. */
const PLAIN = -79;
const AT_433 = 20 * Math.log10(2400 / 433);

describe('antennas under shadowing', () => {
  const cases = [
    ['gain at both ends', { antennaGain: 6 }, {}, PLAIN + 12],
    ['a lower frequency', { frequency: '433 MHz' }, {}, PLAIN + AT_433],
    ['gain on top of a measured loss', { antennaGain: 3 }, { lossMapText: '0>1:70\n1>0:70' }, -64],
    [
      'a loss set for a frequency',
      { frequency: '434 MHz' },
      { referenceLoss: 45, referenceFrequency: '868 MHz' },
      -69 + 20 * Math.log10(2),
    ],
    ["a loss set for a preset's own frequency", { preset: 'cc1000' }, { referenceLoss: 45 }, -69],
  ] as const;
  for (const [name, radio, channel, expected] of cases) {
    it(`count ${name}`, async () => {
      const { level, ignored } = await link(radio, channel);
      assertNear(level, expected, 1e-6);
      assert.deepEqual(ignored, []);
    });
  }

  it('reach a listener that only their gain brings in range', async () => {
    const delivered = async (radio: object) => {
      const flow = [
        node('wsn-traffic', 'traffic', {}, ['sender']),
        node('wsn-node', 'sender', { placement: 'point' }, ['mac']),
        node('wsn-node', 'sink', { role: 'sink', placement: 'point', east: 120 }, ['mac']),
        node('wsn-mac', 'mac', { radio: 'radio' }, ['air']),
        node('wsn-channel', 'air', { sigma: 0 }),
        config('wsn-radio', 'radio', radio),
      ];
      return (await simulate(atVersion(flow, 2), 0.5)).metrics['packets.delivered'];
    };
    // The loss is 104.9 dB, and the sensitivity -95 dBm.
    const radios = [{}, { antennaGain: 6 }, { frequency: '433 MHz' }];
    assert.deepEqual(await Promise.all(radios.map(delivered)), [0, 1, 1]);
  });

  it('are ignored by version 1, which says how to get them', async () => {
    const radio = { antennaGain: 6, frequency: '433 MHz' };
    const { level, ignored } = await link(radio, {}, 1);
    assertNear(level, PLAIN, 1e-6);
    assert.equal(ignored.length, 2);
    assert.match(ignored.join(), /frequency is ignored.*antennaGain is ignored.*version to 2/);
    assertNear((await link(radio, { antennas: true }, 1)).level, PLAIN + 12 + AT_433, 1e-6);
  });

  it('do not correct a reference loss that is set, and say so', async () => {
    const { level, ignored } = await link({ frequency: '433 MHz' }, { referenceLoss: 45 });
    assertNear(level, -69, 1e-6);
    assert.match(ignored.join(), /frequency is ignored.*referenceFrequency/);
  });
});

describe("a radio's setting that its channel ignores", () => {
  const settings = {
    outputPower: 5,
    sensitivity: -90,
    frequency: '868 MHz',
    antennaGain: 2,
    antennaHeight: 3,
    capture: 6,
    noiseBandwidth: '1 MHz',
    demodulators: 2,
  };
  const ignoredBy = {
    shadowing: 'antennaHeight capture',
    'two-ray': 'demodulators noiseBandwidth',
    'free-space': 'antennaHeight demodulators noiseBandwidth',
    disk: 'antennaGain antennaHeight capture frequency noiseBandwidth outputPower sensitivity',
  };
  for (const [model, names] of Object.entries(ignoredBy)) {
    it(`is a finding under ${model}`, async () => {
      const { ignored } = await link(settings, { model });
      assert.equal(
        ignored
          .map((text) => text.split(' ')[2])
          .toSorted((a, b) => a.localeCompare(b))
          .join(' '),
        names,
      );
    });
  }

  it('is no finding while it has the value of its preset', async () => {
    assert.deepEqual((await link({ preset: 'cc1000', frequency: '868 MHz' }, { model: 'disk' })).ignored, []);
  });
});
