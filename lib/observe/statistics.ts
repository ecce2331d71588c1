/** Count, mean and extremes of a stream of values, in constant memory. */
export class Tally {
  count = 0;
  sum = 0;
  private least = Infinity;
  private most = -Infinity;
  private later: Tally | undefined = undefined;

  add(value: number): void {
    this.count++;
    this.sum += value;
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
    this.later?.add(value);
  }

  /** A tally of the values that are added after the first call of this, which may bring its own. */
  fromNowOn(later?: Tally): Tally {
    return (this.later ??= later ?? new Tally());
  }

  get mean(): number | null {
    return this.count > 0 ? this.sum / this.count : null;
  }

  get min(): number | null {
    return this.count > 0 ? this.least : null;
  }

  get max(): number | null {
    return this.count > 0 ? this.most : null;
  }
}

const SMALLEST = 1e-6;
const BUCKET_RATIO = 1.05;
export const BUCKETS = 512;

/** The longest duration that falls into a bucket. The last also takes all that are longer. */
export const bucketEnd = (bucket: number): number => SMALLEST * BUCKET_RATIO ** bucket;

/** Quantiles of durations from 1 µs to 19 h, at most 5 % high, in constant memory. */
export class DurationHistogram extends Tally {
  readonly counts = new Float64Array(BUCKETS);

  override add(seconds: number): void {
    super.add(seconds);
    const bucket = Math.ceil(Math.log(Math.max(seconds, SMALLEST) / SMALLEST) / Math.log(BUCKET_RATIO));
    this.counts[Math.min(bucket, BUCKETS - 1)]!++;
  }

  quantile(fraction: number): number | null {
    if (this.count === 0) return null;
    let bucket = 0;
    for (let below = this.counts[0]!; below < fraction * this.count; below += this.counts[bucket]!) bucket++;
    return Math.min(bucketEnd(bucket), this.max!);
  }
}
