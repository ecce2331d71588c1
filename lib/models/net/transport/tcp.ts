import { InputError } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { Port } from '../../../kernel/ports';
import type { Packet } from '../../core/packet';
import { Agent } from './agent';
import { RoundTrip } from './round-trip';

export const TCP_HEADER_BYTES = 40;
export const DUPLICATES_FOR_LOSS = 3;
const ENDLESS = 2 ** 30;

/** The body of a TCP data packet. */
export class Segment {
  /** `followsCut`: the first packet after the window was cut, which is the `A` flag of an ns-2 trace. */
  constructor(readonly followsCut: boolean) {}
}

const [PLAIN, AFTER_CUT] = [new Segment(false), new Segment(true)];

/** The sender of ns-2's one-way TCP, which counts in packets. This class is Tahoe. */
export class TcpAgent extends Agent {
  /** The receiver's window. */
  window = 20;
  /** Without the header. */
  packetSize = 1000;
  initialWindow = 2;
  /** A ceiling on `cwnd`; 0 for none. */
  maxCwnd = 0;
  tick = 0.01;
  firstTimeout = 3;
  minTimeout = 0.2;
  maxTimeout = 60;

  /** Tells each new value of `cwnd`. */
  readonly cwndChanges = new Port<number>();
  readonly roundTrip = new RoundTrip();
  readonly counts = { packets: 0, bytes: 0, acks: 0, resent: 0, resentBytes: 0, timeouts: 0, cuts: 0 };
  /** The highest sequence number acknowledged: ns-2's `ack_`. */
  acked = -1;
  /** The next to send: `t_seqno_`. */
  next = 0;
  highestSent = -1;
  /** The application has supplied the packets below this number: `seqno_`. */
  limit = 0;
  duplicates = 0;

  /** What fast recovery adds to the window. */
  protected extra = 0;
  /** The highest packet sent when the window was last cut. */
  protected recover = 0;
  protected timed: { readonly sequence: number; readonly sentAt: number } | undefined;

  private congestionWindow = 1;
  private threshold: number | undefined;
  private wasCut = false;
  private timer: Timer | undefined;
  private phase: number | undefined;

  get cwnd(): number {
    return this.congestionWindow;
  }

  set cwnd(packets: number) {
    if (packets === this.congestionWindow) return;
    this.congestionWindow = packets;
    this.cwndChanges.next(packets);
  }

  /** It starts at `window`. */
  get ssthresh(): number {
    return this.threshold ?? Math.floor(this.window);
  }

  set ssthresh(packets: number) {
    this.threshold = packets;
  }

  /** The last round trip measured, in seconds. */
  get rtt(): number {
    return this.roundTrip.latest * this.tick;
  }

  /** Adds whole packets. A negative size is data without end. */
  override sendMessage(bytes: number): void {
    if (!(this.packetSize >= 1)) throw new InputError('the packet size of a TCP agent must be at least 1 byte');
    this.advanceBy(bytes < 0 ? ENDLESS - this.limit : Math.ceil(bytes / this.packetSize));
  }

  advanceBy(packets: number): void {
    this.limit += packets;
    this.sendAllowed();
  }

  /** Sets the limit, though never below the highest packet sent. */
  advanceTo(limit: number): void {
    this.advanceBy(Math.max(limit, this.highestSent) - this.limit);
  }

  override receive({ kind, sequence }: Packet): void {
    if (kind !== 'ack') return;
    this.counts.acks++;
    if (sequence > this.acked) this.onNewAck(sequence);
    else if (sequence === this.acked) this.onDuplicate(++this.duplicates);
    this.sendAfterAck();
  }

  protected onNewAck(sequence: number): void {
    this.extra = this.duplicates = 0;
    const sentAt = this.acknowledge(sequence);
    if (sentAt !== undefined) this.measure(sentAt);
    this.restartTimer();
    const grown = this.cwnd + (this.cwnd < this.ssthresh ? 1 : 1 / this.cwnd);
    if (sequence === 0) this.cwnd = this.initialWindow;
    else this.cwnd = this.maxCwnd > 0 && Math.floor(grown) > this.maxCwnd ? this.maxCwnd : grown;
  }

