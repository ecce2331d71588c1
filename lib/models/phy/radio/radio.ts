import type { Owner } from '../../../kernel/errors';
import { Fifo } from '../../../kernel/fifo';
import type { Timer } from '../../../kernel/kernel';
import type { OutputSheet } from '../../../observe/outputs';
import { toDbm, toMilliwatts } from '../../core/decibels';
import type { EnergyConsumer } from '../../core/energy-consumer';
import { traceFrame, type Frame } from '../../core/frame';
import type { Mote } from '../../core/mote';
import { BROADCAST } from '../../core/packet';
import type {
  CcaResult,
  Radio,
  RadioListener,
  RadioState,
  RadioTarget,
  Switching,
  TransmitOptions,
} from '../../core/radio';
import { isSameMode, type Channel, type Mode } from '../../core/transmission';
import type { OnAir } from '../medium/endpoint';
import type { Medium } from '../medium/medium';
import { Receiver, type ReceiverKind } from '../reception/receiver';
import { MoteAntenna } from './antenna';
import { checkedChannel, checkMode, checkPower } from './arguments';
import { drawAt, type RadioSpec } from './radio-spec';
import { powerFor, reachAt } from './reach';
import { INSTANT, transitionOf } from './transitions';

/** What the radios of one MAC node share. */
export interface RadioKind extends ReceiverKind {
  readonly spec: RadioSpec;
  readonly owner: Owner;
}

const ENERGY_ACCOUNTS = { rx: 'receive', tx: 'transmit', sleep: 'sleep' } as const;
const ACTIVITIES = { rx: 'listening', tx: 'busy', sleep: 'asleep' } as const;
const NO_OPTIONS: TransmitOptions = {};

/** The state machine of a radio: each state draws its own power, and each change between them takes time and energy. */
export class HalfDuplexRadio implements Radio {
  state: RadioState = 'off';
  readonly spec: RadioSpec;
  readonly receiver: Receiver;

  private readonly consumer: EnergyConsumer;
  /** Ends a change of state, or a transmission. */
  private readonly timer: Timer;
  private readonly buffer = new Fifo<{
    readonly frame: Frame;
    readonly channel: Channel;
    readonly options: TransmitOptions;
  }>();
  private mac: RadioListener | undefined = undefined;
  private switching: Switching = 'timed';
  /** The state that it is in or is leaving, and the one that it is in or is heading for. */
  private settled: RadioTarget = 'sleep';
  private target: RadioTarget = 'sleep';
  /** What the MAC wants of it while it does not send. */
  private wanted: 'rx' | 'sleep' = 'rx';
  private isKeptAsleep = false;
  private onAir: OnAir | undefined = undefined;
  private framesSent = 0;
  private overflows = 0;

  constructor(
    readonly mote: Mote,
    private readonly kind: RadioKind,
  ) {
    const spec = (this.spec = kind.spec);
    this.consumer = mote.energy.addConsumer();
    this.timer = mote.kernel.timer(kind.owner, () =>
      this.onAir ? this.endFrame(this.onAir) : this.enter(this.target),
    );
    this.receiver = new Receiver(mote, new MoteAntenna(mote, spec), kind);
    if (spec.idleDraw !== spec.rxDraw) this.receiver.onSignalsChange = (): void => this.drawForListening();
  }

  get isTransmitting(): boolean {
    return this.target === 'tx';
  }

  get isListening(): boolean {
    return this.target === 'rx';
  }

  get medium(): Medium {
    return this.kind.medium;
  }

  get channel(): Channel {
    return this.receiver.channel;
  }

  get mode(): Mode {
    return this.kind.settings.mode;
  }

  get symbolTime(): number {
    return this.spec.bitsPerSymbol / this.spec.bitRate;
  }

  get ccaTime(): number {
    return this.kind.settings.ccaTime;
  }

  get maxFrame(): number {
    return this.spec.maxFrame ?? Infinity;
  }

  get range(): number {
    return this.medium.rangeOf(this.receiver);
  }

  get maxPower(): number {
    const { drawByDistance, txLevels, outputPower } = this.spec;
    return drawByDistance ? Infinity : Math.max(outputPower, txLevels.at(-1)![0]);
  }

