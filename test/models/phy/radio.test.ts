import assert from 'node:assert/strict';
import { toMilliwatts } from '../../../lib/models/core/decibels';
import { IEEE_802154_CHANNELS } from '../../../lib/models/core/transmission';
import { assertNear, edited, node } from '../../support/flows';
import { drive, trio, us } from '../../support/radio-trio';

describe('a radio with timed transitions', () => {
  it('changes to TX, sends its buffer back to back, and pays for each state', async () => {
    const { frames, network } = await drive(trio({}, [0.1, 1], [0.1, 1]), 1);
    assert.deepEqual(
      frames.map(({ start, time }) => [us(start), us(time)]).flat(),
      [100_200, 108_200, 108_200, 116_200],
    );
    const millijoules = 0.0002 * 13 + 0.016 * 50 + 0.0001 * 11 + (1 - 0.0163) * 40;
    assertNear(network.get(1).energy.consumed, millijoules / 1000);
  });

  it('drops what its buffer cannot hold', async () => {
    const { metrics } = await drive(trio({ radio: { buffer: 2 } }, [0, 1], [0, 1], [0, 1]), 1);
    assert.deepEqual([metrics['packets.delivered'], metrics['drops.queue-full']], [2, 1]);
  });

  it('accounts for the frames it holds when its mote dies', async () => {
    const { metrics } = await drive(trio({}, [0, 1], [0, 1]), 1, [0.004, (mac) => mac.mote.network.get(1).kill()]);
    assert.deepEqual([metrics['drops.dead'], metrics['packets.pending']], [2, 0]);
  });

  it('adds the time and energy of each sleep level passed', async () => {
    const { network } = await drive(
      trio({ radio: { sleepLevel: 'deep' } }),
      1,
      [0.1, ({ radio }) => radio.sleep()],
      [0.9, ({ radio }) => radio.listen()],
    );
    const down = 0.0005 * 15 + 0.001 * 2;
    const up = 0.002 * 12 + 0.004 * 6;
    assertNear(network.get(0).energy.consumed, (0.1 * 40 + down + 0.7985 * 0.1 + up + 0.094 * 40) / 1000);
  });

  it('has no valid CCA while asleep, nor for 8 symbols after waking', async () => {
    const seen: string[] = [];
    const check = ({ radio }) => void seen.push(radio.cca());
    await drive(
      trio(),
      1,
      [0.1, check],
      [0.1, ({ radio }) => radio.sleep()],
      [0.15, check],
      [0.2, ({ radio }) => radio.listen()],
      [0.202079, check],
      [0.20208, check],
    );
    assert.deepEqual(seen, ['idle', 'not-valid', 'not-valid', 'idle']);
  });

  it('averages RSSI over 80 µs, so the channel reads busy a little after a frame', async () => {
    const seen: any[] = [];
    const read = ({ radio }) => void seen.push([radio.rssi(), radio.cca()]);
    await drive(trio({}, [0.1, 1]), 1, [0.10822, read], [0.10828, read]);
    assertNear(toMilliwatts(seen[0][0]), 0.75e-6 + 1e-10, 1e-14);
    assert.deepEqual([seen[0][1], seen[1][1]], ['busy', 'idle']);
  });

  for (const [loss, delay] of [
    [60, 20],
    [91, 50],
    [96, undefined],
  ]) {
    it(`interrupts ${delay ? `${delay} µs after` : 'never for'} a signal of -${loss} dBm`, async () => {
      const times: number[] = [];
      await drive(trio({ losses: [loss!] }, [0.1, 1]), 1, [
        0.01,
        (mac) => {
          mac.onCarrierSense = () => times.push(us(mac.mote.kernel.now) - 100_200);
          mac.radio.attach(mac, 'timed');
        },
      ]);
      assert.deepEqual(times, delay ? [delay] : []);
    });
  }

  it('finds on waking a signal that began while it slept, and its end', async () => {
    const seen: string[] = [];
    const check = ({ radio }) => void seen.push(radio.cca());
    const { outputs, metrics } = await drive(
      trio({}, [0.1, 1]),
      1,
      [0.05, ({ radio }) => radio.sleep()],
      [0.102, ({ radio }) => radio.listen()],
      [0.106, check],
      [0.109, check],
    );
    assert.deepEqual([seen, outputs, metrics['drops.asleep']], [['busy', 'idle'], { 'Failed, non RX state': 1 }, 1]);
  });

  it('sends each frame with its own power, and pays the draw of that level', async () => {
    const sendAt = (power) => (mac) => {
      const sender = mac.mote.network.get(1).interfaces[0];
      sender.radio.transmit(sender.controlFrame('hello', 0, 94), { power });
    };
    const { outputs, network } = await drive(trio({ losses: [85] }), 1, [0.1, sendAt(0)], [0.3, sendAt(-10)]);
    assert.deepEqual(outputs, { 'Received with NO interference': 1, 'Failed, below sensitivity': 1 });
    assertNear(network.get(1).energy.consumedIn('transmit'), (2 * 0.0002 * 13 + 0.008 * (50 + 20)) / 1000);
  });

  it('reaches with a stronger frame a mote that its earlier frames did not', async () => {
    const sendAt = (power) => (mac) => {
      const sender = mac.mote.network.get(1).interfaces[0];
      sender.radio.transmit(sender.controlFrame('hello', 0, 94), { power });
    };
    const { frames } = await drive(trio({ losses: [105, 60] }, [0.01, 2]), 1, [0.1, sendAt(0)], [0.3, sendAt(20)]);
    assert.deepEqual(
      frames.slice(1).map(({ loss }) => loss),
      ['out-of-range', undefined],
    );
  });

  it('gives each frame its RSSI, its SNR and the time of its start on the local clock', async () => {
    const seen: any[] = [];
    const flow = trio({ losses: [70] }, [0.1, 1]).map((each) =>
      each.id === 'm0' ? { ...each, clockDrift: 0.001 } : each,
    );
    const { network } = await drive(flow, 1, [0, (mac) => mac.receptions.listen((each) => seen.push(each))]);
    const { stretch } = network.get(0).clock;
    assert.notEqual(stretch, 1);
    assertNear(seen[0].rssi, -70);
    assertNear(seen[0].snr, 30);
    assertNear(seen[0].timestamp, 0.1002 / stretch);
  });

  for (const collisions of ['channel', 'additive']) {
    const [own, other] = [IEEE_802154_CHANNELS[12], IEEE_802154_CHANNELS[13]];

    it(`senses the new channel after retuning, with the collision model "${collisions}"`, async () => {
      const seen: any[] = [];
      const check = ({ radio }) => void seen.push([radio.cca(), radio.wasClearFor(80e-6)]);
      const { frames } = await drive(
        trio({ radio: { collisions } }, [0.1, 1]),
        1,
        [0.101, check],
        [0.102, ({ radio }) => radio.tune(other)],
        [0.102079, check],
        [0.10208, check],
        [0.104, ({ radio }) => radio.tune(own)],
        [0.105, check],
        [0.109, check],
      );
      const [busy, idle] = [
        ['busy', false],
        ['idle', true],
      ];
      assert.deepEqual(seen, [busy, ['not-valid', false], idle, busy, idle]);
      assert.equal(frames[0].loss, 'other-network');
    });

    it(`meets on its new channel the interference of a frame that began before, with "${collisions}"`, async () => {
      const { frames } = await drive(
        trio({ radio: { collisions } }, [0.1, 1], [0.104, 2]),
        1,
        [0, ({ radio }) => radio.tune(other)],
        [0.102, ({ radio }) => radio.tune(own)],
      );
      assert.deepEqual(
        frames.map(({ loss }) => loss),
        ['other-network', 'collision'],
      );
    });
  }

  it('sends a frame on the channel that it had when given it', async () => {
    const sendAndHop = (mac) => {
      mac.radio.transmit(mac.controlFrame('hello', 1, 94));
      mac.radio.tune(15);
    };
    assert.equal((await drive(trio(), 1, [0.1, sendAndHop])).frames[0].channel, 12);
  });

  it('is not told of the frames on other channels until it is retuned, and then senses those on the air', async () => {
    const flow = edited(
      [...trio({}, [0.1, 1]), node('wsn-mac', 'other', { channel: 20, protocol: 'bypass', radio: 'radio' }, ['air'])],
      {
        m0: { wires: [['other']] },
        m1: { destination: 'broadcast' },
      },
    );
    const seen: any[] = [];
    const look = ({ radio }) => void seen.push([radio.receiver.signals.length, radio.cca()]);
    await drive(flow, 1, [0.101, look], [0.102, ({ radio }) => radio.tune(12)], [0.103, look], [0.109, look]);
    assert.deepEqual(seen, [
      [0, 'idle'],
      [1, 'busy'],
      [0, 'idle'],
    ]);
  });

  it('senses the share of a wide signal that falls into its band, and receives none of it', async () => {
    // A 20 MHz band about 2412 MHz covers all 2 MHz of channel 12: a tenth of -60 dBm.
    const wide = { number: 1, frequency: 2412e6, bandwidth: 20e6 };
    let rssi;
    const send = (mac) => {
      const sender = mac.mote.network.get(1).interfaces[0];
      sender.radio.transmit(sender.controlFrame('hello', 0, 94), { channel: wide });
    };
    const { frames } = await drive(trio(), 1, [0.1, send], [0.104, ({ radio }) => (rssi = radio.rssi())]);
    assertNear(toMilliwatts(rssi), 1e-7 + 1e-10);
    assert.equal(frames[0].loss, 'other-network');
  });

  it('names the modes and levels that it has', async () => {
    await assert.rejects(drive(trio({ radio: { mode: 'fast' } }), 1), /no "fast", only plain, noisy/);
    await assert.rejects(drive(trio({ radio: { outputPower: '-5 dBm' } }), 1), /no level of -5 dBm, only 0, -10/);
  });
});

