import assert from 'node:assert/strict';
import { cpSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '../../lib/kernel/errors';
import { csvOf, runsSheet } from '../../lib/report/csv';
import { readPlan } from '../../lib/sweep/plan-file';
import { parsePrecision } from '../../lib/sweep/precision';
import { compareRuns, planToRerun } from '../../lib/sweep/rerun';
import { storedResults } from '../../lib/sweep/stored-results';
import { runSweep } from '../../lib/sweep/sweep';
import { fixture } from '../release/pinned';
import { iniTexts, PAIR } from '../support/castalia';
import { node } from '../support/flows';
import { folderWith, hereOptions, smallFlow, sweepHere } from '../support/sweep-here';
import { rowsIn, textIn } from '../support/sweeps';
import { motewire, scratchFolder } from '../support/system';

const PLACES = 'id,x,y\n1,0,0\n2,5,0\n';
const SCRIPT = `source size.tcl
if {[lindex $argv 0] == 0} {error "no motes"}
set ns [new Simulator]
for {set i 0} {$i < $size * [lindex $argv 0]} {incr i} {$ns node}
$ns at 1 "exit 0"
$ns run
`;

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .toSorted();
const plain = (data) => JSON.parse(JSON.stringify(data));

/** Sweeps, deletes the originals and moves the results, as if they had been sent away. */
async function sentAway(cwd, files, given = {}) {
  const [out, moved] = [scratchFolder(), join(scratchFolder(), 'moved')];
  const { experiment } = await sweepHere(cwd, files, { ...given, out });
  rmSync(cwd, { recursive: true });
  renameSync(out, moved);
  return { experiment, folder: moved };
}

async function rerun(folder, out?: string) {
  const { experiment, plan } = await storedResults(folder, {});
  const options = hereOptions();
  const again = await runSweep({ ...planToRerun(folder, plan!, scratchFolder(), options.warn), out }, options);
  return { ...compareRuns(experiment, again.experiment), warnings: options.warnings, experiment: again.experiment };
}

describe("a sweep's folder, without the originals", () => {
  it('gives the same experiment, and the same runs again, for every kind of input', async () => {
    const cwd = scratchFolder();
    folderWith(
      {
        'new/net.json': smallFlow({ sensors: { positions: '../data/places.csv' } }),
        'old/net.json': [
          ...smallFlow({ sensors: { positions: join(cwd, 'data/far.csv') } }),
          node('wsn-script', 'app', { layer: 'application', file: 'app.js' }, ['tab-sensors']),
        ],
        'old/app.js': "mote.count('starts');",
        'data/places.csv': PLACES,
        'data/far.csv': `${PLACES}3,9,9\n`,
        'ns/ring.tcl': SCRIPT,
        'ns/size.tcl': 'set size 2',
        ...Object.fromEntries(iniTexts(PAIR)),
      },
      cwd,
    );
    const files = ['new/net.json', 'old/net.json', 'ns/ring.tcl', 'omnetpp.ini'];
    const { experiment, folder } = await sentAway(cwd, files, { vary: ['n=0,2'], args: ['{n}'], seed: 5, runs: 1 });
    const counts = experiment.points.map(({ runs: [run] }: any) => run.metrics?.['nodes.count'] ?? 'failed');
    assert.deepEqual(counts, [3, 4, 'failed', 4, 2]);
    assert.deepEqual(plain((await storedResults(folder, {})).experiment), plain(experiment));
    const next = scratchFolder();
    const again = await rerun(folder, next);
    assert.deepEqual([again.compared, again.differences], [5, []]);
    assert.deepEqual(
      again.experiment.points.map(({ at }) => at),
      experiment.points.map(({ at }) => at),
    );
    assert.deepEqual(filesIn(join(next, 'sweep-inputs')), filesIn(join(folder, 'sweep-inputs')));
    assert.deepEqual((await rerun(next)).differences, []);
  });

  it('holds no credentials and no path of the machine', async () => {
    const broker = node('mqtt-broker', 'broker', { credentials: { password: 'open-sesame' } });
    const cwd = folderWith({
      'net.json': [...smallFlow({ sensors: { positions: 'places.csv' } }), broker],
      'places.csv': PLACES,
    });
    const { folder } = await sentAway(cwd, ['net.json']);
    assert.deepEqual(filesIn(join(folder, 'sweep-inputs')), ['net.json', 'places.csv']);
    for (const name of filesIn(folder))
      for (const text of ['open-sesame', cwd.slice(-11)]) assert.ok(!textIn(folder, name).includes(text), name);
  });

  it('says which run differs, and which kept file has changed', async () => {
    const cwd = folderWith({ 'net.json': smallFlow({ sensors: { positions: 'places.csv' } }), 'places.csv': PLACES });
    const { folder } = await sentAway(cwd, ['net.json'], { runs: 1 });
    writeFileSync(join(folder, 'sweep-inputs/places.csv'), `${PLACES}3,1,1\n`);
    const { differences, warnings } = await rerun(folder);
    assert.deepEqual(differences, ['seed 1: nodes.count was 3, and is now 4']);
    assert.match(warnings[0]!, /places\.csv has changed/);
  });

  it('counts the runs that the latest command counted, and those so far of one that was killed', async () => {
    const [cwd, out] = [folderWith({ 'net.json': smallFlow() }), scratchFolder()];
    await sweepHere(cwd, ['net.json'], { out, runs: 4 });
    const { experiment } = await sweepHere(cwd, ['net.json'], {
      out,
      runs: 2,
      maxRuns: 9,
      precision: parsePrecision('nodes.count=1'),
    });
    assert.equal(experiment.points[0]!.runs.length, 2);
    assert.deepEqual(plain((await storedResults(out, {})).experiment), plain(experiment));
    writeFileSync(join(out, 'sweep.jsonl'), `${textIn(out, 'sweep.jsonl').split('\n').slice(0, 3).join('\n')}\n{"poi`);
    const cut = await storedResults(out, {});
    assert.deepEqual([cut.isComplete, cut.experiment.notes], [false, ['The sweep was stopped after 1 of 2 runs.']]);
  });

  it('refuses a plan that is newer or damaged', async () => {
    const { folder } = await sentAway(folderWith({ 'net.json': smallFlow() }), ['net.json'], { runs: 1 });
    const [text, plan] = [textIn(folder, 'sweep-plan.json'), readPlan(folder)];
    const read = (content) => readPlan(folderWith({ 'sweep-plan.json': content }, folder));
    assert.throws(() => read(text.replace('"version":1', '"version":2')), /newer release/);
    const property = fc.property(
      fc.nat(text.length),
      fc.nat(20),
      fc.constantFrom('', '0', '"', '[', 'null'),
      (at, cut, put) => {
        try {
          assert.deepEqual(read(text.slice(0, at) + put + text.slice(at + cut)), plan);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('gives the runs of release 0.1.0, and says what it lacks', async () => {
    const { experiment, plan } = await storedResults(fixture('sweep'), {});
    const now = rowsIn(folderWith({ 'runs.csv': csvOf(runsSheet(experiment)) }));
    const then = rowsIn(fixture('sweep'));
    assert.deepEqual(
      now.map((row) => Object.fromEntries(Object.keys(then[0]).map((head) => [head, row[head]]))),
      then,
    );
    assert.equal(plan, undefined);
    assert.match(experiment.notes.join(), /0\.1\.0.*lacks the flows' parameters.*no histories/);
  });
});

describe('motewire report', function () {
  this.timeout(120_000);

  it('writes every file again byte for byte, takes other metrics, and repeats the runs', () => {
    const cwd = folderWith({ 'a.json': smallFlow(), 'b.json': smallFlow({ sensors: { count: '3' } }) });
    assert.equal(
      motewire(['sweep', 'a.json', 'b.json', '--runs', '2', '--jobs', '1', '--metric', 'delay.mean', '--out', 'out'], {
        cwd,
      }).status,
      0,
    );
    const [out, copy] = [join(cwd, 'out'), scratchFolder()];
    for (const name of ['sweep.jsonl', 'sweep-plan.json', 'sweep-inputs'])
      cpSync(join(out, name), join(copy, name), { recursive: true });
    const { status, stdout, stderr } = motewire(['report', '.', '--rerun', '--jobs', '1'], { cwd: copy });
    assert.equal(status, 0, stderr);
    assert.match(stdout, /4 runs made again, with the same results/);
    const contents = (folder) => filesIn(folder).map((name) => [name, textIn(folder, name)]);
    assert.deepEqual(contents(copy), contents(out));
    assert.match(textIn(copy, 'report.html'), /motewire report DIR/);
    assert.ok(filesIn(copy).includes(join('plots', 'field-2.svg')));

    assert.equal(motewire(['report', copy, '--metric', 'packets.sent', '--baseline', 'flow=b']).status, 0);
    assert.deepEqual(
      rowsIn(copy, 'differences.csv').map((row) => [row.flow, row.metric]),
      [['a', 'packets.sent']],
    );
    assert.match(motewire(['report', copy, '--rerun', '--out', out]).stderr, /holds a sweep; choose another/);
  });
});
