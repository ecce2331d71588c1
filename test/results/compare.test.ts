import assert from 'node:assert/strict';
import { compareRuns } from '../../lib/results/compare';
import { edited, node } from '../support/flows';
import { recordOf, steadyPair } from './records';

const probe = node('wsn-probe', 'probe', { metric: 'packets.sent', interval: 10 }, []);
const flow = () => steadyPair({ capacity: '1 kJ' }, probe);
const figure = (comparison, name) => comparison.figures.find((each) => each.name === name);

/** As pasted on another tab: the same names under other ids. */
function copied(nodes: any[]) {
  const id = (old) => `copy of ${old}`;
  return nodes.map((each) => ({
    ...each,
    id: id(each.id),
    ...(each.radio && { radio: id(each.radio) }),
    ...(each.wires && { wires: each.wires.map((targets) => targets.map(id)) }),
  }));
}

const withCounts = (record, sent, delivered) => {
  const metrics = { 'packets.sent': sent, 'packets.delivered': delivered, 'delivery.ratio': (100 * delivered) / sent };
  return { ...record, figures: { ...record.figures, result: { ...record.figures.result, metrics } } };
};

describe('two runs compared', () => {
  it('lists the one setting that differs between two tabs, in the words of the form', async () => {
    const a = await recordOf(flow(), 50);
    const b = await recordOf(copied(edited(flow(), { battery: { capacity: '3 kJ' }, a: { east: '1000 cm' } })), 50);
    const comparison = compareRuns(a, b);
    assert.deepEqual(comparison.settings, [{ node: 'battery', setting: 'Capacity', a: '1 kJ', b: '3 kJ' }]);
    const { change, verdict } = figure(comparison, 'lifetime.estimate');
    assert.deepEqual([change.replace(/.* \(/, '('), verdict], ['(× 3)', 'better']);
    assert.equal(figure(comparison, 'delivery.ratio').change, 'the same');
    const [ofA, ofB] = [comparison.charts.a, comparison.charts.b].map((charts) => charts.map(({ id }) => id));
    assert.ok(ofA!.includes('probe'));
    assert.deepEqual(ofB, ofA);
  });

  it('lists a node that only one has, a moved wire, and a new protocol without its defaults', async () => {
    const a = await recordOf(flow(), 5);
    const changed = edited(steadyPair({ capacity: '1 kJ' }), {
      mac: { protocol: 'tmac' },
      battery: { wires: [['b']] },
    });
    const { settings } = compareRuns(a, await recordOf(changed, 5));
    assert.deepEqual(settings.map((each) => `${each.node}: ${each.setting}`).toSorted(), [
      'battery: Wired to',
      'mac: Protocol',
      'probe: The node',
    ]);
  });

  it('calls every difference chance when only the seed differs', async () => {
    const { settings, figures, remarks } = compareRuns(await recordOf(flow(), 50, 1), await recordOf(flow(), 50, 2));
    assert.deepEqual(
      settings.map(({ setting, a, b }) => [setting, a, b]),
      [['Seed', '1', '2']],
    );
    assert.match(remarks.join(), /^Only the seed differs/);
    assert.equal(figure({ figures }, 'delay.mean').verdict, 'chance');
    assert.ok(figures.every(({ verdict }) => verdict === undefined || verdict === 'chance'));
  });

  it('takes 90 against 95 % for chance with 100 packets each, and not with 1,000', async () => {
    // The pooled share is 0.925, so z = 0.05 / sqrt(0.925 x 0.075 x 2 / n), which is 1.34 and 4.24.
    const [a, b] = [await recordOf(flow(), 5), await recordOf(edited(flow(), { a: { east: 12 } }), 5)];
    const verdict = (n) =>
      figure(compareRuns(withCounts(a, n, 0.9 * n), withCounts(b, n, 0.95 * n)), 'delivery.ratio').verdict;
    assert.deepEqual([verdict(100), verdict(1000)], ['chance', 'better']);
  });

  it('warns that the totals of runs of different lengths cannot be compared', async () => {
    const { remarks } = compareRuns(await recordOf(flow(), 5), await recordOf(flow(), 10));
    assert.ok(remarks.includes('A lasted 5 s and B 10 s, so their totals cannot be compared.'));
  });
});
