import type { Frame, Reception } from '../../phy/frame';
import { HANDOVER_DELAY } from '../../phy/frame';
import { transitionOf } from '../../phy/transitions';
import { Job, StarMac } from '../mac/star';
import { ContentionWindow } from './contention-window';
import type { BanConfig } from './params';

const DATA_BREAKDOWN = 'Data pkt breakdown';
const ACCESS_LABELS = { none: '', random: 'Contention', scheduled: 'Contention-free', polled: 'Poll' };
/** Contention slots from a busy channel to the next check. */
const BUSY_SLOTS = 3;

export type Access = keyof typeof ACCESS_LABELS;
type State = 'idle' | 'contending' | 'awaiting-ack';

const breakdownOf = ({ isData }: Job): string => (isData ? DATA_BREAKDOWN : 'Mgmt & Ctrl pkt breakdown');

/** The sending and receiving that a hub and its nodes share: CSMA/CA, free access, ACKs and retries. */
export abstract class BanMac extends StarMac<BanConfig> {
  /** These go before data. */
  protected readonly management: Frame[] = [];
  protected isRadioAsleep = false;
  /** From the command to send until the hearer's MAC is told, the time on air aside. */
  protected readonly lag = transitionOf(this.radio.spec, 'rx', 'tx').delay + HANDOVER_DELAY;
  protected readonly space = Math.max(this.config.interFrameSpace, this.lag);

  private state: State = 'idle';
  /** How it may send just now, and until when, counted from the beacon. */
  private access: Access = 'none';
  private accessEnd = 0;
  private job: Job | undefined = undefined;
  private counter = 0;
  private readonly window = new ContentionWindow(this.config.priority, this.config.earlyDoubling);
  private readonly ackTime = this.timing.air(this.config.overhead);
  private readonly step = this.timer(() => (this.state === 'contending' ? this.check() : this.missAck()));
  /** Runs while a frame of its own that needs no answer is on the air. */
  private readonly holdOff = this.timer(() => this.attempt());

  protected abstract get guardTime(): number;
  /** The first frame of the queue as it is to be sent, if data may be sent at all. */
  protected abstract nextData(): Frame | undefined;
  protected abstract mayUse(access: Access, frame: Frame): boolean;
  /** The longest time for which this frame could have the channel. */
  protected abstract longestAccess(frame: Frame): number;
  /** Sees every frame for this mote first. Gives what its ACK is to carry. */
  protected abstract inspect(frame: Frame): object | undefined;

  protected override onStart(): void {
    this.isRadioAsleep = false;
    this.access = 'none';
    this.management.length = 0;
    this.dropJob();
  }

  protected override onOffered(wasQueued: boolean): void {
    if (!wasQueued) this.count(DATA_BREAKDOWN, 'Fail, buffer overflow');
  }

  protected serveQueue(): void {
    this.attempt();
  }

  protected onFrame(reception: Reception): void {
    const { frame } = reception;
    const answer = this.inspect(frame);
    if (frame.type === 'ack') return this.takeAck(frame);
    if (frame.wantsAck) this.emit(this.controlFrame('ack', frame.from, this.config.overhead, answer, frame.sequence));
    if (frame.type !== 'data') return;
    if (this.config.passesRepeats || !frame.wantsAck || !this.isRepeat(frame)) this.passUp(reception);
  }

  /** Sends a frame that needs no answer. */
  protected emit(frame: Frame): void {
    this.transmit(frame);
    this.holdOff.start(this.airTimeOnWaking(frame) + 2 * this.space);
  }

  protected setAccess(access: Access, end = 0): void {
    if (this.state === 'contending') this.defer();
    this.access = access;
    this.accessEnd = end;
    this.attempt();
  }

  protected discardManagement(): void {
    this.management.length = 0;
    if (this.job?.isData === false) this.dropJob();
  }

  private dropJob(): void {
    this.job = undefined;
    this.state = 'idle';
    this.step.cancel();
  }

  private attempt(): void {
    while (this.state === 'idle' && this.access !== 'none' && !this.holdOff.running && this.mote.state === 'awake') {
      const frame = this.job?.frame ?? this.management.shift() ?? this.nextData();
      if (!frame) return;
      const job = (this.job ??= new Job(frame));
      if (job.tries >= this.config.attempts) this.fail(job);
      else if (job.isData && this.timeNeeded(frame) >= this.longestAccess(frame)) {
        this.job = undefined;
        this.abandonOversized('give it more or longer slots');
      } else return this.begin(job);
    }
  }

  private begin(job: Job): void {
    if (!this.mayUse(this.access, job.frame)) return;
    if (this.access === 'random') {
      this.counter ||= 1 + this.random.below(this.window.size);
      this.state = 'contending';
      this.step.start(0);
    } else if (this.fits(job.frame)) this.sendJob(job);
  }

  /** On a slow radio the ACK takes longer than the guard time. */
  private timeNeeded({ size }: Frame): number {
    const guard = this.guardTime * (this.config.doubleGuard ? 2 : 1);
    return this.timing.air(size) + this.space + Math.max(guard, this.ackTime + this.space);
  }

  private fits(frame: Frame): boolean {
    return this.accessEnd - this.elapsed > this.timeNeeded(frame);
  }

  private check(): void {
    const job = this.job!;
    const { contentionSlot } = this.config;
    if (!this.fits(job.frame)) this.defer();
    else if (this.driver.checkChannel() !== 'clear') this.step.start(BUSY_SLOTS * contentionSlot);
    else if (--this.counter > 0) this.step.start(contentionSlot);
    else this.sendJob(job);
  }

  /** The counter is kept for the next random access phase. */
  private defer(): void {
    this.state = 'idle';
    this.step.cancel();
    if (this.config.deferralUsesAttempt) this.job!.blocked++;
  }

  private airTimeOnWaking({ size }: Frame): number {
    const waking = this.isRadioAsleep ? this.wakeTime : 0;
    this.isRadioAsleep = false;
    return waking + this.timing.air(size);
  }

  private sendJob(job: Job): void {
    const { frame } = job;
    if (job.isData) this.count('pkt TX state breakdown', ACCESS_LABELS[this.access]);
    if (job.transmissions++ > 0 && job.isData) this.group.counts.retries++;
    if (!frame.wantsAck) {
      this.dropJob();
      this.emit(frame);
      return this.dismiss();
    }
    const wait = this.airTimeOnWaking(frame) + 2 * this.space + this.ackTime;
    this.state = 'awaiting-ack';
    this.transmit(frame);
    // The ACK may be due at the very end of the wait, so a fast clock must not shorten that.
    this.step.startAt(this.mote.kernel.now + wait * (1 + this.config.clockAccuracy) + 1e-8);
  }

  private missAck(): void {
    const job = this.job!;
    this.state = 'idle';
    this.window.fail();
    if (job.tries >= this.config.attempts) this.fail(job);
    this.attempt();
  }

  private takeAck({ from, sequence }: Frame): void {
    const { job } = this;
    if (this.state !== 'awaiting-ack' || from !== job?.frame.to || sequence !== job.frame.sequence) return;
    this.dropJob();
    this.window.succeed();
    this.count(breakdownOf(job), job.transmissions === 1 ? 'Success, 1st try' : 'Success, 2 or more tries');
    if (job.isData) this.finish(undefined);
    this.attempt();
  }

  private fail(job: Job): void {
    this.job = undefined;
    this.count(breakdownOf(job), job.failure === 'no-ack' ? 'Failed, No Ack' : 'Failed, Channel busy');
    if (job.isData) this.finish(job.failure);
  }
}
