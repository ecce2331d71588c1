import { DelayLine } from '../../../kernel/delay-line';
import { InputError } from '../../../kernel/errors';
import type { Random } from '../../../kernel/random';
import type { DropReason } from '../../../observe/drop-reasons';
import type { OutputSheet } from '../../../observe/outputs';
import { createFrame, packetIn, traceFrame, type Frame } from '../../core/frame';
import { headerBytes } from '../../core/headers';
import type { FrameOptions, Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Radio, RadioListener, Switching, TransmitOptions } from '../../core/radio';
import type { Transmission } from '../../core/transmission';
import { addressesFor, frameOverhead } from './addresses';
import { Arp, ArpMessage } from './arp';
import { InterfaceQueue } from './interface-queue';
import { QUEUE_LIMIT, type MacConfig } from './params';
import { MacRadioControl } from './radio-control';
import { ReceivingMac, type MacGroup } from './receiving-mac';
import { warnOfSize } from './too-large';

export type { MacGroup };

/** Makes one mote's MAC: what a variant of `wsn-mac` provides. */
export type MacFactory = (radio: Radio, group: MacGroup) => Mac;

/**
 * The base of every MAC. To the receive path it adds the queue, ARP and the packet accounts, and a protocol when to send.
 *
 * `serveQueue` is called for each packet queued, and at each start. The protocol gives `queue.first` to `transmit` as
 * often as it likes, and ends it with `confirm`, `dequeue` or `discard`, even while the radio still has it.
 */
export abstract class Mac extends ReceivingMac implements RadioListener {
  protected readonly queue: InterfaceQueue;
  protected readonly random: Random;
  protected readonly arp: Arp | undefined;
  private readonly linkDelay: DelayLine<Hop> | undefined;
  private sequence = 0;
  /** The type of the last frame that was sent for the queue's first: `rts` or `data`. */
  private lastAttempt: string | undefined = undefined;
  /** By name, then by label. */
  private counters: Map<string, Map<string, number>> | undefined = undefined;

  constructor(radio: Radio, group: MacGroup, macConfig: MacConfig = {}, switching: Switching = 'timed') {
    super(radio, group, macConfig, switching);
    const { mote } = this;
    this.queue = new InterfaceQueue(macConfig.queue ?? QUEUE_LIMIT, macConfig.queueOrder ?? 'fifo');
    this.random = mote.random(`backoff ${mote.interfaces.length}`);
    this.arp = macConfig.arp ? this.createArp() : undefined;
    // Even with no delay, this keeps ARP from reporting a failure while the router is still sending.
    if (macConfig.arp || macConfig.linkDelay)
      this.linkDelay = new DelayLine(mote.kernel, group.owner, (hop) =>
        this.arp ? this.arp.send(hop) : this.enqueue(hop),
      );
    radio.attach(this, switching);
  }

  /** Lets the layers above put the radio to sleep, tune it, and choose a frame's power and channel. */
  get controlFromAbove(): MacRadioControl {
    return (this.radioControl ??= new MacRadioControl(this.radio, {
      isIdle: () => this.queue.length === 0 && !this.arp?.isWaiting && !this.linkDelay?.length,
      firstHop: () => this.queue.first?.hop,
      mayLeaveChannel: !this.followsBeacons,
    }));
  }

  get isPutToSleep(): boolean {
    return this.radioControl?.isAsleep === true;
  }

  get queueLength(): number {
    return this.queue.length;
  }

  /** Its radio sleeps unless it has something to send, so it hears nothing but its ACKs. */
  get sleepsWhenIdle(): boolean {
    return this.macConfig.sleeps === true && this.mote.kind.role === 'sensor';
  }

  send(hop: Hop): void {
    if (this.linkDelay) this.linkDelay.push(hop, this.macConfig.linkDelay ?? 0);
    else this.enqueue(hop);
  }

  /** Bytes of the data frame that would carry this hop. */
  frameSize(hop: Hop): number {
    return this.frameFor(hop, 0).size;
  }

  roomFor(hop: Hop): number {
    return (this.macConfig.maxFrame ?? Infinity) - this.frameSize(hop) + headerBytes(hop.headers) + hop.packet.size;
  }

  confirms(hop: Hop): boolean {
    return this.wantsAck(hop);
  }

