import assert from 'node:assert/strict';
import fc from 'fast-check';
import { layoutOf } from '../../lib/view/motes';
import { BELOW_FIRST, LabelRoom } from '../../nodes/editor/view/map/label-room';
import { layoutEdits } from '../../nodes/editor/view/map/layout-edits';
import { node, simulate } from '../support/flows';
import { readExample, scratchFile } from '../support/system';

const motes = (id, properties) => node('wsn-node', id, { version: 2, ...properties }, []);
const placesIn = ({ motes: all }) =>
  all
    .map(({ kind, address, position: { x, y, z } }) =>
      [kind.owner.id, address, ...[x, y, z].map((v) => v.toFixed(2))].join(),
    )
    .toSorted();

/** Drags motes, given by their places in the network's list, and gives the flow with the layout saved. */
async function saved(flow, drags: (readonly [number, number, number])[], inSubflow = false) {
  const { simulation, network } = await simulate(flow, 0.001, {
    onBuilt(built) {
      const { addresses, populations, population } = layoutOf(built);
      for (const [pick, x, y] of drags) {
        const index = pick % addresses.length;
        const message = { command: 'move', mote: String(addresses[index]), x, y, dragged: true };
        built.input(populations[population[index]!]!.id, message);
      }
    },
  });
  const { edits, refusals } = layoutEdits(layoutOf(simulation), ({ id }) => ({
    node: flow.find((each) => each.id === id),
    isInSubflow: inSubflow,
  }));
  return { flow: flow.map((each) => ({ ...each, ...edits.get(each) })), places: placesIn(network), refusals, edits };
}

describe('a saved layout', function () {
  this.timeout(60_000);

  it('puts every mote where it was, with its address, whatever the placements, and again after more drags', async () => {
    const file = scratchFile('positions.csv', 'id,x,y,z\n70,1,2,3\n50,4,5,6\n');
    const metres = fc.integer({ min: -50, max: 50 });
    const population = fc.record({
      version: fc.constantFrom(1, 2, 2, 2),
      role: fc.constantFrom('sensor', 'sensor', 'sink'),
      placement: fc.constantFrom('point', 'point', 'point', 'auto', 'centre', 'uniform', 'line'),
      count: fc.constantFrom(1, 1, 1, 3),
      east: fc.constantFrom(0, 0, 10, 20),
      up: fc.constantFrom(0, 2),
    });
    const drags = fc.array(fc.tuple(fc.nat(20), metres, metres), { minLength: 1, maxLength: 3 });
    const network = fc.array(population, { minLength: 1, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(network, fc.boolean(), drags, drags, async (populations, hasFile, first, second) => {
        let flow = populations.map((each, index) => motes(`n${index}`, each));
        if (hasFile) flow.push(motes('file', { positions: file }));
        for (const round of [first, second]) {
          const after = await saved(flow, round);
          ({ flow } = after);
          assert.deepEqual(after.refusals, []);
          assert.deepEqual(placesIn((await simulate(flow, 0.001)).network), after.places);
        }
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  it('changes x and y of a mote at a point, and writes down the addresses that their order gave', async () => {
    const flow = [motes('a', { placement: 'point', east: 0 }), motes('b', { placement: 'point', east: 10 })];
    assert.deepEqual(
      [...(await saved(flow, [[0, 30, 5]])).edits.values()],
      [{ east: '30 m', north: '5 m', address: '1' }, { address: '2' }],
    );
    assert.deepEqual([...(await saved(flow, [[0, 30, 5]], true)).edits.values()], [{ movedMotes: '1 30 5' }]);
  });

  it('leaves out motes that a mobility node moves, and says so', async () => {
    const { edits, refusals } = await saved(readExample('two-motes-passing'), [[0, 1, 1]]);
    assert.equal(edits.size, 0);
    assert.match(refusals.join(), /a mobility node decides where its motes go/);
  });

  it('is refused with its line if that is no place, and warns of a mote that is gone', async () => {
    await assert.rejects(
      simulate([motes('a', { movedMotes: '1 2 3\n2 north' })], 1),
      /movedMotes, line 2: "2 north" is not a mote number/,
    );
    const { warnings } = await simulate([motes('a', { count: 2, movedMotes: '3 1 1' })], 1);
    assert.match(JSON.stringify(warnings), /numbered from 1 to 2, so the line for 3 has no effect/);
  });
});

it('labels on the map stay in the picture, and never cover each other', () => {
  const pixels = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(pixels(300), pixels(200), pixels(120), pixels(30), fc.boolean()), { minLength: 30 }),
      (labels) => {
        const room = new LabelRoom(300, 200);
        const placed = labels.flatMap(([x, y, width, height, insists]) => {
          const middle = room.place({ x, y, halfWidth: 5, halfHeight: 5 }, [width, height], BELOW_FIRST, insists);
          return middle ? [{ left: middle[0] - width / 2, top: middle[1] - height / 2, width, height }] : [];
        });
        assert.ok(placed.length > 0);
        for (const [index, a] of placed.entries()) {
          assert.ok(a.left >= 0 && a.top >= 0 && a.left + a.width <= 300 && a.top + a.height <= 200);
          for (const b of placed.slice(index + 1))
            assert.ok(
              a.left + a.width <= b.left ||
                b.left + b.width <= a.left ||
                a.top + a.height <= b.top ||
                b.top + b.height <= a.top,
            );
        }
      },
    ),
    { seed: 1, numRuns: 50 },
  );
});
