import { Fifo } from '../../../kernel/fifo';
import { traceFrame } from '../../core/frame';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Radio } from '../../core/radio';
import type { Mode, Reception, Transmission } from '../../core/transmission';
import { Mac, type MacGroup } from '../mac/mac';
import { COMMON_CODE, LeachBody, type Content } from './messages';
import { HEADER_BYTES } from './plan';

/** The longest wait, in seconds, after a busy code has cleared. */
const MAX_BACKOFF = 0.001;

/** A frame that waits for its code. Its content is made only when it goes, so that it is up to date. */
export interface QueuedMessage {
  readonly code: number;
  make(): { readonly to: number; readonly bytes: number; readonly content: Content };
  /** Packets that it alone holds. */
  readonly hops?: readonly Hop[];
}

/** The CDMA link under LEACH: it waits while its code is busy, never repeats, and wakes the radio for each frame. */
export abstract class CdmaMac extends Mac {
  protected override readonly random = this.mote.random(`leach ${this.mote.interfaces.length}`);
  private readonly messages = new Fifo<QueuedMessage>();
  private readonly attempt = this.timer(() => this.tryToSend());
  private onAir: LeachBody | undefined;
  private listens = false;

  constructor(radio: Radio, group: MacGroup, queue: number) {
    super(radio, group, { queue }, 'instant');
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    const hops = [...(this.onAir?.hops ?? []), ...this.messages.drain().flatMap((message) => message.hops ?? [])];
    this.onAir = undefined;
    for (const { packet } of hops) this.mote.drop(packet, state);
  }

  protected abstract hear(content: Content, reception: Reception): void;
  protected abstract afterSending(content: Content): void;

  protected get messageCount(): number {
    return this.messages.length;
  }

  /** Undefined lets the radio sleep between its own frames. */
  protected listenOn(code: number | undefined): void {
    this.listens = code !== undefined;
    this.radio.listenFor([this.modeFor(code ?? COMMON_CODE)]);
    this.serveQueue();
  }

  protected post(message: QueuedMessage): void {
    this.messages.push(message);
    this.serveQueue();
  }

  protected serveQueue(): void {
    if (this.onAir || this.mote.state !== 'awake') return;
    const hasWork = this.messages.length > 0;
    if (!hasWork && !this.listens) return this.radio.sleep();
    this.radio.listen();
    if (hasWork && !this.attempt.running) this.attempt.start(0);
  }

  protected override onFrame(reception: Reception): void {
    const { body } = reception.frame;
    if (!(body instanceof LeachBody)) return super.onFrame(reception);
    body.wasTaken = true;
    traceFrame(this.mote, 'receive', reception.frame);
    this.hear(body.content, reception);
  }

  protected override onSent({ frame, loss }: Transmission): void {
    const { mote } = this;
    const body = this.onAir!;
    this.onAir = undefined;
    this.group.counts.sent++;
    for (const { packet } of body.hops) {
      if (frame.to === BROADCAST || body.wasTaken) mote.release(packet);
      else mote.network.ledger.drop(packet, mote.address, loss ?? 'other-network');
      packet.link?.done?.(undefined);
    }
    this.afterSending(body.content);
    this.serveQueue();
  }

  private tryToSend(): void {
    const mode = this.modeFor(this.messages.first!.code);
    const clearAt = this.radio.busyUntil(mode);
    if (clearAt > 0) return this.attempt.startAt(clearAt + this.random.uniform(0, MAX_BACKOFF));
    const made = this.messages.shift()!.make();
    const body = (this.onAir = new LeachBody(made.content));
    if (body.hops.length === 0) this.mote.network.routingPackets++;
    const { type } = made.content;
    const frame = this.controlFrame(type, made.to, HEADER_BYTES + made.bytes, { hop: body.hops[0], body });
    this.transmit(frame, { mode, atOnce: true, atFullPower: type === 'join' });
  }

  private modeFor(spreadingCode: number): Mode {
    return { ...this.radio.mode, spreadingCode };
  }
}
