import assert from 'node:assert/strict';
import { identity } from 'rxjs';
import sinon from 'sinon';
import { loadFlow, loadIni, runScenario, ScenarioBuilder } from '../../lib';
import { row } from './support';

describe("a program's mistakes", () => {
  afterEach(() => sinon.restore());

  it('in the builder are refused by name', () => {
    const builder: any = new ScenarioBuilder();
    assert.throws(
      () => builder.add('wsn-channel', 'air', { range: 1 }),
      /air .*range: it has no effect with this model/,
    );
    assert.throws(
      () => builder.add('wsn-mac', 'mac', { acks: false, retries: 2 }),
      /retries: it has no effect with this acks/,
    );
    assert.throws(
      () => builder.add('wsn-mac', 'mac', { radio: 'cc2420' }),
      /radio: give the node that builder.add returned/,
    );
    assert.throws(() => builder.add('wsn-channel', 'air').to(builder.add('wsn-mac', 'mac')), /it has no outputs/);
  });

  it('in the options of a run or a loader are refused by name', async () => {
    const operator = { wire: 'mac-to-routing', mote: 2, operator: identity };
    for (const [options, message] of [
      [{ operators: [operator] }, /mote: an operator has only wire, nodes, motes and operator/],
      [{ operators: operator }, /operators: it must be an array/],
      [{ seed: 'abc' }, /seed: abc is not a number/],
      [{ until: '10 s' }, /until: 10 s is not a number of seconds/],
    ] as any[])
      await assert.rejects(runScenario(row(), options), message);
    for (const load of [loadFlow, loadIni]) await assert.rejects(load([] as any), /takes the path of/);
  });

  it('that only warrant a warning reach stderr, unless the program listens for warnings', async () => {
    const emitWarning = sinon.stub(process, 'emitWarning');
    const onWarning = sinon.spy();
    await runScenario(row(), { duration: 10 } as any);
    await runScenario(row(), { duration: 10, onWarning } as any);
    assert.deepEqual(emitWarning.args, [
      ['options: a run has no option duration, so it is ignored', 'MotewireWarning'],
    ]);
    assert.equal(onWarning.callCount, 1);
  });
});
