import type { OutputSheet } from '../../../observe/outputs';
import { defineVariant } from '../../../scenario/element';
import { param, type Values } from '../../../scenario/params';
import { ANY_SINK } from '../../core/packet';
import { intervalParam, sizeParam, type AppFactory } from './base-application';
import { SamplingApplication } from './sampling';

const params = {
  interval: intervalParam('Sample every', 'A value climbs at least one hop in each interval.', '1 s'),
  size: sizeParam('2 B'),
  silent: param.flag({
    label: 'Never send',
    help: "The motes only sample, as Castalia's SimpleAggregation does.",
    default: false,
    advanced: true,
  }),
};

class Aggregation extends SamplingApplication<Values<typeof params>> {
  /** The highest value heard since this mote last reported. */
  private highest = -Infinity;
  private result: number | undefined;

  outputs(sheet: OutputSheet): void {
    if (this.result !== undefined) sheet.value('application', 'Aggregated value', 'maximum', this.result);
  }

  protected sample(): void {
    const value = Math.max(this.highest, this.sense()?.value ?? -Infinity);
    this.highest = -Infinity;
    if (value > -Infinity && !this.config.silent) this.report(value);
  }

  protected handle(value: unknown): void {
    this.highest = Math.max(this.highest, Number(value));
  }

  private report(value: number): void {
    const { mote } = this;
    if (mote.isSink) return this.publish('maximum', (this.result = value), mote.address);
    this.send(mote.router!.routeToSink?.nextHop ?? ANY_SINK, this.config.size, value);
  }
}

export const aggregation = defineVariant({
  name: 'aggregation',
  label: 'Aggregation',
  help: "Each mote sends the highest of its own and its children's values to its next hop towards the sink.",
  params,
  create:
    (config): AppFactory =>
    (mote, host) =>
      new Aggregation(mote, host, config, 'aggregation'),
});
