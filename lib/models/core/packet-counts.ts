/** What became of some unicast application packets. */
export class PacketCounts {
  sent = 0;
  delivered = 0;
  dropped = 0;

  private hopSum = 0;

  get pending(): number {
    return this.sent - this.delivered - this.dropped;
  }

  /** In %. */
  get deliveryRatio(): number | null {
    return this.sent > 0 ? (100 * this.delivered) / this.sent : null;
  }

  /** The mean over the delivered packets. */
  get meanHops(): number | null {
    return this.delivered > 0 ? this.hopSum / this.delivered : null;
  }

  addDelivery(hops: number): void {
    this.delivered++;
    this.hopSum += hops;
  }
}
