import type { FrameOptions, Hop, RadioControl } from '../../core/layers';
import type { IdealLink } from './ideal-link';

/** Lets the layers above work an ideal link as they would a radio. Its frames take no time, so it is never busy. */
export class IdealControl implements RadioControl {
  readonly isIdle = true;
  readonly symbolTime = 0;
  readonly maxPower = Infinity;

  private readonly byBody = new WeakMap<object, FrameOptions | undefined>();

  constructor(private readonly link: IdealLink) {}

  get state(): RadioControl['state'] {
    return this.link.isListening ? 'listening' : 'asleep';
  }

  get channel(): number {
    return this.link.channel;
  }

  get range(): number {
    return this.link.range;
  }

  setAsleep(isAsleep: boolean): void {
    this.link.keepAsleep(isAsleep);
  }

  whenIdle(action: () => void): void {
    action();
  }

  tune(channel: number): void {
    this.link.channel = channel;
  }

  setOptions(body: object, options: FrameOptions | undefined): void {
    this.byBody.set(body, options);
  }

  /** The hop with the options that an application gave for its packet, unless routing gave its own. */
  complete(hop: Hop): Hop {
    const options = hop.options ? undefined : this.byBody.get(hop.packet.body);
    return options ? { ...hop, options } : hop;
  }

  powerFor(metres: number): number {
    return this.link.powerFor(metres);
  }

  airTime(): number {
    return 0;
  }

  rssi(): number | undefined {
    return this.link.isListening ? -Infinity : undefined;
  }

  wasClearFor(): boolean {
    return this.link.isListening;
  }
}
