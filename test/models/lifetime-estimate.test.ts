import assert from 'node:assert/strict';
import { catalogue } from '../../lib/models/catalogue';
import { parseQuantity } from '../../lib/scenario/units';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { LIFETIME_MACS, lifetimeFlow } from '../support/lifetime-flows';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

const DAY = 86_400;
const metric = catalogue.metrics.find(({ name }) => name === 'lifetime.estimate')!;
const tooShort = ({ result }) =>
  result.findings.filter(({ code, message }) => code === 'run-too-short' && message.startsWith('the lifetime'));
const battery = (properties) => node('wsn-battery', 'battery', properties, ['a']);

/** The estimates at these times of one run, and when its first mote then died. */
async function estimatesOf(flow, times: number[], until: number, seed = 1) {
  const estimates: (number | null)[] = [];
  const { metrics } = await simulate(flow, until, {
    seed,
    onBuilt(simulation) {
      for (const time of times) simulation.kernel.readAt(time, () => estimates.push(metric.read(simulation)));
    },
  });
  return { estimates, first: metrics['lifetime.first'] };
}

describe('lifetime.estimate', () => {
  const star = edited(readExample('first-network'), {
    routing: { protocol: 'one-hop' },
    sensors: { count: 4, spacing: 8 },
    mac: { protocol: 'beacon', beaconOrder: 10, frameOrder: 2 },
    radio: { sleepDraw: '3 uW' },
    battery: { capacity: '15 J' },
  });

  it('does not carry forward the search for a beacon, and says how long to run', async () => {
    const { first } = await estimatesOf(star, [], 2 * DAY);
    const short = await simulate(star, 60);
    assert.equal(short.metrics['lifetime.estimate'], null);
    const [, advice] = /set the duration to (.*) or more$/.exec(tooShort(short)[0].message)!;
    for (const until of [parseQuantity('time', advice!), 3600]) {
      const run = await simulate(star, until);
      assertNear(run.metrics['lifetime.estimate'], first, 0.1 * first);
      assert.deepEqual(tooShort(run), []);
    }
  });

  // Joules with which the first mote dies within a few hours.
  const CAPACITIES = { listening: 100, sleeping: 2, beacon: 20, ban: 2, tmac: 4, smac: 10, tunable: 6, leach: 40 };
  for (const mac of LIFETIME_MACS) {
    it(`is within 10 % of the continued run, or has no value, under the MAC "${mac}"`, async () => {
      let given = 0;
      for (const seed of [1, 2, 3]) {
        const flow = edited(lifetimeFlow(mac, seed, CAPACITIES[mac]), { battery: { harvest: 'none' } });
        const until = mac === 'sleeping' || mac === 'beacon' ? 4 * DAY : 5000;
        const times = Array.from({ length: 30 }, (_, index) => 1.5 ** index);
        const { estimates, first } = await estimatesOf(flow, times, until, seed);
        for (const [index, estimate] of estimates.entries()) {
          if (estimate === null || times[index]! > (first ?? Infinity)) continue;
          given++;
          if (first === null) assert.ok(estimate > 0.9 * until);
          else assertNear(estimate, first, 0.1 * first);
        }
      }
      assert.ok(given > 0);
    });
  }

  it('waits for reports that are not yet due, unless the radio listens anyway', async () => {
    const flow = (sleeps) =>
      pair(
        { a: { reportInterval: '1 d', stagger: false }, mac: { sleeps }, radio: { sleepDraw: '0.01 uW' } },
        source({ interval: '1 d' }),
        battery({ capacity: 620 }),
      );
    const sleeping = await simulate(flow(true), 3600);
    assert.equal(sleeping.metrics['lifetime.estimate'], null);
    assert.match(tooShort(sleeping)[0].message, /waits for up to 24 h before it acts/);
    assertNear((await simulate(flow(false), 10)).metrics['lifetime.estimate'], 620 / 0.062);
  });

  it('waits for a timeline that will put the motes to sleep', async () => {
    const flow = pair({}, battery({ capacity: 62 }), timeline([100, 'a', 'sleep']));
    const { estimates } = await estimatesOf(flow, [50, 150, 400], 400);
    // 100 s of listening leave 55.8 J for the 1.4 mW of sleep.
    assert.deepEqual(estimates.slice(0, 2), [null, null]);
    assertNear(estimates[2]!, 100 + 55.8 / 0.0014);
  });

  it('follows self-discharge: C = 620 J at P = 62 mW, halving every 1000 s, lasts ln(1 + kC/P) / k', async () => {
    const rate = Math.LN2 / 1000;
    const flow = pair({}, battery({ capacity: 620, selfDischarge: '50 %', selfDischargeIn: 1000 }));
    assertNear((await simulate(flow, 10)).metrics['lifetime.estimate'], Math.log1p((rate * 620) / 0.062) / rate, 1e-5);
  });

  for (const [startHour, clouds] of [
    ['0 h', 0],
    ['11 h', '70 %'],
  ]) {
    it(`knows the days and nights to come after a minute at ${startHour}`, async () => {
      const flow = pair({}, battery({ capacity: 10_000, harvest: 'solar', power: '150 mW', startHour, clouds }));
      const { estimates, first } = await estimatesOf(flow, [60], 30 * DAY);
      assert.ok(first > 2 * DAY);
      assertNear(estimates[0]!, first, 1e-6 * first);
    });
  }

  it('has no value and no finding if the harvest will always suffice', async () => {
    for (const clouds of [0, '20 %']) {
      const run = await simulate(pair({}, battery({ capacity: 10_000, harvest: 'solar', power: '1 W', clouds })), 60);
      assert.deepEqual([run.metrics['lifetime.estimate'], tooShort(run)], [null, []]);
    }
  });

  it('changes nothing by being read', async () => {
    const flow = readExample('solar-field');
    const probed = await simulate(flow, DAY, {
      onBuilt(simulation) {
        for (let time = 1000; time < DAY; time += 1000) simulation.kernel.readAt(time, () => metric.read(simulation));
      },
    });
    assert.deepEqual(probed.result, (await simulate(flow, DAY)).result);
  });
});

describe('an empty battery', () => {
  it('has 0 % left, whatever its size', async () => {
    for (const capacity of [0.3, 0.7, 1.1, 3.3, 7.7, 10, 20])
      for (const more of [{}, { selfDischarge: '1 %' }]) {
        const flow = pair({ a: { reporting: 'continuous' } }, source({ interval: 1 }), battery({ capacity, ...more }));
        const { simulation, metrics } = await simulate(flow, 400);
        assert.deepEqual([simulation.statusOf('battery').text, metrics['energy.remaining']], ['0 % left, 1 empty', 0]);
      }
  });
});
