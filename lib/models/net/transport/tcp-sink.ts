import type { Timer } from '../../../kernel/kernel';
import type { Packet } from '../../core/packet';
import { Agent } from './agent';
import { TCP_HEADER_BYTES } from './tcp';

/** Answers every packet with the highest sequence number that it has in order. */
export class TcpSink extends Agent {
  /** Of its ACKs. */
  packetSize = TCP_HEADER_BYTES;
  /** Received in order, headers included. */
  bytes = 0;
  packets = 0;
  inOrder = -1;

  /** Sizes of the packets that wait behind a gap, by sequence number. */
  protected readonly early = new Map<number, number>();

  override receive({ kind, sequence, size, connection }: Packet): void {
    if (kind !== 'tcp') return;
    this.flowId = connection!.flowId;
    if (sequence > this.inOrder) this.early.set(sequence, size);
    while (this.early.has(this.inOrder + 1)) {
      this.bytes += this.early.get(++this.inOrder)!;
      this.packets++;
      this.early.delete(this.inOrder);
    }
    this.answer(sequence);
  }

  protected answer(_sequence: number): void {
    this.acknowledge();
  }

  protected acknowledge(): void {
    this.transmit('ack', this.packetSize, this.inOrder);
  }
}

/** Holds the ACK of a packet that came in order, until the next packet or for `interval`. */
export class DelayedAckSink extends TcpSink {
  interval = 0.1;
  private timer: Timer | undefined;

  protected override answer(sequence: number): void {
    this.timer ??= this.mote!.kernel.timer(this.owner, () => {
      if (this.mote?.state === 'awake') this.acknowledge();
    });
    const mayWait = sequence === this.inOrder && sequence > 0 && this.early.size === 0;
    if (mayWait && !this.timer.running) return this.timer.start(this.interval);
    this.timer.cancel();
    this.acknowledge();
  }
}
