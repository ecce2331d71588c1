import { Fifo } from '../../../kernel/fifo';
import { Mac, type MacGroup } from '../mac/mac';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Reception, Transmission } from '../../phy/frame';
import type { Radio } from '../../phy/radio';
import { traceFrame } from '../../phy/trace-frame';
import { CodeReceiver } from './code-receiver';
import { Coded, COMMON_CODE, type Content } from './messages';
import { HEADER_BYTES } from './plan';

/** The longest wait, in seconds, after a busy code has cleared. */
const MOST_BACKOFF = 0.001;

/** A frame that waits for its code. Its content is made only when it goes, so that it is up to date. */
export interface Errand {
  readonly code: number;
  make(): { readonly to: number; readonly bytes: number; readonly content: Content };
  /** Packets that it alone holds. */
  readonly hops?: readonly Hop[];
}

/** The link under LEACH: it waits while its code is busy, never repeats, and wakes the radio for each frame. */
export abstract class CodedMac extends Mac {
  protected readonly random = this.mote.random(`leach ${this.mote.interfaces.length}`);
  private readonly receiver: CodeReceiver;
  private readonly errands = new Fifo<Errand>();
  private readonly attempt = this.mote.timer(this.owner, () => this.tryToSend());
  private onAir: Coded | undefined;
  private listens = false;

  constructor(radio: Radio, group: MacGroup, queue: number) {
    super(radio, group, { queue, queueOrder: 'fifo', arp: false, linkDelay: 0 }, Infinity);
    this.receiver = new CodeReceiver(radio);
    radio.useReceiver(this.receiver);
  }

  override start(): void {
    this.radio.listen();
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    const hops = [...(this.onAir?.hops ?? []), ...this.errands.drain().flatMap((errand) => errand.hops ?? [])];
    this.onAir = undefined;
    for (const { packet } of hops) this.mote.drop(packet, state);
  }

  protected abstract hear(content: Content, reception: Reception): void;
  protected abstract afterSending(content: Content): void;

  protected get errandCount(): number {
    return this.errands.length;
  }

  /** Undefined lets the radio sleep between its own frames. */
  protected listenOn(code: number | undefined): void {
    this.listens = code !== undefined;
    this.receiver.tune(code ?? COMMON_CODE);
    this.serveQueue();
  }

  protected post(errand: Errand): void {
    this.errands.push(errand);
    this.serveQueue();
  }

  protected serveQueue(): void {
    if (this.onAir || this.mote.state !== 'awake') return;
    const hasWork = this.errands.length > 0;
    if (!hasWork && !this.listens) return this.radio.doze();
    if (this.radio.state === 'asleep') this.radio.listen();
    if (hasWork && !this.attempt.running) this.attempt.start(0);
  }

  protected wantsAck(): boolean {
    return false;
  }

  protected onFrame(reception: Reception): void {
    const { body } = reception.frame;
    if (!(body instanceof Coded)) return reception.frame.type === 'data' ? this.passUp(reception) : undefined;
    body.wasTaken = true;
    traceFrame(this.mote, 'receive', reception.frame);
    this.hear(body.content, reception);
  }

  protected onSent({ frame, loss }: Transmission): void {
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
    const { code } = this.errands.first!;
    const clearAt = this.receiver.busyUntil(code);
    if (clearAt > 0) return this.attempt.startAt(clearAt + this.random.uniform(0, MOST_BACKOFF));
    const made = this.errands.shift()!.make();
    const body = (this.onAir = new Coded(code, made.content));
    if (body.hops.length === 0) this.mote.network.routingPackets++;
    this.radio.transmitAtOnce({
      type: made.content.type,
      from: this.mote.address,
      to: made.to,
      size: HEADER_BYTES + made.bytes,
      sequence: 0,
      wantsAck: false,
      addresses: undefined,
      atFullPower: made.content.type === 'join',
      hop: body.hops[0],
      body,
    });
  }
}
