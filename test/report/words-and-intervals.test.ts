import assert from 'node:assert/strict';
import fc from 'fast-check';
import { catalogue } from '../../lib/models/catalogue';
import { inWords } from '../../lib/report/in-words';
import { estimateText, possibleRange } from '../../lib/report/interval';
import { parameterTables } from '../../lib/report/parameter-tables';
import { listParameters, settingTitle } from '../../lib/report/parameters';
import { tableOf } from '../../lib/report/table';
import { writeReport } from '../../lib/report/write';
import { applyOverrides, parseOverride } from '../../lib/scenario/overrides';
import { assertNear, node, scenarioOf } from '../support/flows';
import { rowsIn, textIn } from '../support/sweeps';
import { scratchFolder } from '../support/system';

const ANY = [-Infinity, Infinity] as const;
const runsOf = (name, values): any[] =>
  values.map((value, index) => ({ seed: index + 1, simulatedTime: 100, findings: [], metrics: { [name]: value } }));

describe('a mean with its interval', () => {
  it('ends at the second digit of the interval', () => {
    const text = (mean, ci95) => estimateText({ mean, ci95 }, ANY).text;
    assert.deepEqual(
      [
        text(19.1134, 2.345),
        text(12_345.6, 678),
        text(0.123456, 0.00996),
        text(-0.01, 3),
        text(7, null),
        text(1 / 3, 0),
      ],
      ['19.1 ± 2.3', '12350 ± 680', '0.123 ± 0.010', '0.0 ± 3.0', '7', '0.3333'],
    );
  });

  it('has six digits at most, to which its interval is rounded up', () =>
    assert.equal(estimateText({ mean: 4.8380821923, ci95: 1e-8 }, ANY).text, '4.83808 ± 0.00001'));

  it('is given by its ends where it is cut, and never rounds a loss away', () => {
    const text = (mean, ci95) => estimateText({ mean, ci95 }, [0, 100]).text;
    assert.deepEqual(
      [text(99.2, 2.1), text(3.58, 6.95), text(99.999, null)],
      ['99.2 (97.1 to 100)', '3.6 (0 to 10.5)', '99.999'],
    );
  });

  it('stays within 0 to 100 % for any share', () =>
    fc.assert(
      fc.property(
        fc.double({ min: 0, max: 100, noNaN: true }),
        fc.double({ min: 1e-6, max: 700, noNaN: true }),
        (mean, ci95) => {
          const { text } = estimateText({ mean, ci95 }, [0, 100]);
          const [centre, ...rest] = text.match(/-?[\d.]+/g)!.map(Number);
          const ends = text.includes('±') ? [centre - rest[0], centre + rest[0]] : rest;
          assert.ok(
            [centre, ...ends].every((value) => value >= 0 && value <= 100),
            text,
          );
        },
      ),
      { seed: 1, numRuns: 2000 },
    ));

  it('is promised by the caption only where a point has two runs', () => {
    const captionAt = (...counts) => {
      const points = counts.map((count) => ({ at: [], runs: runsOf('delay.mean', Array(count).fill(1)) }));
      return tableOf({ title: '', axes: [], points, metrics: [], parameters: [], notes: [] }, []).caption;
    };
    assert.equal(captionAt(0, 0), 'No run gave results.');
    assert.equal(captionAt(1, 0), 'Results of one run, at the points that have one.');
    assert.match(captionAt(2, 1), /confidence intervals/);
  });

  it('has the range of its quantity', () => {
    assert.deepEqual(possibleRange('hops.mean', '', runsOf('hops.mean', [1, 2])), [1, Infinity]);
    assert.deepEqual(possibleRange('lifetime.first', 's', runsOf('lifetime.first', [90])), [0, 100]);
    assert.deepEqual(possibleRange('readings.mean', '', runsOf('readings.mean', [3])), ANY);
  });

  it('is cut in the table and the plot, and whole in the CSV file', async () => {
    const folder = scratchFolder();
    const points = [1, 2].map((at) => ({ at: [at], runs: runsOf('delivery.ratio', [100, 100, 70]) }));
    await writeReport(folder, {
      title: 't',
      axes: [{ name: 'a.b', unit: '' }],
      points,
      metrics: [],
      parameters: [],
      notes: [],
    });
    // The deviation is 10 √3, so the interval is t(0.975, 2) × 10 = 43.03.
    assertNear(Number(rowsIn(folder, 'summary.csv')[0].ci95), 43.02653, 1e-5);
    assert.match(textIn(folder, 'report.html'), /is cut there.*>90 \(47 to 100\)</s);
    const ticks = [...textIn(folder, 'plots/delivery.ratio.svg').matchAll(/>(\d+)</g)].map(([, tick]) => Number(tick));
    assert.equal(Math.max(...ticks), 100);
  }).timeout(60_000);
});

