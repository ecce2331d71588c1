import assert from 'node:assert/strict';
import { controls, pair, useNodeRed } from '../nodes/host-bench';
import { pinned } from './pinned';

const SCRIPT = `set ns [new Simulator]
$ns duplex-link [$ns node] [$ns node] 1Mb 10ms DropTail
$ns at 1 "exit 0"
$ns run`;

describe('the admin routes of release 0.1.0', () => {
  const red = useNodeRed();

  async function ask(method: string, route: string) {
    const path = route.replace('runs/:id', 'runs/sim').replace('nodes/:id', 'nodes/control').replace(':number', '0');
    const body = route === '/wsn/import' ? { files: [{ name: 'pair.tcl', text: SCRIPT }] } : { command: 'pause' };
    const query = route.endsWith('/view') ? `?query=${encodeURIComponent('{"parts":["packets"]}')}` : '';
    const posted = method === 'POST' && { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    return (await fetch(red.url + path + query, { method, ...posted })).status;
  }

  it('all answer', async () => {
    await red.deploy([...controls(), ...pair()]);
    await red.progress(({ state }) => state === 'paused');
    // A packet is remembered only while the view is watched.
    await ask('GET', '/wsn/runs/:id/view');
    await red.step(2);
    assert.ok(pinned('route').length > 0);
    for (const line of pinned('route')) {
      const [, method, route] = line.split(' ');
      assert.equal(await ask(method!, route!), 200, line);
    }
  });
});
