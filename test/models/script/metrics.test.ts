import assert from 'node:assert/strict';
import fc from 'fast-check';
import { catalogue } from '../../../lib/models/catalogue';
import { metricLabel } from '../../../lib/models/core/metric-labels';
import { namesInCode } from '../../../lib/models/script/names-in-code';
import { resultsText } from '../../../lib/cli/results-text';
import { runsSheet, summarySheet } from '../../../lib/report/csv';
import { moteTableOf, sheetOf } from '../../../lib/report/mote-table';
import { fileStemOf, readMetricNames, reportedMetricsOf, withAllMetrics } from '../../../lib/report/reported-metrics';
import { summarise } from '../../../lib/run/summary';
import { config, node, simulate } from '../../support/flows';
import { row } from '../../support/scripts';

const ofScripts = ({ metrics }) =>
  Object.fromEntries(Object.entries(metrics).filter(([name]) => name.startsWith('script.')));
const resultOf = async (app, seed = 1) => (await simulate(row({ app }), 1, { seed })).result;
const experimentOf = (...points): any => ({
  axes: [],
  metrics: [],
  points: withAllMetrics(points.map((runs) => ({ at: [], runs }))),
});

/** Each second, motes 0, 1 and 2 count 1 and measure their address plus the time. */
const TICKING = `mote.every(1, () => { mote.count('ticks'); mote.measure('level', mote.address + mote.now, 'V'); });`;

