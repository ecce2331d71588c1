import type { Frame, Reception } from '../../phy/frame';
import { HANDOVER_DELAY } from '../../phy/frame';
import { transitionOf } from '../../phy/transitions';
import { Job, StarMac } from '../mac/star';
import type { BeaconConfig } from './params';

const BREAKDOWN = 'Packet breakdown';
/** aMaxSIFSFrameSize in bytes; macSIFSPeriod and macLIFSPeriod in symbols. */
const SHORT_FRAME = 18;
const SHORT_SPACE = 12;
const LONG_SPACE = 40;

type State = 'idle' | 'contending' | 'awaiting-ack' | 'pausing';

/** The sending and receiving that a coordinator and its devices share: slotted CSMA-CA, ACKs and retries. */
export abstract class BeaconMac extends StarMac<BeaconConfig> {
  /** How it may send just now, and until when, counted from the beacon. */
  protected access: 'none' | 'cap' | 'gts' = 'none';
  protected accessEnd = 0;
  protected job: Job | undefined = undefined;
  protected readonly symbol =
    (this.config.assumedBitsPerSymbol ?? this.radio.spec.bitsPerSymbol) /
    (this.config.assumedBitRate ?? this.radio.spec.bitRate);
  protected readonly turnTime = this.config.turnTime ?? transitionOf(this.radio.spec, 'rx', 'tx').delay;

  private state: State = 'idle';
  private backoffs = 0;
  private checksLeft = 0;
  private readonly period = this.config.backoffSymbols * this.symbol;
  private readonly checks = this.config.slotted ? 2 : 1;
  private readonly ackWait =
    Math.max(this.period, 3 * HANDOVER_DELAY) + 2 * this.turnTime + this.timing.air(this.config.ackSize);
  /** Ends whichever state it is in. */
  private readonly step = this.timer(() => (this.state === 'contending' ? this.check() : this.resume()));

  /** The next frame to take in hand. */
  protected abstract nextFrame(): Frame | undefined;
  protected abstract mayContend(job: Job): boolean;
  /** The longest time for which this frame could have the channel. */
  protected abstract longestAccess(job: Job): number;
  /** A frame that is neither data nor an ACK. */
  protected abstract onManagement(frame: Frame): void;

  /** A request of its own has been acknowledged, or has run out of attempts. */
  protected onAnswer(_request: Frame, _ack: Frame | undefined): void {}

  protected override onStart(): void {
    this.access = 'none';
    this.dropJob();
  }

  protected override onOffered(wasQueued: boolean): void {
    if (!wasQueued) this.count(BREAKDOWN, 'Failed, buffer overflow');
  }

  protected serveQueue(): void {
    if (!this.job) this.attempt();
  }

  protected onFrame(reception: Reception): void {
    const { frame } = reception;
    if (frame.type === 'ack') return this.takeAck(frame);
    if (frame.type !== 'data') return this.onManagement(frame);
    if (frame.wantsAck) this.acknowledge(frame);
    if (!frame.wantsAck || !this.isRepeat(frame)) this.passUp(reception);
  }

  protected acknowledge({ from, sequence }: Frame, body?: object): void {
    this.transmit(this.controlFrame('ack', from, this.config.ackSize, body, sequence));
    if (this.access === 'none') this.onLateAck();
  }

  /** An ACK outside the active period leaves the radio listening. */
  protected onLateAck(): void {}

  /** A contention under way is given up, and begins afresh if it may. */
  protected setAccess(access: BeaconMac['access'], end = 0): void {
    this.access = access;
    this.accessEnd = end;
    if (this.state === 'contending') this.rest();
    this.attempt();
  }

  /** Puts down the frame in hand. Data stays first in the queue. */
  protected dropJob(): void {
    this.job = undefined;
    this.rest();
  }

  protected pause(duration: number): void {
    this.state = 'pausing';
    this.step.start(duration);
  }

  /** What is left of a contention period of this length after the beacon and the channel checks. */
  protected usableCap(length: number, beaconBytes: number): number {
    return length - this.timing.air(beaconBytes) - (this.checks + 1) * this.period;
  }

  private rest(): void {
    this.state = 'idle';
    this.step.cancel();
  }

