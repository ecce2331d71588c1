import assert from 'node:assert/strict';
import { config, edited, node, tab } from '../support/flows';
import { waitFor } from '../support/system';
import { controls, debug, pair, subflow, useNodeRed } from './host-bench';

/** A mote and a sink on a tab of their own, which name the global simulation. Reports are sent at 1 to 10 s. */
const network = (z, first) => [
  tab(z),
  node('wsn-generator', `${z}-value`, { z, model: 'constant', interval: '1 s' }, [`${z}-mote`]),
  node('wsn-node', `${z}-mote`, { z, address: first + 1, reporting: 'continuous', stagger: false }, [`${z}-mac`]),
  node('wsn-node', `${z}-sink`, { z, address: first, role: 'sink', placement: 'centre' }, [`${z}-mac`]),
  node('wsn-mac', `${z}-mac`, { z, protocol: 'bypass' }, [`${z}-air`]),
  node('wsn-channel', `${z}-air`, { z, model: 'disk', sim: 'sim' }),
  node('wsn-control', `${z}-control`, { z }, [], [`${z}-results`]),
  debug(`${z}-results`, { z }),
];
const twoTabs = (settings) => [
  ...network('east', 0),
  ...network('west', 10),
  config('wsn-sim', 'sim', { duration: '10.5 s', clock: 'full-speed', ...settings }),
];

describe('tabs that name one wsn-sim', () => {
  const red = useNodeRed();
  const resultsOf = async (settings) => {
    await red.deploy(twoTabs(settings));
    const results = [(await red.seen('east-results'))[0], (await red.seen('west-results'))[0]];
    return results.map(({ metrics, findings }) => [metrics['nodes.count'], findings.map(({ code }) => code).join()]);
  };

  it('run by themselves with version 2', async () => {
    assert.deepEqual(await resultsOf({ version: 2 }), [
      [2, ''],
      [2, ''],
    ]);
    const runs: any = await (await fetch(`${red.url}/wsn/runs`)).json();
    assert.deepEqual(
      runs.map(({ id, sim, tabs }) => [id, sim, tabs]),
      [
        ['sim east', 'sim', ['east']],
        ['sim west', 'sim', ['west']],
      ],
    );
  });

  it('keep their runs under titles that differ, if the tabs have one label', async () => {
    const twins = { label: 'Twin' };
    await red.deploy(edited(twoTabs({ version: 2 }), { east: twins, west: twins }));
    const titles = await waitFor('both runs to be kept', async () => {
      const { runs }: any = await (await fetch(`${red.url}/wsn/results`)).json();
      const kept = runs.filter(({ title }) => title.startsWith('Twin'));
      return kept.length === 2 && kept.map(({ simulation, title }) => `${simulation}: ${title}`);
    });
    assert.deepEqual(titles.toSorted(), ['sim east: Twin', 'sim west: Twin (2)']);
  });

  it('run as one with version 1, and are told so', async () => {
    assert.deepEqual(await resultsOf({}), [
      [4, 'shared-simulation'],
      [4, 'shared-simulation'],
    ]);
    assert.match(red.log()[0].text, /^2 tabs run as one simulation.*"east", "west"\. In their simulation node/);
  });

  it('run as one if all but one have only loose nodes', async () => {
    const panel = [
      tab('panel'),
      node('wsn-control', 'remote', { z: 'panel', sim: 'sim' }, [], ['seen']),
      debug('seen', { z: 'panel' }),
    ];
    await red.deploy([...twoTabs({ version: 2 }).filter(({ id }) => !id.startsWith('west')), ...panel]);
    const [{ metrics, findings }] = await red.seen('seen');
    assert.deepEqual([metrics['nodes.count'], findings], [2, []]);
  });

  it('run as one without a word when that is chosen', async () => {
    assert.deepEqual(await resultsOf({ version: 2, tabs: 'joined' }), [
      [4, ''],
      [4, ''],
    ]);
  });
});

describe('errors in Node-RED', () => {
  const red = useNodeRed();
  const view = async (): Promise<any> => (await fetch(`${red.url}/wsn/runs/sim/view`)).json();

  it('mark the instance of a subflow, whole and in the words of the canvas, until they are mended', async () => {
    const flow = (interval) => [
      ...controls(),
      ...pair().slice(1),
      subflow('part', [], ['source']),
      node('wsn-generator', 'source', { name: '', z: 'part', model: 'sine', interval }, []),
      node('subflow:part', 'instance', { name: 'north wing' }, ['mote']),
    ];
    await red.deploy(flow('as often as the batteries allow'));
    const { fill, text } = await red.status('instance', /./);
    const [error] = (await view()).messages;
    assert.deepEqual([fill, error.node, error.label], ['red', 'instance', 'Sine in north wing']);
    assert.equal(text, `Sine: ${error.text}`);
    assert.ok(text.length > 70 && !text.includes('…'));
    red.forget();
    await red.deploy(flow('1 s'), 'nodes');
    await red.status('mote', /sent/);
    assert.deepEqual([red.statuses('instance'), (await view()).messages], [[], []]);
  });

  it('name a configuration node on the node that uses it', async () => {
    await red.deploy(edited([...controls(), ...pair()], { radio: { outputPower: 'loud' } }));
    assert.match((await red.status('mac', /loud/)).text, /^CC2420[^:]*: Output power: "loud"/);
    await waitFor('the error', () => red.log().length);
    assert.doesNotMatch(red.log()[0].text, /wsn-/);
  });
});
