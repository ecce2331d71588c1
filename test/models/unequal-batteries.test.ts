import assert from 'node:assert/strict';
import { derive } from '../../lib/derived';
import { moteTableOf, sheetOf } from '../../lib/report/mote-table';
import { shapesOf } from '../../lib/view/map-shapes';
import { assertNear } from '../support/flows';
import { runPlainly, textbook } from '../support/rounds';

async function capacitiesOf(battery: object, changes = {}, seed = 1): Promise<number[]> {
  const { network } = await runPlainly(textbook({ battery, ...changes }), 0, seed);
  return network.motes.filter(({ isSink }) => !isSink).map(({ energy }) => energy.capacity);
}
const advancedIn = (capacities: number[]) => capacities.flatMap((joules, index) => (joules > 0.5 ? [index] : []));

describe('batteries that differ', () => {
  it('give exactly the share of the motes 1 + α times the capacity, with a half rounded up', async () => {
    for (const [count, advancedShare, advanced] of [
      [100, '10 %', 10],
      [10, '35 %', 4],
      [7, '100 %', 7],
    ] as const) {
      const capacities = await capacitiesOf({ advancedShare, extraEnergy: '300 %' }, { sensors: { count } });
      const expected = Array.from({ length: count }, (_, index) => (index < advanced ? 2 : 0.5));
      assert.deepEqual(
        capacities.toSorted((a, b) => b - a),
        expected,
      );
    }
  });

  it('depend on the seed and not on the protocol, and a larger share keeps the motes of a smaller', async () => {
    const battery = { advancedShare: '10 %' };
    const chosen = advancedIn(await capacitiesOf(battery));
    assert.deepEqual(advancedIn(await capacitiesOf(battery, { mac: { protocol: 'ideal' } })), chosen);
    assert.notDeepEqual(advancedIn(await capacitiesOf(battery, {}, 2)), chosen);
    const more = advancedIn(await capacitiesOf({ advancedShare: '30 %' }));
    assert.ok(chosen.every((index) => more.includes(index)));
  });

  it('leave out a sink, and say when the share rounds to no mote', async () => {
    const wires = [['lt-sensors', 'lt-sink']];
    const { network } = await runPlainly(textbook({ battery: { advancedShare: '100 %', wires } }), 0);
    assert.deepEqual([network.get(0).energy.capacity, network.get(1).energy.capacity], [0.5, 1]);
    const { findings } = await runPlainly(textbook({ battery: { advancedShare: '0.1 %' } }), 0);
    assert.match(findings[0]!.message, /rounds to no mote/);
  });

  it('spread uniformly about the capacity', async () => {
    const capacities = await capacitiesOf({ spread: '20 %' }, { sensors: { count: 1000 } });
    assert.ok(capacities.every((joules) => joules > 0.4 && joules < 0.6));
    // Each quarter of the range holds 250, with a standard deviation of 13.7.
    for (const low of [0.4, 0.45, 0.5, 0.55])
      assertNear(capacities.filter((joules) => joules >= low && joules < low + 0.05).length, 250, 4 * 13.7);
  });

  it('start, fill up and restart by their own capacity, with any model', async () => {
    const battery = {
      advancedShare: '50 %',
      spread: '10 %',
      charge: '50 %',
      harvest: 'steady',
      power: '1 mW',
      model: 'kinetic',
    };
    const idle = { readings: { sensing: 'on-request' }, sensors: { count: 4 } };
    const motesAt = async (time, changes) =>
      (await runPlainly(textbook({ ...idle, ...changes }), time)).network.motes.filter(({ isSink }) => !isSink);
    for (const { energy } of await motesAt(0, { battery })) assertNear(energy.remaining, energy.capacity / 2);
    for (const { energy } of await motesAt(1000, { battery })) assertNear(energy.remaining, energy.capacity);
    // Empty at first, 1 mW brings a tenth of 0.5 J in 50 s, and of 1 J in 100 s.
    const flat = { ...battery, spread: '', model: 'linear', charge: '0 %', restartAt: '10 %' };
    const loaded = { battery: flat, sensors: { count: 4, baselinePower: '1.1 mW' } };
    for (const { energy, restarts } of await motesAt(75, loaded)) assert.equal(restarts, energy.capacity === 1 ? 0 : 1);
  });

  it('show in motes.csv, on the map and at the foot of the form', async () => {
    const flow = textbook({ battery: { advancedShare: '20 %' } });
    const { simulation, network } = await runPlainly(flow, 0);
    const { heads, rows } = sheetOf(moteTableOf(simulation));
    assert.equal(rows.filter((row) => row[heads.indexOf('capacity [J]')] === 1).length, 20);
    const marks: any = shapesOf(simulation, network.motes, {}, () => [0, 0]).shapes.find(({ sign }) => sign === 'plus');
    assert.equal(marks.points.length, 3 * 20);
    const { values } = await derive({ id: 'lt-battery', flow, folders: [] });
    assert.deepEqual(values[1], { label: 'Advanced motes', text: '20 of 100', detail: 'with 1 J each' });
  });
});
