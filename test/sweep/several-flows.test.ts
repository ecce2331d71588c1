import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { sweptFiles } from '../../lib/cli/sweep-files';
import { inWords } from '../../lib/report/in-words';
import { parameterTables } from '../../lib/report/parameter-tables';
import { fileNames } from '../../lib/sweep/flow-list';
import { iniTexts, PAIR } from '../support/castalia';
import { folderWith, smallFlow, sweepHere } from '../support/sweep-here';
import { assertEachOnce } from '../support/sweeps';
import { scratchFolder } from '../support/system';

const SCRIPT =
  'set ns [new Simulator]\nfor {set i 0} {$i < [lindex $argv 0]} {incr i} {$ns node}\n$ns at 1 "exit 0"\n$ns run\n';
const INI = Object.fromEntries(iniTexts(PAIR.replace('numNodes = 2', 'numNodes = ${n=2,3}')));
const FILES = {
  'a.json': smallFlow({ mac: { name: 'link' } }),
  'b.json': smallFlow(),
  'c.json': smallFlow({ sensors: { count: '3' } }),
};
const placesOf = ({ points }) => points.map(({ at }) => at);
const metricsOf = (point) => point.runs.map(({ metrics }) => metrics);

describe('a sweep of several flows', () => {
  it('varies only the flows that have the node, and gives each the results that it has alone', async () => {
    const folder = folderWith(FILES);
    const [vary, set] = [['mac.protocol=csma,smac'], ['sensors.count=4']];
    const both = await sweepHere(folder, ['a.json', 'b.json'], { vary, set });
    assert.deepEqual(
      both.axes.map(({ name }) => name),
      ['flow', 'mac.protocol'],
    );
    assert.deepEqual(placesOf(both), [
      ['a', ''],
      ['b', 'csma'],
      ['b', 'smac'],
    ]);
    const [a, b] = [await sweepHere(folder, ['a.json'], { set }), await sweepHere(folder, ['b.json'], { vary, set })];
    assert.deepEqual(both.points.map(metricsOf), [...a.points, ...b.points].map(metricsOf));
    assert.deepEqual(both.cautions, []);
    assert.deepEqual([both.sample!.at, both.otherFields!.map(({ at }) => at)], [['a', ''], [['b', 'csma']]]);
    const { common, differing } = parameterTables(inWords(both.experiment));
    assert.match(common.rows.join(), /sensors,.*:\s4;/);
    assert.deepEqual(differing[0]!.tables[0]!.heads, ['Flow', 'a', 'b']);
    assert.ok(differing.every(({ tables }) => tables.every(({ heads }) => !heads.includes(''))));
  });

  it('says which flow a fixed setting has missed, and refuses one that all lack', async () => {
    const sweep = (set) => sweepHere(folderWith(FILES), ['a.json', 'b.json'], { set });
    assert.deepEqual((await sweep(['mac.retries=1'])).cautions, [
      'mac.retries is not set in a, which has no node mac.',
    ]);
    await assert.rejects(
      sweep(['mack.retries=1']),
      /mack\.retries is in none of the flows\. In a, no node is named "mack"/,
    );
    await assert.rejects(sweep(['mac.retrys=1']), /In b, .*there is no parameter "retrys"/);
    await assert.rejects(sweep(['mac.retries=many']), /b\.json: .*"many"/);
  });

  it("tells of a varied parameter that one flow's node leaves unused, for that flow only", async () => {
    const folder = folderWith({ ...FILES, 's.json': smallFlow({ mac: { protocol: 'smac' } }) });
    const { points, warnings } = await sweepHere(folder, ['b.json', 's.json'], { vary: ['mac.minBe=2,3'] });
    const isIgnored = ({ runs }) => runs[0].findings.some(({ code }) => code === 'ignored-setting');
    assert.deepEqual(points.map(isIgnored), [false, false, true, true]);
    assert.match(warnings.join(), /s: mac: mac\.minBe changes nothing/);
  });

  it('runs all on the seeds of the first, and says where seeds and durations differ or flows are alike', async () => {
    const folder = folderWith({
      ...FILES,
      'late.json': smallFlow({ sim: { seed: '7', duration: '20 s' } }),
      'copy.json': smallFlow(),
    });
    const { points, cautions } = await sweepHere(folder, ['late.json', 'b.json']);
    assert.deepEqual(
      points.map(({ runs }) => runs.map(({ seed }) => seed)),
      [
        [7, 8],
        [7, 8],
      ],
    );
    assert.match(cautions!.join('\n'), /seeds: 7 in late, 1 in b\..*\n.*different times.*20 s in late, 30 s in b/);
    assert.deepEqual((await sweepHere(folder, ['late.json', 'c.json'], { seed: 3, until: 10 })).cautions, []);
    assert.deepEqual((await sweepHere(folder, ['b.json', 'copy.json'])).cautions, [
      'copy is the same simulation as b.',
    ]);
    await assert.rejects(sweepHere(folder, ['b.json', 'x/../b.json']), /b\.json is given twice/);
  });

  it('takes scripts and ini files beside flows, each with its own axes', async () => {
    const folder = folderWith({ ...FILES, 'ring.tcl': SCRIPT, ...INI });
    const result = await sweepHere(folder, ['b.json', 'ring.tcl', 'omnetpp.ini'], {
      vary: ['n=4,5'],
      args: ['{n}'],
      runs: 1,
    });
    assert.deepEqual(placesOf(inWords(result.experiment)), [
      ['b', '', ''],
      ['ring', '', 4],
      ['ring', '', 5],
      ['omnetpp', 2, ''],
      ['omnetpp', 3, ''],
    ]);
    assert.deepEqual(
      result.points.map((point) => metricsOf(point)[0]['nodes.count']),
      [3, 4, 5, 2, 3],
    );
  });

  it('takes the simulations that are named from a file that has several', async () => {
    const folder = folderWith({
      ...FILES,
      'two.json': [...smallFlow({}, 'one'), ...smallFlow({ sensors: { count: '5' } }, 'five')],
    });
    const names = async (files, sims) => placesOf(await sweepHere(folder, files, { sims, runs: 1 })).flat();
    assert.deepEqual(await names(['two.json'], ['five', 'one']), ['five', 'one']);
    assert.deepEqual(await names(['c.json', 'two.json'], ['five']), ['c', 'two: five']);
    await assert.rejects(names(['c.json', 'two.json'], []), /two\.json: choose one of its simulations/);
    await assert.rejects(names(['c.json', 'two.json'], ['five', 'six']), /no flow has .* "six"/);
  });

  it('resumes when flows are added, removed, reordered or renamed, and refuses one that has changed', async () => {
    const [cwd, out] = [folderWith(FILES), scratchFolder()];
    const resumed = async (...files) => {
      const [result, fresh] = [await sweepHere(cwd, files, { out }), await sweepHere(cwd, files)];
      assert.deepEqual(result.points.map(metricsOf), fresh.points.map(metricsOf));
      return result.progress.resumed;
    };
    assert.equal(await resumed('b.json'), 0);
    assert.equal(await resumed('c.json', 'b.json'), 2);
    assert.equal(await resumed('a.json', 'b.json', 'c.json'), 4);
    assert.equal(await resumed('c.json'), 2);
    folderWith({ 'old/c.json': FILES['c.json'], 'c.json': smallFlow({ sensors: { count: '6' } }) }, cwd);
    await assert.rejects(resumed('b.json', 'c.json'), /results for c of another scenario.*a new name/);
    await assert.rejects(resumed('c.json'), /results of another scenario/);
    assert.equal(await resumed('c.json', 'old/c.json'), 2);
    assertEachOnce(out, 8);
  });

  it('refuses to resume after a change to a function in a subflow, or to a variable of a tab', async () => {
    const flow = (code: string, value: string) => [
      ...smallFlow().map((each) =>
        each.type === 'tab' ? { ...each, env: [{ name: 'N', type: 'num', value }] } : each,
      ),
      { id: 'part', type: 'subflow' },
      { id: 'inner', type: 'function', z: 'part', func: code },
    ];
    const out = scratchFolder();
    const sweep = (nodes) => sweepHere(folderWith({ 'net.json': nodes }), ['net.json'], { out, runs: 1 });
    await sweep(flow('return 1', '1'));
    assert.equal((await sweep(flow('return 1', '1'))).progress.resumed, 1);
    for (const nodes of [flow('return 2', '1'), flow('return 1', '2')])
      await assert.rejects(sweep(nodes), /another scenario/);
  });
});

