import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Random } from '../../lib/kernel/random';
import { DurationHistogram } from '../../lib/observe/statistics';
import { DelayDistribution } from '../../lib/statistics/delay-distribution';
import { meanWithInterval } from '../../lib/statistics/mean';
import { MeanCurve } from '../../lib/statistics/mean-curve';
import { metricDifference } from '../../lib/statistics/metric-values';
import { holm, pairedDifference, type Pair } from '../../lib/statistics/paired';
import { delaysText } from '../../lib/statistics/run-history';
import { kaplanMeier, medianOf, restrictedMeanOf } from '../../lib/statistics/survival';
import { runsOf } from '../support/experiments';
import { assertNear } from '../support/flows';

/** A + marks a censored time, as in the literature. */
const lifetimes = (text: string) =>
  text.split(' ').map((each) => ({ time: Number.parseFloat(each), isCensored: each.endsWith('+') }));

// The weeks of remission in the trial of 6-MP by Freireich and others (1963). The expected values are those of R's
// survival 3.8.12, from survfit(Surv(time, event) ~ 1, conf.type = "log-log").
const TREATED = lifetimes('6 6 6 6+ 7 9+ 10 10+ 11+ 13 16 17+ 19+ 20+ 22 23 25+ 32+ 32+ 34+ 35+');
const PLACEBO = lifetimes('1 1 2 2 3 4 4 5 5 8 8 8 8 11 11 12 12 15 17 22 23');

