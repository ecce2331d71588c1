import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Random } from '../../../lib/kernel/random';
import { distance } from '../../../lib/models/core/position';
import { HeedElection, mostIterations, type HeedConfig } from '../../../lib/models/link/rounds/heed-election';
import { epochOf, threshold } from '../../../lib/models/link/rounds/leach';
import { greedyChain } from '../../../lib/models/link/rounds/pegasis';
import { electionWeights } from '../../../lib/models/link/rounds/sep';
import { nearestTo } from '../../../lib/models/world/placement/nearest';
import { SpatialIndex } from '../../../lib/models/world/placement/spatial-index';
import { assertNear, timeline } from '../../support/flows';
import { FUSING, placed, RECEIVING, roundsOf, runPlainly, sending, textbook } from '../../support/rounds';

const AMPLE = { capacity: '50 J' };
const headsIn = (round: Map<number, number>) => [...round].filter(([, to]) => to === 0).map(([from]) => from);
const turnsAsHead = (rounds: Map<number, number>[], address: number) =>
  rounds.filter((round) => round.get(address) === 0 && headsIn(round).length < round.size).length;

/** On a coarse grid, so that equal distances and shared places are common. */
const coordinate = fc.integer({ min: -20, max: 20 }).map((steps) => 2.5 * steps);
const place = fc.record({ x: coordinate, y: coordinate, z: fc.constantFrom(0, 0, 0, 30) });
const field = fc.array(
  place.map((position) => ({ position })),
  { minLength: 1, maxLength: 120, size: 'max' },
);
const SEEDED = { seed: 20, numRuns: 100 };

describe('the spatial index', () => {
  it('finds what a look at every item finds', () =>
    fc.assert(
      fc.property(field, place, fc.nat(60), (items, from, metres) => {
        const index = new SpatialIndex(items, ({ position }) => position);
        const accepts = (item) => items.indexOf(item) % 7 === 3;
        assert.equal(index.nearest(from), nearestTo(from, items));
        assert.equal(index.nearest(from, accepts), nearestTo(from, items.filter(accepts)));
        assert.deepEqual(
          index.within(from, metres),
          items.filter(({ position }) => distance(from, position) <= metres),
        );
      }),
      SEEDED,
    ));
});

describe("LEACH's round model", () => {
  it('has a threshold of 1/20, 1/19, ... 1 over an epoch of 20 rounds', () => {
    for (let round = 0; round < 40; round++) assertNear(threshold(0.05, round), 1 / (20 - (round % 20)));
  });

  it('makes each mote a head once in an epoch, and joins the others to the nearest head', async () => {
    const { rounds, network } = await roundsOf(textbook({ battery: AMPLE, mac: { headShare: '10 %' } }), 30);
    for (let address = 1; address <= 100; address++)
      for (const first of [0, 10, 20]) assert.equal(turnsAsHead(rounds.slice(first, first + 10), address), 1);
    for (const round of rounds) {
      const heads: any[] = headsIn(round).map((address) => network.get(address));
      for (const [from, to] of round)
        if (to !== 0) assert.equal(to, nearestTo(network.get(from).position, heads).address);
    }
  });
});

