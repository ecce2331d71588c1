import assert from 'node:assert/strict';
import { join } from 'node:path';
import { runScenario } from '../../lib/run/run';
import { parseFlow } from '../../lib/formats/flow/flow-file';
import { node, scenarioOf, simulate } from '../support/flows';
import { pair } from '../support/radio-pair';
import { examplePath, motewire, ROOT, scratchFile } from '../support/system';
import { runProgram } from '../support/programs';

const parse = (nodes) => parseFlow(JSON.stringify(nodes), 'flow.json');
const instance = (id, of, z) => ({ id, type: `subflow:${of}`, z });

/** Subflow `s0` holds so many instances of `s1`, and so on. */
const nested = (depth, each) => [
  instance('top', 's0', 'tab'),
  ...Array.from({ length: depth + 1 }, (_, level) => ({ id: `s${level}`, type: 'subflow' })),
  ...Array.from({ length: depth * each }, (_, index) =>
    instance(`i${index}`, `s${(index % depth) + 1}`, `s${index % depth}`),
  ),
];

const wired = (traffic, link = {}) => [
  node('wsn-traffic', 'traffic', traffic, ['a']),
  node('wsn-node', 'a', {}, ['link']),
  node('wsn-link', 'link', link, ['b']),
  node('wsn-node', 'b', { role: 'sink' }),
];

describe('the limits', function () {
  this.timeout(120_000);

  it('refuse a thousand million motes with status 2', () => {
    const { status, stderr } = motewire(['run', examplePath('first-network'), '--set', 'sensors.count=1e9']);
    assert.equal(status, 2);
    assert.match(stderr, /count: .* from 1 to 200000/);
  });

  it('refuse subflows that hold themselves, nest too deep or multiply too far', () => {
    assert.throws(() => parse([...nested(2, 1), instance('back', 's0', 's2')]), /s0 holds an instance of itself/);
    assert.throws(() => parse(nested(101, 1)), /nested more than 100 deep/);
    assert.throws(() => parse(nested(40, 2)), /more than 100000 nodes/);
    assert.equal(parse(nested(10, 2)).length, 32);
  });

  it('refuse a value nested deeper than the call stack', () => {
    const text = `[{"id":"a","type":"change","rules":${'['.repeat(50_000)}${']'.repeat(50_000)}}]`;
    assert.throws(() => parseFlow(text, 'flow.json'), /node a has a value nested more than 100 deep/);
  });

  it('refuse a message that would be a million packets', async () => {
    await assert.rejects(
      simulate(wired({ packetSize: '1 MB', segmentSize: '1 B' }), 1),
      /traffic .*more than 10000 packets/,
    );
  });

  it("refuse more bytes at once than a relay mote's serial port takes", async () => {
    const { simulation } = await simulate(pair({}, node('wsn-mote-relay', 'relay', {}, ['a'])), 0);
    assert.throws(() => simulation.input('relay', { payload: 'x'.repeat(65_537) }), /at most 65536 at once/);
  });

  it('refuse a huge msg and a flood of msgs while the clock stands still, and the run goes on', async () => {
    let runner;
    const refusals = new Set();
    const give = (payload) => {
      try {
        runner.input('a', { payload });
      } catch (error: any) {
        refusals.add(error.message);
      }
    };
    const { metrics } = await runScenario(scenarioOf(pair()), {
      until: 1,
      onRunner: (given) => (runner = given),
      onProgress({ state }) {
        if (state !== 'running' || refusals.size > 0) return;
        give(Buffer.allocUnsafe(50e6 + 1));
        for (let count = 0; count < 100_010; count++) give('x');
      },
    });
    assert.match([...refusals].join('\n'), /larger than 50 MB\n.*100000 msgs/);
    assert.equal(metrics['packets.sent'], 99_999);
  });

  describe('on pairs of motes that hear each other', () => {
    const field = (count, spacing, ...more) => [
      node('wsn-node', 'motes', { count, placement: 'grid', spacing }, ['mac']),
      node('wsn-mac', 'mac', { protocol: 'bypass' }, ['channel']),
      node('wsn-channel', 'channel', { model: 'disk', range: '100 m' }),
      ...more,
    ];
    const build = (flow) => runScenario(scenarioOf(flow), { until: 0, onWarning() {} });

    it('refuse 8,000 in one room before the run, as 8,000 squared', () =>
      assert.rejects(build(field(8000, '0.1 m')), /about 64 million pairs of motes .* at most 50 million/));

    it('count those of several nodes together', () => {
      const others = node('wsn-node', 'others', { count: 4000, placement: 'grid', spacing: '0.1 m' }, ['mac']);
      return assert.rejects(build(field(4000, '0.1 m', others)), /about 64 million pairs/);
    });

    it('let 8,000 pass of which each hears a few hundred', async () =>
      assert.equal((await build(field(8000, '10 m'))).metrics['nodes.count'], 8000));
  });

  it('end the command when a script is stuck in a built-in', () => {
    const code = 'mote.after(1, () => /(a+)+b/.test("a".repeat(60)));';
    const flow = [node('wsn-script', 'mine', { layer: 'application', code }, ['a']), node('wsn-node', 'a')];
    const { status, stderr } = motewire(['run', scratchFile('flow.json', flow), '--until', '2']);
    assert.match(stderr, /mine \(wsn-script\): line 1: the script was stopped after 5 s in one call/);
    assert.notEqual(status, 0);
  });

  it('stop a run that would fill the memory, with status 2', () => {
    const flow = scratchFile('flow.json', wired({ interval: '1 us' }, { bandwidth: 1e18, delay: '1 h' }));
    const args = ['--max-old-space-size=300', '--max-semi-space-size=4', join(ROOT, 'bin/motewire.js'), 'run', flow];
    const { status, stderr } = runProgram(process.execPath, args);
    assert.match(stderr, /MB of memory in use/);
    assert.equal(status, 2);
  });
});
