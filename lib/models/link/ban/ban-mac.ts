import type { Frame } from '../../core/frame';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Radio } from '../../core/radio';
import type { Reception } from '../../core/transmission';
import { AssumedTiming } from '../mac/assumed-timing';
import { BeaconClock } from '../mac/beacon-clock';
import { Mac, type MacGroup } from '../mac/mac';
import { PendingFrame } from '../mac/pending-frame';
import { warnOfDuration } from '../mac/too-large';
import { ContentionWindow } from './contention-window';
import type { BanConfig } from './params';

const DATA_BREAKDOWN = 'Data pkt breakdown';
const ACCESS_LABELS = { none: '', random: 'Contention', scheduled: 'Contention-free', polled: 'Poll' };
/** Contention slots from a busy channel to the next CCA. */
const BUSY_SLOTS = 3;

export type Access = keyof typeof ACCESS_LABELS;
type State = 'idle' | 'contending' | 'awaiting-ack';

const breakdownOf = ({ isData }: PendingFrame): string => (isData ? DATA_BREAKDOWN : 'Mgmt & Ctrl pkt breakdown');

/** The sending and receiving that a hub and its nodes share: CSMA/CA, free access, ACKs and retries. */
export abstract class BanMac extends Mac {
  protected readonly timing: AssumedTiming;
  protected readonly beaconClock = new BeaconClock(this.mote);
  /** These go before data. */
  protected readonly management: Frame[] = [];
  protected isRadioAsleep = false;
  /** From the command to send until the hearer's MAC is told, the time on air aside. */
  protected readonly lag = this.radio.switchingTime('rx', 'tx') + this.latency;
  protected readonly sifs: number;

  private state: State = 'idle';
  /** How it may send just now, and until when, counted from the beacon. */
  private access: Access = 'none';
  private accessEnd = 0;
  private pending: PendingFrame | undefined = undefined;
  private backoffCounter = 0;
  private readonly window: ContentionWindow;
  private readonly ackTime: number;
  private readonly stateTimer = this.timer(() => (this.state === 'contending' ? this.assessChannel() : this.missAck()));
  /** Runs while a frame of its own that needs no answer is on the air. */
  private readonly holdOff = this.timer(() => this.attempt());

  constructor(
    radio: Radio,
    group: MacGroup,
    protected readonly config: BanConfig,
  ) {
    super(radio, group, config);
    this.timing = new AssumedTiming(radio, config);
    this.sifs = Math.max(config.interFrameSpace, this.lag);
    this.window = new ContentionWindow(config.priority, config.earlyDoubling);
    this.ackTime = this.timing.airTime(config.overhead);
  }

  protected abstract get guardTime(): number;
  /** The first frame of the queue as it is to be sent, if data may be sent at all. */
  protected abstract nextData(): Frame | undefined;
  protected abstract mayUse(access: Access, frame: Frame): boolean;
  /** The longest time for which this frame could have the channel. */
  protected abstract longestAccess(frame: Frame): number;
  /** Sees every frame for this mote first. Gives what its ACK is to carry. */
  protected abstract inspect(frame: Frame): object | undefined;

  protected override get followsBeacons(): boolean {
    return true;
  }

  protected override onStart(): void {
    this.isRadioAsleep = false;
    this.access = 'none';
    this.management.length = 0;
    this.forgetPending();
  }

  protected override onOffered(wasQueued: boolean): void {
    if (!wasQueued) this.count(DATA_BREAKDOWN, 'Fail, buffer overflow');
  }

  protected override wantsAck({ to, packet }: Hop): boolean {
    return to !== BROADCAST && packet.link?.acks !== false;
  }

  protected serveQueue(): void {
    this.attempt();
  }

  protected override onFrame(reception: Reception): void {
    const { frame } = reception;
    const answer = this.inspect(frame);
    if (frame.type === 'ack') return this.takeAck(frame);
    if (frame.wantsAck)
      this.emit(this.controlFrame('ack', frame.from, this.config.overhead, { body: answer, sequence: frame.sequence }));
    if (frame.type !== 'data') return;
    if (this.config.passesRepeats || !frame.wantsAck || !this.isDuplicate(frame)) this.passUp(reception);
  }

  /** Sends a frame that needs no answer. */
  protected emit(frame: Frame): void {
    this.transmit(frame);
    this.holdOff.start(this.airTimeOnWaking(frame) + 2 * this.sifs);
  }

