import { InputError } from '../../../kernel/errors';
import type { OutputSheet } from '../../../observe/outputs';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import { destinationParam, readDestination } from '../../core/addressing';
import { BROADCAST } from '../../core/packet';
import { BaseApplication, intervalParam, sizeParam, thresholdParam, type AppFactory } from './base-application';

const FIRST_UPDATE_AFTER = 1;

const params = {
  threshold: thresholdParam('A reading of this or more goes into the next report.', '10'),
  interval: intervalParam('Sample every', 'Sinks do not sample.', '100 ms'),
  destination: destinationParam({
    label: 'Destination',
    help: 'Where the reports go. A mote other than a sink that is handed a new one sends it on.',
    default: 'sink',
  }),
  size: sizeParam('128 B', 'Size of a part of an update, and the most that a report holds.'),
  sampleSize: {
    ...sizeParam('12 B', 'What one reading adds to a report.'),
    label: 'Sample size',
    min: '1 B',
    advanced: true,
  },
  updateSize: {
    ...sizeParam('5120 B', 'The sink floods it in parts. 0 for none.'),
    label: 'Update size',
    max: '100 MB',
  },
  updateInterval: { ...intervalParam('Update every', 'The first begins 1 s after the start.', '24 h'), advanced: true },
  partInterval: { ...intervalParam('Part every', 'Time between the parts of an update.', '500 ms'), advanced: true },
  omitsLastPart: param.flag({
    label: 'Omit the last part',
    help: "Leaves out the last part of each update, as Castalia's BridgeTest does.",
    default: false,
    advanced: true,
  }),
};

/** A numbered report of a mote, or a numbered part of a software version. Numbers start at 1. */
class SequencedItem {
  constructor(
    readonly kind: 'report' | 'part',
    readonly series: number,
    readonly number: number,
    readonly size: number,
  ) {}
}

/** Which numbers of a series have come. It stores only the gaps. */
class ReceivedSequence {
  highest = 0;
  readonly missing = new Set<number>();

  /** Returns false for a duplicate. */
  add(number: number): boolean {
    if (number <= this.highest) return this.missing.delete(number);
    for (let gap = this.highest + 1; gap < number; gap++) this.missing.add(gap);
    this.highest = number;
    return true;
  }
}

class BridgeTest extends BaseApplication<Values<typeof params>> {
  private samples = 0;
  private reports = 0;
  private version = 0;
  private part = 0;
  private readonly destination = readDestination(this.config.destination, this.mote.network);
  private readonly seen = { report: new Map<number, ReceivedSequence>(), part: new Map<number, ReceivedSequence>() };
  private readonly sampling = this.timer(() => this.sample());
  private readonly parts = this.timer(() => this.sendPart());
  private readonly updates = this.timer(() => {
    this.updates.start(this.config.updateInterval);
    this.version++;
    this.part = 0;
    this.sendPart();
  });

  start(): void {
    if (this.mote.isSink) this.updates.start(FIRST_UPDATE_AFTER);
    else this.sampling.start(0);
  }

  outputs(sheet: OutputSheet): void {
    const { isSink } = this.mote;
    for (const [source, { highest, missing }] of this.seen[isSink ? 'report' : 'part']) {
      const [name, index] = isSink ? ['Report reception', source] : ['Reprogram reception', undefined];
      sheet.value('application', name, 'Success', highest - missing.size, index);
      sheet.value('application', name, 'Fail', missing.size, index);
    }
  }

  protected handle(item: unknown): void {
    if (!(item instanceof SequencedItem)) return;
    const known = this.seen[item.kind];
    if (!known.has(item.series)) known.set(item.series, new ReceivedSequence());
    if (!known.get(item.series)!.add(item.number)) return;
    if (!this.mote.isSink) this.pass(item);
    else if (item.kind === 'report') this.publish('report', item.number, item.series);
  }

  private pass(item: SequencedItem): void {
    this.send(item.kind === 'report' ? this.destination : BROADCAST, item.size, item);
  }

  private sample(): void {
    const { interval, threshold, size, sampleSize } = this.config;
    this.sampling.start(this.jittered(interval));
    const reading = this.sense();
    if (!reading || reading.value < threshold || ++this.samples < Math.floor(size / sampleSize)) return;
    const report = new SequencedItem('report', this.mote.address, ++this.reports, this.samples * sampleSize);
    this.samples = 0;
    this.pass(report);
  }

  private sendPart(): void {
    const { updateSize, size, partInterval, omitsLastPart } = this.config;
    if (++this.part > Math.ceil(updateSize / size) - Number(omitsLastPart)) return;
    this.parts.start(this.jittered(partInterval));
    this.pass(new SequencedItem('part', this.version, this.part, size));
  }
}

export const bridge = defineVariant({
  name: 'bridge',
  label: 'Bridge test',
  help: 'Motes report the readings above a threshold, while the sink floods a software update.',
  params,
  create(config): AppFactory {
    if (config.sampleSize > config.size) throw new InputError('sampleSize: a sample must fit in a packet');
    return (mote, host) => new BridgeTest(mote, host, config);
  },
});
