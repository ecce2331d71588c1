import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { edited } from '../support/flows';
import { examplePath, motewire, readExample, scratchFolder } from '../support/system';
import { useNodeRed } from './host-bench';

describe('a function node in the loop', () => {
  const red = useNodeRed();
  const example = examplePath('function-in-the-loop');
  const onCommandLine = (...args) => JSON.parse(motewire(['run', example, '--json', ...args]).stdout).runs[0];

  for (const clock of ['full-speed', 'real-time']) {
    it(`gives the results of the command line at ${clock}`, async () => {
      await red.deploy(edited(readExample('function-in-the-loop'), { sim: { clock, factor: 300, duration: 300 } }));
      assert.deepEqual(await red.seen('results'), [onCommandLine('--until', '300')]);
    });
  }

  it('is recorded in the editor, never over an earlier recording, and replayed on the command line', async () => {
    const folder = scratchFolder();
    const flow = edited(readExample('function-in-the-loop'), {
      sim: { autostart: false, factor: 100, duration: 150, record: join(folder, 'run.jsonl') },
    });
    await red.deploy(flow);
    await red.command('step', { duration: '0.001 s' }, 'fitl-control');
    await red.status('fitl-control', /paused.*1 ms|1 ms.*paused/);
    await red.send('fitl-sensors', { command: 'kill', mote: 2 });
    await red.command('start', {}, 'fitl-control');
    const [live] = await red.seen('results');
    await red.deploy(flow);
    await red.command('start', {}, 'fitl-control');
    await red.seen('results', 2);
    assert.deepEqual([live.outsideInputs, existsSync(join(folder, 'run-2.jsonl'))], [1, true]);
    assert.deepEqual(onCommandLine('--replay', join(folder, 'run.jsonl')), live);
  });
});
