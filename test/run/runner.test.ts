import assert from 'node:assert/strict';
import sinon from 'sinon';
import { runScenario } from '../../lib/run/run';
import { Runner } from '../../lib/run/runner';
import { diskInputs } from '../../lib/formats/inputs';
import { loadScript } from '../../lib/formats/ns2/load';
import { catalogue } from '../../lib/models/catalogue';
import { node, scenarioOf } from '../support/flows';
import { scratchFile, waitFor } from '../support/system';

/** The pump sizes its batches of events by the wall clock: one event each on a slow machine, many on a fast one. */
const MACHINES = { slow: 1, fast: 0.001 };

for (const [machine, millisecondsPerLook] of Object.entries(MACHINES)) {
  describe(`a run with no duration, on a ${machine} machine`, function () {
    this.timeout(10_000);
    let runner;

    beforeEach(() => {
      let now = performance.now();
      sinon.stub(performance, 'now').callsFake(() => (now += millisecondsPerLook));
    });
    afterEach(() => {
      runner?.dispose();
      sinon.restore();
    });

    it('ends a script at its last event', async () => {
      const file = scratchFile('x.tcl', 'set ns [new Simulator]\nforeach t {1 2 3 4 5} {$ns at $t {}}\n$ns run');
      const loaded = await loadScript(file, { print() {}, warn() {} });
      const onRunner = (made) => (runner = made);
      const result = await runScenario(loaded.scenario, { catalogue: loaded.catalogue, endsItself: true, onRunner });
      assert.equal(result.simulatedTime, 5);
    });

    it('keeps a flow waiting for input at the time of its last event', async () => {
      const flow = [
        node('wsn-node', 'a', {}, ['link']),
        node('wsn-link', 'link', { bandwidth: '1 Mb/s', delay: '1 s' }, ['b']),
        node('wsn-node', 'b', { role: 'sink' }),
      ];
      const inputs = () => diskInputs([]);
      runner = new Runner({ scenario: scenarioOf(flow), catalogue, inputs, folders: [], consumer: { deliver() {} } });
      runner.reset();
      runner.setSpeed(undefined);
      await waitFor('the start', () => runner.state === 'running');
      for (const seconds of [1, 2, 3]) {
        runner.input('a', { payload: seconds });
        await waitFor('the packet', () => runner.progress().time > seconds);
        assert.deepEqual([runner.state, Math.floor(runner.progress().time)], ['running', seconds]);
      }
    });
  });
}
