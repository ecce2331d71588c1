import type { DropReason } from '../../observe/drop-reasons';
import { Majority } from './majority';
import type { AfterWarmUp } from './mote-figures';
import { PacketCounts } from './packet-counts';

/** What the metrics keep for one mote. The packets are those that it is the source of, wherever they end. */
export class MoteStatistics extends PacketCounts {
  /** Its attempts to send a packet over one hop after the first, whatever the packet's source. */
  retries = 0;
  /** Its frames that were lost at their addressee to interference. */
  collided = 0;
  /** That of its latest packet. */
  destination: number | undefined = undefined;
  /** Why and where its packets are usually lost, and why its unicast frames are. Each is made at the first loss. */
  packetLoss: Majority<DropReason> | undefined = undefined;
  lostAt: number | undefined = undefined;
  frameLoss: Majority<DropReason> | undefined = undefined;
  /** Over its frames that their addressees received, in dBm. */
  rssiSum = 0;
  rssiCount = 0;
  /** All else here is of the whole run. */
  afterWarmUp: AfterWarmUp | undefined = undefined;

  /** The mean level, in dBm, at which their addressees received its frames. */
  get rssi(): number | null {
    return this.rssiCount > 0 ? this.rssiSum / this.rssiCount : null;
  }

  addDrop(reason: DropReason, mote: number): void {
    this.dropped++;
    (this.packetLoss ??= new Majority()).add(reason);
    if (this.packetLoss.winner === reason) this.lostAt = mote;
  }

  addFrameLoss(reason: DropReason): void {
    (this.frameLoss ??= new Majority()).add(reason);
  }

  addRssi(dbm: number): void {
    this.rssiCount++;
    this.rssiSum += dbm;
  }
}