  /** Returns when the packet being timed was sent, if this ACK covers it. */
  protected acknowledge(sequence: number): number | undefined {
    this.acked = sequence;
    this.next = Math.max(this.next, sequence + 1);
    const { timed } = this;
    if (!timed || sequence < timed.sequence) return undefined;
    this.timed = undefined;
    this.roundTrip.backoff = 1;
    return timed.sentAt;
  }

  protected onDuplicate(count: number): void {
    if (count < DUPLICATES_FOR_LOSS) {
      const allowed = this.acked + Math.min(this.window, this.cwnd + count);
      if (this.next <= allowed && this.next < this.limit) this.output(this.next++);
    } else if (count === DUPLICATES_FOR_LOSS && (this.acked > this.recover || this.acked === 0)) {
      const half = this.cut();
      this.restartTimer();
      this.fastRetransmit(half);
    }
  }

  protected fastRetransmit(_half: number): void {
    this.cwnd = 1;
    this.next = this.acked + 1;
  }

  protected sendAfterAck(): void {
    this.sendAllowed();
  }

  protected sendAllowed(most = Infinity): void {
    this.threshold ??= this.ssthresh;
    const last = this.acked + Math.min(Math.floor(this.cwnd) + this.extra, this.window);
    for (let sent = 0; sent < most && this.next <= last && this.next < this.limit; sent++) this.output(this.next++);
  }

  protected output(sequence: number): void {
    const { counts } = this;
    const bytes = sequence === 0 ? 0 : this.packetSize;
    const wasIdle = this.acked === this.highestSent;
    const body = this.wasCut ? AFTER_CUT : PLAIN;
    this.wasCut = false;
    // The SYN carries none of the application's data.
    if (this.highestSent < 0) this.limit++;
    counts.packets++;
    counts.bytes += bytes;
    this.transmit('tcp', bytes + TCP_HEADER_BYTES, sequence, body);
    if (sequence > this.highestSent) {
      this.highestSent = sequence;
      this.timed ??= { sequence, sentAt: this.mote!.kernel.now };
    } else {
      counts.resent++;
      counts.resentBytes += bytes;
    }
    if (wasIdle || !this.timer?.running) this.restartTimer();
  }

  protected restartTimer(): void {
    const { timeout = this.firstTimeout, backoff } = this.roundTrip;
    this.timer ??= this.mote!.kernel.timer(this.owner, () => {
      if (this.mote && !this.mote.isGone) this.onTimeout();
    });
    this.timer.start(Math.max(2 * this.tick, Math.min(this.maxTimeout, Math.max(timeout, this.minTimeout) * backoff)));
  }

  protected onTimeout(): void {
    this.extra = 0;
    if (this.acked === this.highestSent) return this.restartAfterIdling();
    if (this.acked < 0) this.initialWindow = 1;
    this.counts.timeouts++;
    this.cut();
    this.cwnd = 1;
    this.roundTrip.backOff();
    this.restartTimer();
    this.next = this.acked + 1;
    this.sendAllowed();
  }

  /** A window that has not been used for a whole timeout says nothing about the path any more. */
  private restartAfterIdling(): void {
    this.recover = this.highestSent;
    this.cwnd = 1;
    this.wasCut = true;
  }

  /** Answers a loss. Returns half the window that was in use. */
  private cut(): number {
    const half = Math.min(this.cwnd + this.extra, this.window) / 2;
    this.ssthresh = Math.max(2, Math.floor(half));
    this.recover = this.highestSent;
    this.timed = undefined;
    this.wasCut = true;
    this.counts.cuts++;
    return half;
  }

  private measure(sentAt: number): void {
    const { tick } = this;
    const mote = this.mote!;
    this.phase ??= this.random('tcp').uniform(0, tick);
    const ticks = Math.floor((mote.kernel.now - sentAt + ((sentAt + this.phase) % tick)) / tick);
    this.roundTrip.sample(Math.max(1, ticks), tick);
  }
}
