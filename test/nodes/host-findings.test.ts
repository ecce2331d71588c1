import assert from 'node:assert/strict';
import { edited } from '../support/flows';
import { waitFor } from '../support/system';
import { controls, pair, useNodeRed } from './host-bench';

describe('findings in Node-RED', () => {
  const red = useNodeRed();
  const sound = [...controls({ duration: '100 s', autostart: true }), ...pair()];
  const noSink = edited(sound, { sink: { role: 'router' } });
  const lastStatus = (id) => red.statuses(id).at(-1);

  it('show on their node, in the log once, in the results and in the view', async () => {
    await red.deploy(noSink);
    const [{ findings }] = await red.seen('results');
    const [{ code, node, message }] = findings;
    assert.deepEqual([findings.length, code, node], [1, 'no-sink', 'mote']);
    await waitFor('the finding on the node', () => lastStatus('mote').fill === 'yellow');
    assert.equal((await red.status('control', /^finished.*; 1 finding$/)).fill, 'yellow');
    const [{ id, text }, ...more] = red.log();
    assert.deepEqual([id, text, more], ['mote', message.replace('wsn-node', 'motes node'), []]);
    assert.ok(text.startsWith(lastStatus('mote').text.replace('…', '')));
    const view: any = await (await fetch(`${red.url}/wsn/runs/sim/view`)).json();
    assert.deepEqual(view.messages, [{ level: 'finding', node: 'mote', label: 'mote', text }]);
  });

  it('go when the cause has gone', async () => {
    await red.deploy(noSink);
    await waitFor('the finding on the node', () => lastStatus('mote')?.fill === 'yellow');
    await red.deploy(sound, 'nodes');
    await waitFor('a green node', () => lastStatus('mote').fill === 'green');
  });

  it('show during a run that never ends', async () => {
    await red.deploy(edited(sound, { sim: { duration: '' }, sink: { placement: 'point', east: '10 km' } }));
    const { id } = await waitFor('the warning', () => red.log()[0]);
    await waitFor('the finding on the node', () => lastStatus(id).fill === 'yellow');
  });
});
