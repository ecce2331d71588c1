import { Port } from '../../../kernel/ports';
import type { Packet } from '../../core/packet';
import { Agent } from './agent';

class Echo {
  constructor(
    readonly sentAt: number,
    readonly isReply: boolean,
  ) {}
}

export interface PingReply {
  readonly from: number;
  /** The round-trip time, in seconds. */
  readonly roundTrip: number;
}

/** Sends echo requests and replies. A reply has this agent's own size, and goes to the agent it is connected to. */
export class PingAgent extends Agent {
  packetSize = 64;
  readonly replies = new Port<PingReply>();

  /** Sends one echo request. */
  override sendMessage(): void {
    this.transmit('ping', this.packetSize, -1, new Echo(this.mote?.kernel.now ?? 0, false));
  }

  override receive(packet: Packet): void {
    const { body, source } = packet;
    if (!(body instanceof Echo)) return;
    if (!body.isReply) return this.transmit('ping', this.packetSize, -1, new Echo(body.sentAt, true));
    const { now } = this.mote!.kernel;
    this.throughput?.add(packet, now);
    this.replies.next({ from: source, roundTrip: now - body.sentAt });
  }
}
