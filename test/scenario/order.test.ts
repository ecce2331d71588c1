import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../lib/kernel/random';
import { catalogue } from '../../lib/models/catalogue';
import { applyOverrides, parseOverride } from '../../lib/scenario/overrides';
import { atVersion, atVersion2, edited, node, scenarioOf, simulate } from '../support/flows';
import { readExample, ROOT } from '../support/system';

const shuffled = <T>(items: readonly T[], random: Random): T[] =>
  items
    .map((item) => ({ item, key: random.uniform() }))
    .toSorted((a, b) => a.key - b.key)
    .map(({ item }) => item);

const isPack = ({ type }) => type.startsWith('wsn-');

/** The flow after a user has moved and renamed every node, and an import has changed the ids and the order. */
function disguised(flow: any[], seed: number, hasNewIds = true): { flow: any[]; ids: Map<string, string> } {
  const random = new Random(seed, 0, 'disguise');
  const fresh = (keys: string[], prefix: string) =>
    new Map(shuffled([...new Set(keys)], random).map((key, index) => [key, `${prefix}${index}`]));
  const ids = hasNewIds
    ? fresh(
        flow.map(({ id }) => id),
        'id',
      )
    : new Map(flow.map(({ id }) => [id, id]));
  const names = fresh(
    flow.filter(isPack).map(({ name }) => name),
    'name ',
  );
  const idOf = (id: string) => ids.get(id) ?? id;
  const nameOf = (name?: string) => (name ? (names.get(name.trim()) ?? name) : name);
  const nodes = flow.map((each) => ({
    ...each,
    ...Object.fromEntries(['id', 'z', 'sim', 'radio'].map((key) => [key, idOf(each[key])])),
    x: random.below(1000),
    y: random.below(1000),
    wires: each.wires?.map((targets) => shuffled(targets.map(idOf), random)),
    links: each.links?.map(idOf),
    ...(isPack(each) && {
      name: names.get(each.name) + (each.name ? '' : each.id),
      node: nameOf(each.node),
      order: each.order?.split(',').map(nameOf).join(),
      beams: each.beams?.map((row) => ({ ...row, node: nameOf(row.node) })),
      entries: each.entries?.map((entry) => ({ ...entry, target: nameOf(entry.target) })),
    }),
    ...(each.type === 'wsn-traffic' && each.destination !== 'sink' && { destination: nameOf(each.destination) }),
  }));
  return { flow: shuffled(nodes, random), ids };
}

/** The addresses and places of each node's motes, and all that the run gives. */
async function outcomeOf(flow: any[], until: number, idOf = (id: string) => id) {
  const { network, result, packets, emissions } = await simulate(flow, until);
  return {
    motes: network.motes.map(({ address, kind, position }) => [idOf(kind.owner.id), address, position]),
    packets: packets.map(({ type, time, mote }) => `${type} ${time} ${mote}`).join(),
    messages: emissions.map(({ id, output }) => `${idOf(id)} ${output}`).join(),
    metrics: result.metrics,
    events: result.events,
  };
}

async function assertSameInDisguise(flow: any[], until: number, seeds: number[], hasNewIds = true): Promise<void> {
  const expected = await outcomeOf(flow, until);
  for (const seed of seeds) {
    const other = disguised(flow, seed, hasNewIds);
    const original = new Map([...other.ids].map(([from, to]) => [to, from]));
    assert.deepEqual(await outcomeOf(other.flow, until, (id) => original.get(id)!), expected);
  }
}

const groups = [
  node('wsn-generator', 'temperature', {}, ['near', 'far']),
  node('wsn-node', 'near', { name: '', y: 80, count: 3, placement: 'uniform', width: 20 }, ['mac']),
  node('wsn-node', 'far', { name: '', y: 40, count: 5, placement: 'uniform', width: 20, east: 25 }, ['mac']),
  node('wsn-node', 'sink', { role: 'sink', placement: 'point' }, ['mac']),
  node('wsn-mac', 'mac', {}, ['air']),
  node('wsn-channel', 'air'),
];

