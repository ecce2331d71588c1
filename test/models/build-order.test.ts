import assert from 'node:assert/strict';
import { buildOrder } from '../../lib/models/world/placement/build-order';
import { Network } from '../../lib/models/core/network';
import { distance } from '../../lib/models/core/position';
import { simulate, timeline } from '../support/flows';
import { pair } from '../support/radio-pair';

const COUNT = 6400;
const inTurn = Array.from({ length: COUNT }, (_, index) => index);

describe('a large population', () => {
  it('is built once a mote, mostly from one to another nearby', () => {
    // An 80 x 80 grid in a scrambled order, where two motes in a row are about 40 steps apart.
    const cells = inTurn.map((index) => (index * 2477) % COUNT);
    const places = cells.map((cell) => ({ x: cell % 80, y: Math.floor(cell / 80), z: 0 }));
    const order = [...buildOrder(places)];
    assert.deepEqual(
      order.toSorted((a, b) => a - b),
      inTurn,
    );
    const steps = order.slice(1).map((index, turn) => distance(places[index]!, places[order[turn]!]!));
    assert.ok(steps.filter((step) => step < 8).length > 0.9 * COUNT);
  });

  it('is built when all its motes share one place', () => {
    assert.equal(new Set(buildOrder(inTurn.map(() => ({ x: 0, y: 0, z: 0 })))).size, COUNT);
  });

  it('keeps its addresses, its places and its first mote', async () => {
    const a = { count: COUNT, placement: 'grid', spacing: 20, east: 10 };
    let motes;
    const onBuilt = (simulation) => void ({ motes } = simulation.shared(Network));
    const run = await simulate(pair({ a }, timeline([0, 'a', '', 'first'])), 1, { onBuilt });
    assert.deepEqual(
      motes.filter(({ isSink }) => !isSink).map(({ address, position: { x, y } }) => [address, x, y]),
      inTurn.map((index) => [1 + index, 10 + 20 * (index % 80), 20 * Math.floor(index / 80)]),
    );
    assert.deepEqual(
      run.messages('b', 1).map(({ topic }) => topic),
      ['wsn/1/data'],
    );
  });
});