  get promiscuous(): boolean {
    return this.receiver.promiscuous;
  }

  set promiscuous(isOn: boolean) {
    this.receiver.promiscuous = isOn;
  }

  attach(mac: RadioListener, switching: Switching): void {
    this.mac = mac;
    this.receiver.attach(mac);
    this.receiver.detector.averages = switching === 'timed';
    this.switching = switching;
  }

  switchOn(): void {
    this.wanted = 'rx';
    this.enter(this.restingState);
  }

  switchOff(): Frame[] {
    const { onAir, mote } = this;
    const unsent = this.buffer.drain().map(({ frame }) => frame);
    this.timer.cancel();
    this.onAir = undefined;
    this.setState('off');
    this.settled = this.target = 'sleep';
    this.wanted = 'rx';
    this.isKeptAsleep = false;
    this.receiver.setActivity('off');
    this.consumer.setPower('sleep', mote.state === 'dead' ? 0 : this.spec.sleepDraw);
    if (!onAir) return unsent;
    const { transmission } = onAir;
    transmission.end = mote.kernel.now;
    transmission.cutShort = true;
    transmission.loss = mote.state === 'dead' ? 'dead' : 'asleep';
    this.medium.end(onAir);
    return [transmission.frame, ...unsent];
  }

  listen(): void {
    this.request('rx');
  }

  sleep(): void {
    this.request('sleep');
  }

  keepAsleep(isOn: boolean): void {
    this.isKeptAsleep = isOn;
    this.request(this.wanted);
  }

  transmit(frame: Frame, options = NO_OPTIONS): boolean {
    if (options.power !== undefined) checkPower(options.power);
    const channel = options.channel === undefined ? this.channel : checkedChannel(options.channel);
    if (options.mode !== undefined) checkMode(options.mode);
    if (this.state === 'off') return false;
    if (this.buffer.length >= this.spec.buffer) {
      this.overflows++;
      return false;
    }
    this.buffer.push({ frame, channel, options });
    if (this.isTransmitting) return true;
    this.wanted = 'rx';
    this.switchTo('tx', options);
    return true;
  }

  tune(channel: Channel | number): void {
    this.receiver.tune(checkedChannel(channel));
  }

  listenFor(modes: readonly Mode[]): void {
    modes.forEach(checkMode);
    this.receiver.listenFor(modes);
  }

  rssi(): number | undefined {
    const { rssi } = this.receiver.detector;
    return rssi === undefined ? undefined : toDbm(rssi);
  }

  cca(): CcaResult {
    const { rssi } = this.receiver.detector;
    if (rssi === undefined) return this.isKeptAsleep ? 'idle' : 'not-valid';
    return rssi < this.kind.settings.ccaThreshold ? 'idle' : 'busy';
  }

  wasClearFor(duration: number): boolean {
    return this.receiver.detector.wasClearFor(duration);
  }

  busyUntil(mode: Mode): number {
    const { receiver } = this;
    return receiver.signals
      .filter((signal) => isSameMode(signal.transmission.mode, mode))
      .filter((signal) => receiver.inBand(signal) >= receiver.settings.sensitivity)
      .reduce((last, { transmission }) => Math.max(last, transmission.end), 0);
  }

  airTime(frameBytes: number, { bitRate, announcedRate = bitRate } = this.mode): number {
    return this.spec.preamble + (8 * frameBytes) / announcedRate;
  }

  switchingTime(from: RadioTarget, to: RadioTarget): number {
    return transitionOf(this.spec, from, to).delay;
  }

  linkQuality(power: number): number {
    return this.receiver.linkQuality(power);
  }

  qualityOfLinkTo(address: number): number {
    return this.medium.qualityOfLink(this.receiver, address);
  }

  drawFor(address: number, mode: Mode): number {
    return this.sendingDraw(address, { mode });
  }

  linkDraw(address: number, mode: Mode): number {
    return this.drawFor(address, mode) + this.spec.rxDraw;
  }

  reachAt(power: number): number {
    return reachAt(power, this.receiver, this.medium.model);
  }

  powerFor(metres: number): number {
    return powerFor(metres, this.receiver, this.medium.model);
  }

  neighbours(): number[] {
    return this.medium.goodLinksFrom(this.receiver).map(({ mote }) => mote.address);
  }

