import assert from 'node:assert/strict';
import { feedersOf } from '../../lib/formats/flow/feeders';
import { flowExtract } from '../../lib/formats/flow/flow-extract';
import { graphOfSaved } from '../../lib/formats/flow/flow-file';
import { simulationsIn } from '../../lib/formats/flow/simulations';
import { catalogue } from '../../lib/models/catalogue';
import { pickedFields } from '../../lib/picks';
import { placesIn } from '../../lib/picks/saved-flow';
import { outlineOf } from '../../lib/picks/sweep-outline';
import { config, edited, node, tab } from '../support/flows';
import { smallFlow } from '../support/sweep-here';

const SENSORS = 'tab-sensors';
const func = (id, code, ...targets) => node('function', id, { func: code }, targets);

/** The small flow, whose sink sends its msgs to `targets`, among other nodes. */
function around(targets: string[], ...others) {
  const saved = [...smallFlow({ sink: { wires: [['tab-mac'], targets] } }), ...others];
  const graph = graphOfSaved(saved);
  const [simulation] = simulationsIn(graph, catalogue);
  const { needed, listening, acting } = feedersOf(simulation!, graph, saved);
  const ids = (nodes) =>
    nodes
      .map(({ id }) => id)
      .toSorted()
      .join(' ');
  const extract = flowExtract(saved, graph, [...simulation!.outlets.keys(), ...needed.map(({ id }) => id)]);
  return {
    parts: [needed, listening, acting].map(ids),
    extract,
    kept: ids(extract.filter(({ id }) => !String(id).startsWith('tab'))),
  };
}

describe('the ordinary nodes of a sweep in the editor', () => {
  it('are those that feed the simulation, and not those that listen or act outside', () => {
    const { parts, kept, extract } = around(
      ['policy', 'log'],
      func('policy', '', 'ask', 'publish'),
      node('http request', 'ask', { tls: 'keys', credentials: { password: 'secret' } }, [SENSORS]),
      config('tls-config', 'keys'),
      node('mqtt in', 'orders', { broker: 'broker' }, ['policy']),
      node('mqtt out', 'publish', { broker: 'broker' }),
      config('mqtt-broker', 'broker'),
      node('file', 'log'),
      node('inject', 'button', {}, ['policy']),
      node('inject', 'clock', { repeat: '1' }, ['lamp']),
      node('exec', 'lamp'),
    );
    assert.deepEqual(parts, ['ask policy', 'orders', 'log publish']);
    assert.equal(kept, 'ask keys policy');
    assert.doesNotMatch(JSON.stringify(extract), /secret|publish/);
  });

  it('are none where the nodes wait for a click or for the outside, or steer only a control', () => {
    const { parts } = around(
      ['watch'],
      func('watch', '', 'control'),
      node('wsn-control', 'control'),
      node('inject', 'button', {}, ['make']),
      node('serial in', 'port', {}, ['make']),
      func('make', '', SENSORS),
    );
    assert.deepEqual(parts, ['', 'port', '']);
  });

  it('are followed through links and link calls to other tabs, and through the context', () => {
    const { kept } = around(
      ['call', 'count', 'other'],
      node('link call', 'call', { links: ['entry'] }, [SENSORS]),
      tab('library'),
      node('link in', 'entry', { z: 'library' }, ['decide']),
      { ...func('decide', 'return global.get("n")', 'back', 'mail'), z: 'library' },
      node('link out', 'back', { z: 'library', mode: 'return' }),
      node('e-mail', 'mail', { z: 'library' }),
      func('count', 'global.set("n", 1)'),
      func('other', 'flow.set("n", 1)'),
    );
    assert.equal(kept, 'back call count decide entry library');
  });
});

describe('the other tabs of a sweep node', () => {
  const vary = [{ parameter: 'mac.protocol', values: 'csma,smac' }];
  const flow = [
    ...smallFlow({ mac: { name: 'link' } }),
    ...smallFlow({}, 'book'),
    node('wsn-sweep', 'study', { vary, runs: '5' }),
  ];
  const placed = (flows) => placesIn(edited(flow, { study: { flows } }), catalogue).get('study')!;

  it('are offered, and bring their nodes to those that can be varied', () => {
    const [parameter, , flows] = pickedFields(placed('book')).map(({ offer }) => offer.controls[0]!.options);
    assert.deepEqual(flows, [{ value: 'book', label: 'book' }]);
    assert.deepEqual(
      parameter!.filter(({ group, isDisabled }) => group && !isDisabled),
      [{ value: 'mac', label: 'mac', group: 'book' }],
    );
    const { size, problem } = outlineOf(placed('book'));
    assert.deepEqual([size, problem], ['1 + 2 = 3 points, with 5 runs at each: 15 runs', undefined]);
  });

  it('are a fault where they are gone', () => {
    assert.match(outlineOf(placed('')).problem!, /no node is named "mac"/);
    assert.match(outlineOf(placed('book,lost')).problem!, /Compare with: "lost" is gone/);
  });
});
