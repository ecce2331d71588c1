import assert from 'node:assert/strict';
import fc from 'fast-check';
import { gpsrStep } from '../../lib/models/net/routing/gpsr/forwarding';
import { coincide, planarNeighbours } from '../../lib/models/net/routing/gpsr/planar-graph';
import { separation, turn } from '../../lib/models/world/obstacles/geometry';
import { edited, node, simulate, timeline } from '../support/flows';
import { row } from '../support/scripts';
import { readExample } from '../support/system';

const GRAPHS = ['gabriel', 'relative-neighbourhood'] as const;

function field(places: number[][], range: number) {
  const motes = places.map(([x, y], address) => ({ address, position: { x, y } }));
  const around = (mote) => motes.filter((each) => each !== mote && separation(each.position, mote.position) <= range);
  return { motes, around };
}

/** The addresses that a packet visits on its way from the first mote to the last. */
function walk({ motes, around }, graph): number[] {
  const goal = motes.at(-1);
  let [here, course]: any[] = [motes[0], { target: goal.position }];
  const path = [0];
  while (here !== goal) {
    const step: any = around(here).includes(goal)
      ? { next: goal }
      : gpsrStep(here.position, course, around(here), graph);
    if (!step) break;
    [here, course] = [step.next, { target: goal.position, sender: here.position, perimeter: step.perimeter }];
    assert.ok(path.push(here.address) < 6 * motes.length ** 2, 'it goes round for ever');
  }
  return path;
}

function isConnected({ motes, around }): boolean {
  const reached = new Set([motes[0]]);
  for (const mote of reached) for (const each of around(mote)) reached.add(each);
  return reached.has(motes.at(-1));
}

// A coarse lattice brings motes in line, on one circle and at one place.
const fields = fc.constantFrom(8, 1000).chain((steps) => {
  const coordinate = fc.noBias(fc.nat(steps)).map((step) => (step * 80.8) / steps);
  const places = fc.array(fc.tuple(coordinate, coordinate), { minLength: 25, maxLength: 70, size: 'max' });
  return fc.tuple(places, fc.constantFrom(11, 15, 18, 23)).map(([all, range]) => field(all, range));
});

describe("GPSR's forwarding", () => {
  it('goes round a void counterclockwise, and turns greedy once it is nearer than where it stuck', () => {
    // Both neighbours of mote 0 are 27.5 m from mote 5, and it is only 26 m from there itself.
    const hexagon = [[0, 0], [0, 9], [0, -9], [9, 12], [18, 7], [26, 0]]; // prettier-ignore
    for (const graph of GRAPHS) assert.deepEqual(walk(field(hexagon, 11), graph), [0, 1, 3, 4, 5]);
  });

  it('turns back at a dead end, and gives up when it would take its first edge again', () => {
    const stub = [[0, 0], [0, 9], [0, -9], [26, 0]]; // prettier-ignore
    assert.deepEqual(walk(field(stub, 11), 'gabriel'), [0, 1, 0, 2, 0]);
  });

  for (const graph of GRAPHS) {
    it(`delivers on the ${graph} graph exactly when a path exists`, () => {
      fc.assert(
        fc.property(fields, (drawn) => (walk(drawn, graph).at(-1) === drawn.motes.length - 1) === isConnected(drawn)),
        { seed: 1, numRuns: Number(process.env['FUZZ_RUNS'] ?? 400) },
      );
    });

    it(`keeps the edges of the ${graph} graph at both ends, and lets none cross`, () => {
      fc.assert(
        fc.property(fields, ({ motes, around }) => {
          const edges = motes.flatMap((mote) =>
            planarNeighbours(mote.position, around(mote), graph).map(({ position }) => [mote.position, position]),
          );
          const parts = ([a, b], [c, d]: any) => turn(a, b, c) * turn(a, b, d) < -1e-6;
          for (const edge of edges as any) {
            assert.ok(edges.some(([from, to]) => coincide(from, edge[1]) && coincide(to, edge[0])));
            assert.ok(!edges.some((other: any) => parts(edge, other) && parts(other, edge)));
          }
        }),
        { seed: 1, numRuns: 30 },
      );
    });
  }
});

