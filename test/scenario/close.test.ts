import assert from 'node:assert/strict';
import { Runner } from '../../lib/run/runner';
import { diskInputs } from '../../lib/formats/inputs';
import { catalogue as builtIn } from '../../lib/models/catalogue';
import { node, scenarioOf, simulate } from '../support/flows';
import { waitFor } from '../support/system';

const fail = () => assert.fail('broken');

function bench(extras: (context) => object = () => ({})) {
  const closed: string[] = [];
  const create = (_values, context) => ({ close: () => void closed.push(context.spec.id), ...extras(context) });
  const type = { type: 'wsn-closer', summary: '', params: {}, outputs: [], commands: {}, create };
  const catalogue = { ...builtIn, elements: [...builtIn.elements, type] };
  return { closed, catalogue, flow: [node('wsn-closer', 'a'), node('wsn-closer', 'b')] };
}

describe('closing elements', () => {
  const faults = {
    'its build': () => ({ link: fail }),
    'its run': (context) => ({ start: () => context.timer(fail).start(1) }),
  };
  for (const [name, extras] of Object.entries(faults)) {
    it(`happens once when ${name} fails`, async () => {
      const { closed, catalogue, flow } = bench(extras);
      await assert.rejects(simulate(flow, 2, { catalogue }), /broken/);
      assert.deepEqual(closed, ['a', 'b']);
    });
  }

  it('happens at the end of a run, and goes on after one that throws', async () => {
    const { closed, catalogue, flow } = bench(({ spec }) => (spec.id === 'a' ? { close: fail } : {}));
    const { warnings } = await simulate(flow, 1, { catalogue });
    assert.deepEqual([closed, warnings], [['b'], ['a: broken']]);
  });

  it('happens once when a run is discarded', async () => {
    const { closed, catalogue, flow } = bench();
    const scenario = scenarioOf(flow, catalogue);
    const runner = new Runner({ scenario, catalogue, inputs: () => diskInputs([]), consumer: { deliver() {} } });
    runner.reset();
    await waitFor('the build', () => runner.simulation);
    runner.dispose();
    runner.dispose();
    assert.deepEqual(closed, ['a', 'b']);
  });
});
