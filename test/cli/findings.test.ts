import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import { loadNs2Script, runScenario } from '../../lib';
import { extentLines, groupFindings } from '../../lib/report/findings';
import { writeReport } from '../../lib/report/write';
import { identicalRuns } from '../../lib/run/identical-runs';
import { node, tab } from '../support/flows';
import { rowsIn, textIn } from '../support/sweeps';
import { examplePath, motewire, scratchFile, scratchFolder } from '../support/system';

const FIRST = [
  examplePath('first-network'),
  '--until',
  '5min',
  '--set',
  'sensors.count=4',
  '--set',
  'sensors.spacing=5',
];
const NO_SINK = ['--set', 'sink.role=router'];
const codesOf = ({ findings }) => findings.map(({ code }) => code);
const count = (text: string, part: string) => text.split(part).length - 1;

/** Two nodes, a steady source and no chance at all. */
const SCRIPT = `set ns [new Simulator]
set a [$ns node]; set b [$ns node]
$ns duplex-link $a $b 1Mb 1ms DropTail
set udp [new Agent/UDP]; $ns attach-agent $a $udp
set null [new Agent/Null]; $ns attach-agent $b $null; $ns connect $udp $null
set cbr [new Application/Traffic/CBR]; $cbr attach-agent $udp
$ns at 0 "$cbr start"; $ns at 2 "$ns halt"
`;

describe('findings on the command line', () => {
  it('are in each run of --json, and on stderr once, with their code', () => {
    const { status, stdout, stderr } = motewire(['run', ...FIRST, ...NO_SINK, '--runs', '3', '--json']);
    const found = JSON.parse(stdout).runs.map(({ findings }) => findings.find(({ code }) => code === 'no-sink'));
    assert.deepEqual([status, found.map((each) => each.node)], [0, ['sensors', 'sensors', 'sensors']]);
    assert.equal(count(stderr, `${found[0].message} [no-sink]\n`), 1);
  });

  it('make --strict exit 3, with the results printed and written', () => {
    const out = scratchFolder();
    const { status, stdout } = motewire(['run', ...FIRST, ...NO_SINK, '--strict', '--out', out]);
    assert.deepEqual([status, /Delivery ratio/.test(stdout)], [3, true]);
    assert.ok(rowsIn(out, 'findings.csv').some(({ seed, code }) => seed === '1' && code === 'no-sink'));
    assert.match(textIn(out, 'report.html'), /<h2>Findings<\/h2>[^]*no-sink[^]*<h2>Results/);
    assert.equal(motewire(['run', ...FIRST, '--strict', '--out', out]).status, 0);
    assert.deepEqual(rowsIn(out, 'findings.csv'), []);
  });

  it('include a --set that changes nothing, in run and in check', () => {
    const idle = [...FIRST, '--set', 'sim.clock=full-speed', '--set', 'sim.factor=2', '--json'];
    const [{ findings }] = JSON.parse(motewire(['run', ...idle]).stdout).runs;
    assert.deepEqual([codesOf({ findings }), findings[0].node], [['ignored-setting'], 'sim']);
    assert.deepEqual(JSON.parse(motewire(['check', ...idle]).stdout).findings, findings);
  });

  it('of a sweep say where they arose, and count again when it is resumed', () => {
    const out = scratchFolder();
    const args = ['sweep', ...FIRST, '--vary', 'sink.role=sink,router', '--runs', '2', '--jobs', '1', '--out', out];
    for (const pass of ['made', 'resumed']) {
      const { status, stdout, stderr } = motewire([...args, '--strict', '--json']);
      const [sound, broken] = JSON.parse(stdout).points;
      assert.deepEqual([status, sound.findings, count(stderr, '[no-sink]')], [3, [], 1], pass);
      assert.equal(broken.findings.find(({ code }) => code === 'no-sink').runs, 2);
    }
    assert.match(textIn(out, 'report.html'), /no-sink<.*in 2 of 4 runs, at Sink role = Router \(2 of 2\)/);
    const rows = rowsIn(out, 'findings.csv').filter(({ code }) => code === 'no-sink');
    assert.deepEqual(
      rows.map((row) => `${row['sink.role']} ${row.seed}`),
      ['router 1', 'router 2'],
    );
  });
});

