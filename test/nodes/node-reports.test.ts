import assert from 'node:assert/strict';
import { catalogue } from '../../lib/models/catalogue';
import { NodeReports } from '../../nodes/host/node-reports';
import { node, scenarioOf } from '../support/flows';

describe('the reports on the canvas', () => {
  it('look at each node a few times for a round of statuses, however many nodes share a radio', () => {
    // An imported scenario has nodes of its own for each mote.
    const ids = Array.from({ length: 200 }, (_, index) => `mac-${index}`);
    const flow: any = {
      scenario: scenarioOf(ids.map((id) => node('wsn-mac', id))),
      outlets: new Map(ids.map((id) => [id, []])),
    };
    let looks = 0;
    const graphWhere = (firstUser: number): any => ({
      find(id: string) {
        looks++;
        return { type: 'wsn-mac', instances: [], properties: { radio: ids.indexOf(id) >= firstUser ? 'radio' : '' } };
      },
    });
    const red: any = {};
    const reports = new NodeReports(red, flow, catalogue);
    const warned = () => ids.filter((id) => reports.statusOf(id).level === 'warning');
    reports.graph = graphWhere(3);
    reports.update(new Map(), [{ owner: { id: 'radio', label: 'radio' }, code: 'ignored-setting', text: 'too loud' }]);

    assert.deepEqual(warned(), ['mac-3']);
    assert.ok(looks <= 3 * ids.length, `${looks} looks`);
    reports.graph = graphWhere(5);
    assert.deepEqual(warned(), ['mac-5']);
  });
});
