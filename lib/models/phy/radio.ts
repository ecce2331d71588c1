import { BROADCAST_PAN } from '../../codecs/ieee802154';
import { Port } from '../../kernel/ports';
import type { Owner } from '../../kernel/errors';
import { gridSlack, type Kernel, type Ringer, type Timer } from '../../kernel/kernel';
import type { Taker } from '../../kernel/shared-delay';
import type { OutputSheet } from '../../observe/outputs';
import type { EnergyConsumer, EnergyState } from '../core/energy-consumer';
import type { Tuning } from '../link/mac/addresses';
import type { Mote } from '../core/mote';
import { BROADCAST } from '../core/packet';
import { Antenna } from './antenna';
import type { Frame, Reception, Transmission } from './frame';
import type { Medium } from './medium';
import { drawAt, sleepAt, type RadioSpec } from './radio-element';
import type { Receiver } from './receiver';
import { DEAF, LISTENING, OFF, type SignalSums } from './signal-sums';
import { traceFrame } from './trace-frame';

export type RadioState = 'listening' | 'turning' | 'sending' | 'asleep' | 'dead';

/** How an 802.11 MAC follows the medium: by deadlines, which cost no events. */
export interface CarrierWatch {
  busyUntil(time: number): void;
  /** A frame that was sensed but not understood has just ended. */
  noteGarbled(): void;
}

/** A half-duplex transceiver: its states and their energy. What it makes of signals is its receiver's business. */
export class Radio implements Ringer {
  state: RadioState = 'asleep';
  /** False while its mote is off, asleep or dead. */
  isPowered = false;
  /** Asleep until its MAC has something to send. */
  isDozing = false;
  /** Set by an 802.11 MAC. */
  watch: CarrierWatch | undefined = undefined;
  /** Set by a driver, which feeds `received` itself, after the handover delay. */
  driver: Taker<Reception> | undefined = undefined;
  antenna: Antenna;
  receiver!: Receiver;
  /** Its receiver's. */
  seat = 0;
  readonly sent = new Port<Transmission>();

  private readonly kernel: Kernel;
  private readonly sums: SignalSums;
  private readonly draw: EnergyConsumer;
  private readonly timer: Timer;
  private receptions: Port<Reception> | undefined = undefined;
  private isPromiscuous = false;
  private framesSent = 0;
  private waiting: Frame | undefined = undefined;
  private onAir: Transmission | undefined = undefined;

  constructor(
    readonly mote: Mote,
    public spec: RadioSpec & Tuning,
    readonly medium: Medium,
    owner: Owner,
  ) {
    this.kernel = mote.kernel;
    this.sums = medium.sums;
    this.draw = mote.energy.addConsumer();
    this.timer = mote.kernel.timer(owner, this);
    this.antenna = Antenna.of(spec);
    this.useReceiver(medium.join(this));
  }

  /** For a MAC with a way of receiving of its own, before the run. */
  useReceiver(receiver: Receiver): void {
    this.receiver = receiver;
    this.seat = receiver.seat;
  }

  /** Passes up frames for other motes too. */
  get promiscuous(): boolean {
    return this.isPromiscuous;
  }

  set promiscuous(isOn: boolean) {
    this.isPromiscuous = isOn;
    if (this.isPowered) this.receiver.review();
  }

  /** The frames that it passes up. Beside a driver, few radios have a listener. */
  get received(): Port<Reception> {
    return (this.receptions ??= new Port());
  }

  passUp(reception: Reception): void {
    this.receptions?.next(reception);
  }

  get symbolTime(): number {
    return this.spec.bitsPerSymbol / this.spec.bitRate;
  }

  airTime(frameBytes: number, bitRate = this.spec.bitRate): number {
    return this.spec.preamble + (8 * frameBytes) / bitRate;
  }

  isAddressed({ to, addresses }: Frame): boolean {
    if (to !== BROADCAST && to !== this.mote.address) return false;
    return !addresses || addresses.destinationPan === this.spec.pan || addresses.destinationPan === BROADCAST_PAN;
  }

  /** Carrier sense: whether it has listened for this long and found the channel clear throughout. */
  wasClearFor(duration: number): boolean {
    // Half a step of the clock's grid, so that rounding cannot move an edge into the window.
    const { now } = this.kernel;
    const from = now - duration + gridSlack(now);
    return this.state === 'listening' && this.sums.wasClearSince(this.seat, from);
  }

  /** Goes deaf now, sends after the turnaround, and then listens again. */
  transmit(frame: Frame, turnaround: number): void {
    this.turn(frame);
    this.timer.start(turnaround);
  }

