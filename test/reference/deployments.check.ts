import assert from 'node:assert/strict';
import { join } from 'node:path';
import { assertNear } from '../support/flows';
import { describeThirdParty } from '../support/reference';
import { examplePath, metricsOf, motewire } from '../support/system';

const first = examplePath('first-network');

describeThirdParty('files from real deployments', 'deployments', (folder) => {
  const layouts = [
    ['intel-lab-positions.txt', 54, { 1: [21.5, 23, 0], 54: [26.5, 2, 0] }],
    ['iotlab-grenoble-positions.csv', 250, { 1: [4.25, 27.67, 1.98] }],
  ] as const;
  for (const [file, count, places] of layouts) {
    it(`${file} places ${count} motes, which deliver`, () => {
      const args = [first, '--set', `sensors.positions=${join(folder, file)}`];
      const { motes } = JSON.parse(motewire(['check', ...args, '--json']).stdout);
      for (const [address, place] of Object.entries(places)) {
        const { x, y, z } = motes.find((mote) => mote.address === Number(address));
        assert.deepEqual([x, y, z], place);
      }
      const metrics = metricsOf([...args, '--until', '600']);
      assert.equal(metrics['nodes.count'], count + 1);
      assert.ok(metrics['delivery.ratio'] > 99);
    });
  }

  it('ulb-library-readings.txt gives 7,563 readings with a mean of 21.2672', () => {
    const file = join(folder, 'ulb-library-readings.txt');
    const sets = ['sensors.count=20', `temperature.file=${file}`, 'temperature.columns=time=1,node=2,value=7'];
    const metrics = metricsOf([first, ...sets.flatMap((set) => ['--set', set]), '--until', '24400']);
    assert.deepEqual(
      ['sensed', 'delivered', 'min', 'max'].map((name) => metrics[`readings.${name}`]),
      [7563, 7563, 20.29, 22.52],
    );
    assertNear(metrics['readings.mean'], 21.2672, 0.00005);
  });
});