describe("a script's counters and measures", () => {
  it('are metrics: a total, and the mean, least and greatest of all values', async () => {
    const { result } = await simulate(row({ app: TICKING, motes: 3 }), 4.5);
    const expected = { 'script.level': 1 + 2.5, 'script.level.min': 1, 'script.level.max': 6, 'script.ticks': 12 };
    assert.deepEqual(ofScripts(result), expected);
    const text = resultsText([result], summarise([result], catalogue.metrics));
    assert.match(text, /^script\.level +3\.5 V mean, from 1 V to 6 V\nscript\.ticks +12$/m);
  });

  it('leave out the warm-up, in the table of motes too, while a probe shows the whole run', async () => {
    const probe = node('wsn-probe', 'probe', { metric: 'script.level.max', mote: 1, interval: '2.2 s', sim: 'sim' }, [
      'out',
    ]);
    const flow = [...row({ app: TICKING, motes: 3 }), probe, config('wsn-sim', 'sim', { warmUp: '2.5 s' })];
    const run = await simulate(flow, 4.5);
    const expected = { 'script.level': 1 + 3.5, 'script.level.min': 3, 'script.level.max': 6, 'script.ticks': 6 };
    assert.deepEqual(ofScripts(run.result), expected);
    const { heads, rows } = sheetOf(moteTableOf(run.simulation));
    assert.deepEqual(
      [heads, ...rows].map((cells) => cells.slice(-2).join()),
      ['script.level [V],script.ticks', '3.5,2', '4.5,2', '5.5,2'],
    );
    assert.deepEqual(
      run.messages('probe').map(({ payload, wsn }) => `${payload} ${wsn.unit}`),
      ['3 V', '5 V'],
    );
    assert.deepEqual(ofScripts((await simulate(flow, 2)).result), {});
  });

  it('are 0 and without a value if the code names them and never gets there', async () => {
    const result = await resultOf(`if (mote.now > 9) { mote.count('late'); mote.measure('wait', 1, 's'); }`);
    const expected = { 'script.late': 0, 'script.wait': null, 'script.wait.min': null, 'script.wait.max': null };
    assert.deepEqual(ofScripts(result), expected);
  });

  it('count 0 for the seeds that never touch one, and nothing for other code', async () => {
    const code = `if (mote.isSink && mote.random.uniform() < 0.5) { mote.count('ra' + 're', 6); mote.measure('si' + 'ze', 6); }`;
    const runs = await Promise.all([1, 2, 3, 4, 5, 6].map((seed) => resultOf(code, seed)));
    const touched = runs.filter(({ metrics }) => 'script.rare' in metrics).length;
    assert.ok(touched > 0 && touched < 6);
    const summary = summarise(runs, catalogue.metrics);
    assert.deepEqual([summary['script.rare']!.mean, summary['script.size']!.mean], [touched, 6]);

    const never = runs.filter(({ metrics }) => !('script.rare' in metrics));
    const rows = summarySheet(experimentOf(runs, never, [await resultOf(';')])).rows;
    assert.deepEqual(
      rows.filter(([name]) => name === 'script.rare').map(([, , count, mean]) => [count, mean]),
      [
        [6, touched],
        [6 - touched, 0],
      ],
    );
  });

  it('add up over scripts that use one name, and say so', async () => {
    const { result, simulation } = await simulate(row({ app: 'mote.count("n")', mac: 'mote.count("n", 10)' }), 1);
    assert.equal(result.metrics['script.n'], 22);
    assert.match(resultsText([result], summarise([result], catalogue.metrics)), /22 \(app and mac together\)/);
    assert.deepEqual([simulation.statusOf('app').text, simulation.statusOf('mac').text], ['2 n', '20 n']);
  });

  for (const [code, message] of [
    ['mote.count("a");\nmote.measure("a", 1)', /line 2: the measure "a" clashes with the counter "a"/],
    ['mote.measure("a", 1);\nmote.count("a.max")', /line 2: the counter "a.max" clashes with the measure "a"/],
    ['mote.measure("a", 1, "s");\nmote.measure("a", 1, "ms")', /line 2: "a" is measured in s/],
    ['\nmote.measure("a", 0 / 0)', /line 2: the value must be a number/],
    ['\nmote.measure("a", 1, 5)', /line 2: the unit must be/],
    ['\nmote.count("a", 1e308)', /line 2: the sum of "a" has grown/],
    ['\nfor (let i = 0; ; i++) mote.measure("m" + i, 1)', /line 2: a script has at most 100 counters and measures/],
  ] as const)
    it(`refuse ${code.replace('\n', ' ').trim()}`, () => assert.rejects(resultOf(code), message));

  it('may have any name and unit', async () => {
    const names = ['__proto__', 'a b', '../x', '=1+1', '$\\alpha_1$', '', 'A', 'a'];
    const result = await resultOf(`for (const name of ${JSON.stringify(names)}) mote.measure(name, 2, 'constructor');`);
    const experiment = experimentOf([JSON.parse(JSON.stringify(result))]);
    const { heads, rows } = runsSheet(experiment);
    for (const name of names) assert.equal(rows[0]![heads.indexOf(`script.${name}`)], 2);
    const files = reportedMetricsOf(experiment).flatMap(({ name, file }) => (name.startsWith('script.') ? [file] : []));
    assert.equal(new Set(files.map((file) => file.toLowerCase())).size, names.length);
  });

  it('move no other column of runs.csv', async () => {
    const [plain, counting] = [experimentOf([await resultOf(';')]), experimentOf([await resultOf(TICKING)])];
    const { heads } = runsSheet(plain);
    assert.deepEqual(runsSheet(counting).heads.slice(0, heads.length), heads);
  });

  it('give safe names to files', () => {
    assert.equal(fileStemOf('script.headShare.max'), 'script.headShare.max');
    const isSafe = (name) => /^script\.(?!.*\.\.)[\w.-]{0,70}[\w-]$/.test(fileStemOf(`script.${name}`));
    const text = fc.oneof(fc.string({ unit: 'binary', maxLength: 300 }), fc.stringMatching(/^[./\\a]*$/));
    fc.assert(fc.property(text, isSafe), { seed: 1 });
  });

  it('are listed with commas or spaces, though a name may hold either', () => {
    assert.deepEqual(readMetricNames(['script.cluster size delay.mean, script.a script.b,"script.x, y"']), [
      'script.cluster size',
      'delay.mean',
      'script.a',
      'script.b',
      'script.x, y',
    ]);
    assert.equal(metricLabel('script.clusterSize.max'), 'Cluster size, greatest');
  });

  it('are refused by a probe if no script can have them', () => {
    const flow = [...row({ app: TICKING }), node('wsn-probe', 'probe', { metric: 'script.tick' })];
    return assert.rejects(simulate(flow, 1), /no metric "script.tick"; the scripts have script.level, .*script.ticks/);
  });
});

describe("the names in a script's code", () => {
  it('are those of its calls, and not of its comments or texts', () => {
    const code =
      "// mote.count('old')\nmote.log(\"mote.count('no')\", { mote: 1 }.mote); mote.count(x ? 'a' : `b`); mote.measure('c', 1, 'J')";
    assert.deepEqual(namesInCode(code), {
      counters: ['a', 'b'],
      measures: [{ name: 'c', unit: 'J' }],
      isComplete: true,
    });
  });

  for (const code of [
    'mote.count(`a${1}`)',
    'const { count } = mote',
    'f(mote.measure)',
    'mote[x]("a")',
    'f({ mote })',
  ])
    it(`are not all known with ${code}`, () => assert.equal(namesInCode(code).isComplete, false));
});
