import type { Packet } from '../models/core/packet';
import { ThroughputMeter } from '../models/core/throughput-meter';

/** The bits that one flow has delivered, between any number of pairs of motes. */
export class FlowThroughput {
  /** Of the packets that the metrics count: those sent after the warm-up. */
  measuredBits = 0;

  /** By receiver and source, of the pairs that have had a packet lately. */
  private readonly meters = new Map<number, Map<number, ThroughputMeter>>();
  private earlierBits = 0;

  add(packet: Packet, receiver: number, now: number): void {
    let bySource = this.meters.get(receiver);
    if (!bySource) this.meters.set(receiver, (bySource = new Map()));
    let meter = bySource.get(packet.source);
    if (!meter) bySource.set(packet.source, (meter = new ThroughputMeter()));
    meter.add(packet, now);
  }

  bitsAt(now: number): number {
    let bits = this.earlierBits;
    for (const [receiver, bySource] of this.meters) {
      for (const [source, meter] of bySource) {
        const own = meter.bitsAt(now);
        bits += own;
        if (!meter.isIdleAt(now)) continue;
        this.earlierBits += own;
        bySource.delete(source);
      }
      if (bySource.size === 0) this.meters.delete(receiver);
    }
    return bits;
  }
}
