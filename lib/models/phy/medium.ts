import { DelayLine } from '../../kernel/delay-line';
import { Port } from '../../kernel/ports';
import { RandomTable } from '../../kernel/random';
import { SharedDelay, type Taker } from '../../kernel/shared-delay';
import type { OutputSheet } from '../../observe/outputs';
import type { ElementContext } from '../../scenario/element';
import { Network } from '../core/network';
import { Attendance } from './attendance';
import { Bystanders } from './bystanders';
import { Followers } from './followers';
import { FollowingReceiver } from './following-receiver';
import { HANDOVER_DELAY, packetIn, type Audience, type Frame, type Reception, type Transmission } from './frame';
import { Interrupts } from './interrupts';
import { Locks } from './locks';
import { LossWitness } from './loss-detail';
import { Neighbourhood } from './neighbourhood';
import type { Radio } from './radio';
import type { Receiver } from './receiver';
import { SignalSums } from './signal-sums';

export type SignalAt = (address: number, metres: number) => number;

/** How signals travel and how they are received: one variant of `wsn-channel`. */
export interface ChannelModel {
  /** False where levels are only a device, and would mislead if shown. */
  readonly hasLevels: boolean;
  /** The distance at which an average link fades out. */
  range(sender: Radio): number;
  /** The distance beyond which nobody notices this sender. */
  reach(sender: Radio): number;
  /** Received power in mW, or 0 for a signal too weak to matter. It must depend on nothing but its arguments. */
  signal(sender: Radio, listener: Radio, metres: number): number;
  /** `signal` by the listener's address alone, where that is enough. It spares fetching all those within reach. */
  signalsFrom?(sender: Radio): SignalAt | undefined;
  /** Gives what becomes of the usual audience in one transmission, where signals fade over time. */
  fade?(sender: Radio, usual: Audience): Audience;
  /** Told of every radio, whichever receiver it gets. */
  admit?(radio: Radio): void;
  createReceiver(radio: Radio): Receiver;
  outputs?(sheet: OutputSheet): void;
}

interface Changing {
  endChange(): void;
}

/** The air shared by a set of radios. A transmission is two loops over the sender's neighbours, and no events. */
export class Medium {
  readonly radios: Radio[] = [];
  /** By seat. */
  readonly receivers: Receiver[] = [];
  /** For captures, which must not change a transmission. */
  readonly began = new Port<Transmission>();
  readonly ended = new Port<Transmission>();
  readonly neighbourhood: Neighbourhood;
  /** Shared by the radios' drivers, so that all who receive one frame cost one event. */
  readonly handover: SharedDelay<Reception | Transmission>;
  readonly sums: SignalSums;
  readonly interrupts: Interrupts;
  readonly followers: Followers;
  readonly locks = new Locks();
  readonly bystanders: Bystanders = new Bystanders(this);
  readonly attendance = new Attendance();
  frames = 0;
  collisions = 0;

  private readonly network: Network;
  private readonly witness: LossWitness;
  private readonly changes: { readonly delay: number; readonly line: DelayLine<Changing> }[] = [];

  constructor(
    readonly model: ChannelModel,
    private readonly context: ElementContext,
  ) {
    this.network = context.simulation.shared(Network);
    this.sums = new SignalSums(context.kernel);
    this.interrupts = new Interrupts(context.kernel, context.owner, this.sums);
    this.handover = new SharedDelay(context.kernel, context.owner);
    this.followers = new Followers(context.kernel, this.sums, new RandomTable(context.seed, 'bit errors'));
    this.witness = new LossWitness(model.hasLevels, this);
    this.neighbourhood = new Neighbourhood(this.radios, model, this.network);
    context.connect(this.network.moves, () => this.neighbourhood.forget());
  }

  join(radio: Radio): Receiver {
    this.radios.push(radio);
    this.attendance.add(radio);
    this.model.admit?.(radio);
    if (radio.spec.collisions === 'channel') return this.model.createReceiver(radio);
    return new FollowingReceiver(radio, this.followers);
  }

