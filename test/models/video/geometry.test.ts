import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError } from '../../../lib/kernel/errors';
import { coveredShare, loadClipping, visiblePart } from '../../../lib/models/video/clipping';
import { readCorners } from '../../../lib/models/world/obstacles/corners';
import { groupsCovered, minimalSets, pointGroups } from '../../../lib/models/video/cover-sets';
import { CoverageGrid } from '../../../lib/models/video/coverage-grid';
import { bezierRate, reinforcedLevel } from '../../../lib/models/video/criticality';
import { FieldOfView } from '../../../lib/models/video/field-of-view';
import { assertNear } from '../../support/flows';
import { FIXTURE } from '../../support/video';

const views = FIXTURE.map(([x, y, heading]) => new FieldOfView({ x, y }, heading, 25, 36));
const own = views[0]!;

describe('a field of view', () => {
  before(loadClipping);

  it('is a triangle whose height is the depth of view', () => {
    const points = { b: own.b, c: own.c, ...own.inner };
    // prettier-ignore
    const expected = { b: [25, -8.123], c: [25, 8.123], g: [16.6667, 0], gp: [8.3333, 0], gv: [20.8333, 0], gb: [20.8333, -4.0615] };
    for (const [name, [x, y]] of Object.entries(expected)) {
      assertNear(points[name].x, x!, 5e-5);
      assertNear(points[name].y, y!, 5e-5);
    }
    assertNear(own.area, 203.075, 5e-4);
    assertNear(new FieldOfView(own.p, 0, 25, 20).area, 110.204, 5e-4);
  });

  it('contains its own corners at any heading, and nothing beyond its far side', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 359 }), (heading) => {
        const view = new FieldOfView({ x: 31.7, y: -12.1 }, heading, 25, 36);
        return (
          view.triangle.every((corner) => view.contains(corner)) &&
          !view.contains(new FieldOfView(view.p, heading, 25.001, 36).v)
        );
      }),
      { seed: 1 },
    );
  });

  it('is cut by a wall across it to a similar triangle, however close the wall', () => {
    for (const x of [20, 12.5, 0.01]) {
      const grid = new CoverageGrid({ left: 0, bottom: -10, right: 25, top: 10 }, 50_000);
      const area = visiblePart(own, [
        [
          { x, y: -50 },
          { x, y: 50 },
        ],
      ]);
      grid.count(area, 1);
      assertNear(grid.percent, (100 * 203.075 * (x / 25) ** 2) / 500, 0.1);
      grid.count(area, -1);
      assert.equal(grid.percent, 0);
    }
  });
});

describe('cover sets', () => {
  before(loadClipping);
  const first = [1, 2, 3, 4, 6];
  // prettier-ignore
  const answers: any[] = [
    ['centre', false, first, {}],
    ['alternate-g', false, first, { '1,2,3': 94.7 }],
    ['alternate-gbc', false, first, { '1,2,3': 94.7, '1,3,4': 94.9 }],
    ['alternate-g', true, first, { '1,2,3': 94.7, '2,3,6': 86.8 }],
    ...[['centre', false], ['alternate-g', false], ['alternate-gbc', false], ['alternate-g', true]].map((each) => [...each, [5, 7, 8], { '5,7,8': 100 }]),
  ];
  for (const [strategy, withoutApex, neighbours, expected] of answers) {
    it(`${strategy}${withoutApex ? ' without p' : ''} among ${neighbours} gives ${Object.keys(expected).join(' and ') || 'none'}`, () => {
      const groups = pointGroups(own, strategy, withoutApex);
      const servers = neighbours.map((id) => ({
        id,
        coveredGroups: groupsCovered(groups, (point) => views[id]!.contains(point)),
      }));
      const sets = [...minimalSets<any>(servers.filter(({ coveredGroups }) => coveredGroups))].map((set) =>
        set.map(({ id }) => id),
      );
      assert.deepEqual(sets.map(String), Object.keys(expected));
      for (const set of sets)
        assertNear(
          coveredShare(
            own,
            set.map((id) => views[id]!),
          ),
          expected[String(set)],
          1,
        );
    });
  }

  it('are the triples of servers without repeats and supersets, by size and then by id', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 7 }), { maxLength: 9 }), (masks) => {
        const [as, bs, cs] = [1, 2, 4].map((bit) => masks.flatMap((mask, id) => (mask & bit ? id : [])));
        const triples = as!.flatMap((a) =>
          bs!.flatMap((b) => cs!.map((c) => [...new Set([a, b, c])].toSorted((x, y) => x - y).join(''))),
        );
        const all = [...new Set(triples)];
        const expected = all
          .filter((set) => !all.some((other) => other !== set && other.split('').every((id) => set.includes(id))))
          .toSorted((a, b) => a.length - b.length || a.localeCompare(b));
        const found = [...minimalSets(masks.map((coveredGroups, id) => ({ id, coveredGroups })))];
        assert.deepEqual(
          found.map((set) => set.map(({ id }) => id).join('')),
          expected,
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('the capture rate', () => {
  // prettier-ignore
  const published = [
    [0.01, 0.05, 0.11, 0.20, 0.33, 0.51, 0.75, 1.07, 1.50, 2.10, 3.04, 6.00],
    [0.14, 0.30, 0.50, 0.73, 1.01, 1.34, 1.73, 2.20, 2.78, 3.52, 4.50, 6.00],
    [0.34, 0.71, 1.09, 1.50, 1.94, 2.41, 2.90, 3.43, 4.00, 4.62, 5.28, 6.00],
    [0.72, 1.38, 2.00, 2.57, 3.10, 3.59, 4.06, 4.50, 4.91, 5.29, 5.66, 6.00],
    [1.50, 2.48, 3.22, 3.80, 4.27, 4.66, 4.99, 5.27, 5.50, 5.70, 5.86, 6.00],
    [2.96, 3.90, 4.50, 4.93, 5.25, 5.49, 5.67, 5.80, 5.89, 5.95, 5.99, 6.00],
  ];

  it('gives all 72 published values to two decimals', () => {
    const rates = published.map((row, level) =>
      row.map((_, at) => Number(bezierRate(at + 1, level / 5, 12, 6).toFixed(2))),
    );
    assert.deepEqual(rates, published);
  });

  it('is a straight line at 0.5, and flat beyond the last count', () => {
    // prettier-ignore
    for (const [level, covers, rate] of [[0.5, 5, 2.5], [0.4, 1, 0.343208], [0.9, 1, 2.153312], [0.1, 1, 0.067483], [0, 30, 6], [0.7, 30, 6], [1, 0, 0]])
      assertNear(bezierRate(covers!, level!, 12, 6), rate!, 5e-7);
  });

  it('under reinforcement gains a tenth of criticality for every two further alerts', () => {
    assert.deepEqual(
      [1, 2, 3, 5, 7, 9].map((alerts) => reinforcedLevel(alerts, 0.6, 0.9)),
      [0.6, 0.6, 0.7, 0.8, 0.9, 0.9],
    );
  });
});

describe('a list of corners', () => {
  it('is read as finite points, or refused with its place', () => {
    assert.deepEqual(readCorners('(1, 2); -3.5 4e1', 'here'), [
      { x: 1, y: 2 },
      { x: -3.5, y: 40 },
    ]);
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom('1', '9', ' ', ' ', ',', '-', '.', 'e') }), (text) => {
        try {
          return readCorners(text, 'here').every(({ x, y }) => Number.isFinite(x + y));
        } catch (error) {
          return error instanceof InputError && error.message.startsWith('here: ');
        }
      }),
      { seed: 1 },
    );
  });
});
