import assert from 'node:assert/strict';
import { jStat } from 'jstat';
import { distance } from '../../lib/models/core/position';
import { bitErrorRate, toDbm } from '../../lib/models/phy/bit-errors';
import { assertNear, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';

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
  it('has the bit error rates of the textbook', () => {
    // Coherent PSK at 9.6 dB per bit gives 9.74e-6; non-coherent FSK gives exp(-g / 2) / 2.
    assertNear(bitErrorRate('psk', 1, 1)(10 ** 0.96), 9.736e-6, 1e-8);
    assertNear(bitErrorRate('fsk', 2, 1)(5), Math.exp(-5) / 2);
  });

  it("has PSK's error rate to seven digits at every level", () => {
    const psk = bitErrorRate('psk', 1, 1);
    for (let sinr = 0; sinr < 36; sinr += 0.0137) {
      const exact = jStat.erfc(Math.sqrt(sinr)) / 2;
      // The library takes erfc as 1 - erf, which leaves an error of 1e-16.
      assertNear(psk(sinr), exact, 1e-7 * exact + 2e-16);
    }
  });

  it('leaves out of an audience no mote that hears, whatever its shadowing', async () => {
    const flow = pair({
      a: { count: 400, placement: 'grid', spacing: '20 m' },
      air: { model: 'shadowing', sigma: 6, asymmetry: 2 },
    });
    const { network } = await simulate(flow, 0.001);
    const radios = network.motes.map(({ interfaces }) => interfaces[0].radio);
    for (const sender of radios) {
      const { medium, mote } = sender;
      const hearing = radios.filter(
        (other) =>
          other !== sender && medium.model.signal(sender, other, distance(mote.position, other.mote.position)) > 0,
      );
      const addresses = (some) => some.map((radio) => radio.mote.address).toSorted();
      const inReach = hearing.filter(
        (other) => distance(mote.position, other.mote.position) <= medium.model.reach(sender),
      );
      assert.deepEqual(
        addresses(medium.listenersIn(medium.audienceOf(sender)).map(({ radio }) => radio)),
        addresses(inReach),
      );
    }
    assert.equal(radios.length, 401);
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
    const radios = network.motes.map((mote) => mote.interfaces[0].radio);
    const levels = radios.map((radio) => [...radio.medium.audienceOf(radio).signals].map(toDbm));
    const all = levels.flat();
    assert.equal(levels[3][7], levels[8][3]);
    assertNear(all.reduce((sum, level) => sum + level) / all.length, -55, (4 * 4) / Math.sqrt(all.length / 2));
    assertNear(Math.sqrt(all.reduce((sum, level) => sum + (level + 55) ** 2, 0) / all.length), 4, 0.12);
  });
});

describe('a radio', () => {
  it('shows its MAC the carrier, and frames for other motes on request', async () => {
    const seen: any[] = [];
    await simulate(pair({ mac: bypass }, rival('c', { address: 5 }), hello), 1, {
      onBuilt(simulation) {
        const mac = simulation.members.get('air').element.offers[0].radios.find(({ mote }) => mote.address === 5).mote
          .interfaces[0];
        mac.radio.receiver.carrier.subscribe((busy) => seen.push(busy));
        mac.overheard.subscribe(({ from }) => seen.push(from));
      },
    });
    assert.deepEqual(seen, [true, false, 1]);
  });
});
