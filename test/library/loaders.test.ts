import assert from 'node:assert/strict';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  applyOverrides,
  catalogue,
  createRun,
  extendCatalogue,
  loadFlow,
  loadIni,
  loadNs2Script,
  runScenario,
} from '../../lib';
import { iniFolder, PAIR } from '../support/castalia';
import { assertNear, config, node, tab } from '../support/flows';
import { motewire, scratchFile, scratchFolder } from '../support/system';
import { PING_SCRIPT } from './project';
import { all } from './support';

const places = (count: number) => `x,y\n${Array.from({ length: count }, (_, index) => `${index},0\n`).join('')}`;

describe('a file that a flow names', () => {
  const start = process.cwd();
  let own: string;
  let working: string;
  beforeEach(() => {
    [own, working] = [scratchFolder(), scratchFolder()];
    process.chdir(working);
  });
  afterEach(() => process.chdir(start));

  function flowFile(settings = {}, ...more) {
    const motes = node('wsn-node', 'motes', { positions: 'places.csv', sim: 'sim' });
    const flow = [tab(), config('wsn-sim', 'sim', { duration: 1, ...settings }), motes, ...more];
    writeFileSync(join(own, 'flow.json'), JSON.stringify(flow));
    return join(own, 'flow.json');
  }
  const motesIn = async (scenario) => (await runScenario(scenario)).metrics['nodes.count'];

  it("is looked for in the flow's folder, and then in the working directory", async () => {
    const loaded = await loadFlow(flowFile());
    await assert.rejects(runScenario(loaded), { message: /cannot read .*places\.csv: there is no such file/ });
    writeFileSync(join(working, 'places.csv'), places(2));
    assert.equal(await motesIn(loaded), 2);
    writeFileSync(join(own, 'places.csv'), places(3));
    const { scenario } = loaded;
    for (const each of [
      loaded,
      scenario,
      JSON.parse(JSON.stringify(scenario)),
      applyOverrides(scenario, [], catalogue),
    ])
      assert.equal(await motesIn(each), 3);
    assert.equal(await motesIn(await loadFlow(flowFile(), { overrides: { 'motes.positions': 'places.csv' } })), 2);
  });

  it('may be the package of a script', async () => {
    writeFileSync(join(own, 'places.csv'), places(1));
    for (const [folder, word] of [
      [own, 'own'],
      [working, 'working'],
    ] as const) {
      mkdirSync(join(folder, 'node_modules/hello'), { recursive: true });
      const code = `exports.protocol = { layer: 'application', setup(mote) { mote.after(0.5, () => mote.output('${word}')); } };`;
      writeFileSync(join(folder, 'node_modules/hello/index.js'), code);
    }
    const script = node('wsn-script', 'app', { layer: 'application', package: 'hello' }, ['motes'], ['out']);
    const run = createRun((await loadFlow(flowFile({}, script, node('debug', 'out')))).scenario);
    const [messages] = await Promise.all([all(run.messages), run.start()]);
    assert.deepEqual(
      messages.map(({ message }) => message.payload),
      ['own'],
    );
  });

  it('may be a recording, for the library and the command line', async () => {
    writeFileSync(join(own, 'places.csv'), places(1));
    await runScenario(await loadFlow(flowFile({ record: 'run.jsonl', seed: 42 })));
    assert.deepEqual(
      [own, working].map((folder) => existsSync(join(folder, 'run.jsonl'))),
      [true, false],
    );
    const replaying = flowFile({ replay: 'run.jsonl' });
    assert.equal((await runScenario((await loadFlow(replaying)).scenario)).seed, 42);
    assert.equal(JSON.parse(motewire(['run', replaying, '--json'], { cwd: working }).stdout).runs[0].seed, 42);
  });

  it('is found in the same order by run, check and sweep', () => {
    writeFileSync(join(own, 'places.csv'), places(3));
    writeFileSync(join(working, 'places.csv'), 'not a table');
    const sweep = ['sweep', flowFile(), '--runs', '2', '--out', 'out'];
    for (const args of [['run', flowFile()], ['check', flowFile()], sweep]) {
      const { status, stderr } = motewire(args, { cwd: working });
      assert.equal(status, 0, stderr);
    }
  });
});

