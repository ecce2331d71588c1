/** Jacobson's estimate of the round trip, in whole clock ticks and fixed point, as BSD and ns-2 keep it. */
export class RttEstimator {
  /** The last sample, in ticks. */
  latest = 0;
  /** Eight times the mean, in ticks. */
  srtt = 0;
  /** Four times the mean deviation, in ticks. */
  rttvar = 0;
  backoff = 1;
  /** Seconds, before the backoff. Undefined until the first sample. */
  rto: number | undefined;

  sample(ticks: number, tick: number): void {
    this.latest = ticks;
    if (this.srtt === 0) [this.srtt, this.rttvar] = [8 * ticks, 2 * ticks];
    else {
      const error = ticks - (this.srtt >> 3);
      this.srtt = Math.max(1, this.srtt + error);
      this.rttvar = Math.max(1, this.rttvar + Math.abs(error) - (this.rttvar >> 2));
    }
    this.rto = ((8 * this.rttvar + this.srtt) >> 3) * tick;
  }

  backOff(): void {
    this.backoff *= 2;
    if (this.backoff <= 8) return;
    // After so many timeouts the mean says nothing, and the next sample starts afresh.
    this.rttvar += this.srtt >> 3;
    this.srtt = 0;
  }
}