  outputs(sheet: OutputSheet): void {
    this.receiver.counts?.outputs(sheet);
    if (this.framesSent > 0) sheet.value('radio', 'TXed pkts', 'TX pkts', this.framesSent);
    if (this.overflows > 0) sheet.value('radio', 'Buffer overflow', '', this.overflows);
  }

  /** Begins a transmission whatever the state. The caller ends it with `medium.end`. */
  radiate(frame: Frame, channel: Channel, { mode = this.mode, power }: TransmitOptions): OnAir {
    const { address, counts, kernel } = this.mote;
    return this.medium.begin(this.receiver, {
      frame,
      sender: address,
      serial: counts.frames++,
      start: kernel.now,
      end: kernel.timeAfter(this.airTime(frame.size, mode)),
      power: power === undefined ? this.kind.settings.outputPower : toMilliwatts(power),
      channel,
      mode,
      cutShort: false,
      loss: 'out-of-range',
    });
  }

  private setState(state: RadioState): void {
    this.state = state;
    this.receiver.observer?.onState(state);
  }

  private get restingState(): RadioTarget {
    return this.isKeptAsleep ? 'sleep' : this.wanted;
  }

  private request(wanted: 'rx' | 'sleep'): void {
    this.wanted = wanted;
    if (!this.isTransmitting && this.state !== 'off' && this.restingState !== this.target)
      this.switchTo(this.restingState);
  }

  /** A change that is under way is replaced by one from the same state. */
  private switchTo(target: RadioTarget, { turnaround = 0, atOnce }: TransmitOptions = NO_OPTIONS): void {
    const { delay, power } = this.switching === 'timed' ? transitionOf(this.spec, this.settled, target) : INSTANT;
    // Nothing would change at the end of a switch to sleep that draws what sleep does.
    if (target === 'sleep' && power === this.spec.sleepDraw) return this.enter(target);
    // A frame begins in an event of its own, so that listeners do not get it in the middle of another's end.
    if (delay === 0 && (target !== 'tx' || atOnce)) return this.enter(target);
    this.setState('switching');
    this.target = target;
    this.receiver.setActivity(target === 'sleep' ? 'asleep' : 'busy');
    if (delay > 0) this.consumer.setPower(ENERGY_ACCOUNTS[target], power);
    this.timer.start(Math.max(delay, turnaround));
  }

  private enter(state: RadioTarget): void {
    this.timer.cancel();
    this.setState(state);
    this.settled = this.target = state;
    this.receiver.setActivity(ACTIVITIES[state]);
    if (state === 'tx') this.beginFrame();
    else if (state === 'rx') this.drawForListening();
    else this.consumer.setPower('sleep', this.spec.sleepDraw);
  }

  private drawForListening(): void {
    if (this.state === 'rx')
      this.consumer.setPower('receive', this.receiver.isReceiving ? this.spec.rxDraw : this.spec.idleDraw);
  }

  private sendingDraw(to: number, { power, mode, paidDistance }: TransmitOptions): number {
    const { drawByDistance, outputPower, txDraw, txLevels } = this.spec;
    if (!drawByDistance) return power === undefined || power === outputPower ? txDraw : drawAt(txLevels, power);
    if (paidDistance === 'broadcast') return drawByDistance(this.mote, BROADCAST, undefined, mode?.processingGain);
    const reach = power === undefined ? paidDistance : this.reachAt(power);
    return drawByDistance(this.mote, to, reach, mode?.processingGain);
  }

  private beginFrame(): void {
    const { frame, channel, options } = this.buffer.shift()!;
    this.framesSent++;
    this.consumer.setPower('transmit', this.sendingDraw(frame.to, options));
    traceFrame(this.mote, 'send', frame);
    this.onAir = this.radiate(frame, channel, options);
    this.timer.startAt(this.onAir.transmission.end);
  }

  private endFrame(onAir: OnAir): void {
    this.onAir = undefined;
    this.medium.end(onAir);
    if (this.buffer.length > 0) this.beginFrame();
    else if (this.state === 'tx') this.switchTo(this.restingState);
    this.mac!.onTransmitEnd(onAir.transmission);
  }
}
