import assert from 'node:assert/strict';
import { delayFigures } from '../../lib/report/delay-report';
import { inWords } from '../../lib/report/in-words';
import { parseLabel } from '../../lib/report/labels';
import { pointGroupsOf } from '../../lib/report/point-groups';
import { pointLabels } from '../../lib/report/point-labels';
import { tablesOf } from '../../lib/report/report-tables';
import { reportedMetricsOf } from '../../lib/report/reported-metrics';
import { plainTable } from '../../lib/report/table';
import { writeReport } from '../../lib/report/write';
import { scriptMetricLabel } from '../../lib/scenario/script-metrics';
import { presented } from '../../lib/sweep/stored-results';
import { experimentOf, runWith } from '../support/experiments';
import { folderWith, smallFlow, sweepHere } from '../support/sweep-here';
import { textIn } from '../support/sweeps';
import { scratchFolder } from '../support/system';

/** Two runs, in which ten motes with 5 J in all are left with 1 J. */
const runs = (metrics: object, history: object = {}) =>
  [1, 2].map((seed) =>
    runWith(seed, metrics, {
      history: { alive: '0 10,600 9', energy: '0 5,1000 1', delivered: '0 0', final: [], ...history },
    }),
  );
const tablesIn = (experiment) => tablesOf(inWords(experiment), reportedMetricsOf(experiment));

describe('labels', () => {
  const experiment = (...labels: string[]) =>
    experimentOf(
      {},
      {
        axes: [
          { name: 'flow', unit: '', isFlow: true },
          { name: 'own.alpha', title: 'alpha', unit: '' },
          { name: 'mac.protocol', unit: '', labels: { sep: 'SEP, round model' } },
        ],
        points: [
          ['mine', 1, ''],
          ['mine', 2, ''],
          ['textbook', '', 'sep'],
          ['textbook', '', 'heed'],
        ].map((at) => ({ at, runs: runs({ 'lifetime.first': 600 }) })),
        metrics: ['lifetime.first'],
        labels: labels.map(parseLabel),
      },
    );
  const namesWith = (...labels: string[]) => pointLabels(inWords(experiment(...labels))).labels;

  it('go by a name as it is typed or as it is shown, and the last one holds', () => {
    const expected = ['EW, α: 1', 'EW, α: 2', 'SEP (m = 0.1)', 'heed'];
    assert.deepEqual(namesWith('mine=x', 'mine.json=EW', 'own.alpha=α', 'sep=SEP (m = 0.1)'), expected);
    assert.deepEqual(namesWith('mine=EW', 'alpha=α', 'SEP, round model=SEP (m = 0.1)'), expected);
  });

  it('never merge two points', () =>
    assert.deepEqual(namesWith('sep=heed').slice(2), ['heed (SEP, round model)', 'heed']));

  it('need both a name and words', () => {
    for (const text of ['SEP', '=SEP', 'sep= ']) assert.throws(() => parseLabel(text), /needs a name and the words/);
  });

  it('reach the figures and the tables but no file for programs, and are warned of if they fit nothing', async () => {
    const out = scratchFolder();
    const given = ['sep=SEP', 'Motes alive=Alive nodes', 'Energy left=Residual energy', 'lifetime.first=FND', 'spe=x'];
    const { warnings } = await writeReport(out, experiment(...given));
    assert.match(textIn(out, 'plots/alive.svg'), />Alive nodes</);
    assert.match(textIn(out, 'plots/energy.csv'), /Residual energy \(J\)/);
    assert.match(textIn(out, 'table.md'), /Point +\| +FND \(s\)[^]*\| SEP +\|/);
    assert.doesNotMatch(textIn(out, 'summary.csv') + textIn(out, 'differences.csv'), /FND|SEP/);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0]!, /the label for "spe" is not used/);
  }).timeout(60_000);

  it("of a later report join the sweep's own", () => {
    const [a, b] = ['a=A', 'b=B'].map(parseLabel);
    assert.deepEqual(presented({ labels: [a] } as any, { labels: [b!] }).labels, [a, b]);
  });

  it("part all the words of a script's metric", () =>
    assert.deepEqual(['script.distanceToHead', 'script.power_dBm'].map(scriptMetricLabel), [
      'Distance to head',
      'Power_dBm',
    ]));
});

