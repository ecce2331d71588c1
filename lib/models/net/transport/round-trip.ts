/** Jacobson's estimate of the round trip, in whole clock ticks and fixed point, as BSD and ns-2 keep it. */
export class RoundTrip {
  /** The last sample, in ticks. */
  latest = 0;
  /** Eight times the mean, in ticks. */
  smoothed = 0;
  /** Four times the mean deviation, in ticks. */
  variation = 0;
  backoff = 1;
  /** Seconds, before the backoff. Undefined until the first sample. */
  timeout: number | undefined;

  sample(ticks: number, tick: number): void {
    this.latest = ticks;
    if (this.smoothed === 0) [this.smoothed, this.variation] = [8 * ticks, 2 * ticks];
    else {
      const error = ticks - (this.smoothed >> 3);
      this.smoothed = Math.max(1, this.smoothed + error);
      this.variation = Math.max(1, this.variation + Math.abs(error) - (this.variation >> 2));
    }
    this.timeout = ((8 * this.variation + this.smoothed) >> 3) * tick;
  }

  backOff(): void {
    this.backoff *= 2;
    if (this.backoff <= 8) return;
    // After so many timeouts the mean says nothing, and the next sample starts afresh.
    this.variation += this.smoothed >> 3;
    this.smoothed = 0;
  }
}
