import { InputError } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { Random } from '../../../kernel/random';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Hop } from '../../core/layers';
import { limitParam, type PacketQueue, type QueueFactory, type QueueContext } from './queue';

/** Seconds of queueing that the automatic thresholds aim at. */
const TARGET_DELAY = 0.005;
const THRESHOLD = { quantity: 'number', min: '1e-3', max: '1e7' } as const;

const enabledFlag = (label: string, help: string): ReturnType<typeof param.flag> =>
  param.flag({ label, help, default: true, advanced: true });

const params = {
  limit: { ...limitParam, help: 'Packets of the mean size that can wait, beside the one being sent.' },
  minThreshold: param.optionalNumber({
    label: 'Lower threshold',
    help: 'The average queue, in packets, at which early drops begin.',
    ...THRESHOLD,
    blank: '5, or 2.5 ms of packets if more',
    unit: 'packets',
  }),
  maxThreshold: param.optionalNumber({
    label: 'Upper threshold',
    help: 'The average queue at which early drops reach the drop chance.',
    ...THRESHOLD,
    blank: 'three times the lower',
    unit: 'packets',
  }),
  maxChance: param.number({
    label: 'Drop chance',
    help: "Drop probability at the upper threshold. It is 1 / ns-2's linterm_.",
    quantity: 'ratio',
    default: '0.1',
    min: '0',
    max: '1',
    advanced: true,
  }),
  weight: param.optionalNumber({
    label: 'Weight',
    help: 'Weight of each new sample in the average queue.',
    quantity: 'ratio',
    blank: 'from the bandwidth and delay',
    min: '1e-9',
    max: '1',
    advanced: true,
  }),
  meanPacketSize: param.number({
    label: 'Mean packet size',
    help: 'Turns the limit and the thresholds into bytes, and idle time into packets.',
    quantity: 'size',
    default: '500 B',
    min: '1 B',
    advanced: true,
  }),
  gentle: enabledFlag('Gentle', 'The chance climbs on to 1 at twice the upper threshold, instead of jumping there.'),
  queueInBytes: enabledFlag('Queue in bytes', 'Measures the queue in bytes instead of packets.'),
  dropBySize: enabledFlag('Drop by size', 'A larger packet is dropped more readily.'),
  spaceDrops: enabledFlag('Space the drops', 'Lets 1 / chance packets pass after each drop.'),
};

/** Random early detection (Floyd and Jacobson, 1993), with the automatic settings of ns-2.35. */
export class RedQueue implements PacketQueue {
  limit: number;
  /** The average queue size, in bytes or in packets as the queue counts. */
  average = 0;
  /** The queue size that the last arrival found, in the same unit. */
  lastQueueSize = 0;

  private readonly waiting = new Fifo<Hop>();
  private readonly random: Random;
  /** Packets of the mean size that the line sends in a second. */
  private readonly packetsPerSecond: number;
  private readonly weight: number;
  /** The size of a mean packet in the queue's own unit. */
  private readonly scale: number;
  private readonly minThreshold: number;
  private readonly maxThreshold: number;
  private bytes = 0;
  private busyUntil = 0;
  private isCongested = false;
  private sinceDrop = { packets: 0, bytes: 0 };

  constructor(
    private readonly values: Values<typeof params>,
    private readonly context: QueueContext,
  ) {
    this.limit = values.limit;
    this.random = context.random();
    this.packetsPerSecond = context.bandwidth / (8 * values.meanPacketSize);
    const roundTrip = Math.max(0.1, 3 * (context.delay + 1 / this.packetsPerSecond));
    this.weight = values.weight ?? 1 - Math.exp(-1 / (10 * roundTrip * this.packetsPerSecond));
    const minThreshold = values.minThreshold ?? Math.max(5, (TARGET_DELAY * this.packetsPerSecond) / 2);
    const maxThreshold = values.maxThreshold ?? 3 * minThreshold;
    if (maxThreshold < minThreshold)
      throw new InputError(`maxThreshold: ${maxThreshold} is below the lower threshold, ${minThreshold}`);
    this.scale = values.queueInBytes ? values.meanPacketSize : 1;
    [this.minThreshold, this.maxThreshold] = [minThreshold * this.scale, maxThreshold * this.scale];
  }

  get length(): number {
    return this.waiting.length;
  }

  enqueue(hop: Hop): Hop | undefined {
    const { size } = hop.packet;
    const queueSize = this.values.queueInBytes ? this.bytes : this.length;
    this.lastQueueSize = queueSize;
    this.updateAverage(queueSize);
    if (this.dropsEarly(queueSize, size) || queueSize >= this.limit * this.scale) {
      this.sinceDrop = { packets: 0, bytes: 0 };
      return hop;
    }
    this.waiting.push(hop);
    this.bytes += size;
    return undefined;
  }

  dequeue(): Hop | undefined {
    const hop = this.waiting.shift();
    if (!hop) return undefined;
    this.bytes -= hop.packet.size;
    this.busyUntil = this.context.now() + (8 * hop.packet.size) / this.context.bandwidth;
    return hop;
  }

  /** An idle line counts as if packets had kept finding the queue empty. */
  private updateAverage(queueSize: number): void {
    const idle = this.length === 0 ? Math.max(0, this.context.now() - this.busyUntil) : 0;
    this.average =
      this.average * (1 - this.weight) ** (1 + Math.floor(this.packetsPerSecond * idle)) + this.weight * queueSize;
  }

  private dropsEarly(queueSize: number, size: number): boolean {
    const wasCongested = this.isCongested;
    this.isCongested = this.average >= this.minThreshold && queueSize > 1;
    if (!this.isCongested) return false;
    if (!wasCongested) this.sinceDrop = { packets: 0, bytes: 0 };
    this.sinceDrop.packets++;
    this.sinceDrop.bytes += size;
    return wasCongested && this.random.uniform() <= this.dropProbability(size);
  }

  private get baseProbability(): number {
    const { average, minThreshold, maxThreshold } = this;
    const { maxChance, gentle } = this.values;
    if (average < maxThreshold) return (maxChance * (average - minThreshold)) / (maxThreshold - minThreshold);
    return gentle ? Math.min(1, maxChance + ((1 - maxChance) * (average - maxThreshold)) / maxThreshold) : 1;
  }

  /** Grows with the traffic since the last drop, which makes the gaps between drops uniform, not geometric. */
  private dropProbability(size: number): number {
    const { dropBySize, spaceDrops, meanPacketSize } = this.values;
    const { baseProbability, sinceDrop } = this;
    const passed = dropBySize ? Math.floor(sinceDrop.bytes / meanPacketSize) : sinceDrop.packets;
    const progress = passed * baseProbability - Number(spaceDrops);
    if (progress < 0) return 0;
    const probability = progress < 1 ? baseProbability / (1 - progress) : 1;
    return dropBySize && probability < 1 ? (probability * size) / meanPacketSize : probability;
  }
}

export const red = defineVariant({
  name: 'red',
  label: 'RED',
  help: 'Random early detection: drops a few packets as the average queue grows, so that TCP slows before it is full.',
  params,
  create:
    (values): QueueFactory =>
    (context) =>
      new RedQueue(values, context),
});
