import assert from 'node:assert/strict';
import { ENERGY_STATES } from '../../lib/models/core/energy-consumer';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

const battery = (capacity, more = {}) => node('wsn-battery', 'battery', { capacity, ...more }, ['a']);
/** A mote with no radio, so that only its own costs count. */
const lone = (properties, ...parts) => [
  node('wsn-node', 'a', { stagger: false, ...properties }, [], [], ['debug']),
  node('debug', 'debug'),
  ...parts,
];

describe('energy', () => {
  it('10 J at 50 mW reads 5 J at 100 s, and the mote dies at 200 s', async () => {
    const probe = node('wsn-probe', 'probe', { metric: 'energy.remaining', mote: 1, interval: 100 }, ['debug']);
    const { messages, metrics } = await simulate(lone({ baselinePower: '50 mW' }, battery('10 J'), probe), 300);
    assert.deepEqual(
      messages('probe').map(({ payload }) => payload),
      [5, 0, 0],
    );
    assert.deepEqual(messages('a', 2), [
      { topic: 'wsn/1/state', payload: 'dead', wsn: { time: 200, source: 1, kind: 'state' } },
    ]);
    assert.deepEqual([metrics['lifetime.first'], metrics['lifetime.half'], metrics['energy.consumed']], [200, 200, 10]);
  });

  it('a sleep puts death off: 100 s at 50 mW, 500 s at 5 mW, then 50 s more', async () => {
    const { metrics } = await simulate(
      lone({ baselinePower: '50 mW', sleepPower: '5 mW' }, battery(10), timeline([100, 'a', 'sleep', 'duration=500'])),
      1000,
    );
    assert.equal(metrics['lifetime.first'], 650);
    assertNear(metrics['energy.sleep'], 2.5);
  });

  it('1 mAh at 1.5 V is 5.4 J, and two batteries add up', async () => {
    const cells = [battery('1 mAh', { voltage: 1.5 }), { ...battery('1 J'), id: 'second' }];
    assertNear((await simulate(lone({}, ...cells), 1)).metrics['energy.remaining'], 6.4);
  });

  it('one Mica2 sample costs 150 µJ of sensing and 0.6 µJ of processing', async () => {
    const { metrics } = await simulate(lone({}, source()), 5);
    assertNear(metrics['energy.sensing'], 150e-6);
    assertNear(metrics['energy.processor'], 0.6e-6);
  });

  it("with Mannasim's class defaults it costs 5 mJ and 1 µJ; at 0.5 W a Mica2 aggregation costs 12.5 µJ", async () => {
    const { metrics } = await simulate(
      lone({ sensingPower: 0.5, processingPower: 0.5, instructionsPerSecond: 1e8 }, source()),
      5,
    );
    assertNear(metrics['energy.sensing'], 5e-3);
    assertNear(metrics['energy.processor'], 1e-6);
    assertNear((await simulate(lone({ processingPower: 0.5 }, source()), 5)).metrics['energy.processor'], 12.5e-6);
  });

  it('with 100 µJ left, one sample leaves 0, not less, and the mote is dead', async () => {
    const { metrics } = await simulate(lone({}, source(), battery('100 uJ')), 20);
    assert.deepEqual([metrics['energy.remaining'], metrics['lifetime.first'], metrics['readings.sensed']], [0, 5, 1]);
    assertNear(metrics['energy.consumed'], 100e-6);
  });

  it('continuous sensing empties 10 J at sample 66,402, at 664.02 s', async () => {
    const { metrics } = await simulate(
      lone({ reportInterval: '1 d' }, source({ sensing: 'continuous' }), battery(10)),
      1000,
    );
    assert.deepEqual([metrics['readings.sensed'], metrics['lifetime.first']], [66_402, 664.02]);
  });

  it('a radio pays its sending power for the air time, and listens the rest', async () => {
    const { network } = await simulate(
      pair({ mac: { protocol: 'bypass' }, radio: { outputPower: -4 } }, timeline([1, 'a', '', 'x'.repeat(108)])),
      2,
    );
    const { energy } = network.get(1);
    // 125 bytes take 4 ms; -4 dBm lies midway between 46.2 and 50.69 mW.
    assertNear(energy.consumedIn('transmit'), 0.004 * 0.048445);
    assertNear(energy.consumedIn('receive'), 1.996 * 0.062);
  });

  it("with no listening draw, radios pay only for frames, as Mannasim's do", async () => {
    const radio = { txDraw: '36 mW', rxDraw: '24 mW', idleDraw: 0 };
    const { metrics } = await simulate(
      pair({ mac: { protocol: 'bypass' }, radio }, timeline([1, 'a', '', 'x'.repeat(108)])),
      2,
    );
    assertNear(metrics['energy.transmit'], 0.004 * 0.036);
    assertNear(metrics['energy.receive'], 0.004 * 0.024);
  });

  it('an XBee listens at 50 mA and 3.3 V', async () => {
    assertNear((await simulate(pair({ radio: { preset: 'xbee' } }), 10)).metrics['energy.consumed'], 2 * 1.65);
  });

  it('in a whole network that runs flat, the states sum to each battery exactly', async () => {
    const { network, metrics } = await simulate(
      edited(readExample('first-network'), { battery: { capacity: '10 J' } }),
      300,
    );
    assert.deepEqual([metrics['nodes.dead'], metrics['packets.pending']], [36, 0]);
    for (const { energy } of network.motes.filter((mote) => !mote.isSink)) {
      assertNear(
        ENERGY_STATES.reduce((sum, state) => sum + energy.consumedIn(state), 0),
        10,
        1e-12,
      );
    }
    assertNear(metrics['lifetime.half'], 10 / 0.062, 0.1);
  });
});
