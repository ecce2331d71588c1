import { Fifo } from '../../../kernel/fifo';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { Hop } from '../../core/layers';
import type { PacketQueue, QueueFactory } from './queue';

const HASH_RANGE = 2 ** 20 - 1;

class SfqQueue implements PacketQueue {
  length = 0;
  /** The limit has no effect, as in ns-2. `capacity` bounds the queue. */
  limit = 0;

  private readonly buckets = new Map<number, Fifo<Hop>>();
  /** The buckets that hold packets, next to be served first. */
  private readonly activeBuckets = new Fifo<Fifo<Hop>>();

  constructor(
    private readonly capacity: number,
    private readonly bucketCount: number,
  ) {}

  enqueue(hop: Hop): Hop | undefined {
    const bucket = this.bucketOf(hop);
    const free = this.capacity - this.length;
    const isOverShare = free < this.bucketCount && bucket.length > Math.floor(this.capacity / this.bucketCount);
    if (bucket.length >= free >> 1 || isOverShare) return hop;
    if (bucket.length === 0) this.activeBuckets.push(bucket);
    bucket.push(hop);
    this.length++;
    return undefined;
  }

  dequeue(): Hop | undefined {
    const bucket = this.activeBuckets.shift();
    if (!bucket) return undefined;
    if (bucket.length > 1) this.activeBuckets.push(bucket);
    this.length--;
    return bucket.shift();
  }

  private bucketOf({ packet }: Hop): Fifo<Hop> {
    const key = packet.source + packet.destination;
    const index = (((key + (key >> 8) + ~(key >> 4)) >>> 0) % HASH_RANGE) % this.bucketCount;
    let bucket = this.buckets.get(index);
    if (!bucket) this.buckets.set(index, (bucket = new Fifo()));
    return bucket;
  }
}

export const sfq = defineVariant({
  name: 'sfq',
  label: 'SFQ',
  help: 'Stochastic fair queueing: packets are sorted into buckets by their addresses, and the buckets take turns.',
  params: {
    capacity: param.number({
      label: 'Capacity',
      help: 'Packets in all buckets together. One bucket gets at most a third of it.',
      quantity: 'count',
      default: '40',
      min: '2',
      max: '1e7',
      unit: 'packets',
    }),
    buckets: param.number({
      label: 'Buckets',
      help: 'Flows that fall into one bucket share its turns.',
      quantity: 'count',
      default: '16',
      min: '1',
      max: '1e6',
      advanced: true,
    }),
  },
  create:
    ({ capacity, buckets }): QueueFactory =>
    () =>
      new SfqQueue(capacity, buckets),
});