  protected setAccess(access: Access, end = 0): void {
    if (this.state === 'contending') this.defer();
    this.access = access;
    this.accessEnd = end;
    this.attempt();
  }

  protected discardManagement(): void {
    this.management.length = 0;
    if (this.pending?.isData === false) this.forgetPending();
  }

  private forgetPending(): void {
    this.pending = undefined;
    this.state = 'idle';
    this.stateTimer.cancel();
  }

  private attempt(): void {
    while (this.state === 'idle' && this.access !== 'none' && !this.holdOff.running && this.mote.state === 'awake') {
      const frame = this.pending?.frame ?? this.management.shift() ?? this.nextData();
      if (!frame) return;
      const pending = (this.pending ??= new PendingFrame(frame));
      if (pending.attempts >= this.config.attempts) this.fail(pending);
      else if (pending.isData && this.timeNeeded(frame) >= this.longestAccess(frame)) {
        this.pending = undefined;
        const times = { needed: this.timeNeeded(frame), given: this.longestAccess(frame) };
        warnOfDuration(this.group, times, 'give it more or longer slots (slotLength)');
        this.discard('too-large');
      } else return this.begin(pending);
    }
  }

  private begin(pending: PendingFrame): void {
    if (!this.mayUse(this.access, pending.frame)) return;
    if (this.access === 'random') {
      this.backoffCounter ||= 1 + this.random.below(this.window.size);
      this.state = 'contending';
      this.stateTimer.start(0);
    } else if (this.fits(pending.frame)) this.sendPending(pending);
  }

  /** On a slow radio the ACK takes longer than the guard time. */
  protected timeNeeded({ size }: Pick<Frame, 'size'>): number {
    const guard = this.guardTime * (this.config.doubleGuard ? 2 : 1);
    return this.timing.airTime(size) + this.sifs + Math.max(guard, this.ackTime + this.sifs);
  }

  private fits(frame: Frame): boolean {
    return this.accessEnd - this.beaconClock.elapsed > this.timeNeeded(frame);
  }

  private assessChannel(): void {
    const pending = this.pending!;
    const { contentionSlot } = this.config;
    if (!this.fits(pending.frame)) this.defer();
    else if (this.radio.cca() !== 'idle') this.stateTimer.start(BUSY_SLOTS * contentionSlot);
    else if (--this.backoffCounter > 0) this.stateTimer.start(contentionSlot);
    else this.sendPending(pending);
  }

  /** The backoff counter is kept for the next random access phase. */
  private defer(): void {
    this.state = 'idle';
    this.stateTimer.cancel();
    if (this.config.deferralUsesAttempt) this.pending!.accessFailures++;
  }

  private airTimeOnWaking({ size }: Frame): number {
    const waking = this.isRadioAsleep ? this.timing.wakeTime : 0;
    this.isRadioAsleep = false;
    return waking + this.timing.airTime(size);
  }

  private sendPending(pending: PendingFrame): void {
    const { frame } = pending;
    if (pending.isData) this.count('pkt TX state breakdown', ACCESS_LABELS[this.access]);
    pending.transmissions++;
    if (!frame.wantsAck) {
      this.forgetPending();
      this.emit(frame);
      return this.dequeue();
    }
    const wait = this.airTimeOnWaking(frame) + 2 * this.sifs + this.ackTime;
    this.state = 'awaiting-ack';
    this.transmit(frame);
    // The ACK may be due at the very end of the wait, so a fast clock must not shorten that.
    this.stateTimer.startAt(this.mote.kernel.now + wait * (1 + this.config.clockAccuracy) + 1e-8);
  }

  private missAck(): void {
    const pending = this.pending!;
    this.state = 'idle';
    this.window.fail();
    if (pending.attempts >= this.config.attempts) this.fail(pending);
    this.attempt();
  }

  private takeAck({ from, sequence }: Frame): void {
    const { pending } = this;
    if (this.state !== 'awaiting-ack' || from !== pending?.frame.to || sequence !== pending.frame.sequence) return;
    this.forgetPending();
    this.window.succeed();
    this.count(breakdownOf(pending), pending.transmissions === 1 ? 'Success, 1st try' : 'Success, 2 or more tries');
    if (pending.isData) this.confirm();
    this.attempt();
  }

  private fail(pending: PendingFrame): void {
    this.pending = undefined;
    this.count(breakdownOf(pending), pending.failure === 'no-ack' ? 'Failed, No Ack' : 'Failed, Channel busy');
    if (pending.isData) this.confirm(pending.failure);
  }
}