describe('the parameters in a report', () => {
  it('are named in words, with none doubled', () => {
    const title = (name, kind, label, param = '') =>
      settingTitle({ title: { name, detail: '' }, kind }, { name: param, label });
    assert.deepEqual(
      [
        title('mac', 'MAC', 'Protocol'),
        title('mac', 'MAC', 'PAN id'),
        title('sensors', 'motes', 'Count', 'count'),
        title('traffic', 'traffic', 'Traffic'),
        title('slow queue', 'wired link', 'Queue limit'),
        title('sim', 'simulation', 'Duration'),
      ],
      ['MAC protocol', 'MAC PAN id', 'Number of sensors', 'Traffic', 'Slow queue limit', 'Simulation duration'],
    );
  });

  const scenario = scenarioOf([node('wsn-node', 'sensors', { count: '3' }, ['mac']), node('wsn-mac', 'mac')]);
  const pointAt = (at, ...overrides) => ({
    at,
    runs: [],
    parameters: listParameters(applyOverrides(scenario, overrides.map(parseOverride), catalogue), catalogue),
  });
  const experimentOf = (axes, points) =>
    inWords({ title: '', axes, points, metrics: [], parameters: points[0].parameters, notes: [] });

  it('give each row its own numbers, and name the node that was picked by its id', () => {
    const id = '0123456789abcdef';
    const entries = ['100', '2 min', ''].map((at) => ({ at, target: id, command: 'kill' }));
    const flow = [node('wsn-node', id, { name: '' }), node('wsn-timeline', 'plan', { entries })];
    const { values } = listParameters(scenarioOf(flow), catalogue).find(({ name }) => name === 'plan')!;
    assert.equal(values[0].text, [100, 120, 0].map((at) => `(At ${at} s, Node Sensor, Command kill)`).join(' '));
  });

  it('go by their labels in the findings of a report from the editor, and by their names in its CSV file', async () => {
    const folder = scratchFolder();
    const findings = [{ code: 'not-wired', node: 'sensors', message: 'wire a wsn-generator, or set reportInterval' }];
    const runs = [{ ...runsOf('delay.mean', [1])[0], findings }];
    await writeReport(folder, { ...experimentOf([], [{ ...pointAt([]), runs }]), canvas: scenario });
    assert.match(textIn(folder, 'report.html'), /wire a data generator node, or set “Report every”/);
    assert.equal(rowsIn(folder, 'findings.csv')[0].message, findings[0].message);
  }).timeout(60_000);

  it('are listed once if common, and else for each value that they follow from', () => {
    const points = ['csma', 'tunable'].flatMap((mac) =>
      [2, 4].map((count) => pointAt([mac, count], `mac.protocol=${mac}`, `sensors.count=${count}`)),
    );
    const axes = [
      { name: 'mac.protocol', unit: '' },
      { name: 'sensors.count', title: 'Number of sensors', unit: '' },
    ];
    const { common, differing } = parameterTables(experimentOf(axes, points));
    const [ofMac, ofCount] = differing.map(({ tables }) => tables[0]);
    assert.deepEqual(ofMac.heads.slice(1), ['csma', 'tunable']);
    assert.deepEqual([differing[1].caption, ofCount], ['Number of sensors: 2, 4.', undefined]);
    assert.equal(ofMac.rows.find(([title]) => title === 'MAC duty cycle')![1], '–');
    assert.match(common.rows.join(), /Role:\sSensor/);
    assert.doesNotMatch(common.rows.join(), /Count|Protocol/);
  });

  it("give an ini file's iterations an axis each, with the name of the setting where that can be told", () => {
    const points = [2, 4].flatMap((count) =>
      ['0dBm', '-5dBm'].map((power) => pointAt([`General,n=${count},txPower=${power}`], `sensors.count=${count}`)),
    );
    const worded = experimentOf([{ name: 'point', unit: '' }], points);
    assert.deepEqual(
      worded.axes.map(({ name, unit }) => [name, unit]),
      [
        ['Number of sensors', ''],
        ['Tx power', 'dBm'],
      ],
    );
    assert.deepEqual(worded.points[3].at, [4, -5]);
  });
});
