/** Msgs per second for one debug node. The editor's link carries 1,000 in all, and queues the rest without bound. */
const RATE = { fullSpeed: 20, realTime: 200 } as const;
const BURST = 200;

/** A token bucket for each debug node that a simulation feeds. */
export class DebugThrottle {
  private readonly buckets = new Map<string, { tokens: number; filledAt: number }>();
  private readonly skipped = new Map<string, number>();

  admit(id: string, atFullSpeed: boolean): boolean {
    const now = performance.now();
    const { tokens: left, filledAt } = this.buckets.get(id) ?? { tokens: BURST, filledAt: now };
    const tokens = Math.min(BURST, left + ((now - filledAt) / 1000) * (atFullSpeed ? RATE.fullSpeed : RATE.realTime));
    const admitted = tokens >= 1;
    this.buckets.set(id, { tokens: admitted ? tokens - 1 : tokens, filledAt: now });
    if (!admitted) this.skipped.set(id, this.skippedAt(id) + 1);
    return admitted;
  }

  skippedAt(id: string): number {
    return this.skipped.get(id) ?? 0;
  }
}
