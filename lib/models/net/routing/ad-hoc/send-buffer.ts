import type { RoutingDrop } from '../../../../observe/trace';
import { param } from '../../../../scenario/params';
import type { IpPacket } from './ip-packet';

export const bufferParams = {
  bufferSize: param.number({
    label: 'Send buffer',
    help: 'Packets that can wait for a route. One more pushes out the oldest.',
    quantity: 'count',
    default: '64',
    min: '1',
    max: '10000',
    advanced: true,
  }),
  bufferTime: param.number({
    label: 'Wait for a route',
    help: 'A packet is dropped after this long in the send buffer.',
    quantity: 'time',
    default: '30 s',
    min: '1 ms',
    advanced: true,
  }),
};

export interface BufferLimits {
  readonly bufferSize: number;
  readonly bufferTime: number;
  /** Whether the size holds for each destination, or for all together. */
  readonly isPerDestination?: boolean;
}

/** Packets that wait for a route, oldest first. */
export class SendBuffer {
  private waiting: { readonly ipPacket: IpPacket; readonly until: number }[] = [];

  constructor(
    private readonly limits: BufferLimits,
    private readonly discard: (ipPacket: IpPacket, reason: RoutingDrop) => void,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  enqueue(ipPacket: IpPacket, now: number): void {
    const { bufferSize, bufferTime, isPerDestination } = this.limits;
    this.waiting.push({ ipPacket, until: now + bufferTime });
    const competing = isPerDestination
      ? this.waiting.filter((each) => each.ipPacket.destination === ipPacket.destination)
      : this.waiting;
    if (competing.length <= bufferSize) return;
    const oldest = competing[0]!;
    this.waiting.splice(this.waiting.indexOf(oldest), 1);
    this.discard(oldest.ipPacket, 'IFQ');
  }

  destinations(): Set<number> {
    return new Set(this.waiting.map(({ ipPacket }) => ipPacket.destination));
  }

  /** Removes the packets for one mote. */
  dequeue(destination: number): IpPacket[] {
    const taken = this.waiting.filter(({ ipPacket }) => ipPacket.destination === destination);
    this.waiting = this.waiting.filter(({ ipPacket }) => ipPacket.destination !== destination);
    return taken.map(({ ipPacket }) => ipPacket);
  }

  expire(now: number): void {
    while (this.waiting[0] && this.waiting[0].until <= now) this.discard(this.waiting.shift()!.ipPacket, 'TOUT');
  }

  drain(): IpPacket[] {
    return this.waiting.splice(0).map(({ ipPacket }) => ipPacket);
  }
}
