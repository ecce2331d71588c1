import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SweepKeeper } from '../../lib/sweep/sweep-keeper';
import { KEPT, SweepStore } from '../../lib/sweep/sweep-store';
import { scratchFolder } from '../support/system';

/** Begins a sweep anew that never ends, as when its process runs out of memory. */
async function breakOff(root: string, node: string): Promise<void> {
  const unused: any = {};
  const keeper = new SweepKeeper({ root, node, setUp: '', isAnew: true }, unused, assert.fail);
  await keeper.begin(undefined, unused, { least: 1, most: 1 });
}

describe('the records of sweeps', () => {
  it('stay within the limit of one node, beside the newest, when no sweep ever ends', async () => {
    const root = scratchFolder();
    for (let start = 0; start < 2 * KEPT.ofOneNode; start++) await breakOff(root, 'sweep');
    assert.equal((await new SweepStore(root, 'sweep').ids()).length, KEPT.ofOneNode + 1);
  });

  it('leave no folder of a node whose last record has gone', async () => {
    const root = scratchFolder();
    for (let node = 0; node < KEPT.inAll + 5; node++)
      new SweepStore(root, `${node}`).write('1700000000000', { setUp: '', folder: null });
    await breakOff(root, 'sweep');
    assert.equal(readdirSync(root).length, KEPT.inAll + 1);
  });

  it("are their owner's alone, since they may lie in the folder for temporary files", async function () {
    if (process.platform === 'win32') this.skip();
    const temporary = join(scratchFolder(), 'motewire');
    await breakOff(join(temporary, 'sweeps'), 'sweep');
    assert.equal(statSync(temporary).mode & 0o077, 0);
  });
});