  private attempt(): void {
    while (this.state === 'idle' && this.access !== 'none' && this.mote.state === 'awake') {
      const frame = this.job?.frame ?? this.nextFrame();
      if (!frame) return;
      const job = (this.job ??= new Job(frame));
      if (job.isData && this.exchangeTime(frame) > this.longestAccess(job)) {
        this.job = undefined;
        this.abandonOversized('raise the superframe order');
      } else if (this.access === 'gts') return this.sendIfItFits(job);
      else return this.contend(job);
    }
  }

  private contend(job: Job): void {
    if (!this.mayContend(job) || this.elapsed >= this.accessEnd) return;
    this.state = 'contending';
    this.backoffs = 0;
    this.backOff();
  }

  private backOff(): void {
    const { minBe, maxBe, slotted } = this.config;
    const { period, elapsed } = this;
    const toBoundary = slotted ? Math.max(0, Math.ceil(elapsed / period) * period - elapsed) : 0;
    this.checksLeft = this.checks;
    this.step.start(toBoundary + period * this.random.below(2 ** Math.min(minBe + this.backoffs, maxBe)));
  }

  private check(): void {
    const job = this.job!;
    const channel = this.driver.checkChannel();
    if (channel === 'clear') {
      if (--this.checksLeft > 0) return this.step.start(this.period);
      this.state = 'idle';
      this.sendIfItFits(job);
    } else if (channel !== 'busy') this.step.start(this.timing.senseDelay);
    else if (++this.backoffs <= this.config.maxBackoffs) this.backOff();
    else {
      job.blocked++;
      this.state = 'idle';
      if (!this.config.busyUsesAttempt) this.fail(job, 'channel-busy');
      else if (job.tries >= this.config.attempts || !job.frame.wantsAck) this.fail(job, job.failure);
      this.attempt();
    }
  }

  private spaceAfter({ size }: Frame): number {
    if (!this.config.interFrameSpacing) return 0;
    return (size > SHORT_FRAME ? LONG_SPACE : SHORT_SPACE) * this.symbol;
  }

  private exchangeTime(frame: Frame): number {
    return this.timing.air(frame.size) + (frame.wantsAck ? this.ackWait : this.turnTime) + this.spaceAfter(frame);
  }

  private sendIfItFits(job: Job): void {
    const { frame } = job;
    const { elapsed, accessEnd } = this;
    const mayBeLate = this.config.lateAssociation && frame.type === 'associate' && elapsed >= accessEnd;
    if (elapsed + this.exchangeTime(frame) > accessEnd && !mayBeLate) return;
    if (job.isData) this.count('pkt TX state breakdown', this.access === 'gts' ? 'Contention-free' : 'Contention');
    if (job.transmissions++ > 0 && job.isData) this.group.counts.retries++;
    this.transmit(frame);
    if (frame.wantsAck) {
      this.state = 'awaiting-ack';
      return this.step.start(this.timing.air(frame.size) + this.ackWait);
    }
    this.job = undefined;
    this.pause(this.exchangeTime(frame));
    this.count(BREAKDOWN, 'Broadcast');
    this.dismiss();
  }

  /** After a pause, or an ACK that did not come. */
  private resume(): void {
    const { job, state } = this;
    this.state = 'idle';
    if (state === 'awaiting-ack' && job!.tries >= this.config.attempts) this.fail(job!, 'no-ack');
    this.attempt();
  }

  private takeAck(ack: Frame): void {
    const { job } = this;
    if (this.state !== 'awaiting-ack' || ack.from !== job?.frame.to || ack.sequence !== job.frame.sequence) return;
    this.job = undefined;
    this.pause(this.spaceAfter(job.frame));
    if (!job.isData) return this.onAnswer(job.frame, ack);
    this.count(BREAKDOWN, job.tries === 1 ? 'Success, first try' : 'Success, not first try');
    this.finish(undefined);
  }

  private fail({ isData, frame }: Job, reason: Job['failure']): void {
    this.job = undefined;
    if (!isData) return this.onAnswer(frame, undefined);
    this.count(BREAKDOWN, reason === 'no-ack' ? 'Failed, no ack' : 'Failed, busy channel');
    this.finish(reason);
  }
}
