import { blame } from '../../../kernel/errors';
import type { RandomTable } from '../../../kernel/random';
import type { DropReason } from '../../../observe/drop-reasons';
import type { Mote } from '../../core/mote';
import { BROADCAST } from '../../core/packet';
import { RADIO_LATENCY, type RadioListener } from '../../core/radio';
import { isSameMode, overlap, type Channel, type Mode } from '../../core/transmission';
import type { Endpoint, Signal } from '../medium/endpoint';
import type { Medium } from '../medium/medium';
import type { Antenna } from '../propagation/propagation';
import type { ReceptionFactory } from './choose-model';
import { EnergyDetector } from './energy-detector';
import { OutcomeCounts } from './outcome-counts';
import type { RadioObserver } from './radio-observer';
import { LockedFrame, type ReceiverSettings, type ReceiverState, type ReceptionModel } from './reception-model';

/** What the receivers of one kind of radio share. */
export interface ReceiverKind {
  readonly settings: ReceiverSettings;
  /** Those that it listens for at first. */
  readonly modes: readonly Mode[];
  readonly medium: Medium;
  readonly createModel: ReceptionFactory;
  /** By sender, listener and the sender's count of frames, so that no other mote has a say in a frame's fate. */
  readonly bitErrors: RandomTable;
}

const NO_FRAMES: readonly LockedFrame[] = [];

/** `busy` is sending or switching. */
export type Activity = 'listening' | 'busy' | 'asleep' | 'off';

/** Takes the signals that reach one radio, asks its reception model what becomes of each, and tells the MAC. */
export class Receiver implements Endpoint, ReceiverState {
  readonly settings: ReceiverSettings;
  readonly address: number;
  readonly index: number;
  readonly detector: EnergyDetector;
  /** Only Castalia's collision models count. */
  readonly counts: OutcomeCounts | undefined;
  locked = NO_FRAMES;
  channel: Channel;
  fixedChannel: Channel | undefined;
  promiscuous = false;
  /** Called when `isReceiving` may have changed. */
  onSignalsChange: (() => void) | undefined = undefined;
  observer: RadioObserver | undefined = undefined;

  private readonly model: ReceptionModel;
  private modes: readonly Mode[];
  private activity: Activity = 'off';
  private newest: Signal | undefined = undefined;
  private mac: RadioListener | undefined = undefined;
  /** The MAC again, if it wants to hear of signals as well as of frames. */
  private signalMac: RadioListener | undefined = undefined;
  /** When the latest carrier-sense interrupt is due. It replaces any earlier one. */
  private interruptAt = -Infinity;

  constructor(
    readonly mote: Mote,
    readonly antenna: Antenna,
    private readonly kind: ReceiverKind,
  ) {
    const { settings, medium } = kind;
    this.settings = settings;
    this.address = mote.address;
    this.index = medium.endpoints.length;
    this.detector = new EnergyDetector(mote.kernel, settings);
    this.counts = settings.collisions === 'channel' || settings.usesCdma ? undefined : new OutcomeCounts();
    this.channel = this.fixedChannel = settings.channel;
    this.modes = kind.modes;
    this.model = kind.createModel();
    medium.join(this);
    mote.dutyCycle.addRadio();
    // One that counts what it misses is told of every signal, even asleep.
    if (this.counts) medium.noteWaking(this);
  }

  get signals(): Signal[] {
    const signals: Signal[] = [];
    for (let signal = this.newest; signal; signal = signal.next) signals.push(signal);
    return signals;
  }

  /** Any signal in the band keeps it at work; but under CDMA only a frame for it, on a code that it despreads. */
  get isReceiving(): boolean {
    return this.settings.usesCdma ? this.locked.some(({ needsDecoding }) => needsDecoding) : this.detector.signals > 0;
  }

  attach(mac: RadioListener): void {
    const wantsSignals = 'onCarrierSense' in mac || 'onChannelBusy' in mac || 'onReceiveError' in mac;
    this.mac = mac;
    this.signalMac = wantsSignals ? mac : undefined;
  }