describe('the files of a sweep', () => {
  it('are named by as little of their paths as tells them apart', () => {
    assert.deepEqual(fileNames(['/x/a.json', '/x/old/f.json', '/x/new/f.json', '/x/r.tcl', '/x/r.json']), [
      'a',
      'old/f',
      'new/f',
      'r.tcl',
      'r.json',
    ]);
    const path = fc
      .array(fc.constantFrom('a', 'b', 'a.json', 'a.tcl'), { minLength: 1, maxLength: 4 })
      .map((parts) => `/${parts.join('/')}`);
    const property = fc.property(fc.uniqueArray(path), (paths) => new Set(fileNames(paths)).size === paths.length);
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("end where a script's arguments begin", () => {
    const folder = folderWith({
      ...FILES,
      'ring.tcl': SCRIPT,
      'star.tcl': SCRIPT,
      'moves.tcl': '$node_(0) set X_ 5',
      'wrap.tcl': 'source [lindex $argv 0]',
    });
    const count = (text: string, marked = 0) =>
      sweptFiles(
        text.split(' ').map((word) => (word.includes('.') ? join(folder, word) : word)),
        marked,
      ).files.length;
    assert.equal(count('a.json b.json missing.json'), 3);
    assert.equal(count('ring.tcl 5 star.tcl'), 1);
    assert.equal(count('ring.tcl star.tcl a.json 5'), 3);
    assert.equal(count('ring.tcl star.tcl', 1), 1);
    assert.equal(count('ring.tcl -n', 2), 1);
    for (const text of ['ring.tcl moves.tcl', 'ring.tcl output.json', 'wrap.tcl ring.tcl'])
      assert.equal(count(text), 1);
  });
});
