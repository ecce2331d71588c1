import { ThroughputMeter } from '../models/core/throughput-meter';
import type { TracedPacket } from '../observe/trace';

/** The bits that one flow has delivered, between any number of pairs of motes. */
export class FlowThroughput {
  /** Of the pairs that have had a packet lately. */
  private readonly meters = new Map<string, ThroughputMeter>();
  private earlierBits = 0;

  add(packet: TracedPacket, receiver: number, now: number): void {
    const pair = `${packet.source} ${receiver}`;
    let meter = this.meters.get(pair);
    if (!meter) this.meters.set(pair, (meter = new ThroughputMeter()));
    meter.add(packet, now);
  }

  bitsAt(now: number): number {
    let bits = this.earlierBits;
    for (const [pair, meter] of this.meters) {
      const own = meter.bitsAt(now);
      bits += own;
      if (!meter.isIdleAt(now)) continue;
      this.earlierBits += own;
      this.meters.delete(pair);
    }
    return bits;
  }
}
