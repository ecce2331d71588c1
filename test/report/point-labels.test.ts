import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describePoint } from '../../lib/report/experiment';
import { inWords } from '../../lib/report/in-words';
import { pointLabels } from '../../lib/report/point-labels';

const flow = { name: 'flow', title: 'Flow', unit: '', isFlow: true };
const protocol = { name: 'mac.protocol', title: 'MAC protocol', unit: '', labels: { sep: 'SEP', direct: 'Direct' } };
const count = { name: 'sensors.count', title: 'Number of sensors', unit: '' };
const interval = { name: 'app.interval', title: 'Interval', unit: 's' };

/** Each row is a point, with spaces between its coordinates and `-` for a blank one. */
function worded(axes, ...rows: string[]) {
  const coordinate = (text: string) => (text === '-' ? '' : Number(text) || text);
  const points = rows.map((row) => ({ at: row.split(' ').map(coordinate), runs: [] }));
  return inWords({ title: '', axes, points, metrics: [], parameters: [], notes: [] });
}

describe('the labels of points', () => {
  it('name a flow, or the protocol where one flow has several', () => {
    const { labels, title } = pointLabels(worded([flow, protocol], 'mine -', 'book sep', 'book direct'));
    assert.deepEqual([labels, title], [['mine', 'SEP', 'Direct'], '']);
  });

  it('keep the flow where two have the choice, or where a choice reads like another flow', () => {
    assert.deepEqual(pointLabels(worded([flow, protocol], 'a sep', 'a direct', 'b sep')).labels, [
      'a, SEP',
      'a, Direct',
      'b, SEP',
    ]);
    assert.deepEqual(pointLabels(worded([flow, protocol], 'SEP -', 'b sep')).labels, ['SEP', 'b, SEP']);
  });

  it('leave out the axis that a plot runs along, and name a bare number only beside others', () => {
    const grid = worded([protocol, count], 'sep 10', 'sep 20', 'direct 10');
    assert.deepEqual(pointLabels(grid, [1]), { labels: ['SEP', 'SEP', 'Direct'], title: 'MAC protocol' });
    assert.deepEqual(pointLabels(grid, [0]), { labels: ['10', '20', '10'], title: 'Number of sensors' });
    assert.equal(pointLabels(grid).labels[1], 'SEP, Number of sensors: 20');
  });

  it('give numbers in their unit though a flow lacks them', () => {
    const grid = worded([flow, interval], 'a -', 'b 0.005', 'b 0.01');
    assert.deepEqual(pointLabels(grid).labels, ['a', 'b, 5 ms', 'b, 10 ms']);
    assert.equal(describePoint(grid.axes, grid.points[0]!.at), 'Flow = a');
  });

  it('differ wherever the points do', () => {
    const row = fc.tuple(
      fc.constantFrom('a', 'b', 'SEP'),
      fc.constantFrom('-', 'sep', 'direct'),
      fc.constantFrom('-', '1', '2'),
    );
    const property = fc.property(
      fc.uniqueArray(
        row.map((parts) => parts.join(' ')),
        { minLength: 1 },
      ),
      (rows) => {
        assert.equal(new Set(pointLabels(worded([flow, protocol, count], ...rows)).labels).size, rows.length);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
