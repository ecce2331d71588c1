import assert from 'node:assert/strict';
import { meanWithInterval } from '../../lib/statistics/mean';
import { DurationHistogram } from '../../lib/observe/statistics';
import { assertNear } from '../support/flows';

describe('summaries', () => {
  it("use Student's t: 2.262157 for ten values, 12.706205 for two", () => {
    const { mean, ci95 } = meanWithInterval([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    assert.equal(mean, 5.5);
    assertNear(ci95!, 2.262157 * Math.sqrt(55 / 6 / 10), 1e-6);
    assertNear(meanWithInterval([0, 2]).ci95!, 12.706205, 1e-5);
  });

  it('have no interval for one value, and no mean for none', () => {
    assert.deepEqual(
      [meanWithInterval([3]), meanWithInterval([])],
      [
        { mean: 3, ci95: null },
        { mean: null, ci95: null },
      ],
    );
  });

  it('give quantiles of durations at most 5 % high', () => {
    const histogram = new DurationHistogram();
    for (let ms = 1; ms <= 1000; ms++) histogram.add(ms / 1000);
    for (const fraction of [0.01, 0.5, 0.99])
      assertNear(histogram.quantile(fraction)!, fraction * 1.025, fraction * 0.025);
  });
});