describe('SEP', () => {
  it('weights by 1 / (1 + αm) and (1 + α) / (1 + αm), for epochs of 16 and 4 rounds at m = 0.2, α = 3, p = 0.1', () => {
    const weights = electionWeights([2, 0.5, 0.5, 0.5, 0.5]);
    assertNear(weights[0]!, 4 / 1.6);
    assertNear(weights[1]!, 1 / 1.6);
    assert.deepEqual([epochOf(0.1 * weights[1]!), epochOf(0.1 * weights[0]!)], [16, 4]);
  });

  it('weights any mix by its energies, and mains power as the largest battery', () => {
    for (const [index, weight] of electionWeights([1, 2, 0, 3, Infinity]).entries())
      assertNear(weight, [1, 2, 0, 3, 3][index]! / 1.8);
    for (const joules of [0, 0.1, Infinity]) assert.deepEqual(electionWeights([joules, joules, joules]), [1, 1, 1]);
  });

  it('makes an advanced mote a head 1 + α times in an epoch, and a normal one once', async () => {
    const battery = { ...AMPLE, advancedShare: '20 %', extraEnergy: '300 %' };
    const { rounds, network } = await roundsOf(
      textbook({ battery, mac: { protocol: 'sep-rounds', headShare: '10 %' } }),
      16,
    );
    for (const { address, energy } of network.motes.filter(({ isSink }) => !isSink))
      assert.equal(turnsAsHead(rounds, address), energy.capacity / 50);
  });

  it('is LEACH where all batteries are equal', async () => {
    const run = (protocol) => runPlainly(textbook({ battery: { capacity: '0.03 J' }, mac: { protocol } }), 200);
    assert.deepEqual((await run('sep-rounds')).metrics, (await run('leach-rounds')).metrics);
  });
});

describe('HEED', () => {
  const CONFIG: HeedConfig = { headShare: 0.05, leastChance: 0.0005, clusterRadius: 25, cost: 'amrp' };
  const elect = (contenders, config = {}) =>
    new HeedElection(contenders, { ...CONFIG, ...config }, (metres) => metres ** 2);
  /** A draw of 0 announces it at once, and one of 1 not before its chance is 1. */
  const at = (x: number, draw: number, charge = 1) => ({
    position: { x, y: 0, z: 0 },
    charge,
    random: { uniform: () => draw },
  });

  it('takes 6 iterations with full batteries, and 12 or 15 with empty ones at a least chance of 0.0005 or 0.0001', () => {
    const cases = [
      [1, 0.0005, 0.05, 6],
      [0, 0.0005, 0.0005, 12],
      [0, 0.0001, 0.0001, 15],
    ];
    for (const [charge, leastChance, chance, iterations] of cases) {
      assert.equal(elect([at(0, 1, charge)], { leastChance }).iterations, iterations);
      assert.equal(mostIterations(chance!), iterations);
    }
  });

  it('makes a head of the mote with more energy', () => {
    assert.deepEqual(elect([at(0, 1, 0.4), at(10, 1)]).headOf, [1, 1]);
  });

  it('settles between two tentative heads by the cost', () => {
    // Mote 1 has the neighbours 0 and 2, at 20 and 5 m. Mote 2 has 0, 1 and 3, at 25, 5 and 24 m.
    const row = [at(0, 1), at(20, 0), at(25, 0), at(49, 1)];
    assert.deepEqual(elect(row).headOf, [1, 1, 1, 3]);
    assert.deepEqual(elect(row, { cost: 'min-degree' }).headOf, [1, 1, 1, 3]);
    assert.deepEqual(elect(row, { cost: 'max-degree' }).headOf, [2, 2, 2, 2]);
  });

  it('ends within its bound, with each mote a head or within the radius of one', () =>
    fc.assert(
      fc.property(
        field,
        fc.nat(80),
        fc.constantFrom('amrp', 'min-degree', 'max-degree'),
        fc.nat(),
        (motes, clusterRadius, cost, seed) => {
          const random = new Random(seed, 0, 'test');
          const contenders = motes.map(({ position }) => ({ position, charge: random.uniform() ** 4, random }));
          const { headOf, iterations } = elect(contenders, { clusterRadius, cost });
          assert.ok(iterations <= 12);
          for (const [index, head] of headOf.entries()) {
            assert.equal(headOf[head], head);
            assert.ok(distance(motes[index]!.position, motes[head]!.position) <= clusterRadius);
          }
        },
      ),
      SEEDED,
    ));

  it('lets a head send through another where that costs less, and within six cluster radii', async () => {
    // Each is a head. From 150 m a packet costs 2.83 mJ, or 0.3 + 0.2 + 0.72 mJ through the head at 100 m.
    // From there it costs 0.72 mJ, or 0.26 + 0.2 + 0.34 mJ through the head at 60 m.
    const run = (mac) =>
      roundsOf(
        placed(
          [
            [60, 0],
            [100, 0],
            [150, 0],
          ],
          { mac: { protocol: 'heed-rounds', ...mac } },
        ),
        1,
      );
    const { rounds, network } = await run({ clusterRadius: '10 m' });
    assert.deepEqual(Object.fromEntries(rounds[0]!), { 1: 0, 2: 0, 3: 2 });
    assertNear(network.get(3).energy.consumed, FUSING + sending(50));
    assertNear(network.get(2).energy.consumed, RECEIVING + 2 * FUSING + sending(100));
    for (const mac of [{ clusterRadius: '8 m' }, { headsRelay: false }])
      assert.deepEqual(headsIn((await run(mac)).rounds[0]!).length, 3);
  });

  it('forms one cluster if every mote reaches all others, and prefers motes with much energy', async () => {
    const battery = { ...AMPLE, advancedShare: '10 %', extraEnergy: '300 %' };
    const { rounds, network } = await roundsOf(
      textbook({ battery, mac: { protocol: 'heed-rounds', clusterRadius: '150 m', headsRelay: false } }),
      40,
    );
    const equal = await roundsOf(
      textbook({ battery: AMPLE, mac: { protocol: 'heed-rounds', clusterRadius: '150 m' } }),
      40,
    );
    for (const round of equal.rounds) assert.equal(headsIn(round).length, 1);
    for (const round of rounds) assert.ok(headsIn(round).some((head) => network.get(head).energy.capacity === 200));
  });
});