describe("a reader's warning", () => {
  const script = () => scratchFile('a.tcl', `${SCRIPT}$udp set speed_ 3\nexec nam out.nam\n$ns run\n`);

  it('is a finding if it bears on the results, on the command line and in a sweep', () => {
    const file = script();
    const { stdout, stderr } = motewire(['run', file, '--json']);
    assert.deepEqual(codesOf(JSON.parse(stdout).runs[0]), ['ignored-setting']);
    assert.match(stderr, /speed_ has no effect.* \[ignored-setting\]\n.*cannot start programs\n/);
    const swept = motewire(['sweep', file, '--runs', '1', '--jobs', '1', '--out', join(dirname(file), 'o'), '--json']);
    assert.deepEqual(codesOf(JSON.parse(swept.stdout)), ['ignored-setting']);
  });

  it('is one in the library too', async () => {
    assert.deepEqual(codesOf(await runScenario(await loadNs2Script(script()), { onWarning() {} })), [
      'ignored-setting',
    ]);
  });
});

describe('runs that all come out the same', () => {
  const wired = () =>
    scratchFile('flow.json', [
      tab(),
      node('wsn-traffic', 'load', { model: 'cbr', destination: 2 }, ['a']),
      node('wsn-node', 'a', { role: 'router', address: 1, count: 1 }, ['link']),
      node('wsn-link', 'link', {}, ['b']),
      node('wsn-node', 'b', { role: 'router', address: 2, count: 1 }),
    ]);

  it('are a finding that names the settings which would bring in chance', () => {
    const args = ['run', wired(), '--until', '20', '--runs', '3', '--json'];
    const { stdout, stderr } = motewire(args);
    assert.deepEqual(JSON.parse(stdout).runs.flatMap(codesOf), Array(3).fill('identical-runs'));
    assert.match(stderr, /^warning: sim: all 3 runs gave the same results.*load\.jitter.* \[identical-runs\]\n$/);
    assert.equal(motewire([...args, '--set', 'load.jitter=true', '--strict']).status, 0);
  });

  it('are one at those points of a sweep where they do', () => {
    const args = ['--vary', 'load.jitter=false,true', '--until', '20', '--runs', '2', '--jobs', '1', '--json'];
    const { stdout } = motewire(['sweep', wired(), ...args, '--out', scratchFolder()]);
    assert.deepEqual(JSON.parse(stdout).points.map(codesOf), [['identical-runs'], []]);
  });

  it('of a script are put down to the script', () => {
    const { stderr } = motewire(['run', scratchFile('a.tcl', `${SCRIPT}$ns run\n`), '--runs', '2']);
    assert.match(stderr, /The script draws nothing .*\[identical-runs\]/);
  });

  it('may differ by rounding, but not in a figure, and one run is not enough', () => {
    const found = (...values) =>
      identicalRuns(
        values.map((value): any => ({ metrics: { value } })),
        { node: 'sim', text: '' },
      ).length;
    assert.deepEqual(
      [found(0.3, 0.1 + 0.2), found(null, null), found(1), found(1, 1, 1.001), found(0, null)],
      [1, 1, 0, 0, 0],
    );
  });
});

describe('the findings of many runs', () => {
  const run = (seed, ...messages): any => ({
    seed,
    metrics: {},
    findings: messages.map((message) => ({ code: 'overload', node: '<b>', message })),
  });
  const axes = [{ name: 'a.rate', unit: 'b/s' }];
  const points = [
    { at: [1], runs: [run(1), run(2, '=9 lost')] },
    { at: [2], runs: [run(1, '20 lost', '3 late'), { seed: 2, error: 'broken' }] },
  ];

  it('are grouped by code and node, and a run counts once', () => {
    assert.deepEqual(groupFindings({ axes, points })[0]!.messages, ['=9 lost']);
    assert.deepEqual(extentLines({ axes, points }), [
      '<b>: overload was found in 2 of 3 runs, at a.rate = 1 b/s (1 of 2); a.rate = 2 b/s (1 of 1)',
    ]);
  });

  it('stay text in the report and in findings.csv', async () => {
    const folder = scratchFolder();
    await writeReport(folder, { title: 't', axes, points, metrics: [], parameters: [], notes: [] });
    assert.match(textIn(folder, 'report.html'), /<b>&#60;b&#62;<\/b>/);
    assert.deepEqual(
      rowsIn(folder, 'findings.csv').map(({ message }) => message),
      ["'=9 lost", '20 lost', '3 late'],
    );
  });
});