  takeBack(neighbour: number): Hop[] {
    const frames = this.queue.takeBack(neighbour);
    this.radioControl?.update();
    return frames.map(({ hop }) => hop!);
  }

  start(): void {
    this.radio.switchOn();
    this.radioControl?.setAsleep(false);
    this.onStart();
    this.serveQueue();
  }

  stop(state: 'asleep' | 'dead'): void {
    for (const frame of this.radio.switchOff())
      this.endRadioCopy(frame, this.queue.isSending(frame) ? undefined : state);
    for (const { packet } of this.linkDelay?.drain() ?? []) this.mote.drop(packet, state);
    if (state !== 'dead') return;
    this.lastAttempt = undefined;
    for (const { hop } of this.queue.drain()) this.mote.drop(hop!.packet, state);
    for (const { packet } of this.arp?.drain() ?? []) this.mote.drop(packet, state);
  }

  outputs(sheet: OutputSheet): void {
    this.radio.outputs(sheet);
    for (const [name, totals] of this.counters ?? [])
      for (const [label, total] of totals) sheet.value('mac', name, label, total);
  }

  /** Says, with both times and what to change, if its waits or slots are too short for the radio's frames. */
  timingFault(): string | undefined {
    return undefined;
  }

  onTransmitEnd(transmission: Transmission): void {
    const { frame, loss } = transmission;
    this.endRadioCopy(frame, frame.to === BROADCAST ? undefined : loss);
    if (this.mote.state === 'awake') this.onSent(transmission);
    this.radioControl?.update();
  }

  /** Begins on the first frame, unless it is already busy. */
  protected abstract serveQueue(): void;

  /** At start-up, and when the mote wakes from a sleep of its own, which has cancelled every timer. The radio is in RX. */
  protected onStart(): void {}

  /** A packet has come from routing, and is queued unless there was no room. */
  protected onOffered(_wasQueued: boolean): void {}

  /** One of its frames has left the air. */
  protected onSent(_transmission: Transmission): void {}

  protected wantsAck(_hop: Hop): boolean {
    return false;
  }

  /** It cannot send unless it hears beacons, or has to send them, on its own channel. */
  protected get followsBeacons(): boolean {
    return false;
  }

  /** The power and the channel that a layer above has asked for. `transmit` applies them by itself. */
  protected optionsOf(hop: Hop): FrameOptions | undefined {
    return this.radioControl ? this.radioControl.optionsOf(hop) : hop.options;
  }

  /** A data frame of IEEE 802.15.4, unless the configuration gives it another overhead. */
  protected frameFor(hop: Hop, sequence: number): Frame {
    const addresses = addressesFor(hop, this.mote, this.group.panConfig);
    const size = (this.macConfig.overhead ?? frameOverhead(addresses)) + headerBytes(hop.headers) + hop.packet.size;
    const wantsAck = this.wantsAck(hop);
    return createFrame({ type: 'data', from: this.mote.address, to: hop.to, size, sequence, wantsAck, addresses, hop });
  }

  /** A frame of the protocol's own. */
  protected controlFrame(type: string, to: number, size: number, fields: Partial<Frame> = {}): Frame {
    const { sequence, wantsAck, duration, hop, body } = fields;
    return createFrame({ type, from: this.mote.address, to, size, sequence, wantsAck, duration, hop, body });
  }

  /** Gives a frame to the radio. False if its buffer is full, and then `onSent` does not follow. */
  protected transmit(frame: Frame, options?: TransmitOptions): boolean {
    if (!frame)
      throw new InputError('its protocol gave transmit no frame; queue.first is undefined while the queue is empty');
    const isTaken = this.radio.transmit(
      frame,
      this.radioControl ? this.radioControl.complete(frame, options) : options,
    );
    const packet = packetIn(frame);
    if (packet) this.mote.network.ledger.fork(packet, 2);
    if (isTaken) this.noteAttempt(frame);
    else this.endRadioCopy(frame, 'queue-full');
    return isTaken;
  }

  /** Puts the radio to sleep, if it is set to and no frame waits. */
  protected sleepIfIdle(): void {
    const { radio } = this;
    if (this.sleepsWhenIdle && this.queue.length === 0 && !radio.isTransmitting) radio.sleep();
  }

