import { PacketCounts } from './packet-counts';

/** What the metrics keep for one mote. The packets are those that it is the source of, wherever they end. */
export class MoteStatistics extends PacketCounts {
  /** Its attempts to send a packet over one hop after the first, whatever the packet's source. */
  retries = 0;
  /** Its frames that were lost at their addressee to interference. */
  collided = 0;

  private rssiSum = 0;
  private rssiCount = 0;

  /** The mean level, in dBm, at which their addressees received its frames. */
  get rssi(): number | null {
    return this.rssiCount > 0 ? this.rssiSum / this.rssiCount : null;
  }

  addRssi(dbm: number): void {
    this.rssiCount++;
    this.rssiSum += dbm;
  }
}
