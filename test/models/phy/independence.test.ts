import assert from 'node:assert/strict';
import { isIdeal } from '../../../lib/models/link/ideal-protocols';
import { macElement } from '../../../lib/models/link/mac-element';
import { config, node, simulate } from '../../support/flows';

const FADING = `Signal variability (dB): -6:6:0
Correlation times (msec): 10
Coherence time (msec): 50
50: -6 0 0
10,-6: -6 0
10,0: -6 0 0
`;

/** A sink and five sensors with links near the noise, whose addresses start at `first`. */
const network = (name, first, east, mac, sensors = {}) => [
  node('wsn-generator', `${name} source`, { interval: '0.25 s' }, [`${name} sensors`]),
  node('wsn-node', `${name} sink`, { role: 'sink', address: first, placement: 'point', east }, [`${name} mac`]),
  node(
    'wsn-node',
    `${name} sensors`,
    {
      count: 5,
      address: first + 1,
      placement: 'grid',
      spacing: 6,
      east: east + 24,
      reporting: 'continuous',
      destination: String(first),
      ...sensors,
    },
    [`${name} mac`],
  ),
  node('wsn-mac', `${name} mac`, { radio: 'radio', ...mac }, ['air']),
];

/** Each frame of the motes 0 to 5, with its times and its fate. */
async function framesOf(mac, { radio = {}, air = {} }, ...others) {
  const shared = [config('wsn-radio', 'radio', radio), node('wsn-channel', 'air', { sigma: 1, ...air })];
  const { frames } = await simulate([...network('own', 0, 0, mac), ...others, ...shared], 10);
  return frames.filter(({ from }) => from < 6).map(({ start, time, from, to, loss }) => [start, time, from, to, loss]);
}

const CHANNELS = {
  shadowing: {},
  fading: { air: { fadingText: FADING } },
  "Castalia's collisions": { radio: { collisions: 'additive' } },
};

describe('an unrelated network changes no frame', () => {
  // LEACH is left out because it has no bit errors, and needs more time than this to form its clusters.
  // The ideal link has none either.
  for (const { name: protocol } of macElement.variants!.list.filter(({ name }) => name !== 'leach' && !isIdeal(name))) {
    it(`under ${protocol}`, async () => {
      for (const channel of Object.values(CHANNELS)) {
        const alone = await framesOf({ protocol }, channel);
        assert.ok(alone.some(([, , , , loss]) => loss === 'bit-errors') && alone.some(([, , , , loss]) => !loss));
        assert.deepEqual(await framesOf({ protocol }, channel, ...network('far', 100, 50_000, { protocol })), alone);
      }
    });
  }

  for (const [name, channel] of Object.entries(CHANNELS)) {
    it(`in the same place on another channel, with ${name}`, async () => {
      const beside = await framesOf({}, channel, ...network('beside', 100, 1, { channel: 20 }));
      assert.deepEqual(beside, await framesOf({}, channel));
    });
  }

  for (const model of ['shadowing', 'two-ray', 'disk']) {
    it(`whether most radios of the medium sleep or are awake, with ${model}`, async () => {
      const withCrowd = (sleeps) =>
        framesOf(
          { sleeps: true },
          { air: { model } },
          ...network('crowd', 100, 50_000, { sleeps }, { count: 100, autostart: false }),
        );
      const frames = await withCrowd(true);
      assert.ok(frames.length > 200);
      assert.deepEqual(await withCrowd(false), frames);
    });
  }
});
