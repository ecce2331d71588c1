import assert from 'node:assert/strict';
import { config, edited, node, tab } from '../support/flows';
import { controls, debug, func, pair, subflow, ticker, useNodeRed } from './host-bench';

describe('wiring in Node-RED', () => {
  const red = useNodeRed();

  it('passes junctions, and gives each target one msg of its own', async () => {
    await red.deploy([
      ...controls(),
      ...edited(pair('spoil', 'j2'), { value: { wires: [['j1']] } }),
      node('junction', 'j1', {}, ['mote']),
      node('junction', 'j2', {}, ['out']),
      func('spoil', 'msg.wsn.source = 99'),
      debug('out'),
    ]);
    await red.step(2.5);
    assert.deepEqual(
      red.messages('out').map(({ wsn }) => wsn.source),
      [1, 1],
    );
  });

  for (const other of ['a-tab', 'z-tab']) {
    it(`makes one simulation of tabs joined by link nodes (${other})`, async () => {
      await red.deploy([
        ...edited(controls(), { control: { sim: '' } }),
        tab(other),
        ...edited(pair('out'), { value: { z: other, wires: [['from']] } }),
        node('link out', 'from', { z: other, mode: 'link', links: ['to'] }),
        node('link in', 'to', { links: ['from'] }, ['mote']),
        debug('out'),
      ]);
      await red.step(2.5);
      assert.deepEqual(red.payloads('out'), [7, 7]);
    });
  }

  it('expands nested subflows, with the variables of each instance', async () => {
    const level = (value, type = 'str') => [{ name: 'LEVEL', type, value }];
    const flow = (second) => [
      ...controls(),
      ...pair('out').slice(1),
      debug('out'),
      subflow('inner', [], ['source'], level('0')),
      node('wsn-generator', 'source', { z: 'inner', model: 'constant', value: '${LEVEL}', interval: '1 s' }, []),
      subflow('outer', [], ['nested'], level('0')),
      node('subflow:inner', 'nested', { z: 'outer', env: level('LEVEL', 'env') }, []),
      node('subflow:outer', 'one', { env: level('3') }, ['mote']),
      node('subflow:outer', 'two', { env: level(second) }, ['mote']),
    ];
    await red.deploy(flow('4'));
    await red.step(1.5);
    await red.deploy(flow('5'), 'nodes');
    assert.equal(await red.step(1.5), 1.5);
    assert.deepEqual(red.payloads('out'), [3, 4, 3, 5]);
  });

  it('orders the instances of a subflow by where they are drawn, not by their ids', async () => {
    const flow = (upper, lower) => [
      ...controls(),
      ...pair('out').slice(1),
      debug('out'),
      subflow('part', [], ['source']),
      node(
        'wsn-generator',
        'source',
        { name: 'level', z: 'part', model: 'constant', value: '${LEVEL}', interval: '1 s' },
        [],
      ),
      node('subflow:part', upper, { y: 10, env: [{ name: 'LEVEL', type: 'str', value: '1' }] }, ['mote']),
      node('subflow:part', lower, { y: 90, env: [{ name: 'LEVEL', type: 'str', value: '2' }] }, ['mote']),
    ];
    for (const each of [flow('a', 'b'), flow('b', 'a')]) {
      await red.deploy(each);
      await red.step(1.5);
    }
    assert.deepEqual(red.payloads('out'), [1, 2, 1, 2]);
  });

  it('leaves out disabled nodes and tabs', async () => {
    await red.deploy([
      ...controls({ duration: '5 s', autostart: true }),
      ...edited(pair('out'), { value: { d: true } }),
      debug('out', { d: true }),
      tab('off', { disabled: true }),
      node('wsn-node', 'absent', { z: 'off', sim: 'sim', count: '5' }, [], [], []),
    ]);
    const [{ metrics }] = await red.seen('results');
    assert.deepEqual([metrics['nodes.count'], metrics['readings.sensed']], [2, 0]);
    assert.deepEqual(
      red.log().map(({ text }) => text.split(',')[0]),
      ['no generator is wired to it'],
    );
  });

  it('runs two simulations side by side, and restarts only the one that changed', async () => {
    const flow = [
      ...controls(),
      { ...ticker(), sim: 'sim' },
      config('wsn-sim', 'sim2', { clock: 'full-speed', autostart: false }),
      node('wsn-control', 'control2', { sim: 'sim2' }, ['progress2'], []),
      debug('progress2'),
    ];
    const stepBoth = async () => [await red.step(3), await red.step(5, 'control2', 'progress2')];
    await red.deploy(flow);
    assert.deepEqual(await stepBoth(), [3, 5]);
    await red.deploy(edited(flow, { sim2: { seed: '9' } }), 'nodes');
    assert.deepEqual(await stepBoth(), [6, 5]);
  });

  it('sends a msg into a node over the network, and takes one into a generator as a reading', async () => {
    await red.deploy([...controls(), ...edited(pair('out'), { value: { model: 'messages' } }), debug('out')]);
    await red.send('mote', { payload: Buffer.from('hello') });
    await red.send('value', { payload: '21.5' });
    await red.step(1);
    assert.deepEqual(red.payloads('out'), [Buffer.from('hello'), 21.5]);
  });
});