  setActivity(activity: Activity): void {
    if (activity === this.activity) return;
    const wasAwake = this.isAwake;
    if (!wasAwake && !this.counts && (activity === 'listening' || activity === 'busy'))
      this.kind.medium.noteWaking(this);
    this.activity = activity;
    if (this.isAwake !== wasAwake) this.mote.dutyCycle.noteRadio(!wasAwake, this.mote.kernel.now);
    if (this.locked.length > 0 && !this.canReceive) this.loseFrames(this.whyNotListening);
    if (this.isAwake && !wasAwake) this.rescan();
    else if (wasAwake && !this.isAwake && !this.counts) this.kind.medium.noteSleep(this);
    this.detector.setListening(activity === 'listening');
  }

  tune(channel: Channel): void {
    if (channel === this.channel) return;
    if (this.fixedChannel) this.kind.medium.noteFirstTuning(this);
    this.fixedChannel = undefined;
    this.channel = channel;
    this.loseFrames('other-network');
    this.interruptAt = -Infinity;
    if (this.isAwake) this.rescan();
    this.detector.setListening(this.activity === 'listening');
  }

  listenFor(modes: readonly Mode[]): void {
    this.modes = modes;
    for (const frame of this.locked) if (!this.modeFor(frame.signal)) this.lose(frame, 'other-network');
  }

  inBand({ transmission, power }: Signal): number {
    return transmission.channel === this.channel ? power : power * overlap(transmission.channel, this.channel);
  }

  modeFor({ transmission }: Signal): Mode | undefined {
    if (transmission.channel.frequency !== this.channel.frequency) return undefined;
    for (const mode of this.modes) if (isSameMode(mode, transmission.mode)) return mode;
    return undefined;
  }

  linkQuality(power: number): number {
    return power < this.settings.sensitivity ? 0 : (this.model.linkQuality?.(this.settings, power) ?? 1);
  }

  abandon(frame: LockedFrame): void {
    this.lose(frame, 'collision');
  }

  signalBegins(signal: Signal): void {
    const { detector } = this;
    signal.next = this.newest;
    this.newest = signal;
    const power = this.inBand(signal);
    if (power === 0) {
      // Another radio of this mote may be on the frame's channel, and knows better.
      if (signal.transmission.loss === 'out-of-range')
        this.noteFate(signal, this.mote.state === 'dead' ? 'dead' : 'other-network');
      return;
    }
    const candidate = this.candidateFor(signal);
    if (!this.isAwake) return;
    if (this.locked.length > 0) this.addUpInterference();
    if (this.model.lockOn(this, signal, candidate)) {
      this.locked = this.locked.length === 0 ? [candidate!] : [...this.locked, candidate!];
      this.observer?.onLock(signal);
    } else if (candidate) this.noteFate(signal, 'collision');
    if (this.signalMac?.onCarrierSense) this.raiseInterrupt(detector.riseTime(power));
    detector.add(power);
    if (detector.signals === 1 || (candidate && this.settings.usesCdma)) this.onSignalsChange?.();
    if (detector.isBusy) this.signalMac?.onChannelBusy?.(signal.transmission.end);
  }

  signalEnds(signal: Signal): void {
    const { detector } = this;
    this.unlink(signal);
    const power = this.isAwake ? this.inBand(signal) : 0;
    if (power === 0) return;
    const frame = this.locked.length > 0 ? this.unlock(signal) : undefined;
    this.model.signalEnds?.(signal);
    detector.remove(power);
    if (detector.signals === 0) this.onSignalsChange?.();
    try {
      if (frame?.needsDecoding && this.survives(frame)) {
        if (this.accepts(signal)) this.mac!.onReceive(frame);
      } else if (this.activity === 'listening' && power >= this.settings.ccaThreshold)
        this.signalMac?.onReceiveError?.();
    } catch (error) {
      throw blame(this.mac!.owner, error);
    }
  }

  private get isAwake(): boolean {
    return this.activity === 'listening' || this.activity === 'busy';
  }

  private get canReceive(): boolean {
    return this.activity === 'listening' || (this.activity === 'busy' && this.model.isFullDuplex === true);
  }

  /** Why it cannot receive just now. */
  private get whyNotListening(): DropReason {
    if (this.isAwake) return 'receiver-busy';
    return this.mote.state === 'dead' ? 'dead' : 'asleep';
  }

