import { Fifo } from '../../../kernel/fifo';
import type { Random } from '../../../kernel/random';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { Hop } from '../../core/layers';

export interface PacketQueue {
  readonly length: number;
  /** True if an arrival would come straight out again and leave no trace, so that an idle link may skip the queue. */
  readonly canBeBypassed?: boolean;
  /** May be changed during the run. */
  limit: number;
  /** Returns the packet that it drops, if any: the arrival itself or an older one. */
  enqueue(hop: Hop): Hop | undefined;
  dequeue(): Hop | undefined;
}

export interface QueueContext {
  readonly now: () => number;
  /** The bit rate of the link that the queue feeds. */
  readonly bandwidth: number;
  readonly delay: number;
  readonly random: () => Random;
}

/** Makes the queue of one direction of a link: what a variant of `wsn-link` provides. */
export type QueueFactory = (context: QueueContext) => PacketQueue;

export const limitParam = param.number({
  label: 'Queue limit',
  help: 'As in ns-2, one packet fewer than this can wait, beside the one being sent.',
  quantity: 'count',
  unit: 'packets',
  default: '50',
  min: '0',
  max: '1e7',
});

class DropTailQueue implements PacketQueue {
  private readonly waiting = new Fifo<Hop>();
  private bytes = 0;

  constructor(
    public limit: number,
    private readonly dropFront: boolean,
    private readonly meanSize: number | undefined,
  ) {}

  get length(): number {
    return this.waiting.length;
  }

  get canBeBypassed(): boolean {
    return this.length === 0 && this.limit > 1 && this.meanSize === undefined;
  }

  enqueue(hop: Hop): Hop | undefined {
    const { size } = hop.packet;
    const isFull =
      this.meanSize === undefined ? this.length + 1 >= this.limit : this.bytes + size >= this.limit * this.meanSize;
    if (isFull && !this.dropFront) return hop;
    this.waiting.push(hop);
    this.bytes += size;
    return isFull ? this.dequeue() : undefined;
  }

  dequeue(): Hop | undefined {
    const hop = this.waiting.shift();
    if (!hop) return undefined;
    this.bytes -= hop.packet.size;
    return hop;
  }
}

export const dropTail = defineVariant({
  name: 'drop-tail',
  label: 'DropTail',
  help: 'First in, first out. A packet that finds it full is dropped.',
  params: {
    limit: limitParam,
    dropFront: param.flag({
      label: 'Drop the oldest',
      help: 'When full, the head gives way to the arrival.',
      default: false,
      advanced: true,
    }),
    meanSize: param.optionalNumber({
      label: 'Count in bytes of',
      help: 'Makes the limit that many packets of this size, counted in bytes.',
      quantity: 'size',
      blank: 'count packets',
      min: '1 B',
      advanced: true,
    }),
  },
  create:
    ({ limit, dropFront, meanSize }): QueueFactory =>
    () =>
      new DropTailQueue(limit, dropFront, meanSize),
});
