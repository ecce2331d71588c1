import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { resultsText } from '../../lib/cli/results-text';
import { summarise } from '../../lib/run/summary';
import { catalogue } from '../../lib/models/catalogue';
import { assertNear, node, simulate, timeline } from '../support/flows';
import { source } from '../support/radio-pair';

const DAY = 86_400;
/** A mote with no radio, so that only its own costs count. */
const lone = (mote, battery, ...more) => [
  node('wsn-node', 'a', { stagger: false, ...mote }, [], [], ['debug']),
  node('wsn-battery', 'battery', battery, ['a']),
  node('debug', 'debug'),
  ...more,
];
const metricsOf = async (flow, until) => (await simulate(flow, until)).metrics;
const states = ({ messages }) => messages('a', 2).map(({ payload, wsn }) => [payload, wsn.time]);

describe('batteries', () => {
  it('presets hold their mAh at their voltage, and lose their share on the shelf', async () => {
    for (const [cell, joules, days, kept] of [
      ['ideal', 25_920, 365, 1],
      ['alkaline-aa', 31_320, 365, 0.98],
      ['lithium-aa', 32_400, 365, 0.99],
      ['cr2032', 2430, 730, 0.99 ** 2],
      ['nimh-aa', 17_280, 60, 0.49],
      ['li-ion-18650', 43_416, 30, 0.97],
    ] as const) {
      const metrics = await metricsOf(lone({}, { cell }), days * DAY);
      assertNear(metrics['energy.remaining'], joules * kept);
      assertNear(metrics['energy.selfDischarge'], joules * (1 - kept));
    }
  });

  it('under a load P, one that leaks at the rate λ lasts ln(1 + λC/P) / λ, at the cost of a few events', async () => {
    const { metrics, result } = await simulate(lone({ baselinePower: '1 mW' }, { cell: 'nimh-aa' }), 365 * DAY);
    const rate = -Math.log(0.7) / (30 * DAY);
    assertNear(metrics['lifetime.first'], Math.log(1 + (rate * 17_280) / 1e-3) / rate);
    assert.ok(result.events < 10);
  });

  describe('in the kinetic model', () => {
    const kinetic = { capacity: 100, model: 'kinetic', availableShare: 0.25, recoveryTime: 200 };

    for (const watts of [0.001, 0.1, 10]) {
      it(`${watts} W lasts the time T for which C = P T + P (1 − c) / c × (1 − exp(−k′T)) / k′`, async () => {
        const metrics = await metricsOf(lone({ baselinePower: watts }, kinetic), 1e6);
        const life = metrics['lifetime.first'];
        assertNear(watts * life + watts * 3 * 200 * (1 - Math.exp(-life / 200)), 100, 1e-7);
        assertNear(metrics['energy.remaining'], 100 - watts * life, 1e-7);
      });
    }

    it('a rest brings back half of the stranded charge in ln 2 / k′', async () => {
      const stranded = (await metricsOf(lone({ baselinePower: 1 }, kinetic), 100))['energy.remaining'];
      const [[, died], [, restarted]] = states(
        await simulate(lone({ baselinePower: 1 }, { ...kinetic, restartAt: stranded / 200 }), 200),
      );
      assertNear(restarted - died, 200 * Math.LN2, 1e-6);
    });
  });

  it('a clear day brings 2/π of the peak over the daylight, half of it by noon', async () => {
    const flow = lone({}, { harvest: 'solar', power: 1, daylight: '10 h', capacity: 20_000, charge: 0.5 });
    const day = (2 / Math.PI) * 36_000;
    assert.equal((await metricsOf(flow, 7 * 3600))['energy.harvested'], 0);
    assertNear((await metricsOf(flow, DAY / 2))['energy.harvested'], day / 2);
    const metrics = await metricsOf(flow, 30 * DAY);
    assertNear(metrics['energy.harvested'], 30 * day);
    assertNear(metrics['energy.spilled'], 30 * day - 10_000);
    assertNear(metrics['energy.remaining'], 20_000);
  });

  it('a run may start at noon, and clouds of up to 60 % take 30 % on average', async () => {
    const solar = { harvest: 'solar', power: 1 };
    const day = (2 / Math.PI) * 43_200;
    assertNear((await metricsOf(lone({}, { ...solar, startHour: '12 h' }), DAY / 4))['energy.harvested'], day / 2);
    // Three standard errors of the mean of 1000 uniform draws.
    const { 'energy.harvested': joules } = await metricsOf(lone({}, { ...solar, clouds: 0.6 }), 1000 * DAY);
    assertNear(joules / day / 1000, 0.7, (3 * 0.6) / Math.sqrt(12_000));
  });

  describe('fed from a file', () => {
    let folder;
    before(() => (folder = mkdtempSync(join(tmpdir(), 'motewire-'))));
    after(() => rmSync(folder, { recursive: true }));
    async function harvested(text, battery, until, mote = {}) {
      const file = join(folder, 'harvest.csv');
      writeFileSync(file, text);
      const { network } = await simulate(lone(mote, { harvest: 'file', file, ...battery }), until);
      return network.motes.map(({ energy }) => energy.charge.harvested);
    }

    it('hold each row until the next, take a negative one as 0, and repeat', async () => {
      const text = 'time;power\n0;1,5\n10;-2\n30;4\n';
      assert.deepEqual(await harvested(text, { scale: 2 }, 105), [2 * (2 * (15 + 80) + 7.5)]);
      assert.deepEqual(await harvested(text, { repeats: false }, 105), [95]);
    });

    it('take rows without times at an interval, and deal rows by their node', async () => {
      assert.deepEqual(await harvested('power\n1\n3\n', { interval: 10 }, 20), [40]);
      const text = 'time,node,power\n0,1,1\n0,2,5\n10,1,2\n10,2,0\n';
      assert.deepEqual(await harvested(text, {}, 20, { count: 2 }), [30, 50]);
    });
  });

  const fed = { capacity: 10, harvest: 'steady', power: '10 mW', restartAt: '20 %' };

  it('10 J at 50 mW, fed 10 mW, lasts 250 s; then each 2 J takes 200 s to come and 50 s to go', async () => {
    const run = await simulate(lone({ baselinePower: '50 mW' }, fed), 710);
    assert.deepEqual(states(run), [
      ['dead', 250],
      ['awake', 450],
      ['dead', 500],
      ['awake', 700],
    ]);
    assert.deepEqual(
      ['lifetime.first', 'lifetime.last', 'nodes.restarts', 'nodes.dead'].map((name) => run.metrics[name]),
      [250, 250, 2, 0],
    );
    const text = resultsText([run.result], summarise([run.result], catalogue.metrics));
    assert.match(text, /2 restarts[^]*harvested 7.1 J[^]*last death at 250 s/);
  });

  it('a mote that was killed, or has no restart level, stays dead', async () => {
    const load = { baselinePower: '50 mW' };
    assert.deepEqual(states(await simulate(lone(load, fed, timeline([300, 'a', 'kill'])), 1e4)), [['dead', 250]]);
    assert.deepEqual(states(await simulate(lone(load, { ...fed, restartAt: '' }), 1e4)), [['dead', 250]]);
  });

  it('a sample that costs more than is stored kills the mote, whatever comes in', async () => {
    const metrics = await metricsOf(lone({}, { capacity: '100 uJ', harvest: 'steady' }, source()), 20);
    assert.equal(metrics['lifetime.first'], 5);
  });

  it('refuse a missing file, and a second battery beside one that is not ideal', async () => {
    await assert.rejects(simulate(lone({}, { harvest: 'file' }), 1), /battery.*file: name the table/);
    await assert.rejects(simulate(lone({}, fed, node('wsn-battery', 'second', {}, ['a'])), 1), /the only one/);
  });

  it('always add up, and give the same run when read', async () => {
    const batteries = fc.record({
      capacity: fc.integer({ min: 1, max: 500 }),
      charge: fc.constantFrom(0, 0.3, 1),
      selfDischarge: fc.constantFrom(0, 0.5),
      selfDischargeIn: fc.constant('1 d'),
      model: fc.constantFrom('linear', 'kinetic'),
      harvest: fc.constantFrom('none', 'solar', 'steady'),
      power: fc.constantFrom(0.001, 0.005, 0.05),
      restartAt: fc.constantFrom('', 0.1, 1),
    });
    const probe = node('wsn-probe', 'probe', { metric: 'energy.remaining', interval: 777 }, ['debug']);
    const property = fc.asyncProperty(batteries, async (battery) => {
      const flow = lone({ baselinePower: '5 mW', sensingPower: 5 }, battery, source({ interval: 500 }));
      const metrics = await metricsOf(flow, 2 * DAY);
      const [harvested, spilled, leaked, consumed, remaining] = [
        'harvested',
        'spilled',
        'selfDischarge',
        'consumed',
        'remaining',
      ].map((name) => metrics[`energy.${name}`]);
      assertNear(battery.capacity * battery.charge + harvested - spilled - leaked - consumed, remaining, 1e-7);
      assert.ok(remaining <= battery.capacity * (1 + 1e-12) && Math.min(spilled, leaked, consumed) > -1e-9);
      assert.deepEqual(await metricsOf([...flow, probe], 2 * DAY), metrics);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
