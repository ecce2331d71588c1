import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { edited, node, tab } from '../support/flows';
import { linkedUserDir } from '../support/node-red';
import { folderWith, smallFlow } from '../support/sweep-here';
import { rowsIn, textIn } from '../support/sweeps';
import { motewire, readExample, scratchFile, scratchFolder, waitFor } from '../support/system';
import { debug, func, useNodeRed } from './host-bench';

const INSTALLED_NODE = `module.exports = (RED) => RED.nodes.registerType('add-five', function (config) {
  RED.nodes.createNode(this, config);
  this.on('input', (msg, send, done) => { send({ ...msg, duration: msg.duration + 5 }); done(); });
});`;

describe('wsn-sweep with ordinary nodes and other tabs', function () {
  this.timeout(120_000);
  const red = useNodeRed(async () => ({
    userDir: folderWith(
      {
        'node_modules/add-five/package.json': JSON.stringify({
          name: 'add-five',
          version: '1.0.0',
          'node-red': { nodes: { five: 'five.js' } },
        }),
        'node_modules/add-five/five.js': INSTALLED_NODE,
      },
      linkedUserDir(),
    ),
    settings: { functionGlobalContext: { nap: { seconds: 100 } } },
  }));

  it("gives the command line's numbers for the example with a function in the loop", async () => {
    const [out, other] = [scratchFolder(), scratchFolder()];
    const flow = edited(readExample('function-in-the-loop'), { sim: { autostart: false, duration: '5 min' } });
    const study = node('wsn-sweep', 'study', { z: 'fitl-tab', runs: '2', jobs: '1', out }, [], ['done']);
    await red.deploy([...flow, study, debug('done', { z: 'fitl-tab' })]);
    await red.command('start', {}, 'study');
    await waitFor('results', () => red.payloads('done')[0], 90_000);
    motewire(['sweep', scratchFile('flow.json', flow), '--runs', '2', '--jobs', '1', '--out', other]);
    assert.equal(textIn(out, 'runs.csv'), textIn(other, 'runs.csv'));
    assert.ok(rowsIn(out).every((row) => row['radio.dutyCycle'] < 90));
  });

  it('runs what feeds the simulation, afresh each time, and nothing else', async () => {
    const [out, log] = [scratchFolder(), join(scratchFolder(), 'log.txt')];
    const sim = { autostart: false, duration: '300 s' };
    const sensors = { count: '1', stagger: false };
    // At its first report the mote is sent to sleep once, for 100 s x 2 + 5 s.
    const policy = `if (global.get('done')) return null;
      global.set('done', true);
      return { command: 'sleep', mote: msg.wsn.source, duration: global.get('nap').seconds * env.get('TIMES') };`;
    await red.deploy([
      ...smallFlow({ sim, sensors, sink: { wires: [['tab-mac'], ['instance', 'log']] } }),
      ...smallFlow({ sim, sensors }, 'awake'),
      {
        id: 'part',
        type: 'subflow',
        name: 'part',
        in: [{ wires: [{ id: 'policy' }] }],
        out: [{ wires: [{ id: 'policy', port: 0 }] }],
      },
      { ...func('policy', policy, 'inner-log'), z: 'part' },
      node('file', 'inner-log', { z: 'part', filename: log, overwriteFile: 'false' }),
      node('subflow:part', 'instance', { env: [{ name: 'TIMES', type: 'num', value: '2' }] }, ['out']),
      node('link out', 'out', { mode: 'link', links: ['in'] }),
      tab('library'),
      node('link in', 'in', { z: 'library', links: ['out'] }, ['five']),
      node('add-five', 'five', { z: 'library' }, ['back']),
      node('link out', 'back', { z: 'library', mode: 'link', links: ['home'] }),
      node('link in', 'home', { links: ['back'] }, ['tab-sensors']),
      node('file', 'log', { filename: log, overwriteFile: 'false' }),
      node('wsn-sweep', 'study', { flows: 'awake', runs: '2', jobs: '1', out }, [], ['results']),
      debug('results'),
    ]);
    await red.command('start', {}, 'study');
    const failure = () => red.log().find(({ level }) => level <= 20);
    await waitFor('results', () => red.payloads('results')[0] ?? failure(), 90_000);
    assert.equal(failure(), undefined);
    const sent = rowsIn(out).map((row) => [row.flow, Number(row['packets.sent'])]);
    // A report every 5 s makes 60, of which the sleep takes 205 / 5 = 41.
    for (const [flow, count] of sent)
      assert.ok(Math.abs(Number(count) - (flow === 'tab' ? 19 : 60)) <= 1, `${flow}: ${count}`);
    assert.deepEqual(
      sent.map(([flow]) => flow),
      ['tab', 'tab', 'awake', 'awake'],
    );
    assert.equal(existsSync(log), false);
    const told = red
      .log()
      .map(({ text }) => text)
      .join('\n');
    assert.match(told, /feed the simulation.*policy \(function\)/);
    assert.match(told, /get no msgs from the runs: log \(file\), .*inner-log \(file\)/);
  });
});
