import { InputError } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import { Port } from '../../../kernel/ports';
import type { Packet } from '../../core/packet';
import { Agent } from './agent';
import { RttEstimator } from './rtt-estimator';

export const TCP_HEADER_BYTES = 40;
export const DUPACK_THRESHOLD = 3;
const ENDLESS = 2 ** 30;

/** The body of a TCP data packet. */
export class TcpFlags {
  /** `congestionAction` marks the first packet after the window was reduced. It is the `A` flag of an ns-2 trace. */
  constructor(readonly congestionAction: boolean) {}
}

/** The sender of ns-2's one-way TCP, which counts in packets. This class is Tahoe. */
export class TcpAgent extends Agent {
  /** The receiver's window. */
  window = 20;
  /** The size of a segment without its header. */
  packetSize = 1000;
  initialWindow = 2;
  /** A ceiling on `cwnd`; 0 for none. */
  maxCwnd = 0;
  tick = 0.01;
  initialRto = 3;
  minRto = 0.2;
  maxRto = 60;

  /** Emits each new value of `cwnd`. */
  readonly cwndChanges = new Port<number>();
  readonly rttEstimator = new RttEstimator();
  readonly counts = { packets: 0, bytes: 0, acks: 0, resent: 0, resentBytes: 0, timeouts: 0, cuts: 0 };
  /** The highest sequence number acknowledged: ns-2's `ack_`. */
  highestAck = -1;
  /** The next sequence number to send: ns-2's `t_seqno_`. */
  nextSequence = 0;
  highestSent = -1;
  /** The application has supplied the packets below this number: `seqno_`. */
  dataEnd = 0;
  dupAcks = 0;

  /** The packets by which fast recovery inflates the window. */
  protected windowInflation = 0;
  /** The highest packet sent when the window was last cut. */
  protected recover = 0;
  protected rttProbe: { readonly sequence: number; readonly sentAt: number } | undefined;

  private congestionWindow = 1;
  private threshold: number | undefined;
  private congestionAction = false;
  private retransmitTimer: Timer | undefined;
  private phase: number | undefined;

  get cwnd(): number {
    return this.congestionWindow;
  }

  set cwnd(packets: number) {
    if (packets === this.congestionWindow) return;
    this.congestionWindow = packets;
    this.cwndChanges.next(packets);
  }

  /** The slow start threshold. It starts at `window`. */
  get ssthresh(): number {
    return this.threshold ?? Math.floor(this.window);
  }

  set ssthresh(packets: number) {
    this.threshold = packets;
  }

  /** The last round trip measured, in seconds. */
  get rtt(): number {
    return this.rttEstimator.latest * this.tick;
  }

  /** Adds whole packets. A negative size is data without end. */
  override sendMessage(bytes: number): void {
    if (!(this.packetSize >= 1)) throw new InputError('the packet size of a TCP agent must be at least 1 byte');
    this.advanceBy(bytes < 0 ? ENDLESS - this.dataEnd : Math.ceil(bytes / this.packetSize));
  }

  advanceBy(packets: number): void {
    this.dataEnd += packets;
    this.sendWhileWindowAllows();
  }

  /** Sets the limit, though never below the highest packet sent. */
  advanceTo(dataEnd: number): void {
    this.advanceBy(Math.max(dataEnd, this.highestSent) - this.dataEnd);
  }

  override receive({ kind, sequence }: Packet): void {
    if (kind !== 'ack') return;
    this.counts.acks++;
    if (sequence > this.highestAck) this.onNewAck(sequence);
    else if (sequence === this.highestAck) this.onDupAck(++this.dupAcks);
    this.sendAfterAck();
  }

  protected onNewAck(sequence: number): void {
    this.windowInflation = this.dupAcks = 0;
    const sentAt = this.acknowledge(sequence);
    if (sentAt !== undefined) this.updateRtt(sentAt);
    this.restartRetransmitTimer();
    const grown = this.cwnd + (this.cwnd < this.ssthresh ? 1 : 1 / this.cwnd);
    if (sequence === 0) this.cwnd = this.initialWindow;
    else this.cwnd = this.maxCwnd > 0 && Math.floor(grown) > this.maxCwnd ? this.maxCwnd : grown;
  }