describe('the Kaplan-Meier estimate', () => {
  it("gives R's curve and Greenwood bounds for the 6-MP trial", () => {
    const expected = [
      [6, 21, 0.8571428571, 0.6197179553, 0.9515517476],
      [7, 17, 0.8067226891, 0.5631465646, 0.9228090192],
      [10, 15, 0.7529411765, 0.5031995108, 0.8893618352],
      [13, 12, 0.6901960784, 0.4316102225, 0.8490659633],
      [16, 11, 0.6274509804, 0.367510856, 0.8049121895],
      [22, 7, 0.5378151261, 0.2677789368, 0.7467907176],
      [23, 6, 0.4481792717, 0.188052006, 0.6801426285],
    ];
    const steps = kaplanMeier(TREATED.toReversed());
    assert.deepEqual(
      steps.map(({ time, atRisk, share, low, high }) =>
        [time, atRisk, share, low!, high!].map((each) => Number(each.toFixed(10))),
      ),
      expected,
    );
  });

  it("gives R's medians, also where the curve rests at one half", () => {
    const tens = Array.from({ length: 20 }, (_, index) => ({ time: 10 * (index + 1), isCensored: false }));
    assert.deepEqual(
      [TREATED, PLACEBO, tens, lifetimes('1 2 5+ 5+'), lifetimes('5+ 5+')].map((each) =>
        Object.values(medianOf(kaplanMeier(each))),
      ),
      [
        [23, 13, null],
        [8, 4, 11],
        [105, 50, 150],
        [2, 1, null],
        [null, null, null],
      ],
    );
  });

  it("gives R's restricted mean and standard error", () => {
    const { mean, ci95, upTo } = restrictedMeanOf(TREATED);
    assertNear(mean, 23.287394958);
    // t is 2.085963447 at 20 degrees of freedom.
    assertNear(ci95!, 2.085963447 * 2.827467623 * Math.sqrt(21 / 20), 1e-6);
    assert.deepEqual([upTo, restrictedMeanOf(PLACEBO).upTo], [35, null]);
  });

  it('gives the ordinary mean and interval of the observed times, if all runs have one length', () => {
    const times = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 25 });
    const property = fc.property(times, (drawn) => {
      const observed = [3, ...drawn].map((time) => ({ time: Math.min(time, 20), isCensored: time > 20 }));
      const [ours, plain] = [restrictedMeanOf(observed), meanWithInterval(observed.map(({ time }) => time))];
      assertNear(ours.mean, plain.mean!);
      assertNear(ours.ci95!, plain.ci95!, 1e-9);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('a paired difference', () => {
  it("gives R's t.test of Student's sleep data", () => {
    const first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
    const second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
    const found = pairedDifference(second.map((value, index) => [value, first[index]!]));
    assertNear(found.mean, 1.58);
    assertNear(found.mean - found.ci95!, 0.700114236723, 1e-7);
    assertNear(found.p!, 0.002832890197, 1e-8);
    assertNear(found.relative!, 1.58 / 0.75);
    // The baseline's own interval, 0.75 ± 1.28, holds 0.
    assert.deepEqual([found.pairs, found.excludesZero, found.relativeInterval], [10, true, null]);
  });

  it('is 0 for values that differ only by rounding, and has no interval from one pair', () => {
    const same = pairedDifference([0, 1, 2].map(() => [0.1 + 0.2, 0.3]));
    assert.deepEqual([same.mean, same.ci95, same.excludesZero, same.p], [0, 0, false, null]);
    const one = pairedDifference([[3, 0]]);
    assert.deepEqual([one.mean, one.ci95, one.excludesZero, one.relative], [3, null, null, null]);
  });

  it('gives a rise as a positive change, also from a negative baseline', () => {
    const { relative, relativeInterval } = pairedDifference([-10, -11, -9].map((value) => [value * 0.9, value]));
    for (const each of [relative!, ...relativeInterval!]) assertNear(each, 0.1, 1e-6);
  });

  it("is adjusted as by R's p.adjust with Holm's method", () => {
    const adjusted = holm([0.01, 0.04, null, 0.03, 0.005, 0.6]);
    assert.deepEqual(
      adjusted.map((p) => p && Number(p.toFixed(9))),
      [0.04, 0.09, null, 0.09, 0.025, 0.6],
    );
  });
});

function histogramOf(delays: readonly number[]) {
  const histogram = new DurationHistogram();
  for (const delay of delays) histogram.add(delay);
  return delaysText(histogram);
}

describe('the distribution of delay', () => {
  it('has each quantile within 5 % or 1 µs, however the packets are shared among runs', () => {
    const delay = fc.oneof(
      fc.constant(0),
      fc.double({ min: -7, max: 4, noNaN: true }).map((power) => 10 ** power),
    );
    const runs = fc.array(fc.array(delay, { minLength: 1, maxLength: 40 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(runs, (all) => {
      const sorted = all.flat().toSorted((a, b) => a - b);
      const shares = [0.5, 0.75, 0.96875];
      const [apart, together] = [all, [sorted]].map((each) =>
        new DelayDistribution(each.map(histogramOf)).quantiles(shares),
      );
      for (const [index, share] of shares.entries()) {
        const exact = sorted[Math.ceil(share * sorted.length) - 1]!;
        assertNear(apart![index]!.value, exact, Math.max(0.05001 * exact, 1.0001e-6));
        assert.equal(apart![index]!.value, together![index]!.value);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it('has an interval that holds the quantile, wherever in its bin the delays heap up', () => {
    const property = fc.property(fc.double({ min: 0.2, max: 0.9, noNaN: true }), (heap) => {
      const run = histogramOf([0.1, heap, heap, heap, 1]);
      const { low, high } = new DelayDistribution([run, run]).quantiles([0.5])[0]!;
      return low! <= heap * (1 + 1e-9) && heap <= high! * (1 + 1e-9) && high! <= 1.0501 * low!;
    });
    fc.assert(property, { seed: 1 });
  });

  it('gives a constant delay exactly, and rises from 0 to 1 beyond its last bucket too', () => {
    const [median] = new DelayDistribution([histogramOf([0.0123, 0.0123]), undefined]).quantiles([0.5]);
    assert.deepEqual(median, { value: 0.0123, low: undefined, high: undefined });
    const curve = new DelayDistribution([histogramOf([0.5, 1e6])]).curve();
    assert.deepEqual(
      [curve[0]!, curve.at(-1)!].map(({ delay, value }) => [delay, value]),
      [
        [0.5, 0],
        [1e6, 1],
      ],
    );
  });
});

describe('95 % intervals from 20 seeds', () => {
  const TRIALS = 1000;
  const twenty = <T>(draw: () => T): T[] => Array.from({ length: 20 }, draw);

  /** Three standard errors of a share of 0.95 in 1000 trials are 0.021. */
  function assertCoverage(truth: number, intervalOf: (random: Random) => readonly number[], share = 0.95) {
    const random = new Random(1, 0, 'coverage');
    const intervals = Array.from({ length: TRIALS }, () => intervalOf(random));
    assertNear(intervals.filter(([low, high]) => low! <= truth && truth <= high!).length / TRIALS, share, 0.021);
  }
  const endsOf = ({ mean, ci95 }): number[] => [mean - ci95, mean + ci95];

  /** The seed's placement moves both protocols by far more than they differ. */
  const pairsOf = (random: Random): Pair[] =>
    twenty(() => {
      const placement = random.normal(1000, 100);
      return [placement + random.normal(50, 20), placement + random.normal(0, 20)];
    });

  it('cover a difference', () => assertCoverage(50, (random) => endsOf(pairedDifference(pairsOf(random)))));

  it('cover a relative change', () =>
    assertCoverage(0.05, (random) => pairedDifference(pairsOf(random)).relativeInterval!));

  // Uniform on 0 to b and cut off at 1000, a lifetime has the mean 1000 - 1000² / 2b: 750 for b = 2000, 600 for 1250.
  it('cover a difference of lifetimes of which up to half are censored', () =>
    assertCoverage(150, (random) => {
      const draws = twenty(() => random.uniform(0, 1));
      const runs = (most: number, shares: number[]) =>
        runsOf(
          'lifetime.first',
          shares.map((share) => (share * most > 1000 ? null : share * most)),
        );
      const partlyShared = draws.map((draw) => (random.uniform(0, 1) < 0.5 ? draw : random.uniform(0, 1)));
      return endsOf(metricDifference(runs(2000, draws), runs(1250, partlyShared), 'lifetime.first')!);
    }));

  const censoredAt = (end: number, time: number) => ({ time: Math.min(time, end), isCensored: time > end });

  it('cover a restricted mean', () =>
    assertCoverage(600, (random) => endsOf(restrictedMeanOf(twenty(() => censoredAt(1000, random.uniform(0, 1250)))))));

  // Its ends can only be times of death: here the 5th and the 15th. By the binomial distribution those cover 97.3 %.
  it('cover a median', () =>
    assertCoverage(
      625,
      (random) => {
        const { low, high } = medianOf(kaplanMeier(twenty(() => censoredAt(1000, random.uniform(0, 1250)))));
        return [low ?? Infinity, high ?? Infinity];
      },
      0.973,
    ));

  it('cover a mean curve', () =>
    assertCoverage(60, (random) => {
      const curve = new MeanCurve();
      twenty(() => curve.add([100, random.normal(60, 8)]));
      return endsOf(curve.points[1]!);
    }));

  // The logarithm of a delay is normal, with half of its variance between the runs. Its median is then 1 s. Whole bins
  // add some 0.025 to a half width of 2.09 standard errors of 0.13, and 2.28 of those cover 96.6 %.
  it('cover the median delay, though the packets of a run are alike', () =>
    assertCoverage(
      1,
      (random) => {
        const runs = twenty(() => {
          const level = random.normal(0, 0.5);
          return histogramOf(Array.from({ length: 10 }, () => Math.exp(level + random.normal(0, 0.5))));
        });
        const { low, high } = new DelayDistribution(runs).quantiles([0.5])[0]!;
        return [low!, high!];
      },
      0.966,
    ));
});