  /** The frame of a signal that could be received; or else the reason is noted. */
  private candidateFor(signal: Signal): LockedFrame | undefined {
    const { counts } = this;
    if (!this.canReceive) {
      if (counts && this.activity !== 'off') counts.notListening++;
      if (signal.transmission.frame.to === this.address) this.noteFate(signal, this.whyNotListening);
    } else if (signal.power < this.settings.sensitivity) {
      if (counts) counts.tooWeak++;
    } else {
      const mode = this.modeFor(signal);
      if (mode) return new LockedFrame(signal, mode, counts !== undefined || this.accepts(signal));
      if (counts) counts.otherMode++;
      this.noteFate(signal, 'other-network');
    }
    return undefined;
  }

  /** The address filter. */
  private accepts({ transmission: { frame } }: Signal): boolean {
    return this.promiscuous || frame.to === BROADCAST || frame.to === this.address;
  }

  /** Call it before the sum of the signals changes. */
  private addUpInterference(): void {
    for (const frame of this.locked) if (frame.needsDecoding) this.model.interfere?.(this, frame);
  }

  /** Takes the frame of a signal that ends off its demodulator, if it has one. */
  private unlock(signal: Signal): LockedFrame | undefined {
    this.addUpInterference();
    const frame = this.locked.find((each) => each.signal === signal);
    if (frame) this.release(frame);
    return frame;
  }

  private release(frame: LockedFrame): void {
    this.locked = this.locked.length === 1 ? NO_FRAMES : this.locked.filter((other) => other !== frame);
    if (this.settings.usesCdma) this.onSignalsChange?.();
  }

  private unlink(signal: Signal): void {
    if (this.newest === signal) this.newest = signal.next;
    else {
      let newer = this.newest!;
      while (newer.next !== signal) newer = newer.next!;
      newer.next = signal.next;
    }
  }

  private survives(frame: LockedFrame): boolean {
    const { signal, survival, wasInterfered } = frame;
    const { sender, serial, cutShort } = signal.transmission;
    const draw = survival === 1 ? 0 : this.kind.bitErrors.uniformAt(sender, this.address, serial);
    const survived = !cutShort && draw < survival;
    this.counts?.addFrame(survived, wasInterfered);
    // A frame that the noise alone would have damaged was not lost to a collision, whatever else was on the air.
    const collided = !survived && wasInterfered && draw < (this.model.survivalAlone?.(this.settings, frame) ?? 1);
    this.noteFate(signal, survived ? undefined : collided ? 'collision' : 'bit-errors');
    return survived;
  }

  private loseFrames(reason: DropReason): void {
    if (this.counts && this.activity !== 'off') this.counts.notListening += this.locked.length;
    for (const frame of this.locked) this.lose(frame, reason);
  }

  private lose(frame: LockedFrame, reason: DropReason): void {
    this.release(frame);
    this.noteFate(frame.signal, reason);
  }

  /** A frame counts as out of range until its addressee notes otherwise. */
  private noteFate(signal: Signal, loss: DropReason | undefined): void {
    const { transmission, power } = signal;
    this.observer?.onFate(signal, loss);
    const isForMe = transmission.frame.to === this.address;
    if (isForMe && power >= this.settings.sensitivity && !transmission.cutShort) transmission.loss = loss;
  }

  /** Takes stock of the signals in the band, after a sleep or a change of channel. */
  private rescan(): void {
    const { detector } = this;
    let lastEnd = 0;
    detector.setListening(false);
    detector.clear();
    for (let signal = this.newest; signal; signal = signal.next) {
      const power = this.inBand(signal);
      if (power === 0) continue;
      detector.add(power);
      lastEnd = Math.max(lastEnd, signal.transmission.end);
    }
    this.model.rescan?.(this);
    this.onSignalsChange?.();
    if (detector.isBusy) this.signalMac?.onChannelBusy?.(lastEnd);
  }

  private raiseInterrupt(riseTime: number | undefined): void {
    if (riseTime === undefined) return;
    const { kernel, network } = this.mote;
    this.interruptAt = kernel.timeAfter(riseTime + RADIO_LATENCY);
    network.batcher.after(riseTime + RADIO_LATENCY, this.mac!.owner, () => {
      if (this.interruptAt !== kernel.now || this.activity === 'off') return;
      this.interruptAt = -Infinity;
      this.mac!.onCarrierSense!();
    });
  }
}
