import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { edited, node, tab } from '../support/flows';
import { outputOf } from '../support/programs';
import { examplePath, metricsOf, motewire, readExample, ROOT, scratchFile, scratchFolder } from '../support/system';

const first = examplePath('first-network');

describe('motewire run', () => {
  it('prints the main results with units, unasked', () => {
    const { status, stdout } = motewire(['run', first, '--until', '10min']);
    assert.equal(status, 0);
    for (const line of [
      /Delivery ratio +[\d.]+ %/,
      /Delay +[\d.]+ ms/,
      /Throughput +[\d.]+ b\/s/,
      /Drops/,
      /Energy +[\d.]+ kJ/,
      /Lifetime .* days/,
    ])
      assert.match(stdout, line);
  });

  it('starts from the code cache that the build made', () => {
    const script = "console.log(require('./bin/load-bundle.js').script.cachedDataRejected)";
    assert.equal(outputOf(process.execPath, ['-e', script], { cwd: ROOT }), 'false\n');
  });

  it("sets V8's flags in the command alone, and not when the library or the nodes are loaded", () => {
    const flagsSetBy = (code: string) => {
      const script = `let count = 0;
        require('node:v8').setFlagsFromString = () => count++;
        (async () => { ${code}; console.log(count) })()`;
      return Number(outputOf(process.execPath, ['-e', script], { cwd: ROOT }).trim().split('\n').at(-1));
    };
    const file = JSON.stringify(first);
    const library = `require('./dist/nodes/wsn.js');
      const { loadFlow, runScenario } = require('.');
      await runScenario((await loadFlow(${file})).scenario, { until: 10 })`;
    assert.equal(flagsSetBy(library), 0);
    const command = `await require('./bin/load-bundle.js').command.main(['run', ${file}, '--until', '10'])`;
    // The flags are tried up to version 12 of V8.
    assert.equal(flagsSetBy(command) > 0, Number.parseInt(process.versions.v8) <= 12);
  });

  it('refuses more motes than the heap holds, and says how to raise it', () => {
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=256' };
    const { status, stderr } = motewire(['run', first, '--set', 'sensors.count=100000'], { env });
    assert.equal(status, 2);
    assert.match(stderr, /sensors .*100000 motes need about \d+ MB, .*--max-old-space-size=\d+/);
  });

  it('repeats with consecutive seeds, and one seed gives one result', () => {
    const json = (...args) => JSON.parse(motewire(['run', first, '--until', '200', '--json', ...args]).stdout);
    const { runs, summary } = json('--seed', '4', '--runs', '2');
    assert.deepEqual(runs[1], json('--seed', '5').runs[0]);
    assert.notEqual(runs[0].metrics['readings.mean'], runs[1].metrics['readings.mean']);
    assert.deepEqual(summary['nodes.count'], { mean: 37, ci95: 0, unit: '' });
    const { mean, ci95, unit, censored, atLeast } = summary['lifetime.first'];
    assert.deepEqual([mean, ci95, unit, censored, atLeast], [null, null, 's', 2, 200]);
  });

  it('gives the same results in real time', () => {
    assert.deepEqual(
      metricsOf([first, '--until', '100', '--realtime', '--set', 'sim.factor=200']),
      metricsOf([first, '--until', '100']),
    );
  });

  it('shows the progress of a long run on stderr', () => {
    const { progress } = motewire(['run', first, '--until', '25', '--realtime']);
    assert.match(progress[0]!, /^\d+ %, [\d.]+ m?s of 25 s simulated, about \d+ s left/);
  });

  it('writes the msgs that reach debug nodes', () => {
    const file = join(scratchFolder(), 'msgs.jsonl');
    const metrics = metricsOf([first, '--until', '200', '--messages', file]);
    const lines = readFileSync(file, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.equal(lines.filter((line) => line.node === 'readings').length, metrics['readings.delivered']);
    assert.deepEqual(Object.keys(lines[0]), ['node', 'topic', 'payload', 'wsn']);
  });

  it("finds a flow's files beside it, and those of --set in the working directory; UTF-16 is no obstacle", () => {
    const text = JSON.stringify(edited(readExample('first-network'), { sensors: { positions: 'my motes.csv' } }));
    const flow = scratchFile('flow.json', Buffer.from(`\uFEFF${text}`, 'utf16le'));
    writeFileSync(join(dirname(flow), 'my motes.csv'), 'x,y\n0,0\n5,5\n');
    const cwd = dirname(scratchFile('my motes.csv', 'x,y\n0,0\n5,5\n9,9\n'));
    const count = (...args) =>
      JSON.parse(motewire(['run', flow, '--until', '1', '--json', ...args], { cwd }).stdout).summary['nodes.count']
        .mean;
    assert.deepEqual([count(), count('--set', 'sensors.positions=my motes.csv')], [3, 4]);
  });

  it('follows junctions and links, and lets Node-RED expand subflows and their variables', () => {
    const flow = [
      tab(),
      {
        id: 'part',
        type: 'subflow',
        name: 'part',
        in: [],
        out: [{ wires: [{ id: 'motes', port: 0 }] }],
        env: [{ name: 'N', type: 'num', value: '2' }],
      },
      node('wsn-node', 'motes', { z: 'part', count: '${N}' }, []),
      node('subflow:part', 'one', {}, ['j']),
      node('subflow:part', 'two', { env: [{ name: 'N', type: 'num', value: '5' }] }, ['j']),
      node('junction', 'j', {}, ['out']),
      node('link out', 'out', { mode: 'link', links: ['in'] }),
      node('link in', 'in', { links: ['out'] }, ['mac']),
      node('wsn-mac', 'mac', {}, ['air']),
      node('wsn-channel', 'air'),
    ];
    // Seven radios listen at 62 mW for 10 s.
    assert.equal(
      metricsOf([scratchFile('flow.json', flow), '--until', '10'])['energy.consumed'].toFixed(6),
      '4.340000',
    );
  });

  it('asks which of several simulations to run', () => {
    const both = scratchFile('both.json', [...readExample('first-network'), ...readExample('self-repair')]);
    assert.match(motewire(['run', both]).stderr, /--sim: "First network".*"Self-repair"/);
    assert.equal(metricsOf([both, '--sim', 'Self-repair', '--until', '1'])['nodes.count'], 26);
  });

  it('warns of a --set that changes nothing', () => {
    assert.match(
      motewire(['run', first, '--until', '1', '--set', 'channel.range=5']).stderr,
      /channel.range changes nothing/,
    );
  });

  const refusals: [string[], RegExp][] = [
    [['nowhere.json'], /nowhere\.json: there is no such file/],
    [[scratchFile('cut.json', '[\n{"id": "a",\n oops')], /cut\.json, line 3: this is not valid JSON/],
    [[scratchFile('empty.json', '[]')], /no enabled wsn nodes/],
    [[first, '--set', 'sensors.count=-1'], /first-network\.json: sensors \(wsn-node\): count: "-1"/],
    [[first, '--set', 'sensors.cuont=1'], /no parameter "cuont"; it has role/],
    [[first, '--set', 'nobody.count=1'], /no node is named "nobody"/],
    [[first, '--set', 'count'], /NAME.PARAM=VALUE/],
    [[first, '--set', 'temperature.file=nowhere.csv'], /temperature .*nowhere\.csv/],
    [[first, '--until', 'soon'], /--until: "soon" is not a time/],
    [[first, '--runs', '0'], /--runs: "0"/],
    [[first, '--messages', '/nowhere/m.jsonl'], /cannot write/],
    [[first, '--bogus'], /unknown option/],
  ];
  for (const [args, message] of refusals) {
    it(`exits with 2 and one message: ${message.source}`, () => {
      const { status, stdout, stderr } = motewire(['run', ...args]);
      assert.deepEqual([status, stdout, stderr.trim().split('\n').length], [2, '', 1]);
      assert.match(stderr, message);
    });
  }
});

describe('motewire check', () => {
  it('prints the effective parameters with units', () => {
    const { status, stdout } = motewire(['check', first, '--set', 'radio.preset=cc1000']);
    assert.equal(status, 0);
    for (const line of [/capacity +25.92 kJ/, /bitRate +19.2 kb\/s/, /retries +3/, /> 36 motes/])
      assert.match(stdout, line);
    assert.doesNotMatch(stdout, /^ +range/m);
  });

  it('reads the files too', () => {
    assert.equal(
      motewire(['check', first, '--set', `sensors.positions=${scratchFile('p.csv', 'x,y\n1,2\n3,oops\n4,5')}`]).status,
      2,
    );
  });
});