describe('reception that follows every signal', () => {
  for (const [collisions, expected] of [
    ['none', { 'Received with NO interference': 2 }],
    ['simple', { 'Failed with interference': 2 }],
    ['additive', { 'Failed with interference': 1, 'Received despite interference': 1 }],
  ] as const) {
    it(`with the model "${collisions}", a strong frame over a weak one gives ${Object.keys(expected).join(' and ')}`, async () => {
      const { outputs } = await drive(trio({ radio: { collisions }, losses: [80, 60] }, [0.1, 1], [0.104, 2]), 1);
      assert.deepEqual(outputs, expected);
    });
  }

  it('loses a frame during which the radio left RX', async () => {
    const { outputs, metrics } = await drive(trio({}, [0.1, 1], [0.2, 1]), 1, [0.104, ({ radio }) => radio.sleep()]);
    assert.deepEqual([outputs, metrics['packets.dropped']], [{ 'Failed, non RX state': 2 }, 2]);
  });

  it('passes 800 bits with the chance (1 - BER) ^ 800', async () => {
    const sends = Array.from({ length: 600 }, (_, index): [number, number] => [index / 100, 1]);
    const { outputs } = await drive(trio({ radio: { mode: 'noisy' }, losses: [89] }, ...sends), 7);
    const chance = (1 - Math.exp(-(10 ** 1.1) / 2) / 2) ** 800;
    assertNear(outputs['Received with NO interference'], 600 * chance, 4 * Math.sqrt(600 * chance * (1 - chance)));
  });
});