  /** Wakes a sleeping radio. Returns the seconds that its chip needs to be ready. */
  protected wakeRadio(): number {
    if (this.radio.state !== 'sleep') return 0;
    this.radio.listen();
    return this.radio.switchingTime('sleep', 'rx');
  }

  /** For a data frame that does not pass through the queue. */
  protected takeSequenceNumber(): number {
    return this.sequence++;
  }

  /** Ends the first frame, and tells routing that it was acknowledged or why it failed. */
  protected confirm(failure?: DropReason): void {
    const frame = this.takeFirst();
    const hop = frame.hop!;
    if (failure) {
      traceFrame(this.mote, 'drop', frame, failure === 'no-ack' ? 'retries' : 'busy');
      this.group.counts.failed++;
    } else this.endAsSent(hop);
    if (!(hop.packet.body instanceof ArpMessage)) this.outcomes.next({ hop, failure });
  }

  /** Ends the first frame, which was given to the radio and asked for no ACK. Routing hears nothing. */
  protected dequeue(): void {
    this.endAsSent(this.takeFirst().hop!);
  }

  /** Drops the first frame. Routing hears nothing. */
  protected discard(reason: DropReason): void {
    this.group.counts.failed++;
    this.mote.drop(this.takeFirst().hop!.packet, reason);
  }

  /** Adds to one of the protocol's outputs. */
  protected count(name: string, label = '', amount = 1): void {
    this.counters ??= new Map();
    let totals = this.counters.get(name);
    if (!totals) this.counters.set(name, (totals = new Map()));
    totals.set(label, (totals.get(label) ?? 0) + amount);
  }

  /** An attempt begins with an RTS, or with a data frame that follows none. Each one after the first is a retry. */
  private noteAttempt(frame: Frame): void {
    const { type } = frame;
    if (type !== 'rts' && !(type === 'data' && this.queue.isSending(frame))) return;
    if (this.lastAttempt === 'data' || this.lastAttempt === type) {
      this.group.counts.retries++;
      this.mote.statistics.retries++;
    }
    this.lastAttempt = type;
  }

  /** Takes the first frame off the queue. Its packet is the protocol's to end. */
  protected takeFirst(): Frame {
    this.lastAttempt = undefined;
    const frame = this.queue.shift();
    if (!frame) throw new InputError('its protocol ended a frame while the queue was empty');
    this.radioControl?.update();
    return frame;
  }

  private endAsSent({ packet }: Hop): void {
    this.group.counts.sent++;
    this.mote.release(packet);
    packet.link?.done?.(undefined);
  }

  /** Ends the copy of a packet that `transmit` made. Where an ACK is due, the protocol gives the reason for a loss. */
  private endRadioCopy(frame: Frame, loss: DropReason | undefined): void {
    const packet = packetIn(frame);
    if (packet && loss && !frame.wantsAck) this.mote.network.ledger.drop(packet, this.mote.address, loss);
    else if (packet) this.mote.release(packet);
  }

  private enqueue(hop: Hop): void {
    const frame = this.frameFor(hop, this.sequence);
    const limit = this.maxFrame;
    if (frame.size > limit) {
      const room = limit - frame.size + hop.packet.size;
      warnOfSize(this.group, hop.packet, room);
      this.radioControl?.update();
      return this.mote.drop(hop.packet, 'too-large');
    }
    const refused = this.queue.offer(frame);
    if (refused !== frame) this.sequence++;
    (hop.options ? this.controlFromAbove : this.radioControl)?.noteQueued(hop);
    this.onOffered(refused !== frame);
    if (refused) this.refuse(refused, 'queue-full');
    else this.serveQueue();
  }

  private refuse(frame: Frame, reason: 'queue-full' | 'unresolved'): void {
    traceFrame(this.mote, 'drop', frame, reason);
    this.mote.drop(frame.hop!.packet, reason);
  }

  private createArp(): Arp {
    return new Arp(this.mote, this, {
      enqueue: (hop) => this.enqueue(hop),
      displace: (hop) => this.refuse(this.frameFor(hop, this.sequence), 'unresolved'),
      fail: (hop) => this.outcomes.next({ hop, failure: 'unresolved' }),
    });
  }
}
