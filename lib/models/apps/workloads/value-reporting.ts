import type { OutputSheet } from '../../../observe/outputs';
import { defineVariant } from '../../../scenario/element';
import type { Values } from '../../../scenario/params';
import { ANY_SINK, type Packet } from '../../core/packet';
import { intervalParam, sizeParam, type AppFactory } from './base-application';
import { SamplingApplication } from './sampling';

const params = {
  interval: intervalParam('Sample every', 'The first sample comes at a random time within this.', '60 s'),
  size: sizeParam('12 B'),
};

class ValueReporting extends SamplingApplication<Values<typeof params>> {
  private sent = 0;
  private readonly heard = new Map<number, number>();

  outputs(sheet: OutputSheet): void {
    if (this.sent > 0) sheet.value('application', 'Reports sent', '', this.sent);
    for (const [source, count] of this.heard) sheet.value('application', 'Reports received', '', count, source);
  }

  protected sample(): void {
    const reading = this.sense();
    if (!reading) return;
    this.sent++;
    this.send(ANY_SINK, this.config.size, reading.value, [reading]);
  }

  protected handle(value: unknown, { source }: Packet): void {
    this.heard.set(source, (this.heard.get(source) ?? 0) + 1);
    this.publish('value', Number(value), source);
  }
}

export const reporting = defineVariant({
  name: 'reporting',
  label: 'Value reporting',
  help: 'Every mote samples at an interval and sends the reading to a sink.',
  params,
  create:
    (config): AppFactory =>
    (mote, host) =>
      new ValueReporting(mote, host, config, 'value reporting'),
});
