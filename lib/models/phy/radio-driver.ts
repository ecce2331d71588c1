import { blame } from '../../kernel/errors';
import { Fifo } from '../../kernel/fifo';
import type { Kernel, Timer } from '../../kernel/kernel';
import { connect } from '../../kernel/ports';
import type { RadioMode } from '../../scenario/inputs';
import { CarrierSense } from './carrier-sense';
import { HANDOVER_DELAY, packetIn, type Frame, type Reception, type Transmission } from './frame';
import type { CarrierClient } from './interrupts';
import type { Radio } from './radio';
import type { ChannelCheck, SignalMeters } from './signal-meters';
import type { SignalSums } from './signal-sums';
import { transitionOf } from './transitions';

export interface RadioClient extends CarrierClient {
  /** Every frame received, for whomever, `HANDOVER_DELAY` after its end. */
  hear(reception: Reception): void;
  /** Each of its own frames, once those who received it have it. */
  settle(transmission: Transmission): void;
  /** A frame that found the buffer full. */
  refuse(frame: Frame): void;
  /** For `hear`; see `keepReads`. */
  prefetchFor(frame: Frame): number;
}

/**
 * Works a radio by commands, as a real chip is worked: frames wait in a buffer, and each change between RX, TX and
 * sleep takes time and energy. Frames and commands take effect later in the same instant, in the order given.
 */
export class RadioDriver {
  overflows = 0;
  readonly sense: CarrierSense;

  private settled: RadioMode = 'sleep';
  /** When a change to sleep that needs no event is over. */
  private asleepAt = Infinity;
  private target: RadioMode | undefined = undefined;
  /** The turn in which the change to `target` ends; -1 if no event is needed for that. */
  private changeTurn = -1;
  private afterSending: RadioMode = 'rx';
  private onAir: Frame | undefined = undefined;
  private hasOrders = false;
  private readonly buffer = new Fifo<Frame>();
  private readonly orders = new Fifo<Frame | RadioMode>();
  private readonly kernel: Kernel;
  private readonly sums: SignalSums;
  private readonly meters: SignalMeters;
  private readonly seat: number;
  private readonly obeying: Timer;

  constructor(
    readonly radio: Radio,
    private readonly client: RadioClient,
  ) {
    const { owner } = client;
    const { handover } = radio.medium;
    const kernel = (this.kernel = radio.mote.kernel);
    this.sense = new CarrierSense(radio, client);
    this.sums = radio.medium.sums;
    this.meters = this.sums.meters;
    this.seat = radio.receiver.seat;
    this.obeying = kernel.timer(owner, () => this.obey());
    radio.promiscuous = true;
    radio.driver = this;
    connect(kernel, radio.sent, owner, (transmission) => {
      handover.add(this, transmission, HANDOVER_DELAY);
      this.sendNext();
    });
  }

  /** While it changes, still the state that it is leaving. */
  get state(): RadioMode {
    return this.kernel.now >= this.asleepAt ? 'sleep' : this.settled;
  }

  /** Sees the radio as it was before any command of this instant that is still on its way. */
  checkChannel(): ChannelCheck {
    return this.meters.check(this.seat, this.sums.powerAt(this.seat));
  }

  /** In TX it sends all that is buffered and then returns to RX; RX and sleep are put off until then. */
  command(state: RadioMode): void {
    this.order(state);
  }

  /** Spares an event, for a MAC that does not look at the radio again in this instant. */
  commandAtOnce(state: 'rx' | 'sleep'): void {
    if (this.hasOrders) this.order(state);
    else if (this.radio.isPowered) this.head(state);
  }

  /** Puts a frame in the buffer, where it waits for TX. */
  load(frame: Frame): void {
    this.order(frame);
  }

  /** Switches on, in RX at once. */
  start(): void {
    this.target = 'rx';
    this.arrive();
  }

  /** Returns the frames that it had not finished sending. */
  stop(): Frame[] {
    const ordered = this.orders.drain().filter((order) => typeof order !== 'string');
    const held = [...(this.onAir ? [this.onAir] : []), ...this.buffer.drain(), ...ordered];
    this.obeying.cancel();
    this.hasOrders = false;
    this.changeTurn = -1;
    this.meters.stop(this.seat);
    this.settled = 'sleep';
    this.asleepAt = Infinity;
    this.afterSending = 'rx';
    this.target = this.onAir = undefined;
    return held;
  }

  /** The end of the handover delay. */
  take(event: Reception | Transmission): void {
    try {
      if ('serial' in event) return this.client.settle(event);
      this.client.hear(event);
    } catch (error) {
      throw blame(this.client.owner, error);
    }
    this.radio.passUp(event);
    const packet = packetIn(event.frame);
    if (packet) this.radio.mote.release(packet);
  }

  /** For waking or sleeping; see `keepReads`. */
  prefetchChange(): number {
    return +(this.asleepAt > 0) + this.radio.prefetch() + this.meters.prefetch(this.seat);
  }

  prefetch(event: Reception | Transmission): number {
    return 'serial' in event ? 0 : this.client.prefetchFor(event.frame);
  }

  /** For the medium. A later change replaces an earlier one. */
  endChange(): void {
    if (this.kernel.turn === this.changeTurn) this.arrive();
  }

  private order(order: Frame | RadioMode): void {
    if (!this.radio.isPowered) return;
    this.orders.push(order);
    if (!this.hasOrders) this.obeying.start(0);
    this.hasOrders = true;
  }

  private obey(): void {
    this.hasOrders = false;
    while (this.orders.length > 0) {
      const order = this.orders.shift()!;
      if (typeof order === 'string') this.head(order);
      else this.store(order);
    }
  }

  private head(state: RadioMode): void {
    if (state === (this.target ?? this.settled)) return;
    if (this.onAir) this.afterSending = state;
    else this.change(state);
  }

  private store(frame: Frame): void {
    if (this.buffer.length < this.radio.spec.buffer) return this.buffer.push(frame);
    this.overflows++;
    this.client.refuse(frame);
  }

  private change(target: RadioMode): void {
    const { radio, kernel } = this;
    this.settled = this.state;
    this.asleepAt = Infinity;
    this.target = target;
    const { delay, power } = transitionOf(radio.spec, this.settled, target);
    if (target === 'sleep' && power === radio.spec.sleepDraw) {
      // Nothing would change at its end, so that needs no event.
      this.asleepAt = kernel.timeAfter(delay);
      this.changeTurn = -1;
      this.meters.stop(this.seat);
      return radio.deafen('asleep', 'sleep', power);
    }
    radio.deafen('turning', target === 'sleep' ? 'sleep' : target === 'tx' ? 'transmit' : 'receive', power);
    this.changeTurn = radio.medium.timeChange(this, delay);
  }

  private arrive(): void {
    const { radio } = this;
    this.settled = this.target!;
    this.target = undefined;
    if (this.settled === 'rx') {
      this.meters.start(this.seat);
      return radio.listen();
    }
    this.meters.stop(this.seat);
    if (this.settled === 'tx') this.sendNext();
    else radio.deafen('asleep', 'sleep', radio.spec.sleepDraw);
  }

  private sendNext(): void {
    this.onAir = this.buffer.shift();
    if (this.onAir) return this.radio.putOnAir(this.onAir);
    this.change(this.afterSending);
    this.afterSending = 'rx';
  }
}
