import { bucketEnd, BUCKETS } from '../observe/statistics';
import { studentFactor } from './mean';
import { readDelays, type Delays } from './run-history';

/** A value with the ends of its 95 % interval, if there are two runs or more. */
export interface Bounded {
  readonly value: number;
  readonly low: number | undefined;
  readonly high: number | undefined;
}

/** The packets up to the end of each bucket. */
function cumulated({ counts }: Pick<Delays, 'counts'>): number[] {
  let sum = 0;
  return counts.map((count) => (sum += count));
}

/** A place counts buckets: 2.5 is the middle of the third. */
function countUpTo(sums: readonly number[], place: number): number {
  const bucket = Math.floor(place);
  if (bucket >= sums.length) return sums.at(-1)!;
  const before = sums[bucket - 1] ?? 0;
  return before + (place - bucket) * (sums[bucket]! - before);
}

/**
 * The delays of all packets of a point's runs. Those of one run are not independent, so the intervals take each run as
 * one cluster: a share has the variance of a ratio estimator, and a quantile has Woodruff's interval.
 */
export class DelayDistribution {
  readonly min: number = Infinity;
  readonly max: number = 0;
  readonly packets: number;

  private readonly sums: readonly number[];

  /** The `delays` of each run's history. One that delivered nothing has none. */
  constructor(private readonly runs: readonly (string | undefined)[]) {
    const counts: number[] = [];
    for (const delays of this.read()) {
      [this.min, this.max] = [Math.min(this.min, delays.min), Math.max(this.max, delays.max)];
      delays.counts.forEach((count, bucket) => (counts[bucket] = (counts[bucket] ?? 0) + count));
    }
    this.sums = cumulated({ counts });
    this.packets = this.sums.at(-1) ?? 0;
  }

  /** The cumulative distribution, from the least delay to the greatest. There must be a packet. */
  curve(): (Bounded & { readonly delay: number })[] {
    const first = this.sums.findIndex((sum) => sum > 0);
    const places = Array.from({ length: this.sums.length - first + 1 }, (_, at) => first + at);
    return this.shares(places).map((share, at) => ({ ...share, delay: this.delayAt(places[at]!) }));
  }

  /** An interval takes in the whole of its buckets, since delays may heap up anywhere in one. There must be a packet. */
  quantiles(shares: readonly number[]): Bounded[] {
    return this.shares(shares.map((share) => this.placeOf(share))).map(({ value, low, high }) => ({
      value: this.delayAt(this.placeOf(value)),
      low: low === undefined ? undefined : this.delayAt(this.bucketOf(low)),
      high: high === undefined ? undefined : this.delayAt(this.bucketOf(high) + 1),
    }));
  }

  /** They are read anew for each pass, since a point may have very many. */
  private *read(): Generator<Delays> {
    for (const text of this.runs) {
      const delays = readDelays(text);
      if (delays) yield delays;
    }
  }

  private shares(places: readonly number[]): Bounded[] {
    const shares = places.map((place) => countUpTo(this.sums, place) / this.packets);
    const squares = places.map(() => 0);
    let delivering = 0;
    for (const delays of this.read()) {
      const sums = cumulated(delays);
      for (const [at, place] of places.entries())
        squares[at]! += (countUpTo(sums, place) - shares[at]! * sums.at(-1)!) ** 2;
      delivering++;
    }
    return shares.map((value, at) => {
      if (delivering < 2) return { value, low: undefined, high: undefined };
      const error = Math.sqrt((squares[at]! * delivering) / (delivering - 1)) / this.packets;
      const reach = studentFactor(delivering) * error;
      return { value, low: Math.max(0, value - reach), high: Math.min(1, value + reach) };
    });
  }

  private bucketOf(share: number): number {
    // The margin keeps a share that ends a bucket from passing over the empty ones after it by its rounding.
    return this.sums.findIndex((sum) => sum > 0 && sum >= share * this.packets * (1 - 1e-12));
  }

  private placeOf(share: number): number {
    const [wanted, bucket] = [share * this.packets, this.bucketOf(share)];
    const before = this.sums[bucket - 1] ?? 0;
    return bucket + Math.min(1, (wanted - before) / (this.sums[bucket]! - before));
  }

  /** Within a bucket the delays are taken to be spread evenly. */
  private delayAt(place: number): number {
    const startOf = (bucket: number): number => {
      if (bucket === 0) return this.min;
      return bucket >= BUCKETS ? this.max : Math.max(this.min, Math.min(this.max, bucketEnd(bucket - 1)));
    };
    const bucket = Math.floor(place);
    return startOf(bucket) + (place - bucket) * (startOf(bucket + 1) - startOf(bucket));
  }
}
