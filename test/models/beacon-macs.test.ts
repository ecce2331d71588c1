import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ContentionWindow } from '../../lib/models/link/ban/contention-window';
import { SlotPlan } from '../../lib/models/link/ban/slot-plan';
import { Superframe } from '../../lib/models/link/ieee802154/superframe';
import { radioPresets } from '../../lib/models/phy/radio/presets';
import { figuresOf } from '../support/castalia';
import { assertNear, edited, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

const us = (seconds) => Math.round(seconds * 1e6);
const rowsAt = (at: number, count = 1) => Array.from({ length: count }, () => [at, 'a', '', 'x'.repeat(20)]);
const sendAt = (at: number, count = 1) => timeline(...rowsAt(at, count));
const ofType = (frames, wanted) => frames.filter(({ type }) => type === wanted);
const figuresAt = (network, address) => figuresOf(network.get(address).interfaces[0]);

describe('802.15.4 with beacons', () => {
  // A CC2420 has symbols of 16 us, and turns round in 10 us.
  const INTERVAL = 960 * 64 * 16e-6;
  const SLOT = 60 * 16 * 16e-6;
  const TURN = 10e-6;
  const star = (mac, ...more) => pair({ mac: { protocol: 'beacon', ...mac } }, ...more);

  it('has the sink send a beacon every 960 x 2^6 symbols', async () => {
    const { frames } = await simulate(star({}), 3);
    assert.deepEqual(
      ofType(frames, 'beacon').map(({ from, start }) => [from, us(start)]),
      [0, 1, 2, 3].map((count) => [0, us(TURN + count * INTERVAL)]),
    );
  });

  it('listens for the superframe and one guard time in each interval', async () => {
    const spent = async (periods) =>
      (await simulate(star({}), (periods + 0.5) * INTERVAL)).network.get(1).energy.consumed;
    const awake = 16 * SLOT + 0.001;
    assertNear((await spent(3)) - (await spent(2)), awake * 0.062 + (INTERVAL - awake) * 0.0014, 1e-8);
  });

  it('holds a packet for the next beacon, and sends it on a backoff boundary', async () => {
    const { frames } = await simulate(star({}, sendAt(1.5)), 3);
    // The device hears the beacon 10 us after its end, and takes another 10 us to turn.
    const offset = us(ofType(frames, 'data')[0].start - 2 * INTERVAL - TURN) - 20;
    // The beacon ends in period 1; then come 0 to 7 periods of backoff, and one between the two checks.
    assert.ok(offset % 320 === 0 && offset / 320 >= 3 && offset / 320 <= 10, `${offset}`);
  });

  it('sends in the last slots when they are its own, with 40 symbols after each ACK', async () => {
    const { frames, network } = await simulate(star({ gtsSlots: 2, gtsOnly: true }, sendAt(1.5, 2)), 3);
    const [first, second] = ofType(frames, 'data');
    assert.equal(us(first.start - 2 * INTERVAL), us(14 * SLOT) + 30);
    assert.equal(us(second.start - ofType(frames, 'ack').at(-2).time), 40 * 16 + 20);
    assert.equal(figuresAt(network, 1)['pkt TX state breakdown/Contention-free'], 2);
  });

  it('grants slots from the end, to seven devices at most, and keeps the shortest CAP', () => {
    const empty = new Superframe(1, 960, 60, 16, new Map());
    const two = empty.granting(1, 3, 440).granting(2, 5, 440).granting(1, 3, 440).granting(3, 1, 440);
    // 7 slots would be 420 symbols.
    assert.deepEqual(
      [...two.grants.values()],
      [
        { first: 13, slots: 3 },
        { first: 8, slots: 5 },
      ],
    );
    assert.equal([1, 2, 3, 4, 5, 6, 7, 8].reduce((each, device) => each.granting(device, 1, 0), empty).capSlots, 9);
  });

  it('contends when it is refused slots', async () => {
    const flow = star({ frameOrder: 0, gtsSlots: 15, gtsOnly: true }, sendAt(1.5));
    const { metrics, warnings } = await simulate(flow, 3);
    assert.equal(metrics['packets.delivered'], 1);
    assert.match(warnings.join(), /not enough guaranteed slots/);
  });

  it('tries four times, and leaves the PAN after four lost beacons', async () => {
    const { frames, metrics, network } = await simulate(star({}, timeline([1, 'b', 'kill'], ...rowsAt(1.01))), 10);
    assert.deepEqual([ofType(frames, 'data').length, metrics['drops.no-ack']], [4, 1]);
    const figures = figuresAt(network, 1);
    assert.equal(figures['Packet breakdown/Failed, no ack'], 1);
    assertNear(figures['Fraction of time without PAN connection'], (10 - 5 * INTERVAL) / 10, 0.001);
  });

  it('refuses a superframe longer than the interval', () =>
    assert.rejects(simulate(star({ frameOrder: 7 }), 1), /frameOrder: it cannot be above the beacon order, 6/));
});

describe('802.15.6', () => {
  const star = (mac, ...more) => pair({ mac: { protocol: 'ban', ...mac }, radio: { preset: 'ban' } }, ...more);
  const slotOf = ({ start }) => Math.floor(start / 0.01) % 32;
  const slotsOnly = { scheduledSlots: 1, dataContends: false };

  it('without slots, listens for the random access phase and one guard time', async () => {
    const spent = async (until) => (await simulate(star({}), until)).network.get(1).energy.consumed;
    // Waking takes 194 us at 3 mW, and falling asleep 50 us at 1.5 mW.
    const expected = (0.081 - 194e-6) * 3.1e-3 + 194e-6 * 3e-3 + 50e-6 * 1.5e-3 + (0.239 - 50e-6) * 0.05e-3;
    assertNear((await spent(1.2)) - (await spent(0.88)), expected, 1e-10);
  });

  it('fills its slot up to the guard time, and keeps the rest for the next period', async () => {
    const { frames, metrics } = await simulate(star(slotsOnly, sendAt(0.5, 30)), 2);
    const data = ofType(frames, 'data');
    assert.deepEqual([...new Set(data.map(slotOf))], [8]);
    assert.ok(data.every(({ time }) => time % 0.01 < 0.009));
    assert.ok(data.at(-1).start > 0.96);
    assert.equal(metrics['packets.delivered'], 30);
  });

  // Frames in the first polled slot still say that more wait, which earns a second.
  for (const [polling, slot, given] of [
    ['slot', 9, 2],
    ['shares', 10, 22],
  ] as const) {
    it(`polls for the rest in the same period (${polling})`, async () => {
      const { frames, metrics, network } = await simulate(star({ ...slotsOnly, polling }, sendAt(0.5, 25)), 0.95);
      assert.deepEqual([...new Set(ofType(frames, 'data').map(slotOf))], [8, slot]);
      assert.equal(metrics['packets.delivered'], 25);
      assert.equal(figuresAt(network, 1)['var stats/poll slots taken'], given);
    });
  }

  it('divides the free slots in proportion, rounding down', () => {
    const plan = new SlotPlan(32, 8);
    assert.deepEqual(
      [plan.assign(1, 6), plan.assign(2, 19), plan.assign(1, 6)],
      [{ first: 8, end: 14 }, undefined, { first: 8, end: 14 }],
    );
    plan.beginPeriod();
    plan.request(1, 3);
    plan.request(2, 1);
    plan.divide();
    // 17 slots follow the one that announces the shares.
    assert.deepEqual(plan.polls, [
      { node: 1, first: 15, end: 27 },
      { node: 2, first: 27, end: 31 },
    ]);
  });

  it('doubles the window at every second failure, up to the limit of its priority', () => {
    const sizes = (early) => {
      const window = new ContentionWindow(0, early);
      return Array.from({ length: 6 }, () => (window.fail(), window.size));
    };
    assert.deepEqual(sizes(false), [16, 32, 32, 64, 64, 64]);
    assert.deepEqual(sizes(true), [32, 32, 64, 64, 64, 64]);
  });

  it('sends nothing after a missed beacon', async () => {
    const { frames, metrics } = await simulate(star({}, timeline([0.5, 'b', 'kill'], ...rowsAt(0.65))), 2);
    assert.deepEqual([ofType(frames, 'data').length, metrics['packets.pending']], [0, 1]);
  });

  it('in the example, delivers while the sensors sleep most of the time', async () => {
    const { metrics } = await simulate(readExample('body-area-network'), 30);
    assert.ok(metrics['delivery.ratio'] > 98);
    // The hub listens throughout, and the four sensors for under a quarter of the time.
    assert.ok(metrics['energy.receive'] < (1 + 4 / 4) * 30 * 3.1e-3);
    const weak = await simulate(edited(readExample('body-area-network'), { radio: { outputPower: '-25 dBm' } }), 10);
    assert.deepEqual(
      [...new Set(ofType(weak.frames, 'data').map(({ from }) => from))].toSorted((a: any, b: any) => a - b),
      [1, 2, 4],
    );
  });
});

for (const protocol of ['beacon', 'ban']) {
  describe(`a star of ${protocol}`, () => {
    it('works on every radio', async () => {
      for (const { name: preset } of radioPresets) {
        const { metrics } = await simulate(pair({ mac: { protocol }, radio: { preset } }, sendAt(4, 3)), 20);
        assert.equal(metrics['packets.delivered'], 3, preset);
      }
    });

    it('carries data from the centre too', async () => {
      const flow = pair({ mac: { protocol }, b: { destination: '1' } }, timeline([1.5, 'b', '', 'x']));
      assert.equal((await simulate(flow, 3)).metrics['packets.delivered'], 1);
    });

    it('says so when nobody sends beacons', async () => {
      const { warnings } = await simulate(pair({ mac: { protocol, centre: 'none' } }), 1);
      assert.match(warnings.join(), /no mote on its channel sends beacons/);
    });

    it('drops a frame that could never fit', async () => {
      const mac = { protocol, slotSymbols: 1, frameOrder: 4, randomSlots: 1, slotLength: '4 ms' };
      const { metrics } = await simulate(pair({ mac }, timeline([1, 'a', '', 'x'.repeat(110)], [1, 'a', '', 'x'])), 4);
      assert.deepEqual([metrics['drops.too-large'], metrics['packets.delivered']], [1, 1]);
    });

    it('accounts for every packet, whenever motes sleep and die', () => {
      const moment = fc.integer({ min: 0, max: 2000 }).map((ms) => ms / 1000);
      const events = fc.array(fc.tuple(moment, fc.constantFrom('a', 'b'), fc.constantFrom('sleep', 'wake', 'wake')));
      const settings = fc.record({
        frameOrder: fc.integer({ min: 0, max: 2 }),
        gtsSlots: fc.nat(6),
        scheduledSlots: fc.nat(3),
        polling: fc.constantFrom('off', 'slot', 'shares'),
      });
      const property = fc.asyncProperty(events, settings, async (rows, mac) => {
        const a = { count: 3, placement: 'uniform', width: 5, height: 5, reporting: 'continuous' };
        const flow = pair(
          { mac: { protocol, beaconOrder: 2, periodSlots: 12, randomSlots: 2, ...mac }, a },
          source({ interval: '20 ms' }),
          timeline(...rows, [2.1, 'a', 'kill']),
        );
        const { metrics } = await simulate(flow, 2.2);
        assert.deepEqual([metrics['packets.pending'], metrics['drops.duplicate'] ?? 0], [0, 0]);
      });
      return fc.assert(property, { seed: 1, numRuns: 25 });
    });
  });
}
