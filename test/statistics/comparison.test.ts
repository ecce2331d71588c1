import assert from 'node:assert/strict';
import fc from 'fast-check';
import { resultsText } from '../../lib/cli/results-text';
import { InputError } from '../../lib/kernel/errors';
import { catalogue } from '../../lib/models/catalogue';
import { baselinesOf } from '../../lib/report/baselines';
import { summarySheet } from '../../lib/report/csv';
import { differencesOf, figuresOf } from '../../lib/report/differences';
import { survivalFigures } from '../../lib/report/lifetime-report';
import { metricFigures } from '../../lib/report/metric-figures';
import { pointGroupsOf } from '../../lib/report/point-groups';
import { tablesOf } from '../../lib/report/report-tables';
import { reportedMetricsOf } from '../../lib/report/reported-metrics';
import { summarise } from '../../lib/run/summary';
import { parsePrecision, precisionNotes } from '../../lib/sweep/precision';
import { Schedule } from '../../lib/sweep/schedule';
import { baselinesAt } from '../../lib/sweep/sweep-baselines';
import { experimentOf, runsOf, runWith } from '../support/experiments';
import { assertNear } from '../support/flows';

const FIRST = 'lifetime.first';
const tableIn = (experiment, name: string) =>
  tablesOf(experiment, reportedMetricsOf(experiment)).find((table) => table.name === name)!;
const differencesIn = (experiment) => differencesOf(experiment, reportedMetricsOf(experiment)).map(figuresOf);

describe('a lifetime that some runs did not reach', () => {
  // The runs last 1000 s. At `some` the deaths have the mean 700, and the observed times 850.
  const experiment = experimentOf(
    {
      all: runsOf(FIRST, [100, 200, 300, 400]),
      some: runsOf(FIRST, [600, null, 800, null]),
      none: runsOf(FIRST, [null, null, null, null]),
      mains: [1, 2, 3, 4].map((seed) => runWith(seed, { 'energy.remaining': null })),
    },
    { metrics: [FIRST] },
  );

  it('is a lower bound in the table, on the terminal and in the plot', () => {
    const { rows, caption } = tableIn(experiment, 'table');
    assert.deepEqual(
      rows.map((row) => row[1]),
      ['250 ± 210', '> 850 (2 censored)', '> 1000 (4 censored)', '–'],
    );
    assert.match(caption, /only a lower bound/);
    const runs: any = experiment.points[1]!.runs;
    assert.match(resultsText(runs, summarise(runs, catalogue.metrics)), /first death at > 850 s \(2 censored\)/);
    const [plot] = metricFigures(experiment, reportedMetricsOf(experiment));
    assert.equal(plot!.y.title, 'First death, at least (s)');
    assert.deepEqual(
      plot!.series[0]!.points.map(({ y }) => y),
      [250, 850, 1000, null],
    );
    assert.match(plot!.caption, /censored.*2 of 4 at some; 4 of 4 at none/);
  });

  it('keeps its released columns in summary.csv, beside those that count every run', () => {
    const { heads, rows } = summarySheet(experiment);
    const shown = ['protocol', 'runs', 'mean', 'censored', 'atLeast', 'median', 'restrictedMean', 'restrictedTo'];
    assert.deepEqual(
      rows.filter((row) => row[1] === FIRST).map((row) => shown.map((head) => row[heads.indexOf(head)])),
      [
        ['all', 4, 250, 0, 250, 250, 250, null],
        ['some', 2, 700, 2, 850, 800, 850, 1000],
        ['none', 0, null, 4, 1000, null, 1000, 1000],
      ],
    );
  });

  it('has a Kaplan-Meier curve and a row for each point with batteries', () => {
    const [figure, ...others] = survivalFigures(experiment, pointGroupsOf(experiment));
    assert.deepEqual([figure!.name, figure!.x.title, others], ['survival', 'Time (min)', []]);
    assert.deepEqual(
      figure!.series.map(({ points }) =>
        points.map(({ x, y }) => `${Math.round(60 * Number(x))} ${y!.toFixed(2)}`).join(),
      ),
      ['0 1.00,100 0.75,200 0.50,300 0.25,400 0.00', '0 1.00,600 0.75,800 0.50,840 0.50', '0 1.00,840 1.00'],
    );
    const rows = tableIn(experiment, 'lifetimes').rows.filter((row) => row[1] === 'First death');
    assert.deepEqual(rows.at(-1), ['none', 'First death', '4 of 4', '> 16.67', '> 16.67']);
  });

  it('is compared up to the end of the runs, with no pair left out', () => {
    const [some, none, mains] = differencesIn(experiment);
    assert.deepEqual([some!.pairs, some!.censored, some!.upTo, some!.difference], [4, 2, 1000, 600]);
    assert.deepEqual([none!.difference, mains], [750, undefined]);
    assert.equal(tableIn(experiment, 'differences').rows[0]![1], 'First death (s, up to 1000)');
  });

  it('is cut off at the earliest censoring, if the runs differ in length', () => {
    const short = [runWith(1, { [FIRST]: null }, { simulatedTime: 300 }), runWith(2, { [FIRST]: 250 })];
    const [found] = differencesIn(experimentOf({ a: runsOf(FIRST, [900, 100]), short }, { metrics: [FIRST] }));
    assert.deepEqual([found!.upTo, found!.difference], [300, (0 + 150) / 2]);
  });

  it('has a difference that is not known, and not 0, if no run reached it', () => {
    const neither = experimentOf(
      { a: runsOf(FIRST, [null, null]), b: runsOf(FIRST, [null, null]) },
      { metrics: [FIRST] },
    );
    const [found] = differencesIn(neither);
    assert.deepEqual([found!.difference, found!.ci95, found!.excludesZero], [null, null, null]);
    assert.equal(tableIn(neither, 'differences').rows[0]![2], 'not known');
  });
});

