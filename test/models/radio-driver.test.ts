import assert from 'node:assert/strict';
import { Network } from '../../lib/models/core/network';
import { bitErrorRate, toMilliwatts } from '../../lib/models/phy/bit-errors';
import { assertNear, config, node, simulate, timeline } from '../support/flows';
import { FADING_FILE, RADIO_FILE } from '../support/radio-files';

const us = (seconds) => Math.round(seconds * 1e6);
const OWNER = { id: 'test', label: 'test' };

/** Motes 0, 1 and 2, of which 0 hears 1 and 2 with these losses. 86 bytes of data are 8 ms on the air. */
function trio({ radio = {}, air = {}, losses = [60, 60] } = {}, ...sends: [number, number][]) {
  const lossMapText = losses.map((loss, index) => `${index + 1}>0:${loss}`).join('\n');
  return [
    ...[0, 1, 2].map((address) =>
      node('wsn-node', `m${address}`, { address, placement: 'point', east: 5000 * address, destination: '0' }, ['mac']),
    ),
    node('wsn-mac', 'mac', { protocol: 'bypass', transitions: true, overhead: 8, radio: 'radio' }, ['air']),
    config('wsn-radio', 'radio', { preset: 'file', fileText: RADIO_FILE, collisions: 'additive', ...radio }),
    node('wsn-channel', 'air', { lossMapText, ...air }),
    timeline(...sends.map(([at, mote]) => [at, `m${mote}`, '', 'x'.repeat(86)])),
  ];
}

/** Runs a flow, and calls each action at its time with the MAC of mote 0. */
async function drive(flow, until, ...actions: [number, (mac) => void][]) {
  let built;
  const onBuilt = (simulation) => {
    built = simulation;
    for (const [at, act] of actions) simulation.kernel.timer(OWNER, () => act(macOf(0))).startAt(at);
  };
  const macOf = (address) => built.shared(Network).get(address).interfaces[0];
  const run = await simulate(flow, until, { onBuilt });
  const outputs = {};
  macOf(0).outputs({ value: (_module, name, label, value) => (outputs[label || name] = value) });
  return { ...run, outputs, macOf };
}

describe('a radio worked by commands', () => {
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
      [0.1, ({ driver }) => driver.command('sleep')],
      [0.9, ({ driver }) => driver.command('rx')],
    );
    const down = 0.0005 * 15 + 0.001 * 2;
    const up = 0.002 * 12 + 0.004 * 6;
    assertNear(network.get(0).energy.consumed, (0.1 * 40 + down + 0.7985 * 0.1 + up + 0.094 * 40) / 1000);
  });

  it('checks the channel as it was before a command of the same instant, and needs 8 symbols after waking', async () => {
    const seen: string[] = [];
    const check = ({ driver }) => void seen.push(driver.checkChannel());
    await drive(
      trio(),
      1,
      [0.1, ({ driver }) => driver.command('sleep')],
      [0.1, check],
      [0.15, check],
      [0.2, ({ driver }) => driver.command('rx')],
      [0.202079, check],
      [0.20208, check],
    );
    assert.deepEqual(seen, ['clear', 'not-valid', 'not-valid-yet', 'clear']);
  });

  it('averages RSSI over 80 µs, so the channel reads busy a little after a frame', async () => {
    const seen: any[] = [];
    const read = ({ driver }) => void seen.push([driver.sense.rssi, driver.checkChannel()]);
    await drive(trio({}, [0.1, 1]), 1, [0.10822, read], [0.10828, read]);
    assertNear(toMilliwatts(seen[0][0]), 0.75e-6 + 1e-10, 1e-14);
    assert.deepEqual([seen[0][1], seen[1][1]], ['busy', 'clear']);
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
          mac.driver.sense.enableInterrupt();
          mac.onCarrier = () => times.push(us(mac.mote.kernel.now) - 100_200);
        },
      ]);
      assert.deepEqual(times, delay ? [delay] : []);
    });
  }

  it('finds on waking a signal that began while it slept, and its end', async () => {
    const seen: string[] = [];
    const check = ({ driver }) => void seen.push(driver.checkChannel());
    const { outputs, metrics } = await drive(
      trio({}, [0.1, 1]),
      1,
      [0.05, ({ driver }) => driver.command('sleep')],
      [0.102, ({ driver }) => driver.command('rx')],
      [0.106, check],
      [0.109, check],
    );
    assert.deepEqual([seen, outputs, metrics['drops.asleep']], [['busy', 'clear'], { 'Failed, non RX state': 1 }, 1]);
  });

  it('hears nothing from another carrier, and less from a quieter sender', async () => {
    const retuned = await drive(trio({}, [0.1, 1]), 1, [0.01, ({ radio }) => radio.setCarrier(868e6)]);
    assert.deepEqual(retuned.outputs, {});
    const quieten = (mac) => mac.mote.network.get(1).interfaces[0].radio.setOutputPower(-10);
    const quiet = await drive(trio({ losses: [85] }, [0.1, 1], [0.3, 1]), 1, [0.2, quieten]);
    assert.deepEqual(quiet.outputs, { 'Received with NO interference': 1, 'Failed, below sensitivity': 1 });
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
    const { outputs, metrics } = await drive(trio({}, [0.1, 1], [0.2, 1]), 1, [
      0.104,
      ({ driver }) => driver.command('sleep'),
    ]);
    assert.deepEqual([outputs, metrics['packets.dropped']], [{ 'Failed, non RX state': 2 }, 2]);
  });

  it('passes 800 bits with the chance (1 - BER) ^ 800', async () => {
    const sends = Array.from({ length: 600 }, (_, index): [number, number] => [index / 100, 1]);
    const { outputs } = await drive(trio({ radio: { mode: 'noisy' }, losses: [89] }, ...sends), 7);
    const chance = (1 - Math.exp(-(10 ** 1.1) / 2) / 2) ** 800;
    assertNear(outputs['Received with NO interference'], 600 * chance, 4 * Math.sqrt(600 * chance * (1 - chance)));
  });

  it('has the error rates of differential PSK', () => {
    const dqpsk = (dB) => bitErrorRate('dqpsk', 1, 1)(toMilliwatts(dB));
    assertNear(dqpsk(6), 1.72359e-2, 1e-8);
    assertNear(dqpsk(10), 3.431846e-4, 1e-10);
    assertNear(dqpsk(10.05), 0.75 * dqpsk(10) + 0.25 * dqpsk(10.2), 1e-10);
    assert.deepEqual([dqpsk(5.9), dqpsk(12.2)], [1, 0]);
    assertNear(bitErrorRate('dbpsk', 2, 1)(3), Math.exp(-6) / 2);
  });
});

