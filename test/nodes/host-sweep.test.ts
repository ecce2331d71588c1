import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { edited } from '../support/flows';
import { assertEachOnce, journalled, textIn } from '../support/sweeps';
import { examplePath, motewire, readExample, scratchFolder, waitFor } from '../support/system';
import { debug, useNodeRed } from './host-bench';

describe('wsn-sweep in Node-RED', function () {
  this.timeout(120_000);
  const red = useNodeRed();
  const ID = 'cm-compare';
  const flow = (settings) => [
    ...edited(readExample('compare-macs'), { compare: { wires: [['progress'], ['cm-results']], ...settings } }),
    debug('progress', { z: 'cm-tab' }),
  ];
  const results = () => waitFor('results', () => red.payloads('results')[0], 90_000);
  const someRuns = (out) => waitFor('some runs', () => journalled(out).length > 0, 60_000);

  it("runs the example from its button's command, with the command line's results", async () => {
    const [out, other] = [scratchFolder(), scratchFolder()];
    await red.deploy(flow({ runs: '1', out }));
    await red.status(ID, /^ready$/);
    await red.command('toggle', {}, ID);
    const { complete, points, folder } = await results();
    assert.deepEqual([complete, points.length, folder], [true, 12, out]);
    assert.deepEqual(points[11].values, { 'mac.protocol': 'tmac', 'sensors.reportInterval': 20 });
    assert.deepEqual(
      [red.payloads('progress')[0].state, red.payloads('progress').at(-1).state],
      ['running', 'finished'],
    );
    await red.status(ID, /^finished: 12 of 12 runs$/);
    const vary = ['--vary', 'mac.protocol=csma,smac,tmac', '--vary', 'sensors.reportInterval=5..20:5'];
    motewire(['sweep', examplePath('compare-macs'), ...vary, '--runs', '1', '--out', other]);
    assert.equal(textIn(out, 'runs.csv'), textIn(other, 'runs.csv'));
  });

  it('gives the results so far when cancelled', async () => {
    await red.deploy(flow({ runs: '1000' }));
    await red.command('start', {}, ID);
    await waitFor('a run', () => red.payloads('progress').some(({ done }) => done > 0), 60_000);
    await red.command('toggle', {}, ID);
    const { complete, points } = await results();
    assert.ok(!complete && points.some(({ runs }) => runs > 0));
  });

  it('is cancelled by a deploy, and resumes afterwards', async () => {
    const out = scratchFolder();
    await red.deploy(flow({ vary: [], runs: '10000', out }));
    await red.command('start', {}, ID);
    await someRuns(out);
    // A start right after the deploy waits for the report of the one before, which holds the lock.
    await red.deploy(flow({ vary: [], runs: '10000', out }));
    await red.command('start', {}, ID);
    await waitFor('it to resume', () => red.payloads('progress').some(({ resumed }) => resumed > 0), 60_000);
    await red.deploy([]);
    await waitFor('the sweep to end', () => !existsSync(join(out, 'sweep.lock')), 60_000);
    assert.match(textIn(out, 'report.html'), /<\/html>/);
    assert.deepEqual(red.payloads('results'), []);
    const had = journalled(out).length;
    assert.equal(textIn(out, 'runs.csv').trim().split('\n').length, 1 + had);
    await red.deploy(flow({ vary: [], runs: String(had + 2), out }));
    await red.command('start', {}, ID);
    await results();
    assert.equal(red.payloads('progress').at(-1).resumed, had);
    assertEachOnce(out, had + 2);
  });

  it('shows a wrong node, value or metric on the node at deploy', async () => {
    for (const [settings, pattern] of [
      [{ vary: [{ parameter: 'mack.protocol', values: 'csma' }] }, /^Vary: row 1, no node is named "mack"/],
      [{ vary: [{ parameter: 'mac.protocol', values: 'csma,xmac' }] }, /^Vary: row 1, "xmac" is not one of/],
      [{ metrics: 'delay' }, /^Metrics: there is no metric "delay"/],
    ] as const) {
      await red.deploy(flow(settings));
      assert.equal((await red.status(ID, pattern)).fill, 'red');
    }
  });

  it('writes over no earlier results, and serves the files of its own folder only', async () => {
    const out = scratchFolder();
    const sweepOnce = async (command) => {
      red.forget();
      await red.command(command, {}, ID);
      return (await results()).folder;
    };
    const small = flow({ vary: [], runs: '1', out });
    await red.deploy(small);
    assert.equal(await sweepOnce('start'), out);
    const first = textIn(out, 'runs.csv');
    assert.equal(await sweepOnce('start'), out);
    await red.status(ID, /all found in its folder/);
    await red.deploy(edited(small, { sensors: { count: '3' } }), 'nodes');
    const second = await sweepOnce('start');
    assert.deepEqual([second, textIn(out, 'runs.csv')], [join(out, 'sweep-2'), first]);

    const get = (path) => fetch(`${red.url}/wsn/${path}`);
    const [run]: any = await (await get('runs')).json();
    const [{ records }]: any = await (await get(`runs/${run.id}/sweeps`)).json();
    const file = (name, record = records[0]) => get(`sweeps/${ID}/${record}/file?name=${encodeURIComponent(name)}`);
    assert.equal(await (await file('runs.csv')).text(), readFileSync(join(second, 'runs.csv'), 'utf8'));
    assert.equal(await (await file('runs.csv', records[1])).text(), first);
    writeFileSync(join(out, 'notes.txt'), 'private');
    rmSync(join(second, 'summary.csv'));
    symlinkSync(join(out, 'notes.txt'), join(second, 'summary.csv'));
    for (const name of ['../notes.txt', '../runs.csv', 'sweep.jsonl', 'summary.csv'])
      assert.equal((await file(name)).status, 404, name);
    assert.equal((await file('runs.csv', '1')).status, 404);
  });
});
