import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { moteTableOf } from '../../lib/report/mote-table';
import { fieldSnapshotOf } from '../../lib/report/run-details';
import { writeDownload } from '../../lib/results/downloads';
import { encodeMotes } from '../../lib/results/motes';
import { keepRun, newRunId, openRun } from '../../lib/results/store';
import { simulate } from '../support/flows';
import { scratchFolder } from '../support/system';
import { recordOf, steadyPair } from './records';

describe('the downloads of a kept run', () => {
  it('have a report even if the run was kept without a history', async () => {
    const [root, out, id] = [scratchFolder(), scratchFolder(), newRunId()];
    const record = await recordOf(steadyPair(), 5);
    const { simulation } = await simulate(steadyPair(), 5);
    await keepRun(
      [root],
      { ...record.summary, id },
      {
        'record.json': JSON.stringify(record),
        'recipe.json': JSON.stringify({ scenario: simulation.scenario, folders: [] }),
        'motes.bin': encodeMotes(moteTableOf(simulation)),
        'field.json': JSON.stringify(fieldSnapshotOf(simulation, () => undefined)),
      },
    );
    await writeDownload((await openRun(root, id))!, 'report.html', out, simulation.catalogue, () => {});
    assert.match(readFileSync(join(out, 'report.html'), 'utf8'), /Delivery ratio/);
  });
});