describe('PEGASIS', () => {
  it('always steps to the nearest mote that is not on the chain', () =>
    fc.assert(
      fc.property(field, (motes) => {
        const chain = greedyChain(motes[0]!, motes, ({ position }) => position);
        assert.equal(new Set(chain).size, motes.length);
        for (let step = 1; step < chain.length; step++) {
          const left = motes.filter((mote) => chain.indexOf(mote) >= step);
          assert.equal(chain[step], nearestTo(chain[step - 1]!.position, left));
        }
      }),
      SEEDED,
    ));

  it('starts its chain farthest from the sink, lets the motes lead in turn, and closes the gap of a dead one', async () => {
    // From mote 3, the steps are 10, 20 and 36 m: the chain is 3, 1, 4, 2.
    const places = [
      [90, 0],
      [60, 0],
      [100, 0],
      [90, 20],
    ];
    const flow = placed(places, { mac: { protocol: 'pegasis-rounds' } }, timeline([4.5, 'sensors', 'kill', 'mote=1']));
    const { rounds } = await roundsOf(flow, 6);
    assert.deepEqual(
      rounds.map((round) => Object.fromEntries(round)),
      [
        { 3: 1, 2: 4, 4: 1, 1: 0 },
        { 3: 1, 1: 4, 4: 2, 2: 0 },
        { 2: 4, 4: 1, 1: 3, 3: 0 },
        { 3: 1, 1: 4, 2: 4, 4: 0 },
        { 3: 4, 4: 2, 2: 0 },
        { 2: 4, 4: 3, 3: 0 },
      ],
    );
  });

  it('spares the motes with a long link from leading, unless all have one', async () => {
    // The chain is 4, 3, 2, 1, with steps of 40, 10 and 10 m.
    const leadersWith = async (leaderLimit) => {
      const flow = placed(
        [40, 50, 60, 100].map((x) => [x, 0]),
        { mac: { protocol: 'pegasis-rounds', leaderLimit } },
      );
      return (await roundsOf(flow, 4)).rounds.flatMap(headsIn);
    };
    assert.deepEqual(await leadersWith('20 m'), [1, 2, 1, 2]);
    assert.deepEqual(await leadersWith('5 m'), [1, 2, 3, 4]);
  });
});