describe('GPSR', () => {
  /** Motes 1 to 25 on a grid where each hears only the four beside it. */
  const grid = (...rows) => [
    node('wsn-node', 'a', { count: 25, address: 1, placement: 'grid', spacing: 10 }, ['routing'], ['debug']),
    node('wsn-routing', 'routing', { protocol: 'gpsr' }, ['mac']),
    node('wsn-mac', 'mac', {}, ['air']),
    node('wsn-channel', 'air', { model: 'disk', range: 11 }),
    node('debug', 'debug'),
    timeline(...rows),
  ];
  const send = (at, from, to) => [at, 'a', 'send', `mote=${from} destination=${to} payload=hi`];
  const hopsIn = async (flow, until) => (await simulate(flow, until)).messages('a', 1).map(({ wsn }) => wsn.hops);

  it('holds a packet until it knows its neighbours, and crosses a full grid by the fewest hops', async () => {
    assert.deepEqual(await hopsIn(grid(send(0, 1, 25), send(5, 21, 3)), 10), [8, 6]);
  });

  it('goes round motes that died since their last beacon', async () => {
    // With motes 8, 13 and 18 gone, the way from 11 to 15 leads two rows up and two down again.
    const [hops] = await hopsIn(grid([4, 'a', 'kill', 'mote=8,13,18'], send(5, 11, 15)), 10);
    assert.ok(hops >= 8 && hops % 2 === 0, `${hops} hops`);
  });

  it('drops a packet that no path can carry as no-route', async () => {
    const { metrics } = await simulate(grid([4, 'a', 'kill', 'mote=3,8,13,18,23'], send(200, 11, 15)), 210);
    assert.deepEqual([metrics['drops.no-route'], metrics['packets.pending']], [1, 0]);
  });

  it('tells a mote that starts late of its neighbours at once', async () => {
    const flow = grid([0, 'a', 'sleep', 'mote=1 duration=100'], send(100.1, 1, 25));
    assert.deepEqual(await hopsIn(edited(flow, { routing: { beaconInterval: '1 h' } }), 104), [8]);
  });

  it('sends one beacon in each interval, on average', async () => {
    const { metrics } = await simulate(edited(grid(), { routing: { beaconInterval: '2 s' } }), 400);
    assert.ok(Math.abs(metrics['routing.packets'] / (25 * 200) - 1) < 0.02);
  });

  it('delivers all in round-a-void, where greedy forwarding alone loses the far shore', async () => {
    const flow = readExample('round-a-void');
    const [round, greedy] = [
      await simulate(flow, 300),
      await simulate(edited(flow, { routing: { recovery: 'none' } }), 1200),
    ];
    assert.equal(round.metrics['packets.dropped'], 0);
    assert.deepEqual([greedy.metrics['delivery.worst'], greedy.metrics['drops.no-route'] > 0], [0, true]);
    assert.match(greedy.result.findings[0].message, /greedy forwarding stops where no neighbour is nearer/);
  });
});

describe('GPSR under an application that fuses', () => {
  it('carries the parts to their head and back over the same motes, and takes none for a repeat', async () => {
    const app = `const held = [];
      if (mote.address === 1) mote.after(3, () => [1, 2].forEach((each) => app.send('sink', each, 10, { via: 3 })));
      app.on('relay', (packet) => { app.keep(packet); held.push(packet); });
      if (mote.address === 3) mote.after(5, () => app.forward(app.fuse(held, 12)));`;
    const flow = row({ app, routing: ';', motes: 4 }).filter(({ id }) => id !== 'routing');
    const { metrics } = await simulate([...flow, node('wsn-routing', 'routing', { protocol: 'gpsr' }, ['mac'])], 7);
    assert.deepEqual([metrics['packets.sent'], metrics['packets.delivered'], metrics['hops.mean']], [2, 2, 5]);
  });
});
