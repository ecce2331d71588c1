import { Fifo } from '../../../kernel/fifo';
import { traceFrame } from '../../core/frame';
import { BROADCAST, type Packet } from '../../core/packet';
import type { Radio } from '../../core/radio';
import type { Mode, Reception, Transmission } from '../../core/transmission';
import { Mac, type MacGroup } from '../mac/mac';
import { LeachBody, type Content } from './messages';
import { ackWait, HEADER_BYTES, MAX_BACKOFF, type RoundPlan } from './plan';

export interface Message {
  readonly to: number;
  /** After spreading, and without the header. */
  readonly bytes: number;
  readonly content: Content;
  readonly wantsAck?: boolean;
  /** What the first-order radio pays for, if that is not the distance to the addressee. */
  readonly paidDistance?: number | 'broadcast' | undefined;
}

/** A frame that waits for its code. It is made only when it goes, so that it is up to date. */
export interface QueuedMessage {
  readonly code: number;
  /** Undefined if it is no longer wanted. */
  make(): Message | undefined;
  /** A packet that it alone holds. */
  readonly packet?: Packet;
}

/** The CDMA link under LEACH: it waits while its code is busy, wakes the radio for each frame, and sends ACKs when asked. */
export abstract class CdmaMac extends Mac {
  protected override readonly random = this.mote.random(`leach ${this.mote.interfaces.length}`);
  protected plan!: RoundPlan;
  private readonly messages = new Fifo<QueuedMessage>();
  private readonly attempt = this.timer(() => this.tryToSend());
  private readonly ackTimeout = this.timer(() => this.endWait(false));
  private onAir: LeachBody | undefined;
  private awaitingAck: { readonly packet: Packet; readonly mode: Mode } | undefined;
  private listensFor: Mode[] = [];

  constructor(radio: Radio, group: MacGroup, queue: number) {
    super(radio, group, { queue }, 'instant');
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    const held = [this.onAir?.hop, this.awaitingAck, ...this.messages.drain()];
    this.onAir = this.awaitingAck = undefined;
    for (const each of held) if (each?.packet) this.mote.drop(each.packet, state);
  }

  /** The watts that both radios draw while a frame goes to this mote. */
  hopCost(to: number): number {
    return this.radio.linkDraw(to, this.modeFor(0));
  }

  post(message: QueuedMessage): void {
    this.messages.push(message);
    this.serveQueue();
  }

  protected abstract hear(content: Content, reception: Reception): void;
  /** A frame that asked for no ACK has left the air. */
  protected abstract afterSending(content: Content): void;
  /** The wait for an ACK is over. The packet is the subclass's again. */
  protected abstract afterWaiting(packet: Packet, isAcknowledged: boolean): void;

  protected get messageCount(): number {
    return this.messages.length;
  }

  /** Undefined lets the radio sleep between its own frames, and receive nothing while it waits to send one. */
  protected listenOn(code: number | undefined): void {
    this.listensFor = code === undefined ? [] : [this.modeFor(code)];
    this.tuneReceiver();
    this.serveQueue();
  }

  protected serveQueue(): void {
    if (this.onAir || this.awaitingAck || this.mote.state !== 'awake') return;
    const hasWork = this.messages.length > 0;
    if (!hasWork && this.listensFor.length === 0) return this.radio.sleep();
    this.radio.listen();
    if (hasWork && !this.attempt.running) this.attempt.start(0);
  }

  protected override onFrame(reception: Reception): void {
    const { frame, transmission } = reception;
    const { body } = frame;
    if (!(body instanceof LeachBody)) return super.onFrame(reception);
    body.wasTaken = true;
    traceFrame(this.mote, 'receive', frame);
    if (body.content.type === 'ack') return this.endWait(true);
    if (frame.wantsAck) this.putOnAir({ to: frame.from, bytes: 0, content: { type: 'ack' } }, transmission.mode, false);
    this.hear(body.content, reception);
  }

  protected override onSent({ frame, loss, mode }: Transmission): void {
    const { mote } = this;
    const { hop, wasTaken, content } = this.onAir!;
    this.onAir = undefined;
    if (content.type !== 'ack') this.group.counts.sent++;
    if (hop && frame.wantsAck) return this.awaitAck(hop.packet, mode);
    if (hop) {
      if (frame.to === BROADCAST || wasTaken) mote.release(hop.packet);
      else mote.network.ledger.drop(hop.packet, mote.address, loss ?? 'other-network');
      hop.packet.link?.done?.(undefined);
    }
    this.afterSending(content);
    this.serveQueue();
  }

  private tryToSend(): void {
    if (this.onAir) return;
    const mode = this.modeFor(this.messages.first!.code);
    const clearAt = this.radio.busyUntil(mode);
    if (clearAt > 0) return this.attempt.startAt(clearAt + this.random.uniform(0, MAX_BACKOFF));
    const message = this.messages.shift()!.make();
    if (!message) return this.serveQueue();
    if (!('hop' in message.content)) this.mote.network.routingPackets++;
    this.putOnAir(message, mode, true);
  }

  private putOnAir({ to, bytes, content, wantsAck = false, paidDistance }: Message, mode: Mode, atOnce: boolean): void {
    const body = (this.onAir = new LeachBody(content));
    const frame = this.controlFrame(content.type, to, HEADER_BYTES + bytes, { hop: body.hop, body, wantsAck });
    this.transmit(frame, { mode, atOnce, paidDistance });
  }

  private awaitAck(packet: Packet, mode: Mode): void {
    this.awaitingAck = { packet, mode };
    this.tuneReceiver();
    this.ackTimeout.start(ackWait((bytes) => this.radio.airTime(bytes)));
  }

  private endWait(isAcknowledged: boolean): void {
    const { awaitingAck } = this;
    if (!awaitingAck) return;
    this.awaitingAck = undefined;
    this.ackTimeout.cancel();
    this.tuneReceiver();
    this.afterWaiting(awaitingAck.packet, isAcknowledged);
    this.serveQueue();
  }

  private tuneReceiver(): void {
    const { listensFor, awaitingAck } = this;
    this.radio.listenFor(awaitingAck ? [...listensFor, awaitingAck.mode] : listensFor);
  }

  private modeFor(spreadingCode: number): Mode {
    return { ...this.radio.mode, spreadingCode, processingGain: this.plan.spreading };
  }
}
