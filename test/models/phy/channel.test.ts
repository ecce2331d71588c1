import assert from 'node:assert/strict';
import { Network } from '../../../lib/models/core/network';
import { distance } from '../../../lib/models/core/position';
import { assertNear, node, simulate, timeline } from '../../support/flows';
import { FADING_FILE } from '../../support/radio-files';
import { pair, source } from '../../support/radio-pair';
import { drive, linksFrom, trio } from '../../support/radio-trio';

const bypass = { protocol: 'bypass' };
const hello = timeline([0, 'a', '', 'hello']);
const clear = { model: 'shadowing', sigma: 0 };
/** The distance at which the default path loss, 55 + 24 log10 d, leaves this level of 0 dBm. */
const metresFor = (dBm) => 10 ** ((-dBm - 55) / 24);
const rival = (id, properties) => node('wsn-node', id, { placement: 'point', ...properties }, ['mac']);

describe('the ideal disk', () => {
  it('reaches exactly its range, counting height', async () => {
    const delivered = async (a) => (await simulate(pair({ a, mac: bypass }, hello), 1)).metrics['packets.delivered'];
    assert.deepEqual([await delivered({ east: 30, up: 40 }), await delivered({ east: 30, up: 40.01 })], [1, 0]);
  });

  it('delivers a bypass frame after its air time: 22 bytes at 250 kb/s', async () => {
    assertNear((await simulate(pair({ mac: bypass }, hello), 1)).metrics['delay.mean'], 22 * 32e-6);
  });

  it('loses both of two frames that overlap, unless collisions are off', async () => {
    const overlap = (collisions) =>
      simulate(
        pair(
          { mac: bypass, air: { model: 'disk', collisions } },
          rival('c', { east: -45 }),
          timeline([0, 'a', '', 'x'], ['500 us', 'c', '', 'y']),
        ),
        1,
      );
    assert.equal((await overlap(true)).metrics['drops.collision'], 2);
    assert.equal((await overlap(false)).metrics['packets.delivered'], 2);
  });

  for (const collisions of [true, false]) {
    it(`gives nothing to a sleeping or dead receiver (collisions ${collisions})`, async () => {
      const script = timeline(
        [0, 'b', 'sleep'],
        [1, 'a', '', 'x'],
        [1.0001, 'b', 'wake'],
        [2, 'a', '', 'x'],
        [2.0001, 'b', 'kill'],
      );
      const { metrics } = await simulate(pair({ mac: bypass, air: { model: 'disk', collisions } }, script), 3);
      assert.deepEqual([metrics['drops.asleep'], metrics['drops.dead']], [1, 1]);
    });
  }

  it('follows a mote that is moved', async () => {
    const { packets } = await simulate(
      pair({ mac: bypass }, timeline([0, 'a', '', 'x'], [1, 'a', 'move', 'x=60'], [2, 'a', '', 'x'])),
      3,
    );
    assert.deepEqual(
      packets.filter(({ type }) => /delivered|lost/.test(type)).map(({ reason }) => reason),
      [undefined, 'out-of-range'],
    );
  });
});

describe('log-normal shadowing', () => {
  it('leaves out of the neighbour cache no mote that hears, whatever its shadowing', async () => {
    const flow = pair({
      a: { count: 400, placement: 'grid', spacing: '20 m' },
      air: { model: 'shadowing', sigma: 6, asymmetry: 2 },
    });
    const { network } = await simulate(flow, 0.001);
    const antennaOf = (mote) => mote.interfaces[0].radio.receiver.antenna;
    const { propagation } = network.get(0).interfaces[0].radio.medium.model;
    for (const sender of network.motes) {
      const gainTo = (other) =>
        propagation.gain(antennaOf(sender), antennaOf(other), distance(sender.position, other.position));
      const hearing = network.motes.filter((other) => other !== sender && gainTo(other) >= 1e-10);
      assert.deepEqual(new Set(linksFrom(sender).map(({ to }) => to)), new Set(hearing.map(({ address }) => address)));
    }
    assert.equal(network.motes.length, 401);
  });

  it('loses frames at the rate that the bit errors give', async () => {
    // 8 dB over the noise: erfc(sqrt(6.3096 x 194 / 250)) / 2 = 8.762e-4 a bit, and 49 bytes survive with 0.7092.
    const flow = pair(
      { a: { reporting: 'continuous' }, mac: bypass, air: clear, metres: metresFor(-92) },
      source({ interval: '10 ms' }),
    );
    const { metrics } = await simulate(flow, 50);
    assertNear(metrics['delivery.ratio'] / 100, 0.7092, 4 * Math.sqrt((0.71 * 0.29) / 5000));
    assert.equal(metrics['drops.bit-errors'], metrics['packets.dropped']);
  });

  it('sums interference: a frame survives one rival 7 dB weaker, but not two', async () => {
    const weak = { east: -metresFor(-77) };
    const withRivals = async (...ids) => {
      const script = timeline([0, 'a', '', 'hello'], ...ids.map((id) => ['200 us', id, '', 'x']));
      const flow = pair(
        { mac: bypass, radio: { modulation: 'ideal' }, air: clear, metres: metresFor(-70) },
        rival('c', weak),
        rival('d', weak),
        script,
      );
      return (await simulate(flow, 1)).frames.find(({ from }) => from === 1).loss;
    };
    assert.deepEqual([await withRivals('c'), await withRivals('c', 'd')], [undefined, 'collision']);
  });

  it('gives each pair one offset, the same both ways, with the set deviation', async () => {
    const { network } = await simulate(pair({ a: { count: 150 }, air: { model: 'shadowing' }, metres: 0 }), 0);
    const levels = network.motes.map((mote) => linksFrom(mote).map(({ dBm }) => dBm));
    const all = levels.flat();
    assert.equal(levels[3][7], levels[8][3]);
    assertNear(all.reduce((sum, level) => sum + level) / all.length, -55, (4 * 4) / Math.sqrt(all.length / 2));
    assertNear(Math.sqrt(all.reduce((sum, level) => sum + (level + 55) ** 2, 0) / all.length), 4, 0.12);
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
    return network.motes.map((mote) => -linksFrom(mote)[0].dBm);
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
    macOf(0).radio.medium.model.fading.outputs({
      histogram: (_module, _name, histogram) => (counts = histogram.counts),
    });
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

describe('a MAC', () => {
  it('shows frames for other motes on request', async () => {
    const seen: any[] = [];
    await simulate(pair({ mac: bypass }, rival('c', { address: 5 }), hello), 1, {
      onBuilt(simulation) {
        const mac = simulation.shared(Network).get(5).interfaces[0];
        mac.overheard.subscribe(({ from }) => seen.push(from));
      },
    });
    assert.deepEqual(seen, [1]);
  });
});
