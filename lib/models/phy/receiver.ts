import { Port } from '../../kernel/ports';
import type { Kernel } from '../../kernel/kernel';
import type { DropReason } from '../../observe/drop-reasons';
import type { OutputSheet } from '../../observe/outputs';
import { BROADCAST } from '../core/packet';
import { Figures } from './figures';
import type { Frame, Transmission } from './frame';
import type { Interrupts } from './interrupts';
import type { Medium } from './medium';
import type { CarrierWatch, Radio } from './radio';
import { FILTERS, OVERHEARS, PARKS, SENSES, type SignalSums } from './signal-sums';

/** The quality from which a link counts as usable. */
export const GOOD_LINK = 0.9;

/** Takes the signals at one radio and senses the carrier. Each reception model decides which frames survive. */
export abstract class Receiver {
  /** Its row in the medium's sums. */
  readonly seat: number;

  protected readonly sums: SignalSums;
  protected readonly figures: Figures;
  protected readonly kernel: Kernel;
  protected readonly address: number;
  private readonly medium: Medium;
  private readonly paysPerFrame: boolean;
  private interrupts: Interrupts | undefined = undefined;
  /** These three follow the radio's, and are kept here so that most signals need nothing of the radio. */
  private watch: CarrierWatch | undefined = undefined;
  private driver: Radio['driver'] = undefined;
  private wantsAll = false;
  private carrierPort: Port<boolean> | undefined = undefined;

  constructor(readonly radio: Radio) {
    this.medium = radio.medium;
    this.sums = radio.medium.sums;
    this.figures = Figures.of(radio.spec);
    this.seat = this.sums.addSeat(radio.mote.address, this.figures);
    radio.medium.receivers[this.seat] = this;
    this.kernel = radio.mote.kernel;
    this.address = radio.mote.address;
    this.paysPerFrame = radio.spec.idleDraw !== radio.spec.rxDraw;
  }

  /** How many signals are arriving. */
  get signals(): number {
    return this.sums.signalsAt(this.seat);
  }

  /** Their sum, in mW. */
  get power(): number {
    return this.sums.powerAt(this.seat);
  }

  /** True when the channel turns busy, false when it clears. */
  get carrier(): Port<boolean> {
    this.carrierPort ??= new Port();
    this.review();
    return this.carrierPort;
  }

  setInterrupts(interrupts: Interrupts | undefined): void {
    this.interrupts = interrupts;
    this.review();
  }

  /** Tells the medium's sums which signals this receiver need not see. Call it whenever that may have changed. */
  review(): void {
    const { sums, seat, carrierPort } = this;
    ({ watch: this.watch, driver: this.driver } = this.radio);
    // 802.11 reads the reservation in every frame.
    this.wantsAll = this.radio.promiscuous || this.watch !== undefined;
    const level = this.paysPerFrame || carrierPort || this.watch ? 0 : this.faintBelow;
    let excuses = this.ignoresSignalsAsleep && !carrierPort ? PARKS : 0;
    if (level > 0) excuses |= this.standBy(this.allowedExcuses());
    if (excuses & OVERHEARS) this.medium.bystanders.setDriver(seat, this.driver!);
    sums.excuse(seat, this.interrupts ? Math.min(level, sums.meters.thresholdOf(seat)) : level, excuses);
  }

  /** The signal is given by its place in a list, since V8 allocates for each fraction that is passed. */
  signalBegins(transmission: Transmission, signals: readonly number[], place: number): void {
    const signal = signals[place]!;
    const { sums, seat, radio } = this;
    if (sums.isParked(seat)) {
      if (this.quality(signal) > 0) this.note(transmission, 'asleep');
      return void sums.add(seat, signal);
    }
    this.begin(transmission, signal);
    this.interrupts?.notice(seat, signal);
    const turnedBusy = sums.add(seat, signal);
    if (this.paysPerFrame && this.signals === 1) radio.updateListeningDraw();
    if (this.watch && sums.isBusy(seat)) this.watch.busyUntil(transmission.due);
    if (turnedBusy) this.carrierPort?.next(true);
  }

  signalEnds(transmission: Transmission, signals: readonly number[], place: number): void {
    const signal = signals[place]!;
    const { sums, seat } = this;
    if (sums.isParked(seat)) return void sums.remove(seat, signal);
    const survived = this.end(transmission);
    const hasCleared = sums.remove(seat, signal);
    if (this.paysPerFrame && this.signals === 0) this.radio.updateListeningDraw();
    if (hasCleared) this.carrierPort?.next(false);
    const { radio, watch } = this;
    const { frame } = transmission;
    if (!survived || transmission.cutShort || !this.understands(frame)) {
      if (survived) this.note(transmission, 'other-network');
      if (watch && sums.isListening(seat) && sums.makesBusy(seat, signal)) watch.noteGarbled();
      return;
    }
    this.note(transmission, undefined);
    if (frame.wifi && frame.to !== this.address) {
      watch!.busyUntil(this.kernel.now + frame.wifi.reservation);
      if (frame.to !== BROADCAST && !(radio.promiscuous && frame.type === 'data')) return;
    }
    if (this.driver) this.medium.handOver(this.driver, { frame, signal });
    else radio.passUp({ frame, signal });
  }

  outputs(_sheet: OutputSheet): void {}

  /** The radio has just stopped listening. It is not called while the receiver has told the sums that it is `IDLE`. */
  abstract interrupt(): void;

  /** The chance that a typical frame of this strength survives on a quiet channel. */
  abstract quality(signal: number): number;

  /** Whether a signal that begins while the radio sleeps is nothing but interference later. */
  protected get ignoresSignalsAsleep(): boolean {
    return false;
  }

  /** The level under which `begin` and `end` may be left out, unless it has told the sums that it is `JUDGING`. */
  protected get faintBelow(): number {
    return 0;
  }

  /** Of the excuses that its radio allows, those that it has as one of the medium's `Bystanders`. */
  protected standBy(_allowed: number): number {
    return 0;
  }

  /** Called before the signal joins the sum. */
  protected abstract begin(transmission: Transmission, signal: number): void;

  /** Called before the signal leaves the sum. True if the frame is to be passed up. */
  protected abstract end(transmission: Transmission): boolean;

  /** The address filter. */
  protected wants(frame: Frame): boolean {
    if (this.wantsAll) return true;
    // Most frames are for others, and then the radio need not be fetched.
    return (frame.to === this.address || frame.to === BROADCAST) && this.radio.isAddressed(frame);
  }

  private allowedExcuses(): number {
    const senses = this.interrupts ? SENSES : 0;
    if (!this.wantsAll) return FILTERS | senses;
    return this.driver ? OVERHEARS | senses : 0;
  }

  /** Whether the frame is of this radio's standard. */
  private understands({ wifi }: Frame): boolean {
    return (wifi === undefined) === (this.watch === undefined);
  }

  protected note(transmission: Transmission, loss: DropReason | undefined): void {
    if (transmission.frame.to === this.address && !transmission.cutShort) transmission.loss = loss;
  }

  /** Why the radio cannot take a frame in its present state. */
  protected deafness(): DropReason {
    const { state } = this.radio;
    return state === 'asleep' || state === 'dead' ? state : 'receiver-busy';
  }
}
