import { InputError } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { Random } from '../../../kernel/random';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import type { Hop } from '../../core/layers';
import { limitParam, type PacketQueue, type QueueFactory, type QueueSetting } from './queue';

/** Seconds of queueing that the automatic thresholds aim at. */
const TARGET_DELAY = 0.005;
const THRESHOLD = { quantity: 'number', min: '1e-3', max: '1e7' } as const;

const switchedOn = (label: string, help: string): ReturnType<typeof param.flag> =>
  param.flag({ label, help, default: true, advanced: true });

const params = {
  limit: { ...limitParam, help: 'Packets of the mean size that can wait, beside the one being sent.' },
  minThreshold: param.optionalNumber({
    label: 'Lower threshold',
    help: 'The average queue, in packets, at which early drops begin.',
    ...THRESHOLD,
    blank: '5, or 2.5 ms of packets if more',
  }),
  maxThreshold: param.optionalNumber({
    label: 'Upper threshold',
    help: 'The average queue at which early drops reach the drop chance.',
    ...THRESHOLD,
    blank: 'three times the lower',
  }),
  maxChance: param.number({
    label: 'Drop chance',
    help: "At the upper threshold. It is 1 / ns-2's linterm_.",
    quantity: 'ratio',
    default: '0.1',
    min: '0',
    max: '1',
    advanced: true,
  }),
  weight: param.optionalNumber({
    label: 'Weight',
    help: 'Of each new sample in the average queue.',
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
  gentle: switchedOn('Gentle', 'The chance climbs on to 1 at twice the upper threshold, instead of jumping there.'),
  queueInBytes: switchedOn('Queue in bytes', 'Measures the queue in bytes instead of packets.'),
  dropBySize: switchedOn('Drop by size', 'A larger packet is dropped more readily.'),
  spaceDrops: switchedOn('Space the drops', 'Lets 1 / chance packets pass after each drop.'),
};

/** Random early detection (Floyd and Jacobson, 1993), with the automatic settings of ns-2.35. */
export class RedQueue implements PacketQueue {
  limit: number;
  /** In the queue's own unit: bytes, or packets. */
  average = 0;
  /** What the last arrival found waiting, in the same unit. */
  lastHeld = 0;

  private readonly waiting = new Fifo<Hop>();
  private readonly random: Random;
  /** Packets of the mean size that the line sends in a second. */
  private readonly pace: number;
  private readonly weight: number;
  /** One packet, in the queue's own unit. */
  private readonly scale: number;
  private readonly lower: number;
  private readonly upper: number;
  private bytes = 0;
  private busyUntil = 0;
  private isCongested = false;
  private sinceDrop = { packets: 0, bytes: 0 };

  constructor(
    private readonly values: Values<typeof params>,
    private readonly setting: QueueSetting,
  ) {
    this.limit = values.limit;
    this.random = setting.random();
    this.pace = setting.bandwidth / (8 * values.meanPacketSize);
    const roundTrip = Math.max(0.1, 3 * (setting.delay + 1 / this.pace));
    this.weight = values.weight ?? 1 - Math.exp(-1 / (10 * roundTrip * this.pace));
    const lower = values.minThreshold ?? Math.max(5, (TARGET_DELAY * this.pace) / 2);
    const upper = values.maxThreshold ?? 3 * lower;
    if (upper < lower) throw new InputError(`maxThreshold: ${upper} is below the lower threshold, ${lower}`);
    this.scale = values.queueInBytes ? values.meanPacketSize : 1;
    [this.lower, this.upper] = [lower * this.scale, upper * this.scale];
  }

  get length(): number {
    return this.waiting.length;
  }

  offer(hop: Hop): Hop | undefined {
    const { size } = hop.packet;
    const held = this.values.queueInBytes ? this.bytes : this.length;
    this.lastHeld = held;
    this.updateAverage(held);
    if (this.dropsEarly(held, size) || held >= this.limit * this.scale) {
      this.sinceDrop = { packets: 0, bytes: 0 };
      return hop;
    }
    this.waiting.push(hop);
    this.bytes += size;
    return undefined;
  }

  take(): Hop | undefined {
    const hop = this.waiting.shift();
    if (!hop) return undefined;
    this.bytes -= hop.packet.size;
    this.busyUntil = this.setting.now() + (8 * hop.packet.size) / this.setting.bandwidth;
    return hop;
  }

  /** An idle line counts as if packets had kept finding the queue empty. */
  private updateAverage(held: number): void {
    const idle = this.length === 0 ? Math.max(0, this.setting.now() - this.busyUntil) : 0;
    this.average = this.average * (1 - this.weight) ** (1 + Math.floor(this.pace * idle)) + this.weight * held;
  }

  private dropsEarly(held: number, size: number): boolean {
    const wasCongested = this.isCongested;
    this.isCongested = this.average >= this.lower && held > 1;
    if (!this.isCongested) return false;
    if (!wasCongested) this.sinceDrop = { packets: 0, bytes: 0 };
    this.sinceDrop.packets++;
    this.sinceDrop.bytes += size;
    return wasCongested && this.random.uniform() <= this.chanceFor(size);
  }

  private get baseChance(): number {
    const { average, lower, upper } = this;
    const { maxChance, gentle } = this.values;
    if (average < upper) return (maxChance * (average - lower)) / (upper - lower);
    return gentle ? Math.min(1, maxChance + ((1 - maxChance) * (average - upper)) / upper) : 1;
  }

  /** Grows with the traffic since the last drop, which makes the gaps between drops uniform, not geometric. */
  private chanceFor(size: number): number {
    const { dropBySize, spaceDrops, meanPacketSize } = this.values;
    const { baseChance, sinceDrop } = this;
    const passed = dropBySize ? Math.floor(sinceDrop.bytes / meanPacketSize) : sinceDrop.packets;
    const progress = passed * baseChance - Number(spaceDrops);
    if (progress < 0) return 0;
    const chance = progress < 1 ? baseChance / (1 - progress) : 1;
    return dropBySize && chance < 1 ? (chance * size) / meanPacketSize : chance;
  }
}

export const red = defineVariant({
  name: 'red',
  label: 'RED',
  help: 'Random early detection: drops a few packets as the average queue grows, so that TCP slows before it is full.',
  params,
  create:
    (values): QueueFactory =>
    (setting) =>
      new RedQueue(values, setting),
});
