import { Histogram, type OutputSheet } from '../../../observe/outputs';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import { destinationParam, readDestination } from '../../core/addressing';
import type { Mote } from '../../core/mote';
import { ANY_SINK, BROADCAST, type Packet } from '../../core/packet';
import { BaseApplication, intervalParam, sizeParam, type AppFactory, type AppHost } from './base-application';

const params = {
  rate: param.number({
    label: 'Packets/s',
    help: 'The first goes one interval after the start delay. At 0 a mote only counts or forwards.',
    quantity: 'number',
    default: '1',
    min: '0',
    max: '1e6',
  }),
  destination: destinationParam({
    label: 'Destination',
    help: 'The destination only counts. Any other mote that is sent a packet sends it on to its own destination.',
    default: 'sink',
  }),
  size: sizeParam('32 B'),
  startDelay: param.number({
    label: 'Start delay',
    help: 'Wait after the start of the mote.',
    quantity: 'time',
    default: '0 s',
    min: '0 s',
    advanced: true,
  }),
  delayLimit: param.optionalNumber({
    label: 'Delay limit',
    help: 'Older packets count as lost.',
    quantity: 'time',
    blank: 'none',
    min: '0 s',
    advanced: true,
  }),
  histogramMax: { ...intervalParam('Histogram up to', 'The longest latency shown.', '200 ms'), advanced: true },
  histogramBuckets: param.number({
    label: 'Buckets',
    help: 'One more takes all longer latencies.',
    quantity: 'count',
    default: '10',
    min: '1',
    max: '10000',
    advanced: true,
  }),
  countsRepeats: param.flag({
    label: 'Count repeats',
    help: 'A packet that the MAC passes up twice counts twice, as in Castalia, so a reception rate can exceed 1.',
    default: false,
    advanced: true,
  }),
};

/** The senders by destination, so that a receiver can report on those it never heard. */
class Senders {
  readonly to = new Map<number, ThroughputTest[]>();
}

class ThroughputTest extends BaseApplication<Values<typeof params>> {
  generated = 0;
  private deliveredBytes = 0;
  private latencies: Histogram | undefined;
  private readonly heard = new Map<ThroughputTest, number>();
  private readonly destination: number;
  private readonly senders: Senders['to'];
  private readonly sendTimer = this.timer(() => {
    this.sendTimer.start(this.jittered(1 / this.config.rate));
    this.generated++;
    this.send(this.destination, this.config.size, this);
  });

  constructor(mote: Mote, host: AppHost, config: Values<typeof params>) {
    super(mote, host, config);
    this.destination = readDestination(config.destination, mote.network);
    this.senders = host.context.simulation.shared(Senders).to;
    if (!this.senders.get(this.destination)?.push(this)) this.senders.set(this.destination, [this]);
    if (config.countsRepeats) host.context.connect(mote.repeats, (packet) => this.receive(packet));
  }

  private get isDestination(): boolean {
    return this.destination === this.mote.address || (this.destination === ANY_SINK && this.mote.isSink);
  }

  start(): void {
    const { rate, startDelay } = this.config;
    if (rate > 0 && !this.isDestination) this.sendTimer.start(startDelay + this.jittered(1 / rate));
  }

  outputs(sheet: OutputSheet): void {
    const { mote, heard } = this;
    for (const [sender, count] of heard)
      sheet.value('application', 'Packets received per node', '', count, sender.mote.address);
    const addresses = mote.isSink && mote.network.sinks.length === 1 ? [mote.address, ANY_SINK] : [mote.address];
    for (const sender of new Set([...addresses.flatMap((each) => this.senders.get(each) ?? []), ...heard.keys()])) {
      if (sender.generated === 0 || sender.host.tag !== this.host.tag) continue;
      const rate = (heard.get(sender) ?? 0) / sender.generated;
      sheet.value('application', 'Packets reception rate', 'total', rate, sender.mote.address);
      sheet.value('application', 'Packets loss rate', 'total', 1 - rate, sender.mote.address);
    }
    if (this.deliveredBytes > 0)
      sheet.value('application', 'Energy nJ/bit', '', (1e9 * mote.energy.consumed) / (8 * this.deliveredBytes));
    if (this.latencies) sheet.histogram('application', 'Application level latency, in ms', this.latencies);
  }

  protected handle(sender: unknown, packet: Packet): void {
    if (!(sender instanceof ThroughputTest)) return;
    const { histogramMax, histogramBuckets, delayLimit = Infinity, size } = this.config;
    const latency = this.mote.kernel.now - packet.createdAt;
    (this.latencies ??= new Histogram(0, 1000 * histogramMax, histogramBuckets)).add(1000 * latency);
    // Forwarding a broadcast as a broadcast would never end.
    if (!this.isDestination && this.destination !== BROADCAST) return this.send(this.destination, size, this);
    if (latency > delayLimit) return;
    this.heard.set(sender, (this.heard.get(sender) ?? 0) + 1);
    sender.deliveredBytes += packet.size;
    this.publish('latency', latency, packet.source);
  }
}

export const throughput = defineVariant({
  name: 'throughput',
  label: 'Throughput test',
  help: 'Sends packets at a steady rate; the destination counts them and their latency.',
  params,
  create:
    (config): AppFactory =>
    (mote, host) =>
      new ThroughputTest(mote, host, config),
});
