import type { Frame } from '../../core/frame';
import type { FrameOptions, Hop, RadioControl } from '../../core/layers';
import type { Radio, TransmitOptions } from '../../core/radio';
import { IEEE_802154_CHANNELS, type Channel } from '../../core/transmission';

/** What a `MacRadioControl` needs of its MAC. */
export interface ControlledMac {
  /** It has no packet to send. */
  isIdle(): boolean;
  /** The hop at the head of its queue. */
  firstHop(): Hop | undefined;
  /** False if it must stay on its channel while a frame waits, as to hear beacons. */
  readonly mayLeaveChannel: boolean;
}

/** Carries out what the layers above a MAC ask of its radio: sleep, another channel, and a frame's own power. */
export class MacRadioControl implements RadioControl {
  /** A layer above has put the radio to sleep. It still wakes while the MAC has something to send. */
  isAsleep = false;
  /** The channel of the latest frame received, on which an ACK or a CTS answers. */
  lastHeardOn: Channel | undefined = undefined;

  /** The channel to return to, while the head of the queue has one of its own. */
  private home: Channel | undefined = undefined;
  private readonly byBody = new WeakMap<object, FrameOptions | undefined>();
  /** Looking at the head of the queue fixes it in its place, so that waits until some frame has had a channel. */
  private followsFrames = false;
  private onIdle: (() => void) | undefined = undefined;

  constructor(
    private readonly radio: Radio,
    private readonly mac: ControlledMac,
  ) {}

  get state(): RadioControl['state'] {
    const { isTransmitting, isListening } = this.radio;
    return isTransmitting ? 'sending' : isListening ? 'listening' : 'asleep';
  }

  get isIdle(): boolean {
    return this.mac.isIdle() && !this.radio.isTransmitting;
  }

  get channel(): number {
    return (this.home ?? this.radio.channel).number;
  }

  get range(): number {
    return this.radio.range;
  }

  get symbolTime(): number {
    return this.radio.symbolTime;
  }

  get maxPower(): number {
    return this.radio.maxPower;
  }

  powerFor(metres: number): number {
    return this.radio.powerFor(metres);
  }

  airTime(frameBytes: number): number {
    return this.radio.airTime(frameBytes);
  }

  rssi(): number | undefined {
    return this.radio.rssi();
  }

  wasClearFor(duration: number): boolean {
    return this.radio.wasClearFor(duration);
  }

  whenIdle(action: () => void): void {
    this.onIdle = action;
  }

  setAsleep(isAsleep: boolean): void {
    this.isAsleep = isAsleep;
    this.update();
  }

  tune(number: number): void {
    if (this.home) this.home = IEEE_802154_CHANNELS[number];
    else this.radio.tune(number);
  }

  setOptions(body: object, options: FrameOptions | undefined): void {
    this.byBody.set(body, options);
  }

  optionsOf({ options, packet }: Hop): FrameOptions | undefined {
    return options ?? this.byBody.get(packet.body);
  }

  /** Adds to the protocol's own options for a frame. */
  complete({ type, hop }: Frame, own: TransmitOptions | undefined): TransmitOptions | undefined {
    if (type === 'ack' || type === 'cts') return { ...own, channel: own?.channel ?? this.lastHeardOn };
    const carried = type === 'rts' ? this.mac.firstHop() : hop;
    const asked = carried && this.optionsOf(carried);
    return asked ? { ...own, power: own?.power ?? asked.power, channel: own?.channel ?? asked.channel } : own;
  }

  /** Call it in place of `update` when a hop has been queued. */
  noteQueued(hop: Hop): void {
    this.followsFrames ||= this.mac.mayLeaveChannel && this.optionsOf(hop)?.channel !== undefined;
    this.update();
  }

  /** Call it when the queue has changed or a frame has ended. The CCA and the wait for an ACK are on the frame's channel too. */
  update(): void {
    const { radio, mac, home, onIdle } = this;
    const hop = this.followsFrames ? mac.firstHop() : undefined;
    const channel = hop && this.optionsOf(hop)?.channel;
    this.home = channel === undefined ? undefined : (home ?? radio.channel);
    const wanted = channel ?? home;
    if (wanted !== undefined) radio.tune(wanted);
    radio.keepAsleep(this.isAsleep && mac.isIdle());
    if (!onIdle || !this.isIdle) return;
    this.onIdle = undefined;
    onIdle();
  }
}
