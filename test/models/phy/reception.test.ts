import assert from 'node:assert/strict';
import { config, edited, node, simulate, timeline } from '../../support/flows';

/** The sink 0 hears mote 1 from 2 m and mote 2 from 30 m. Each has a MAC and a radio of its own. */
function star({ air, sink = {}, near = {}, far = {}, mac = {} }: any, ...sends) {
  const motes = Object.entries({ sink: [0, sink], near: [2, near], far: [30, far] });
  return [
    ...motes.flatMap(([id, [east, radio]], address) => [
      node('wsn-node', id, { address, role: address ? 'sensor' : 'sink', placement: 'point', east }, [`${id} mac`]),
      node('wsn-mac', `${id} mac`, { protocol: 'bypass', radio: `${id} radio`, ...mac }, ['air']),
      config('wsn-radio', `${id} radio`, radio),
    ]),
    node('wsn-channel', 'air', air),
    timeline(...sends.map(([at, id]) => [at, id, '', 'x'.repeat(100)])),
  ];
}

async function fates(flow) {
  const { frames, warnings } = await simulate(flow, 1);
  const fateOf = (address) => frames.find(({ from }) => from === address)?.loss ?? 'received';
  return { near: fateOf(1), far: fateOf(2), warnings };
}

const SHADOWING = { model: 'shadowing', sigma: 0 };
const RECEIVERS = {
  'by SNIR': { air: SHADOWING },
  'as in Castalia': { air: SHADOWING, sink: { collisions: 'additive' } },
  'by thresholds': { air: { model: 'free-space' } },
  'with no collisions': { air: { model: 'disk', collisions: false } },
};
const OTHER_MODES = { modulation: { modulation: 'fsk' }, 'bit rate': { bitRate: '100 kb/s' } };

for (const [name, receiver] of Object.entries(RECEIVERS)) {
  describe(`reception ${name}`, () => {
    for (const [difference, far] of Object.entries(OTHER_MODES)) {
      it(`does not lock on to a frame of another ${difference}, so a stronger one of its own gets through`, async () => {
        const { warnings, ...seen } = await fates(star({ ...receiver, far }, [0, 'far'], ['1 ms', 'near']));
        assert.deepEqual(seen, { near: 'received', far: 'other-network' });
        assert.match(warnings.join(), new RegExp(`radios of another ${difference}, which only interfere`));
      });

      if (name === 'with no collisions') continue;
      for (const [order, times] of Object.entries({ before: [0, '1 ms'], after: ['1 ms', 0] })) {
        it(`loses a frame to a stronger one of another ${difference} that begins ${order} it`, async () => {
          const seen = await fates(star({ ...receiver, near: far }, [times[0], 'near'], [times[1], 'far']));
          assert.deepEqual([seen.near, seen.far], ['other-network', 'collision']);
        });
      }
    }

    it('counts no mote of another modulation as a neighbour', async () => {
      const { network } = await simulate(star({ ...receiver, far: OTHER_MODES.modulation }), 0);
      assert.deepEqual(network.get(0).interfaces[0].neighbours(), [1]);
    });
  });
}

describe('a receiver that has locked on to a frame', () => {
  it('misses a stronger one after the preamble of 128 µs, and changes to one within it', async () => {
    const nearAt = async (time) => (await fates(star({ air: SHADOWING }, [0, 'far'], [time, 'near']))).near;
    assert.deepEqual([await nearAt('129 us'), await nearAt('127 us')], ['collision', 'received']);
  });

  it('receives the stronger one too if it has a second demodulator', async () => {
    const seen = await fates(star({ air: SHADOWING, sink: { demodulators: 2 } }, [0, 'far'], ['1 ms', 'near']));
    assert.deepEqual([seen.near, seen.far], ['received', 'collision']);
  });
});

it("a mote's radio on another channel does not hide why its other radio lost a frame", async () => {
  const flow = [
    ...star({ air: SHADOWING }, [0, 'far'], ['1 ms', 'near']),
    node('wsn-mac', 'spare', { channel: 20 }, ['air']),
  ];
  const seen = await fates(edited(flow, { sink: { wires: [['sink mac', 'spare']] } }));
  assert.deepEqual([seen.near, seen.far], ['collision', 'collision']);
});

it('802.11 stations with different basic rates understand each other', async () => {
  const flow = star({ air: SHADOWING, mac: { protocol: 'dcf' } }, [0, 'near']);
  const { metrics } = await simulate(
    edited(flow, { 'near mac': { basicRate: '2 Mb/s' }, 'sink mac': { basicRate: '2.001 Mb/s' } }),
    1,
  );
  assert.equal(metrics['packets.delivered'], 1);
});

it('an 802.15.4 radio does not lock on to a frame of 802.11 at its own bit rate', async () => {
  const flow = star({ air: SHADOWING }, ['1 ms', 'near']).map((each) =>
    each.id === 'far mac' ? { ...each, protocol: 'dcf', arp: false, basicRate: '250 kb/s', minWindow: 1 } : each,
  );
  const broadcast = { ...timeline([0, 'far', '', 'x'.repeat(100)]), id: 'wifi' };
  const { frames } = await simulate(
    [...flow.map((each) => (each.id === 'far' ? { ...each, destination: 'broadcast' } : each)), broadcast],
    1,
  );
  const [own, wifi] = [1, 2].map((address) => frames.find(({ from }) => from === address));
  assert.ok(wifi.start + 128e-6 < own.start && own.start < wifi.time);
  assert.equal(own.loss, undefined);
});
