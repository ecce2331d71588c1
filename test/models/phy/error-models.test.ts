import assert from 'node:assert/strict';
import { toRatio } from '../../../lib/models/core/decibels';
import { ERROR_MODELS } from '../../../lib/models/phy/reception/error-models';
import { assertNear, edited, node, simulate, timeline } from '../../support/flows';
import { pair, source } from '../../support/radio-pair';

const { oqpsk, psk, fsk, dbpsk, dqpsk } = ERROR_MODELS;

describe('bit error rates', () => {
  it('of O-QPSK are those of IEEE 802.15.4', () => {
    // The published figures are cut off after three digits.
    for (const [dB, rate] of [
      [-7, 0.175],
      [-4, 0.0391],
      [-1, 0.00114],
      [2, 5.13e-7],
      [5, 7.38e-14],
    ] as const) {
      const lastDigit = 10 ** (Math.floor(Math.log10(rate)) - 2);
      assertNear(oqpsk(toRatio(dB), 1), rate + lastDigit / 2, lastDigit / 2);
    }
  });

  it('fall as the signal rises, from a half or more', () => {
    for (const [name, model] of Object.entries(ERROR_MODELS)) {
      const rates = Array.from({ length: 600 }, (_, step) => model(toRatio(step / 10 - 30), 1));
      assert.ok(rates[0]! > 0.48 && rates.at(-1)! < 1e-16, name);
      assert.ok(
        rates.every((rate, step) => rate >= 0 && rate <= (rates[step - 1] ?? 1) + 1e-15),
        name,
      );
    }
  });

  it('of PSK and FSK are those of the textbook', () => {
    // Coherent PSK at 9.6 dB per bit gives 9.74e-6; non-coherent FSK gives exp(-g / 2) / 2.
    assertNear(psk(10 ** 0.96, 1), 9.736e-6, 1e-8);
    assertNear(fsk(5, 2), Math.exp(-5) / 2);
  });

  it("of differential PSK are those of Castalia's table", () => {
    const at = (dB) => dqpsk(toRatio(dB), 1);
    assertNear(at(6), 1.72359e-2, 1e-8);
    assertNear(at(10), 3.431846e-4, 1e-10);
    assertNear(at(10.05), 0.75 * at(10) + 0.25 * at(10.2), 1e-10);
    assert.deepEqual([at(5.9), at(12.2)], [1, 0]);
    assertNear(dbpsk(3, 2), Math.exp(-6) / 2);
  });
});

describe('a 2.4 GHz radio at 1 dB under the noise', () => {
  /** 55 + 24 log10 d is 90 dB, and the noise is -89 dBm. A frame has 49 bytes. */
  const link = (radio) =>
    pair(
      {
        a: { reporting: 'continuous' },
        mac: { protocol: 'bypass' },
        radio: { noiseFloor: '-89 dBm', ...radio },
        air: { model: 'shadowing', sigma: 0 },
        metres: 10 ** (35 / 24),
      },
      source({ interval: '10 ms' }),
    );

  for (const preset of ['cc2420', 'xbee']) {
    it(`delivers (1 - 0.00115) ^ 392 of its frames if it is a new ${preset}, and none if saved with version 1`, async () => {
      const share = async (version) => (await simulate(link({ preset, version }), 40)).metrics['delivery.ratio'] / 100;
      assertNear(await share(2), (1 - 0.00115) ** 392, 4 * Math.sqrt((0.64 * 0.36) / 4000));
      assert.equal(await share(1), 0);
    });
  }
});

it('a new MAC with no radio chosen has O-QPSK, and understands one saved with version 1', async () => {
  const flow = pair(
    { air: { model: 'shadowing', sigma: 0 } },
    node('wsn-mac', 'new', { version: 2 }, ['air']),
    timeline([0, 'a', '', 'hi']),
  );
  const { metrics, network, warnings } = await simulate(edited(flow, { b: { wires: [['new']] } }), 1);
  assert.deepEqual(
    [0, 1].map((address) => network.get(address).interfaces[0].radio.mode.modulation),
    ['oqpsk', 'psk'],
  );
  assert.deepEqual([metrics['packets.delivered'], metrics['frames.sent'], warnings], [1, 2, []]);
});