  /** Spares an event. Call it only from a timer: within the end of another frame, listeners would get the two mixed. */
  transmitAtOnce(frame: Frame): void {
    this.turn(frame);
    this.begin();
  }

  /** For a driver, which has made the change to TX itself. */
  putOnAir(frame: Frame): void {
    this.sums.setMode(this.seat, DEAF);
    this.waiting = frame;
    this.begin();
  }

  /** For a driver: stops listening, while the mote stays on. */
  deafen(state: 'turning' | 'asleep', account: EnergyState, watts: number): void {
    this.stopListening(state);
    if (state === 'asleep') this.sums.park(this.seat);
    this.draw.setPower(account, watts);
  }

  /** Changes the output level, in dBm, from the next frame on. */
  setOutputPower(outputPower: number): void {
    this.spec = { ...this.spec, outputPower, txDraw: drawAt(this.spec.txLevels, outputPower) };
    this.antenna = Antenna.of(this.spec);
    this.medium.neighbourhood.forgetSender(this);
  }

  /** In Hz. Frames being received are lost. */
  setCarrier(carrier: number): void {
    this.spec = { ...this.spec, carrier };
    this.receiver.interrupt();
    this.medium.neighbourhood.forget();
  }

  /** From the next sleep on. */
  setSleepLevel(name: string): void {
    this.spec = { ...this.spec, ...sleepAt(this.spec.sleepLevels, name) };
  }

  prefetch(): number {
    return this.sums.prefetch(this.seat);
  }

  ring(): void {
    if (this.onAir) this.finish();
    else this.begin();
  }

  outputs(sheet: OutputSheet): void {
    this.receiver.outputs(sheet);
    if (this.framesSent > 0) sheet.value('radio', 'TXed pkts', 'TX pkts', this.framesSent);
  }

  private turn(frame: Frame): void {
    if (this.state !== 'listening')
      throw new Error(`mote ${this.mote.address} was told to send while its radio was ${this.state}`);
    this.waiting = frame;
    this.stopListening('turning');
  }

  private stopListening(state: RadioState): void {
    const { sums, seat } = this;
    this.state = state;
    if (sums.isListening(seat)) sums.setMode(seat, DEAF);
    if (!sums.isIdle(seat)) this.receiver.interrupt();
  }

  /** Sleeps until `listen`, while the mote stays on. Not while it sends. */
  doze(): void {
    if (this.isDozing) return;
    this.isDozing = true;
    this.stopListening('asleep');
    this.draw.setPower('sleep', this.spec.sleepDraw);
    this.medium.attendance.leave(this);
  }

  listen(): void {
    if (this.isDozing) this.medium.attendance.enter(this);
    this.isDozing = false;
    this.state = 'listening';
    if (!this.isPowered) this.receiver.review();
    this.isPowered = true;
    this.sums.setMode(this.seat, LISTENING);
    this.updateListeningDraw();
  }

  /** A frame on the air is cut short, and `sent` does not tell of it. */
  switchOff(state: 'asleep' | 'dead'): void {
    const { onAir } = this;
    this.isPowered = false;
    this.sums.setMode(this.seat, OFF);
    this.onAir = undefined;
    this.timer.cancel();
    this.stopListening(state);
    this.draw.setPower('sleep', state === 'dead' ? 0 : this.spec.sleepDraw);
    if (!onAir) return;
    onAir.cutShort = true;
    onAir.loss = state;
    this.medium.end(onAir);
  }

  /** Called when the first signal arrives or the last one leaves. */
  updateListeningDraw(): void {
    if (this.state === 'listening')
      this.draw.setPower('receive', this.sums.signalsAt(this.seat) > 0 ? this.spec.rxDraw : this.spec.idleDraw);
  }

  private begin(): void {
    const frame = this.waiting!;
    this.state = 'sending';
    this.mote.counts.frames++;
    this.framesSent++;
    const paidFor = frame.atFullPower ? BROADCAST : frame.to;
    this.draw.setPower('transmit', this.spec.drawByDistance?.(this.mote, paidFor) ?? this.spec.txDraw);
    traceFrame(this.mote, 'send', frame);
    this.onAir = this.medium.begin(this, frame);
    this.watch?.busyUntil(this.onAir.due);
    this.timer.startAt(this.onAir.due);
  }

  private finish(): void {
    const transmission = this.onAir!;
    this.onAir = this.waiting = undefined;
    this.listen();
    this.medium.end(transmission);
    this.sent.next(transmission);
  }
}
