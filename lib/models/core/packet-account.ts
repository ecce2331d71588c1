import type { DropReason } from '../../observe/drop-reasons';
import { Tally } from '../../observe/statistics';
import type { Packet } from './packet';
import { PacketCounts } from './packet-counts';

/** What became of the application packets of a whole network. */
export class PacketAccount extends PacketCounts {
  deliveredBytes = 0;
  mostHops = 0;
  broadcastsSent = 0;
  broadcastsReceived = 0;
  readonly drops = new Map<DropReason, number>();
  readonly delay = new Tally();

  countSent({ fate }: Packet): void {
    if (fate) this.sent++;
    else this.broadcastsSent++;
  }

  countReceived({ fate, size, hops, createdAt }: Packet, now: number): void {
    if (!fate) {
      this.broadcastsReceived++;
      return;
    }
    this.addDelivery(hops);
    this.deliveredBytes += size;
    this.delay.add(now - createdAt);
    if (hops > this.mostHops) this.mostHops = hops;
  }

  countLost(reason: DropReason): void {
    this.dropped++;
    this.drops.set(reason, (this.drops.get(reason) ?? 0) + 1);
  }
}
