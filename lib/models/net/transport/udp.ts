import { InputError } from '../../../kernel/errors';
import { Port } from '../../../kernel/ports';
import type { Packet } from '../../core/packet';
import { Agent } from './agent';

const MAX_PACKETS_PER_MESSAGE = 10_000;

/** Cuts each message into packets, all sent at once, and adds no header. */
export class UdpAgent extends Agent {
  packetSize = 1000;
  private sequence = 0;

  override sendMessage(bytes: number, kind = 'udp'): void {
    if (bytes > MAX_PACKETS_PER_MESSAGE * this.packetSize) {
      throw new InputError(
        `a message of ${bytes} B makes more than ${MAX_PACKETS_PER_MESSAGE} packets of ${this.packetSize} B: lower its size, or raise the segment size`,
      );
    }
    for (let left = bytes; left > 0; left -= this.packetSize)
      this.transmit(kind, Math.min(left, this.packetSize), this.sequence++);
  }
}

/** A sink that counts what arrives, and what the gaps in the sequence numbers show to be lost. */
export class LossMonitor extends Agent {
  bytes = 0;
  packets = 0;
  lost = 0;
  lastPacketTime = 0;
  expected = -1;
  /** Emits the number of packets lost in each gap. */
  readonly gaps = new Port<number>();

  override receive(packet: Packet): void {
    const { size, sequence } = packet;
    this.throughput?.add(packet, this.mote!.kernel.now);
    this.bytes += size;
    this.packets++;
    const missing = this.expected < 0 ? 0 : Math.max(0, sequence - this.expected);
    this.lost += missing;
    this.expected = sequence + 1;
    this.lastPacketTime = this.mote!.kernel.now;
    if (missing > 0) this.gaps.next(missing);
  }
}
