import assert from 'node:assert/strict';
import { catalogue } from '../../lib/models/catalogue';
import { readJson } from '../../lib/results/store';
import { findKept, keepFailure, listKept } from '../../nodes/host/kept-runs';
import { node, scenarioOf } from '../support/flows';
import { scratchFolder } from '../support/system';

describe('the record of a failed run', () => {
  it("has every node, though Node-RED's thread reads none in the turn of the failure", async () => {
    const ids = Array.from({ length: 20 }, (_, index) => `mac-${index}`);
    const { settings, elements } = scenarioOf(ids.map((id) => node('wsn-mac', id)));
    const read = new Set<string>();
    const watched = elements.map((spec) => ({
      ...spec,
      get params() {
        read.add(spec.id);
        return spec.params;
      },
    }));
    const red: any = { settings: { userDir: scratchFolder() }, log: { warn: assert.fail } };
    const progress: any = { seed: 1, time: 0, duration: null };
    const scenario = { settings, elements: watched };

    const keeping = keepFailure(red, catalogue, { simulation: 'sim', title: 'tab', scenario, progress, errors: [] });
    assert.equal(read.size, 0);
    await keeping;
    const { runs } = await listKept(red);
    const { nodes } = await readJson<any>((await findKept(red, runs[0]!.id))!, 'record.json');
    assert.deepEqual(nodes.map(({ id }) => id).toSorted(), [settings.id, ...ids].toSorted());
  });
});