describe('loadNs2Script', () => {
  it('runs a script once, with its arguments, overrides and output', async () => {
    let printed = '';
    const file = scratchFile('ping.tcl', PING_SCRIPT);
    const loaded = await loadNs2Script(file, { args: ['10ms'], print: (text) => (printed += text) });
    const link = loaded.scenario.elements.find(({ type }) => type === 'wsn-link')!.name;
    const run = createRun(loaded, { catalogue: extendCatalogue({}), metricsInterval: 0.4 });
    const [snapshots, { metrics }] = await Promise.all([all(run.metrics), run.start()]);
    assertNear(metrics['delay.mean']!, 0.01 + (64 * 8) / 1e6);
    assert.deepEqual(
      snapshots.map(({ simulatedTime }) => simulatedTime),
      [0.4, 0.8, 1],
    );
    assert.equal(printed, 'round trip 21.0 ms\n');
    await assert.rejects(runScenario(loaded), /runs once; load it again/);

    const slow = await loadNs2Script(file, { args: ['10ms'], print() {}, overrides: { [`${link}.delay`]: '50 ms' } });
    assertNear((await runScenario(slow)).metrics['delay.mean']!, 0.05 + (64 * 8) / 1e6);
  });

  it('ends a script that runs out of events at its last one, whoever reads the metrics', async () => {
    const file = scratchFile('ping.tcl', PING_SCRIPT.replace('$ns at 1 "exit 0"', ''));
    const run = createRun(await loadNs2Script(file, { args: ['10ms'], print() {} }));
    const [, { simulatedTime }] = await Promise.all([all(run.metrics), run.start()]);
    assertNear(simulatedTime, 0.1 + 2 * (0.01 + (64 * 8) / 1e6));
  });

  it("fails with the script's error or status", async () => {
    for (const [ending, message] of [
      ['exit 3', /status 3/],
      ['error oops', /oops/],
    ] as const) {
      const file = scratchFile('ping.tcl', PING_SCRIPT.replace('exit 0', ending));
      await assert.rejects(runScenario(await loadNs2Script(file, { args: ['10ms'], print() {} })), message);
    }
  });
});

describe('loadIni', () => {
  const text = `${PAIR}SN.colour = 3\n[Config rates]\nrepeat = 2\nSN.node[1].Application.packet_rate = \${rate=1,2}\n`;
  const file = () => join(iniFolder(text), 'omnetpp.ini');

  it('reads a point of a section, takes overrides, and passes its warnings to the run', async () => {
    const loaded = await loadIni(file(), { config: 'rates', point: 1, overrides: { 'sim.duration': 5.25 } });
    assert.deepEqual([loaded.points, loaded.repeat], [['rates,rate=1', 'rates,rate=2'], 2]);
    const run = createRun(loaded);
    const [warnings, { metrics, findings }] = await Promise.all([all(run.warnings), run.start()]);
    assert.equal(metrics['packets.delivered'], 2 * 5);
    assert.deepEqual(findings.at(-1), { code: 'ignored-setting', node: 'sim', message: warnings[0]!.text });
    assert.match(warnings[0]!.text, /SN.colour.*matches no parameter/);
  });

  it('refuses a point or an override that does not exist', async () => {
    await assert.rejects(loadIni(file(), { config: 'rates', point: 2 }), /omnetpp.ini: point: 2 is not from 0 to 1/);
    await assert.rejects(loadIni(file(), { overrides: { seed: 1 } }), /"seed" is not of the form NAME.PARAM/);
    await assert.rejects(loadIni(file(), { overrides: { 'sim.sed': 1 } }), /there is no parameter "sed"/);
  });
});
