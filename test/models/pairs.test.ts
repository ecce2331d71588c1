import assert from 'node:assert/strict';
import { macElement } from '../../lib/models/link/mac-element';
import { routingElement } from '../../lib/models/net/routing-element';
import { node, simulate, timeline } from '../support/flows';

const macs = macElement.variants!.list;
const routings = [undefined, ...routingElement.variants!.list.map(({ name }) => name)];
const SETTLED = 60;
const END = 150;
const NAPS = [
  [20.01, 'm1', 'sleep'],
  [24, 'm1', 'wake'],
  [30.02, 'sink', 'sleep'],
  [37, 'sink', 'wake'],
];
/** These must be refused, except over a MAC that does its own routing, where none runs. Every other pair must work. */
const WIRED_ONLY = new Set<unknown>(['distance-vector', 'link-state', 'session']);
const routesItself = (mac: string) => mac === 'leach' || mac.endsWith('-rounds');

/** A sink, and motes 1 to 3 at these distances from it in a row. A frame carries 25 m. */
function flowOf(mac: string, routing: string | undefined, places: number[], ...more: any[]) {
  const stack = [routing ? 'routing' : 'mac'];
  const motes = places.map((east, index) =>
    node(
      'wsn-node',
      `m${index + 1}`,
      { address: index + 1, placement: 'point', east, reporting: 'continuous', startSpread: '3 s' },
      stack,
    ),
  );
  return [
    node('wsn-node', 'sink', { role: 'sink', address: 0, placement: 'point' }, stack),
    ...motes,
    node(
      'wsn-generator',
      'source',
      { model: 'constant', value: 25, interval: '3 s' },
      motes.map(({ id }) => id),
    ),
    ...(routing ? [node('wsn-routing', 'routing', { protocol: routing }, ['mac'])] : []),
    node('wsn-mac', 'mac', { protocol: mac, ...(mac === 'leach' && { multiHop: 'out-of-reach' }) }, ['air']),
    node('wsn-channel', 'air', { model: 'disk', range: '25 m' }),
    ...more,
  ];
}

/** For each mote, the share that arrived of the readings it sent once routes had settled. */
async function sharesOf(flow: any[]) {
  const { packets } = await simulate(flow, END);
  const count = (type, source) =>
    packets.filter(
      ({ packet, ...event }) =>
        event.type === type && packet.source === source && packet.createdAt > SETTLED && packet.createdAt < END - 15,
    ).length;
  return [1, 2, 3].map((source) => count('delivered', source) / count('sent', source));
}

describe('every MAC under every routing protocol', () => {
  const CLUSTER = [5, 10, 15];
  const CHAIN = [20, 40, 60];

  for (const { name: mac, params } of macs) {
    for (const routing of routings) {
      if (WIRED_ONLY.has(routing) && routesItself(mac)) continue;
      if (WIRED_ONLY.has(routing)) {
        it(`${mac} under ${routing} is refused, with advice`, () =>
          assert.rejects(simulate(flowOf(mac, routing, CLUSTER), 1), /needs wired links.*: choose the .* instead/));
        continue;
      }
      it(`${mac} under ${routing ?? 'none'} delivers, and its packets add up`, async () => {
        const near = await sharesOf(flowOf(mac, routing, CLUSTER, timeline(...NAPS)));
        assert.ok(Math.min(...near) >= 0.8, `over one hop: ${near.join()}`);

        // A star reaches as far as its beacons. Any other MAC goes as far as the routing does over plain CSMA.
        if (!('centre' in params) && (await sharesOf(flowOf('csma', routing, CHAIN)))[2]! > 0) {
          const far = await sharesOf(flowOf(mac, routing, CHAIN));
          // The bar is low because a T-MAC sink often falls asleep before the third hop.
          assert.ok(Math.min(...far) >= 1 / 3, `over three hops: ${far.join()}`);
        }

        const fates = timeline(...NAPS, ...['m1', 'm2', 'm3', 'sink'].map((id, index) => [50 + 4 * index, id, 'kill']));
        const { metrics } = await simulate(flowOf(mac, routing, [10, 20, 40], fates), 70);
        assert.ok(metrics['packets.delivered'] > 0);
        assert.equal(metrics['packets.delivered'] + metrics['packets.dropped'], metrics['packets.sent']);
        assert.equal(metrics['drops.duplicate'] ?? 0, 0, 'a packet ended with no reason given');
      });
    }
  }
});
