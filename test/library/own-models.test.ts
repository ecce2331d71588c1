import assert from 'node:assert/strict';
import { createRun, extendCatalogue, runScenario, ScenarioBuilder } from '../../lib';
import { chain, defineVariant, logDistance, Mac, toRatio } from '../../lib/models';
import { Network } from '../../lib/models/core/network';
import { assertNear } from '../support/flows';
import { DWELL, hoppingField, POWERS } from './hopping-mac';
import { all } from './support';

/** Mote 1 sends one packet to mote 0, which is 1 km away. */
function twoMotes({ model, Protocol }: any) {
  const own = (create) => defineVariant({ name: 'own', label: 'Own', help: 'For a test.', params: {}, create });
  const extensions: any = {
    lossModels: [own(() => model)],
    macs: [own(() => (radio, group) => new Protocol(radio, group))],
  };
  const builder: any = new ScenarioBuilder({ duration: 1 }, extendCatalogue(extensions));
  builder
    .add('wsn-node', 'motes', { placement: 'listed', places: '0 0 0\n1 1000 0' })
    .to(builder.add('wsn-mac', 'mac', { protocol: Protocol ? 'own' : 'csma' }))
    .to(builder.add('wsn-channel', 'air', model ? { model: 'own' } : { model: 'disk', range: 1000 }));
  const send = { at: 0, target: 'motes', command: 'send', data: 'mote=1, destination=0, payload=x' };
  builder.add('wsn-timeline', 'timeline', { entries: [send] });
  return builder.build();
}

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
  it('adds to the others in dB, and may carry a frame beyond the range of the path loss', async () => {
    const freeAt40 = logDistance({ exponent: 2, referenceLoss: 40, referenceDistance: 1 });
    const [wall, dish] = [{ gain: () => toRatio(-12) }, { gain: () => toRatio(30), maxGain: toRatio(30) }];
    const { receptions } = await receptionsIn(twoMotes({ model: { propagation: chain(freeAt40, wall, dish) } }));
    assertNear(receptions[0].rssi, -100 - 12 + 30);
  });

  const law = logDistance({ exponent: 2, referenceLoss: 20, referenceDistance: 1 });
  const throws = () => assert.fail('oops');
  for (const [what, model, message] of [
    ['gives decibels', { propagation: chain(law, { gain: () => -12 }) }, /gain of -.*, where a ratio of powers/],
    ['gives no fade', { propagation: law, fading: { gain() {} } }, /gain of undefined, where a ratio of powers/],
    ['throws', { propagation: chain(law, { gain: throws }) }, /oops/],
    ['has no range', { propagation: { gain: () => 1 } }, /propagation that has gain and range/],
    ['gives no range', { propagation: { gain: () => 1, range() {} } }, /range of undefined, where metres/],
  ] as const) {
    it(`gets an error on the channel if it ${what}`, () =>
      assert.rejects(runScenario(twoMotes({ model })), (error: any) => {
        assert.match(error.message, /^air \(wsn-channel\): /);
        return message.test(error.message);
      }));
  }
});

describe('a MAC of another package', () => {
  const macThat = (serveQueue) =>
    class extends Mac {
      serveQueue = serveQueue;
    };
  const sending = (options) =>
    macThat(function (this: any) {
      if (this.queue.first) this.transmit(this.queue.first, options);
    });

  it('needs no parameters, and names a channel by its number, which the trace shows', async () => {
    const lossOn = async (channel) => {
      const run = createRun(twoMotes({ Protocol: sending({ channel, power: 7 }) }));
      const [[frame]] = await Promise.all([all(run.trace.frames), run.start()]);
      return [frame!.channel, frame!.frequency, frame!.power, frame!.loss];
    };
    assert.deepEqual(await lossOn(12), [12, 2410e6, 7, undefined]);
    assert.deepEqual(await lossOn(15), [15, 2425e6, 7, 'other-network']);
  });

  for (const [what, Protocol, message] of [
    ['names no channel', sending({ channel: 27 }), /the channel must be a whole number from 0 to 26.*not 27/],
    ['names a mode by a word', sending({ mode: 'fsk' }), /the mode must be radio.mode/],
    ['gives watts for dBm', sending({ power: 100 }), /the power must be from -200 to 60 dBm, not 100/],
    [
      'sends from an empty queue',
      macThat(function (this: any) {
        this.transmit(this.queue.first);
      }),
      /gave transmit no frame/,
    ],
    [
      'ends a frame that it does not have',
      macThat(function (this: any) {
        this.dequeue();
      }),
      /while the queue was empty/,
    ],
    ['has no serveQueue', class extends (Mac as any) {}, /subclass of Mac that has serveQueue/],
  ] as const) {
    it(`gets an error if it ${what}`, () =>
      assert.rejects(runScenario(twoMotes({ Protocol })), (error: any) => {
        assert.match(error.message, /^mac \(wsn-mac\): /);
        return message.test(error.message);
      }));
  }
});