describe('a comparison with a round model', () => {
  const timed = runs({ 'delay.mean': 0.5, 'delay.max': 0.5, 'lifetime.first': 600 }, { delays: '0.5 0.5 -200 7' });
  const instant = runs({ 'delay.mean': 0, 'delay.max': 0, 'lifetime.first': 700 }, { delays: '0 0 7' });

  it('shows no delay if only one side has any', () => {
    const experiment = experimentOf({ timed, instant });
    assert.doesNotMatch(JSON.stringify(tablesIn(experiment)), /delay/i);
    assert.deepEqual(delayFigures(experiment, pointGroupsOf(experiment)), []);
  });

  it('compares the delay of the others, and says why the round model has none', () => {
    const experiment = experimentOf({ timed, other: timed, instant }, { metrics: ['delay.mean'] });
    const [means, differences] = tablesIn(experiment);
    assert.deepEqual(means!.rows[2], ['instant', '–']);
    assert.match(means!.caption, /No delay is given where packets take no time/);
    assert.deepEqual(
      differences!.rows.map(([point]) => point),
      ['other'],
    );
    const [figure] = delayFigures(experiment, pointGroupsOf(experiment));
    assert.deepEqual(
      figure!.series.map(({ label }) => label),
      ['timed', 'other'],
    );
  });

  it('gives lifetimes and their differences in rounds, unless those differ in length', () => {
    const at = (first: number, round: number) => runs({ 'lifetime.first': first }, { round });
    const [means, differences] = tablesIn(experimentOf({ a: at(600, 20), b: at(700, 20) }));
    assert.deepEqual([means!.heads[1], means!.rows[0]![1]], ['First death (rounds)', '30']);
    assert.deepEqual(differences!.rows[0]!.slice(1, 3), ['First death (rounds)', '+5 ± 0']);
    assert.equal(tablesIn(experimentOf({ a: at(600, 20), b: at(700, 10) }))[0]!.heads[1], 'First death (s)');
  });

  it('says so if the energy consumed is more than the batteries gave', () => {
    const captionAt = (joules: number) =>
      tablesIn(experimentOf({ a: runs({ 'energy.consumed': joules }) }))[0]!.caption;
    assert.match(captionAt(4.5), /includes that of sinks/);
    assert.doesNotMatch(captionAt(4), /sinks/);
  });

  it('leaves the energy and the throughput out of the usual metrics when all motes have died', () => {
    const dead = runs({ 'energy.consumed': 5, 'throughput.mean': 9, 'lifetime.last': 800 });
    assert.deepEqual(
      reportedMetricsOf(experimentOf({ dead })).map(({ name }) => name),
      ['lifetime.last'],
    );
  });
});

describe('a table that is wider than the terminal', () =>
  it('goes on below, with the names of its rows again', () => {
    const table = {
      heads: ['Point', 'aaaa', 'bbbb', 'cccc'],
      rows: [['x', '1', '2', '3']],
      isText: [true],
      caption: 'End.',
    };
    assert.equal(plainTable(table, 17), 'Point  aaaa  bbbb\nx         1     2\n\nPoint  cccc\nx         3\n\nEnd.');
  }));

describe('a setting that the command adds', () => {
  const code = 'if (mote.address === 1) mote.count("sum", mote.settings.old + mote.settings.alpha);';
  const script = {
    id: 'own',
    type: 'wsn-script',
    z: 'tab',
    name: 'own',
    version: 2,
    sim: 'tab-sim',
    layer: 'application',
  };
  const files = {
    'own.json': [...smallFlow(), { ...script, code, settings: '{"old": 10}', wires: [['tab-sensors']] }],
    'other.json': smallFlow(),
  };

  for (const names of [['own.json'], ['own.json', 'other.json']])
    it(`can be varied in ${names.join(' and ')}, and leaves the others`, async () => {
      const given = { set: ['own.settings+={"alpha": 0}'], vary: ['own.alpha=1,2'], runs: 1 };
      const { points } = await sweepHere(folderWith(files), names, given);
      assert.deepEqual(
        points.slice(0, 2).map((point: any) => point.runs[0].metrics['script.sum']),
        [11, 12],
      );
    });

  it('is suggested for a key that is not there', () =>
    assert.rejects(sweepHere(folderWith(files), ['own.json'], { set: ['own.alpha=1'] }), /settings\+=\{"alpha":1\}/));
});
