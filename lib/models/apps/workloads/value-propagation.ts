import type { OutputSheet } from '../../../observe/outputs';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import { BROADCAST } from '../../core/packet';
import { BaseApplication, sizeParam, thresholdParam, type AppFactory } from './base-application';

const params = {
  threshold: thresholdParam('A value above this is passed on.', '15'),
  interval: param.optionalNumber({
    label: 'Sample every',
    help: 'Until the mote has a value above the threshold.',
    quantity: 'time',
    blank: 'only at the start',
    min: '1 ms',
  }),
  size: sizeParam('2 B'),
};

class ValuePropagation extends BaseApplication<Values<typeof params>> {
  private hasValue = false;
  private packets = 0;
  private readonly sampling = this.timer(() => {
    if (this.config.interval !== undefined) this.sampling.start(this.config.interval);
    this.consider(this.sense()?.value);
  });

  start(): void {
    if (!this.hasValue) this.sampling.start(0);
  }

  outputs(sheet: OutputSheet): void {
    sheet.value('application', 'got value', 'yes/no', Number(this.hasValue));
    sheet.value('application', 'app packets received', '', this.packets);
  }

  protected handle(value: unknown): void {
    this.packets++;
    this.consider(value);
  }

  private consider(value: unknown): void {
    if (this.hasValue || typeof value !== 'number' || value <= this.config.threshold) return;
    this.hasValue = true;
    this.sampling.cancel();
    this.publish('value', value, this.mote.address);
    this.send(BROADCAST, this.config.size, value);
  }
}

export const propagation = defineVariant({
  name: 'propagation',
  label: 'Value propagation',
  help: 'A mote that senses or hears a value above the threshold broadcasts it, once.',
  params,
  create:
    (config): AppFactory =>
    (mote, host) =>
      new ValuePropagation(mote, host, config),
});