  /** Returns when the packet being timed was sent, if this ACK covers it. */
  protected acknowledge(sequence: number): number | undefined {
    this.highestAck = sequence;
    this.nextSequence = Math.max(this.nextSequence, sequence + 1);
    const { rttProbe } = this;
    if (!rttProbe || sequence < rttProbe.sequence) return undefined;
    this.rttProbe = undefined;
    this.rttEstimator.backoff = 1;
    return rttProbe.sentAt;
  }

  protected onDupAck(count: number): void {
    if (count < DUPACK_THRESHOLD) {
      const allowed = this.highestAck + Math.min(this.window, this.cwnd + count);
      if (this.nextSequence <= allowed && this.nextSequence < this.dataEnd) this.output(this.nextSequence++);
    } else if (count === DUPACK_THRESHOLD && (this.highestAck > this.recover || this.highestAck === 0)) {
      const half = this.reduceWindow();
      this.restartRetransmitTimer();
      this.fastRetransmit(half);
    }
  }

  protected fastRetransmit(_half: number): void {
    this.cwnd = 1;
    this.nextSequence = this.highestAck + 1;
  }

  protected sendAfterAck(): void {
    this.sendWhileWindowAllows();
  }

  protected sendWhileWindowAllows(maxBurst = Infinity): void {
    this.threshold ??= this.ssthresh;
    const last = this.highestAck + Math.min(Math.floor(this.cwnd) + this.windowInflation, this.window);
    for (let sent = 0; sent < maxBurst && this.nextSequence <= last && this.nextSequence < this.dataEnd; sent++)
      this.output(this.nextSequence++);
  }

  protected output(sequence: number): void {
    const { counts } = this;
    const bytes = sequence === 0 ? 0 : this.packetSize;
    const wasIdle = this.highestAck === this.highestSent;
    const body = new TcpFlags(this.congestionAction);
    this.congestionAction = false;
    // The SYN carries none of the application's data.
    if (this.highestSent < 0) this.dataEnd++;
    counts.packets++;
    counts.bytes += bytes;
    this.transmit('tcp', bytes + TCP_HEADER_BYTES, sequence, body);
    if (sequence > this.highestSent) {
      this.highestSent = sequence;
      this.rttProbe ??= { sequence, sentAt: this.mote!.kernel.now };
    } else {
      counts.resent++;
      counts.resentBytes += bytes;
    }
    if (wasIdle || !this.retransmitTimer?.running) this.restartRetransmitTimer();
  }

  protected restartRetransmitTimer(): void {
    const { rto: timeout = this.initialRto, backoff } = this.rttEstimator;
    this.retransmitTimer ??= this.mote!.kernel.timer(this.owner, () => {
      if (this.mote && !this.mote.isGone) this.onTimeout();
    });
    this.retransmitTimer.start(
      Math.max(2 * this.tick, Math.min(this.maxRto, Math.max(timeout, this.minRto) * backoff)),
    );
  }

  protected onTimeout(): void {
    this.windowInflation = 0;
    if (this.highestAck === this.highestSent) return this.restartAfterIdle();
    if (this.highestAck < 0) this.initialWindow = 1;
    this.counts.timeouts++;
    this.reduceWindow();
    this.cwnd = 1;
    this.rttEstimator.backOff();
    this.restartRetransmitTimer();
    this.nextSequence = this.highestAck + 1;
    this.sendWhileWindowAllows();
  }

  /** A window that has not been used for a whole timeout says nothing about the path any more. */
  private restartAfterIdle(): void {
    this.recover = this.highestSent;
    this.cwnd = 1;
    this.congestionAction = true;
  }

  /** Lowers `ssthresh` after a loss. Returns half the window that was in use. */
  private reduceWindow(): number {
    const half = Math.min(this.cwnd + this.windowInflation, this.window) / 2;
    this.ssthresh = Math.max(2, Math.floor(half));
    this.recover = this.highestSent;
    this.rttProbe = undefined;
    this.congestionAction = true;
    this.counts.cuts++;
    return half;
  }

  private updateRtt(sentAt: number): void {
    const { tick } = this;
    const mote = this.mote!;
    this.phase ??= this.random('tcp').uniform(0, tick);
    const ticks = Math.floor((mote.kernel.now - sentAt + ((sentAt + this.phase) % tick)) / tick);
    this.rttEstimator.sample(Math.max(1, ticks), tick);
  }
}
