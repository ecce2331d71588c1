import type { Fate } from './packet';

/**
 * Counts the bits that one source's packets bring to one destination, for a rate over any interval.
 *
 * A packet is handed over whole, but its bits took time to come. Counted at once, one that straddles the start of an
 * interval would make the rate higher than its path can carry. So its bits count from its arrival on, at the rate of the
 * slowest link that it crossed.
 */
export class ThroughputMeter {
  private bits = 0;
  /** When the last of those bits will have counted, and at what rate they do. */
  private busyUntil = 0;
  private bitRate = 0;

  add({ size, fate }: { readonly size: number; readonly fate?: Fate | undefined }, now: number): void {
    const toCount = this.pendingAt(now) + 8 * size;
    this.bits += 8 * size;
    this.bitRate = fate?.bitRate ?? 0;
    this.busyUntil = this.bitRate > 0 ? now + toCount / this.bitRate : now;
  }

  bitsAt(now: number): number {
    return this.bits - this.pendingAt(now);
  }

  isIdleAt(now: number): boolean {
    return now >= this.busyUntil;
  }

  private pendingAt(now: number): number {
    return now < this.busyUntil ? (this.busyUntil - now) * this.bitRate : 0;
  }
}

/** Bits over seconds, to nine digits, since both are differences whose last digits are noise. */
export const bitRateOf = (bits: number, seconds: number): number => Number((bits / seconds).toPrecision(9));