describe('nodes of version 2 give the same run when moved, renamed and imported', () => {
  for (const name of readdirSync(join(ROOT, 'examples')).map((file) => file.replace('.json', '')))
    it(name, () => assertSameInDisguise(atVersion2(readExample(name)), 30, [1, 2]));

  it('two groups with no addresses', () => assertSameInDisguise(atVersion2(groups), 100, [1, 2, 3, 4]));

  it('random pairs, cars, obstacles and intruders, two nodes of each', async () => {
    const flow = [
      node('wsn-traffic', 'calls', { pairs: 'random', startWithin: 5 }, ['near', 'far']),
      node('wsn-traffic', 'pings', { pairs: 'random', startWithin: 5, model: 'ping' }, ['near', 'far']),
      node('wsn-process', 'road', { model: 'cars', interval: 2 }, ['sensor']),
      node('wsn-process', 'lane', { model: 'cars', interval: 3, toNorth: 20 }, ['other sensor']),
      node('wsn-generator', 'sensor', { model: 'process', threshold: 5 }, ['near']),
      node('wsn-generator', 'other sensor', { model: 'process', threshold: 5 }, ['far']),
      ...edited(groups.slice(1), { near: { reporting: 'event-driven' }, far: { reporting: 'event-driven' } }),
    ];
    await assertSameInDisguise(atVersion2(flow), 30, [1, 2, 3]);

    const video = readExample('video-intrusion');
    const others = video
      .filter(({ type }) => type === 'wsn-obstacle' || type === 'wsn-intruder')
      .map((each) => ({ ...each, id: `${each.id} 2`, name: `${each.name} 2`, count: 2, speed: 3 }));
    await assertSameInDisguise(atVersion2([...video, ...others]), 30, [1, 2]);
  });

  it('motes that differ only in their place in a chain', async () => {
    const chain = Array.from({ length: 8 }, (_, index) => [
      node('wsn-node', `n${index}`, { role: 'router' }, [`l${index}`]),
      node('wsn-link', `l${index}`, { errorRate: '5 %' }, [index < 7 ? `n${index + 1}` : 'end']),
    ]);
    const flow = [node('wsn-traffic', 'cbr', { destination: 'end' }, ['n0']), node('wsn-node', 'end'), ...chain.flat()];
    await assertSameInDisguise(atVersion2(flow), 20, [1, 2, 3]);
  });

  it('groups that differ only in a part', async () => {
    const flow = [
      node('wsn-battery', 'battery', {}, ['b']),
      node('wsn-generator', 'sensor', {}, ['a', 'b', 'c']),
      node('wsn-processing', 'mean', { operation: 'mean' }, ['c']),
      ...['a', 'b', 'c'].map((id) => node('wsn-node', id, { count: 2, placement: 'uniform' }, ['mac'])),
      ...groups.slice(3),
    ];
    await assertSameInDisguise(atVersion2(flow), 50, [1, 2, 3, 4, 5, 6]);
  });

  it('twins, which only their ids tell apart', async () => {
    const twins = ['a', 'b', 'c'].flatMap((id) => [
      node('wsn-generator', `sensor ${id}`, {}, [id]),
      node('wsn-node', id, { count: 2, placement: 'uniform' }, ['mac']),
    ]);
    const flow = atVersion2([...twins, ...groups.slice(3)]);
    await assertSameInDisguise(flow, 100, [1, 2, 3], false);
    const { metrics, packets } = await outcomeOf(flow, 100);
    for (const seed of [1, 2, 3]) {
      const imported = await outcomeOf(disguised(flow, seed).flow, 100);
      assert.deepEqual([imported.metrics, imported.packets], [metrics, packets]);
    }
  });
});

describe('the order of nodes', () => {
  const idsOf = ({ elements }) => elements.map(({ id }) => id);

  it('keeps the addresses of version 1 when nodes of version 2 are added', async () => {
    const added = atVersion2([node('wsn-node', 'a', { role: 'sink' }, ['mac']), node('wsn-node', 'b', {}, ['mac'])]);
    const { motes } = await outcomeOf([...added, ...groups], 0);
    const first = (id) => motes.find(([owner]) => owner === id)[1];
    assert.deepEqual(['sink', 'far', 'near', 'a', 'b'].map(first), [0, 1, 6, 9, 10]);
  });

  it('stays under an override, unless that sets a version', () => {
    const overridden = (flow, ...texts) => idsOf(applyOverrides(scenarioOf(flow), texts.map(parseOverride), catalogue));
    const expected = idsOf(scenarioOf(atVersion2(groups)));
    assert.deepEqual(overridden(atVersion2(groups), 'near.count=9'), expected);
    assert.notDeepEqual(idsOf(scenarioOf(groups)), expected);
    assert.deepEqual(overridden(atVersion(groups, 1), ...groups.map(({ id }) => `${id}.version=2`)), expected);
    assert.throws(() => overridden(groups, 'near.version=two'), /"two" is not one of 1, 2/);
  });

  it('lets a network 50 km away change nothing', async () => {
    const flow = atVersion2([
      node('wsn-generator', 'temperature', { interval: 1 }, ['sensor', 'remote']),
      node('wsn-node', 'sensor', { address: 1, placement: 'point', reporting: 'continuous' }, ['mac']),
      node(
        'wsn-node',
        'remote',
        { address: 101, placement: 'point', east: '50 km', reporting: 'continuous', destination: 'broadcast' },
        ['mac'],
      ),
      node('wsn-node', 'sink', { role: 'sink', placement: 'point', east: 35 }, ['mac']),
      node('wsn-mac', 'mac', { acks: false, radio: 'radio' }, ['air']),
      node('wsn-radio', 'radio', { name: '', modulation: 'psk' }),
      node('wsn-channel', 'air', { sigma: 0 }),
    ]);
    const arrivals = async (remote: object) =>
      (await simulate(edited(flow, { remote }), 200)).packets
        .filter(({ type }) => type === 'delivered')
        .map(({ time }) => time);
    const alone = await arrivals({ autostart: false });
    assert.ok(alone.length > 20 && alone.length < 190);
    assert.deepEqual(await arrivals({}), alone);
  });
});