  /** A frame has left the air, and reaches a driver after the handover delay. The driver must release its packet. */
  handOver(driver: Taker<Reception>, reception: Reception): void {
    // A sender that has no driver lets go of its packet at once, which would count it as lost meanwhile.
    const packet = packetIn(reception.frame);
    if (packet) this.network.ledger.fork(packet, 2);
    this.handover.add(driver, reception, HANDOVER_DELAY);
  }

  /** Times a radio's change of state, and returns its turn. All changes that last this long share one timer. */
  timeChange(driver: Changing, delay: number): number {
    for (const each of this.changes) if (each.delay === delay) return each.line.push(driver, delay);
    const { kernel, owner } = this.context;
    this.changes.push({ delay, line: new DelayLine<Changing>(kernel, owner, (changing) => changing.endChange()) });
    return this.timeChange(driver, delay);
  }

  /** Who would hear this radio now, fading aside. */
  audienceOf(sender: Radio): Audience {
    return this.neighbourhood.audienceOf(sender);
  }

  listenersIn({ seats }: Audience): Receiver[] {
    return seats.map((seat) => this.receivers[seat]!);
  }

  begin(sender: Radio, frame: Frame): Transmission {
    const usual = this.audienceOf(sender);
    const audience = this.attendance.narrow(this.model.fade?.(sender, usual) ?? usual, frame.to);
    const serial = this.network.framesSent++;
    const start = this.network.kernel.now;
    const transmission: Transmission = {
      serial,
      frame,
      sender,
      audience,
      start,
      due: this.network.kernel.timeAfter(sender.airTime(frame.size, frame.wifi?.bitRate)),
      end: Infinity,
      cutShort: false,
      loss: 'out-of-range',
    };
    this.frames++;
    this.attendance.begin(transmission);
    this.began.next(transmission);
    if (this.network.trace.frames.observed) this.witness.note(transmission);
    const { seats, signals } = audience;
    if (this.sums.absorbs) this.beginBySeats(transmission);
    else
      for (let index = 0; index < seats.length; index++)
        this.receivers[seats[index]!]!.signalBegins(transmission, signals, index);
    this.interrupts.prefetchNoticed();
    return transmission;
  }

  end(transmission: Transmission): void {
    transmission.end = this.network.kernel.now;
    this.attendance.end(transmission);
    this.ended.next(transmission);
    const { seats, signals } = transmission.audience;
    if (this.sums.absorbs) this.endBySeats(transmission);
    else
      for (let index = 0; index < seats.length; index++)
        this.receivers[seats[index]!]!.signalEnds(transmission, signals, index);
    if (transmission.loss === 'collision') this.collisions++;
    const { trace, kernel } = this.network;
    if (!trace.frames.observed) return;
    const { type, from, to, size, hop } = transmission.frame;
    const loss = to < 0 && !transmission.cutShort ? undefined : transmission.loss;
    const detail =
      loss && this.witness.explain(transmission, (this.network.find(to) ?? transmission.sender.mote).position);
    trace.frames.next({
      start: transmission.start,
      time: kernel.now,
      type,
      from,
      to,
      size,
      packet: hop?.packet,
      loss,
      detail,
    });
  }

  /** Troubles only the receivers that need to see the signal. */
  private beginBySeats(transmission: Transmission): void {
    const { frame, audience } = transmission;
    const { seats, signals } = audience;
    const { sums, bystanders, receivers } = this;
    for (let index = 0; index < signals.length; index++) {
      const seat = seats[index]!;
      const signal = signals[index]!;
      if (sums.absorbBegin(seat, signal, frame.to)) continue;
      if (!bystanders.takeBegin(seat, transmission, signal))
        receivers[seat]!.signalBegins(transmission, signals, index);
    }
  }

  private endBySeats(transmission: Transmission): void {
    const { audience } = transmission;
    const { seats, signals } = audience;
    const { sums, bystanders, receivers } = this;
    for (let index = 0; index < signals.length; index++) {
      const seat = seats[index]!;
      const signal = signals[index]!;
      if (sums.absorbEnd(seat, signal)) continue;
      if (!bystanders.takeEnd(seat, transmission, signal)) receivers[seat]!.signalEnds(transmission, signals, index);
    }
  }
}