describe('the shadowing channel, further', () => {
  async function lossesOf(air, east) {
    const flow = [
      node('wsn-node', 'a', { address: 0, placement: 'point' }, ['mac']),
      node('wsn-node', 'b', { address: 1, placement: 'point', east }, ['mac']),
      node('wsn-mac', 'mac', {}, ['air']),
      node('wsn-channel', 'air', { sigma: 0, ...air }),
    ];
    const { network } = await simulate(flow, 0.001);
    return network.motes.map(
      ({ interfaces: [{ radio }] }) => -10 * Math.log10(radio.medium.audienceOf(radio).signals[0]),
    );
  }

  it('adds the asymmetry one way and takes it off the other', async () => {
    const [there, back] = await lossesOf({ asymmetry: 2 }, 10);
    assert.notEqual(there, back);
    assertNear(there + back, 2 * 79);
  });

  it('takes a mapped loss for one direction only', async () => {
    assert.deepEqual((await lossesOf({ lossMapText: '0>1:42' }, 10)).map(Math.round), [42, 79]);
  });

  it('measures between the corners of cells, and loses nothing within one', async () => {
    assertNear((await lossesOf({ cells: true }, 14.9))[0], 79);
    assertNear((await lossesOf({ cells: true, nearField: true }, 4.9))[0], 0, 1e-9);
  });

  it('fades a link step by step, and afresh after the coherence time', async () => {
    const flow = trio(
      { air: { fadingText: FADING_FILE }, losses: [85] },
      [0.1, 1],
      [0.11, 1],
      [0.14, 1],
      [0.15, 1],
      [0.95, 1],
    );
    const { frames, macOf } = await drive(flow, 1);
    assert.deepEqual(
      frames.map(({ loss }) => loss === undefined),
      [false, true, false, true, false],
    );
    let counts;
    macOf(0).radio.medium.model.outputs({ histogram: (_module, _name, histogram) => (counts = histogram.counts) });
    assert.deepEqual([counts[8], counts[10]], [3, 2]);
  });

  it('follows a mote that steps along a line and turns at its end', async () => {
    const line = { model: 'line', absolute: true, east: 10, speed: 4, interval: '1 s' };
    const flow = [...trio(), node('wsn-mobility', 'walk', line, ['m0'])];
    const seen: number[] = [];
    const look = ({ mote }) => void seen.push(Math.round(mote.position.x));
    await drive(flow, 7, ...[0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5].map((at): [number, any] => [at, look]));
    assert.deepEqual(seen, [0, 4, 8, 8, 4, 0, 4]);
  });
});
