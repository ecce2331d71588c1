import assert from 'node:assert/strict';
import { extendCatalogue, runScenario, ScenarioBuilder } from '../../lib';
import { chain, defineVariant, logDistance, toRatio } from '../../lib/models';
import { Network } from '../../lib/models/core/network';
import { assertNear } from '../support/flows';
import { DWELL, hoppingField, POWERS } from './hopping-mac';

/** Runs a scenario, and gathers what the MAC of its first mote receives. */
async function receptionsIn(scenario) {
  const receptions: any[] = [];
  const onBuilt = (simulation) =>
    simulation.shared(Network).motes[0].interfaces[0].receptions.listen((each) => receptions.push(each));
  return { receptions, result: await runScenario(scenario, { onBuilt }) };
}

describe('a MAC of another package that hops', () => {
  it('is heard on another channel and at another power with each frame', async () => {
    const { receptions } = await receptionsIn(
      hoppingField({ count: 2, channels: 16, duration: 20, spacing: 10, sigma: 0 }),
    );
    assert.ok(receptions.length >= 18);
    for (const [index, { frame, transmission, rssi, timestamp }] of receptions.entries()) {
      const number = 11 + ((7 * Math.floor(timestamp / DWELL)) % 16);
      assert.equal(transmission.channel.frequency, 2405e6 + 5e6 * (number - 11));
      assert.notEqual(transmission.channel, receptions[index - 1]?.transmission.channel);
      // 55 + 24 log10 10 is 79 dB.
      assertNear(rssi, POWERS[frame.sequence % 3]! - 79);
    }
  });

  it('gives 1,000 motes the results that they have on one channel, with the same events and no new neighbour search', async () => {
    const [hopping, fixed] = await Promise.all(
      [16, 1].map(async (channels) => {
        let searches = 0;
        function onBuilt(simulation) {
          const { cache } = simulation.members.get('air').element.offers[0];
          const search = cache.search.bind(cache);
          cache.search = (...args) => (searches++, search(...args));
        }
        return { ...(await runScenario(hoppingField({ count: 1000, channels, duration: 6 }), { onBuilt })), searches };
      }),
    );
    assert.ok(hopping!.metrics['broadcasts.received']! > 10_000);
    assert.deepEqual(hopping, fixed);
    assert.equal(hopping!.searches, 1000);
  });
});

describe('a loss model of another package', () => {
  function behind(...gains: number[]) {
    const law = logDistance({ exponent: 2, referenceLoss: 40, referenceDistance: 1 });
    const losses = gains.map((gain) => ({ gain: () => gain, maxGain: Math.max(1, gain) }));
    const walls = defineVariant({
      name: 'walls',
      label: 'Walls',
      help: 'Fixed losses.',
      params: {},
      create: () => ({ propagation: chain(law, ...losses) }),
    });
    const builder = new ScenarioBuilder({ duration: 1 }, extendCatalogue({ lossModels: [walls] }));
    const motes = builder.add('wsn-node', 'motes', { placement: 'listed', places: '0 0 0\n1 1000 0' });
    motes.to(builder.add('wsn-mac', 'mac')).to(builder.add('wsn-channel', 'air', { model: 'walls' }));
    builder.add('wsn-timeline', 'timeline', {
      entries: [{ at: 0, target: 'motes', command: 'send', data: 'mote=1, destination=0, payload=x' }],
    });
    return builder.build();
  }

  it('adds to the others in dB, and may carry a frame beyond the range of the path loss', async () => {
    const { receptions } = await receptionsIn(behind(toRatio(-12), toRatio(30)));
    assertNear(receptions[0].rssi, -100 - 12 + 30);
  });

  it('is told when it gives decibels for a ratio', () =>
    assert.rejects(
      runScenario(behind(-12, 1000)),
      /air \(wsn-channel\): its model gave a gain of -.* where a ratio of powers/,
    ));
});
