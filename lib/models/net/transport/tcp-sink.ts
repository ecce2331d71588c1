import type { Timer } from '../../../kernel/kernel';
import type { Packet } from '../../core/packet';
import { Agent } from './agent';
import { TCP_HEADER_BYTES } from './tcp';

/** Answers every packet with the highest sequence number that it has in order. */
export class TcpSink extends Agent {
  /** The size of an ACK. */
  packetSize = TCP_HEADER_BYTES;
  /** The bytes received in order, headers included. */
  bytes = 0;
  packets = 0;
  highestInOrder = -1;

  /** Sizes of the packets that wait behind a gap, by sequence number. */
  protected readonly outOfOrder = new Map<number, number>();

  override receive(packet: Packet): void {
    const { kind, sequence, size, connection } = packet;
    if (kind !== 'tcp') return;
    this.flowId = connection!.flowId;
    if (sequence > this.highestInOrder) {
      // A segment counts when it first arrives, not when the gap before it is filled.
      if (!this.outOfOrder.has(sequence)) this.throughput?.add(packet, this.mote!.kernel.now);
      this.outOfOrder.set(sequence, size);
    }
    while (this.outOfOrder.has(this.highestInOrder + 1)) {
      this.bytes += this.outOfOrder.get(++this.highestInOrder)!;
      this.packets++;
      this.outOfOrder.delete(this.highestInOrder);
    }
    this.onSegment(sequence);
  }

  protected onSegment(_sequence: number): void {
    this.sendAck();
  }

  protected sendAck(): void {
    this.transmit('ack', this.packetSize, this.highestInOrder);
  }
}

/** Holds the ACK of a packet that came in order, until the next packet or for `interval`. */
export class DelayedAckSink extends TcpSink {
  interval = 0.1;
  private timer: Timer | undefined;

  protected override onSegment(sequence: number): void {
    this.timer ??= this.mote!.kernel.timer(this.owner, () => {
      if (this.mote?.state === 'awake') this.sendAck();
    });
    const mayWait = sequence === this.highestInOrder && sequence > 0 && this.outOfOrder.size === 0;
    if (mayWait && !this.timer.running) return this.timer.start(this.interval);
    this.timer.cancel();
    this.sendAck();
  }
}
