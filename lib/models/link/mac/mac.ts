import { defer, type Observable } from 'rxjs';
import { DelayLine } from '../../../kernel/delay-line';
import type { Owner } from '../../../kernel/errors';
import { connect, Port } from '../../../kernel/ports';
import type { DropReason } from '../../../observe/drop-reasons';
import type { OutputSheet } from '../../../observe/outputs';
import type { ElementContext } from '../../../scenario/element';
import { headerBytes } from '../../core/headers';
import type { Arrival, Hop, NetworkInterface, Outcome } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { BROADCAST } from '../../core/packet';
import type { Frame, Reception, Transmission } from '../../phy/frame';
import type { Radio } from '../../phy/radio';
import { GOOD_LINK } from '../../phy/receiver';
import { traceFrame } from '../../phy/trace-frame';
import { transitionOf } from '../../phy/transitions';
import { addressesFor, frameOverhead } from './addresses';
import { Arp, ArpMessage } from './arp';
import { CountNames } from './count-names';
import { InterfaceQueue } from './interface-queue';
import { Ascent, type LinkConfig } from './link-layer';

/** What all the motes of one `wsn-mac` share. */
export interface MacGroup {
  readonly owner: Owner;
  readonly counts: { sent: number; retries: number; failed: number };
  readonly countNames: CountNames;
  readonly ascent: Ascent;
  warn(text: string): void;
}

export function macGroupOf(context: ElementContext): MacGroup {
  const { kernel, owner } = context;
  return {
    owner,
    counts: { sent: 0, retries: 0, failed: 0 },
    countNames: new CountNames(),
    ascent: new Ascent(kernel, owner),
    warn: (text) => context.warn(text),
  };
}

/** Makes one mote's MAC: what a variant of `wsn-mac` provides. */
export type MacFactory = (radio: Radio, group: MacGroup) => Mac;

/** The link layer, the ports and the bookkeeping that every MAC needs. A protocol adds when to send. */
export abstract class Mac implements NetworkInterface {
  readonly owner: Owner;
  readonly arrivals = new Port<Arrival>();
  readonly outcomes = new Port<Outcome>();

  protected readonly mote: Mote;
  /** The first frame is the one being sent. */
  protected readonly queue: InterfaceQueue;
  private readonly arp: Arp | undefined;
  private readonly descent: DelayLine<Hop> | undefined;
  private overhearing: Port<Arrival> | undefined = undefined;
  private sequence = 0;
  private lastSequences: Map<number, number> | undefined = undefined;

  constructor(
    readonly radio: Radio,
    protected readonly group: MacGroup,
    private readonly link: LinkConfig,
    private readonly maxFrameBytes: number,
  ) {
    this.owner = group.owner;
    this.mote = radio.mote;
    this.queue = new InterfaceQueue(link.queue, link.queueOrder);
    this.arp = link.arp ? this.createArp() : undefined;
    // Even with no delay, this keeps ARP from reporting a failure while the router is still sending.
    if (link.arp || link.linkDelay > 0)
      this.descent = new DelayLine(this.mote.kernel, group.owner, (hop) =>
        this.arp ? this.arp.send(hop) : this.enqueue(hop),
      );
    this.connectRadio();
  }

  get overheard(): Observable<Arrival> {
    return defer(() => {
      this.radio.promiscuous = true;
      return (this.overhearing ??= new Port());
    });
  }

  get queueLength(): number {
    return this.queue.length;
  }

  get range(): number {
    return this.radio.medium.model.range(this.radio);
  }

  send(hop: Hop): void {
    if (this.descent) this.descent.push(hop, this.link.linkDelay);
    else this.enqueue(hop);
  }

  roomFor(hop: Hop): number {
    return this.maxFrameBytes - this.frameFor(hop, 0).size + headerBytes(hop.headers) + hop.packet.size;
  }

  confirms(hop: Hop): boolean {
    return this.wantsAck(hop);
  }

  takeBack(neighbour: number): Hop[] {
    return this.queue.takeBack(neighbour).map(({ hop }) => hop!);
  }

  /** The end of a packet's way up. */
  take(arrival: Arrival): void {
    const { state } = this.mote;
    if (state === 'awake') this.arrivals.next(arrival);
    else this.mote.drop(arrival.packet, state);
  }

  start(): void {
    this.radio.listen();
    this.serveQueue();
  }

  stop(state: 'asleep' | 'dead'): void {
    this.radio.switchOff(state);
    for (const { packet } of this.descent?.drain() ?? []) this.mote.drop(packet, state);
    if (state !== 'dead') return;
    for (const { hop } of this.queue.drain()) this.mote.drop(hop!.packet, state);
    for (const { packet } of this.arp?.drain() ?? []) this.mote.drop(packet, state);
  }

  reaches({ interfaces }: Mote): boolean {
    return interfaces.some((other) => other instanceof Mac && other.radio.medium === this.radio.medium);
  }

  linkQuality(signal: number): number {
    return this.radio.receiver.quality(signal);
  }

  neighbours(): number[] {
    const { medium } = this.radio;
    const audience = medium.audienceOf(this.radio);
    return medium
      .listenersIn(audience)
      .filter((receiver, index) => receiver.quality(audience.signals[index]!) >= GOOD_LINK)
      .map(({ radio }) => radio.mote.address);
  }

  outputs(sheet: OutputSheet): void {
    this.radio.outputs(sheet);
  }

