import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { loadFlow, runScenario } from '../../lib';
import { FileRegister, flagOwner } from '../../lib/formats/disk/file-register';
import { OutputFile } from '../../lib/formats/disk/output-file';
import { config, edited, node, tab } from '../support/flows';
import { outputOf } from '../support/programs';
import { pair } from '../support/radio-pair';
import { textIn, useProcesses } from '../support/sweeps';
import { motewire, readExample, requireProgram, scratchFolder, waitFor } from '../support/system';

function folderWith(files: Record<string, unknown>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

const contentsOf = (folder) =>
  fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .toSorted()
    .map((name) => [name, fs.statSync(join(folder, name)).isFile() ? fs.readFileSync(join(folder, name), 'hex') : '']);

function assertRefused(cwd, args: string, message: RegExp) {
  const before = contentsOf(cwd);
  const { status, stdout, stderr } = motewire(args.split(' '), { cwd });
  assert.match(stderr, message);
  assert.deepEqual([status, stdout, contentsOf(cwd)], [2, '', before]);
}

const PLACES = 'x,y\n0,0\n5,5\n';
const flow = readExample('first-network');
const RUN = 'run flow.json --until 1min --set sensors.positions=motes.csv';
const project = (more = {}) => folderWith({ 'flow.json': flow, 'motes.csv': PLACES, ...more });

describe('an input is never written over', () => {
  for (const flag of ['--trace', '--messages', '--record', '--pcap'])
    for (const file of ['flow.json', 'motes.csv'])
      it(`by ${flag} ${file}`, () =>
        assertRefused(
          project(),
          `${RUN} --out new ${flag} ${file}`,
          new RegExp(`${flag} would write over \\S*${file}`),
        ));

  it('by --out, which would replace it', () =>
    assertRefused(project(), `${RUN} --out .`, /--out would write over motes\.csv, which is an input/));

  it('by --out, which would delete it, or reach it by a link', () => {
    const cwd = project({ 'old/plots/series-9.svg': PLACES, 'linked/keep': '' });
    assertRefused(cwd, `${RUN} --set sensors.positions=old/plots/series-9.svg --out old`, /--out .*series-9\.svg/);
    fs.symlinkSync('../flow.json', join(cwd, 'linked/results-3.vec'));
    assertRefused(cwd, `${RUN} --out linked`, /--out .*results-3\.vec \(the same file as flow\.json\)/);
  });

  it("by a sweep's --out, which leaves other files alone", () => {
    const cwd = project({ 'runs.csv': PLACES, 'out/runs/a/seed-1/p.csv': PLACES });
    const sweep = 'sweep flow.json --until 10 --runs 1 --jobs 1';
    assertRefused(cwd, `${sweep} --vary sensors.positions=motes.csv,runs.csv --out .`, /--out .* runs\.csv/);
    assertRefused(cwd, `${sweep} --set sensors.positions=out/runs/a/seed-1/p.csv --out out`, /--out .*p\.csv/);
    assert.equal(motewire(`${sweep} --set sensors.positions=motes.csv --out .`.split(' '), { cwd }).status, 0);
    assert.equal(textIn(cwd, 'motes.csv'), PLACES);
  });

  it("by a wsn-sim's record, on the command line and in the library", async () => {
    const cwd = project();
    assertRefused(cwd, `${RUN} --set sim.record=motes.csv`, /sim.*record would write over \S*motes\.csv/);
    const path = join(cwd, 'flow.json');
    const { scenario } = await loadFlow(path, { overrides: { 'sim.record': path } });
    await assert.rejects(runScenario(scenario, { until: 1 }), /record would write over \S*flow\.json/);
    assert.deepEqual(JSON.parse(textIn(cwd, 'flow.json')), flow);
  });

  it('when it is a recording, or a capture that one sniffer reads and another writes', () => {
    const sniffers = [
      node('wsn-sniffer', 'writer', { file: 'air.pcap' }, ['air'], []),
      node('wsn-sniffer', 'reader', { mode: 'replay', source: 'air.pcap' }, ['air'], []),
    ];
    const cwd = project({ 'sniffers.json': [...pair(), ...sniffers] });
    assert.equal(motewire(`${RUN} --record run.jsonl --pcap air.pcap`.split(' '), { cwd }).status, 0);
    assertRefused(cwd, `${RUN} --replay run.jsonl --messages run.jsonl`, /--messages would write over run\.jsonl/);
    assertRefused(cwd, 'run sniffers.json', /writer \(wsn-sniffer\) would write over \S*air\.pcap/);
  });

  it('when a script sources it, even late and under catch', () => {
    const script = (line) => `set ns [new Simulator]\n${line}\n$ns at 2 "exit 0"\n$ns run\n`;
    const cwd = folderWith({
      'early.tcl': script('source part.tcl'),
      'late.tcl': script('$ns at 1 "source part.tcl"'),
      'caught.tcl': script('$ns at 1 "catch {source part.tcl}"'),
      'self.tcl': script('open self.tcl w'),
      'part.tcl': 'set a 1\n',
    });
    assertRefused(cwd, 'run early.tcl --trace part.tcl', /--trace would write over part\.tcl/);
    for (const name of ['late', 'caught'])
      for (const flag of ['--messages', '--record'])
        assertRefused(cwd, `run ${name}.tcl ${flag} part.tcl`, new RegExp(`${flag} would write over \\S*part\\.tcl`));
    assertRefused(cwd, 'run self.tcl', /the script would write over \S*self\.tcl/);
  });

  it('when an ini file includes it, or a file node reads it', () => {
    const cwd = folderWith({
      'omnetpp.ini': '[General]\ninclude part.ini\n',
      'part.ini': 'SN.numNodes = 2\n',
      'flow.json': [...pair(), node('file in', 'reader', { filename: 'part.ini', filenameType: 'str' }, [])],
    });
    for (const file of ['omnetpp.ini', 'flow.json'])
      assertRefused(cwd, `run ${file} --trace part.ini`, /--trace would write over part\.ini/);
  });

  it('under any spelling of the two paths, while another file of the same name is free', () => {
    const folder = folderWith({ 'data/in.csv': '', 'data/deep/keep': '', 'other/in.csv': '' });
    fs.symlinkSync('data/in.csv', join(folder, 'soft'));
    fs.symlinkSync('data/deep', join(folder, 'door'));
    fs.linkSync(join(folder, 'data/in.csv'), join(folder, 'hard'));
    const spelling = fc
      .tuple(
        fc.array(fc.constantFrom('./', 'other/../', '/', 'door/../../'), { maxLength: 3 }),
        fc.constantFrom('data/in.csv', 'soft', 'hard', 'door/../in.csv'),
      )
      .map(([detours, end]) => `${folder}/${detours.join('')}${end}`);
    const property = fc.property(spelling, spelling, fc.boolean(), (input, output, isInputFirst) => {
      const register = new FileRegister();
      register.addOutput(join(folder, 'other/in.csv'), flagOwner('--free'));
      const steps = [() => register.addInput(input), () => register.addOutput(output, flagOwner('--trace'))];
      const [first, second] = isInputFirst ? steps : steps.toReversed();
      first!();
      assert.throws(second!, /^Error: --trace would write over/);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('two outputs that name one file are refused', () => {
  it('as flags, within --out, and in a script', () => {
    const cwd = project({ 'own.tcl': 'set ns [new Simulator]\nopen out.tr w\n$ns run\n' });
    assertRefused(cwd, `${RUN} --trace a --messages ./a`, /--messages and --trace would both write/);
    assertRefused(cwd, `${RUN} --out new --record new/runs.csv`, /--out and --record would both write/);
    assertRefused(cwd, 'run own.tcl --trace out.tr', /--trace and the script would both write out\.tr/);
  });

  it('but a device takes any number', () => {
    const args = `${RUN} --trace /dev/null --messages /dev/null --record /dev/null`;
    assert.equal(motewire(args.split(' '), { cwd: project() }).status, 0);
    assert.ok(fs.statSync('/dev/null').isCharacterDevice());
  });
});

describe('earlier results stay whole', () => {
  const processes = useProcesses();
  const OUTPUTS = '--out out --trace out/t.tr --messages m.jsonl --pcap a.pcap';

  it('when a run fails, and are replaced when it does not', () => {
    const cwd = project({ 'bad.tcl': 'set ns [new Simulator]\n$ns at 1 oops\n$ns run\n' });
    const outputs = `${OUTPUTS} --record out/r.jsonl`;
    assert.equal(motewire(`${RUN} ${outputs}`.split(' '), { cwd }).status, 0);
    const [names, trace] = [contentsOf(cwd).map(([name]) => name), textIn(cwd, 'out/t.tr')];
    assertRefused(cwd, `run bad.tcl ${outputs}`, /oops/);
    assert.equal(motewire(`${RUN} --seed 2 ${outputs}`.split(' '), { cwd }).status, 0);
    assert.notEqual(textIn(cwd, 'out/t.tr'), trace);
    assert.deepEqual(
      contentsOf(cwd).map(([name]) => name),
      names,
    );
  });

  it('when a run is killed, whose own recording can be replayed', async () => {
    const ticking = [
      tab(),
      node('inject', 'tick', { repeat: '0.02', once: true, props: [{ p: 'payload' }], payload: 'x' }, ['a']),
      config('wsn-sim', 'sim'),
      ...edited(pair(), { a: { sim: 'sim' } }),
    ];
    const cwd = project({ 'ticking.json': ticking });
    assert.equal(motewire(`${RUN} ${OUTPUTS} --record r.jsonl`.split(' '), { cwd }).status, 0);
    const [before, recording] = [contentsOf(cwd), textIn(cwd, 'r.jsonl')];
    const run = processes.motewire(
      `run ticking.json --until 1y --realtime ${OUTPUTS} --record r.jsonl`.split(' '),
      cwd,
    );
    await waitFor(
      'a recorded msg',
      () => fs.existsSync(join(cwd, 'r.jsonl')) && /outside/.test(textIn(cwd, 'r.jsonl')),
    );
    await run.kill();
    const now = new Map(contentsOf(cwd) as [string, string][]);
    const live = { 'r.jsonl': 'r.earlier.jsonl', 'a.pcap': 'a.earlier.pcap' };
    assert.deepEqual(
      before.map(([name]) => [name, now.get(live[name!] ?? name)]),
      before,
    );
    assert.notEqual(textIn(cwd, 'r.jsonl'), recording);
    const { stdout } = motewire('run ticking.json --until 9 --replay r.jsonl --json'.split(' '), { cwd });
    assert.ok(JSON.parse(stdout).runs[0].outsideInputs > 0);
  });
});

describe('an output', () => {
  it('is written through a symbolic link, and keeps its permissions', () => {
    const folder = folderWith({ real: 'old' });
    fs.chmodSync(join(folder, 'real'), 0o600);
    fs.symlinkSync('real', join(folder, 'link'));
    const file = new OutputFile(join(folder, 'link'));
    file.write('new');
    assert.equal(textIn(folder, 'real'), 'old');
    file.commit();
    assert.deepEqual(
      [textIn(folder, 'real'), fs.readlinkSync(join(folder, 'link')), fs.statSync(join(folder, 'real')).mode & 0o777],
      ['new', 'real', 0o600],
    );
  });

  it('may be stdout', () => {
    const { status, stdout } = motewire(`${RUN} --messages /dev/stdout`.split(' '), { cwd: project() });
    assert.equal(status, 0);
    assert.match(stdout, /^(\{"node":.*\}\n)+Simulated/);
  });

  it('that is a stream gets all that came before a failure', () => {
    const script = `set ns [new Simulator]; set a [$ns node]; set b [$ns node]; $ns duplex-link $a $b 1Mb 1ms DropTail
      set udp [new Agent/UDP]; $ns attach-agent $a $udp; set null [new Agent/Null]; $ns attach-agent $b $null
      $ns connect $udp $null; $ns at 1 "$udp send 100"; $ns at 2 oops; $ns run`;
    const cwd = folderWith({ 'a.tcl': script });
    const { status, stdout } = motewire(['run', 'a.tcl', '--trace', '/dev/stdout'], { cwd });
    assert.deepEqual([status, stdout.match(/^./gm)], [2, ['+', '-', 'r']]);
  });

  it('may be a named pipe', function () {
    const cwd = project();
    outputOf(requireProgram(this, 'mkfifo'), [join(cwd, 'pipe')]);
    const reader = fs.openSync(join(cwd, 'pipe'), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    assert.equal(motewire(`${RUN} --messages pipe`.split(' '), { cwd }).status, 0);
    assert.match(fs.readFileSync(reader, 'utf8'), /^\{"node":/);
    fs.closeSync(reader);
    assert.ok(fs.statSync(join(cwd, 'pipe')).isFIFO());
  });
});