describe('the differences from a baseline', () => {
  it('pair runs by their seeds, and tell of those that failed', () => {
    const b = runsOf('delay.mean', [11, 0, 32, 43]).with(1, { seed: 2, error: 'failed' });
    const experiment = experimentOf({ a: runsOf('delay.mean', [10, 20, 30, 40]), b });
    const [found] = differencesIn(experiment);
    // The differences are 1, 2 and 3, and t is 4.302653 at 2 degrees of freedom.
    assert.deepEqual([found!.pairs, found!.leftOut, found!.difference, found!.excludesZero], [3, 1, 2, false]);
    assertNear(Number(found!.ci95), 4.302653 / Math.sqrt(3), 1e-6);
    const { rows, caption } = tableIn(experiment, 'differences');
    // At 2 degrees of freedom p is 1 - t / sqrt(2 + t²), and t is sqrt(12).
    assert.deepEqual(rows, [['b', 'Mean delay (s)', '+2.0 ± 2.5', '+7.5', 'no', '0.074', '3†']]);
    assert.match(caption, /† Seeds that failed/);
  });
});

describe('the baseline of each point', () => {
  const gridOf = (axes: object[], ...places: any[][]): any => ({
    axes: axes.map((axis) => ({ unit: '', ...axis })),
    points: places.map((at) => ({ at })),
  });
  const grid = gridOf(
    [
      { name: 'app.interval', unit: 's' },
      { name: 'mac.protocol', labels: { tmac: 'T-MAC' } },
    ],
    [5, 'csma'],
    [5, 'tmac'],
    [60, 'csma'],
    [60, 'tmac'],
  );
  grid.points[2].typed = [['app.interval', '1 min']];
  const flows = gridOf(
    [{ name: 'flow', isFlow: true }, { name: 'mac.protocol' }, { name: 'sensors.count' }],
    ...[50, 100].flatMap((count) => [
      ['mine', '', count],
      ['textbook', 'sep', count],
      ['textbook', 'direct', count],
    ]),
  );

  it('is the first protocol at the same values of the other axes', () => {
    assert.deepEqual(baselinesOf(grid), [0, 0, 2, 2]);
    assert.deepEqual(baselinesOf(flows), [0, 0, 0, 3, 3, 3]);
    assert.deepEqual(baselinesOf(gridOf([{ name: 'n' }], [1], [2], [3])), [0, 0, 0]);
  });

  it('is chosen by a value, with or without its name', () => {
    for (const text of ['tmac', 'mac.protocol=tmac', 'T-MAC'])
      assert.deepEqual(baselinesOf(grid, [text]), [1, 1, 3, 3]);
    for (const text of ['60', 'app.interval = 60s']) assert.deepEqual(baselinesOf(grid, [text]), [2, 3, 2, 3]);
    assert.deepEqual(baselinesOf(grid, ['1min', 'csma']), [2, 2, 2, 2]);
  });

  it('may lie in another flow, which has a node that the point lacks', () => {
    assert.deepEqual(baselinesOf(flows, ['direct']), [2, 2, 2, 5, 5, 5]);
    assert.deepEqual(baselinesOf(flows, ['examples/textbook.json']), [1, 1, 1, 4, 4, 4]);
    assert.deepEqual(baselinesOf(flows, ['sensors.count=100']), [3, 4, 5, 3, 4, 5]);
  });

  it("follows each of an ini file's iteration variables", () => {
    const labels = ['5,mac=A', '5,mac=B', '10,mac=A', '10,mac=B'].map((rest) => [`General,rate=${rest}`]);
    const ini = gridOf([{ name: 'point' }], ...labels);
    assert.deepEqual(
      [baselinesOf(ini), baselinesOf(ini, ['rate=10'])],
      [
        [0, 0, 2, 2],
        [2, 3, 2, 3],
      ],
    );
  });

  it('is refused with the values that there are', () => {
    assert.throws(
      () => baselinesOf(grid, ['mac.protocol=smac']),
      /no point of the sweep: mac.protocol has csma, tmac$/,
    );
    assert.throws(() => baselinesOf(flows, ['mine', 'sep']), /none has both "mine" and "sep"/);
    assert.throws(() => baselinesOf(gridOf([], []), ['a']), /nothing is varied/);
    assert.throws(() => baselinesOf(gridOf([{ name: 'a' }, { name: 'b' }], [1, 1]), ['1']), /write it as a=1/);
    const text = fc.array(fc.constantFrom('=', 'tmac', '5', 's', ' ', 'mac.protocol', 'constructor', '"'), {
      maxLength: 4,
    });
    const property = fc.property(text, (parts) => {
      try {
        return baselinesOf(grid, [parts.join('')]).every((baseline, _, all) => all[baseline!] === baseline);
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('runs until a difference is precise', () => {
  function scheduleOf(
    text: string,
    valueAt: (point: number, round: number) => number | null,
    order = (slots) => slots,
  ) {
    const precision = parsePrecision(text, true);
    const schedule = new Schedule(2, { runs: 3, maxRuns: 12, precision, baselines: [0, 0] });
    for (const { point, round } of order([...schedule.slots()]))
      schedule.add(point, round, runWith(round, { [precision.metric]: valueAt(point, round) }));
    return schedule;
  }
  // Differences of -1, 1, -1, ... have a half width of 1.15 at 6 runs and of 0.989 at 7.
  const alternating = (point: number, round: number) => point * (2 * (round % 2) - 1);

  it('end at the same seed in any order, however much the seeds themselves differ', () => {
    const indexes = Array.from({ length: 24 }, (_, index) => index);
    const property = fc.property(fc.shuffledSubarray(indexes, { minLength: 24 }), (order) => {
      const valueAt = (point: number, round: number) => 1000 * round + alternating(point, round);
      return scheduleOf('delay.mean=1s', valueAt, (slots) => order.map((index) => slots[index])).rounds === 7;
    });
    fc.assert(property, { seed: 1 });
  });

  it("take a share of the baseline's mean, so that they end where the difference is near 0", () => {
    const { rounds, isPrecise } = scheduleOf('delay.mean=1%', (point, round) => 100 + alternating(point, round));
    assert.deepEqual([rounds, isPrecise], [7, true]);
  });

  it('count censored runs, and say that the precision holds only up to their end', () => {
    const schedule = scheduleOf(`${FIRST}=1s`, (point, round) => (point === 1 ? null : 900 + alternating(1, round)));
    assert.equal(schedule.rounds, 7);
    const points: any = [0, 1].map((point) => schedule.runsAt(point));
    assert.match(
      precisionNotes(parsePrecision(`${FIRST}=1s`, true), points, { rounds: 7, isPrecise: true }).join(),
      /^lifetime.first is censored in 7 of 14 runs/,
    );
    assert.equal(scheduleOf(`${FIRST}=1s`, () => null).rounds, 3);
  });

  it('need two points', () => {
    const plan: any = { precision: parsePrecision('delay.mean=1%', true) };
    const prepared: any = { axes: [], points: [{ at: [], point: { values: [] } }] };
    assert.throws(() => baselinesAt(plan, prepared), /needs two points/);
  });
});