  /** Called by the constructor, before a subclass has its fields. */
  protected connectRadio(): void {
    const { mote, radio, owner } = this;
    connect(mote.kernel, radio.received, owner, (reception) =>
      radio.isAddressed(reception.frame) ? this.onFrame(reception) : this.overhear(reception),
    );
    connect(mote.kernel, radio.sent, owner, (transmission) => this.onSent(transmission));
  }

  /** A packet has come from routing, and is queued unless there was no room. */
  protected onOffered(_wasQueued: boolean): void {}

  /** Shows routing a frame that is for another mote. */
  protected overhear({ frame: { type, from, hop }, signal }: Reception): void {
    if (this.overhearing && hop && type === 'data' && !(hop.packet.body instanceof ArpMessage))
      this.overhearing.next({ packet: hop.packet, from, via: this, headers: hop.headers, signal });
  }

  /** Puts the radio to sleep, if it is set to and no frame waits. */
  protected dozeIfIdle(): void {
    const { radio } = this;
    if (this.link.sleeps && this.mote.kind.role === 'sensor' && this.queue.length === 0 && radio.state === 'listening')
      radio.doze();
  }

  /** Wakes a dozing radio. Returns the seconds until it is ready. */
  protected rouse(): number {
    if (!this.radio.isDozing) return 0;
    this.radio.listen();
    return transitionOf(this.radio.spec, 'sleep', 'rx').delay;
  }

  /** Begins on the first frame, unless already busy. */
  protected abstract serveQueue(): void;
  protected abstract wantsAck(hop: Hop): boolean;
  protected abstract onSent(transmission: Transmission): void;
  /** A frame for this mote, or for all. */
  protected abstract onFrame(reception: Reception): void;

  /** A data frame of IEEE 802.15.4. */
  protected frameFor(hop: Hop, sequence: number, overhead?: number): Frame {
    const addresses = addressesFor(hop, this.mote, this.radio.spec);
    const size = (overhead ?? frameOverhead(addresses)) + headerBytes(hop.headers) + hop.packet.size;
    return {
      type: 'data',
      from: this.mote.address,
      to: hop.to,
      size,
      sequence,
      wantsAck: this.wantsAck(hop),
      addresses,
      hop,
      body: undefined,
    };
  }

  /** Whether this repeats the sender's last frame, as after a lost ACK. */
  protected isRepeat(frame: Frame): boolean {
    const isRepeat = this.lastSequences?.get(frame.from) === frame.sequence;
    if (isRepeat) traceFrame(this.mote, 'drop', frame, 'duplicate');
    else (this.lastSequences ??= new Map()).set(frame.from, frame.sequence);
    return isRepeat;
  }

  protected passUp({ frame, signal }: Reception, wait = 0): void {
    const { mote } = this;
    const { packet, headers } = frame.hop!;
    const { from } = frame;
    traceFrame(mote, 'receive', frame);
    if (packet.body instanceof ArpMessage) return this.arp?.receive(packet.body, from);
    const arrival = { packet: mote.network.ledger.copyAt(packet, mote.address), from, via: this, headers, signal };
    const delay = wait + this.link.linkDelay;
    if (delay > 0) this.group.ascent.add(this, arrival, delay);
    else this.arrivals.next(arrival);
  }

  /** Ends the first frame, which asked for no ACK. Routing hears nothing; only the accounts know how it fared. */
  protected finishUnconfirmed({ loss }: Transmission): void {
    const { packet, to } = this.queue.shift()!.hop!;
    this.group.counts.sent++;
    if (to === BROADCAST || loss === undefined) this.mote.release(packet);
    else this.mote.network.ledger.drop(packet, this.mote.address, loss);
    packet.link?.done?.(undefined);
  }

  /** Ends the first frame, and tells routing how it went. */
  protected finish(failure: DropReason | undefined): void {
    const frame = this.queue.shift()!;
    const hop = frame.hop!;
    if (failure) traceFrame(this.mote, 'drop', frame, failure === 'no-ack' ? 'retries' : 'busy');
    if (failure) this.group.counts.failed++;
    else {
      this.group.counts.sent++;
      this.mote.release(hop.packet);
      hop.packet.link?.done?.(undefined);
    }
    if (!(hop.packet.body instanceof ArpMessage)) this.outcomes.next({ hop, failure });
  }

  private enqueue(hop: Hop): void {
    const frame = this.frameFor(hop, this.sequence);
    const limit = Math.min(this.maxFrameBytes, this.radio.spec.maxFrame ?? Infinity);
    if (frame.size > limit) {
      const room = limit - frame.size + hop.packet.size;
      this.group.warn(`a frame holds ${room} bytes of data; larger packets are dropped`);
      return this.mote.drop(hop.packet, 'too-large');
    }
    const refused = this.queue.offer(frame);
    if (refused !== frame) this.sequence++;
    this.onOffered(refused !== frame);
    if (refused) this.discard(refused, 'queue-full');
    else this.serveQueue();
  }

  private discard(frame: Frame, reason: 'queue-full' | 'unresolved'): void {
    traceFrame(this.mote, 'drop', frame, reason);
    this.mote.drop(frame.hop!.packet, reason);
  }

  private createArp(): Arp {
    return new Arp(this.mote, this, {
      enqueue: (hop) => this.enqueue(hop),
      displace: (hop) => this.discard(this.frameFor(hop, this.sequence), 'unresolved'),
      fail: (hop) => this.outcomes.next({ hop, failure: 'unresolved' }),
    });
  }
}
