import type { RoutingDrop } from '../../../../observe/trace';
import { param } from '../../../../scenario/params';
import type { Parcel } from './parcel';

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
  readonly isPerTarget?: boolean;
}

/** Packets that wait for a route, oldest first. */
export class SendBuffer {
  private waiting: { readonly parcel: Parcel; readonly until: number }[] = [];

  constructor(
    private readonly limits: BufferLimits,
    private readonly discard: (parcel: Parcel, reason: RoutingDrop) => void,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add(parcel: Parcel, now: number): void {
    const { bufferSize, bufferTime, isPerTarget } = this.limits;
    this.waiting.push({ parcel, until: now + bufferTime });
    const rivals = isPerTarget ? this.waiting.filter((each) => each.parcel.target === parcel.target) : this.waiting;
    if (rivals.length <= bufferSize) return;
    const oldest = rivals[0]!;
    this.waiting.splice(this.waiting.indexOf(oldest), 1);
    this.discard(oldest.parcel, 'IFQ');
  }

  targets(): Set<number> {
    return new Set(this.waiting.map(({ parcel }) => parcel.target));
  }

  /** Removes the packets for one mote. */
  take(target: number): Parcel[] {
    if (this.isEmpty) return [];
    const taken = this.waiting.filter(({ parcel }) => parcel.target === target);
    if (taken.length > 0) this.waiting = this.waiting.filter(({ parcel }) => parcel.target !== target);
    return taken.map(({ parcel }) => parcel);
  }

  expire(now: number): void {
    while (this.waiting[0] && this.waiting[0].until <= now) this.discard(this.waiting.shift()!.parcel, 'TOUT');
  }

  drain(): Parcel[] {
    return this.waiting.splice(0).map(({ parcel }) => parcel);
  }
}
