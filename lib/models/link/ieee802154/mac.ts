import { traceFrame, type Frame } from '../../core/frame';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { CcaResult, Radio, TransmitOptions } from '../../core/radio';
import type { Reception, Transmission } from '../../core/transmission';
import { AssumedTiming, type TimingConfig } from '../mac/assumed-timing';
import { BeaconClock } from '../mac/beacon-clock';
import { Mac, type MacGroup } from '../mac/mac';
import type { MacConfig } from '../mac/params';
import { PendingFrame } from '../mac/pending-frame';
import { warnOfDuration } from '../mac/too-large';
import { CsmaCa, type CsmaCaConfig } from './csma-ca';
import { MAX_SIFS_FRAME_BYTES, SYMBOLS, type Profile } from './profiles';

const BREAKDOWN = 'Packet breakdown';

export interface Ieee802154Config extends Profile, CsmaCaConfig, TimingConfig, Omit<MacConfig, keyof Profile> {
  /** With beacons the radio's transitions take their time. Without, only the standard's turnaround does. */
  readonly hasBeacons: boolean;
  readonly acks: boolean;
  /** macMaxFrameRetries + 1. */
  readonly attempts: number;
  readonly backoffSymbols: number;
}

/** `spacing` is an inter-frame space, or the wait for a frame of its own that needs no CSMA-CA. */
type State = 'idle' | 'csma' | 'sending' | 'awaiting-ack' | 'spacing';
/** The part of the superframe in which it may send. Without beacons the contention access period never ends. */
type Period = 'none' | 'cap' | 'gts';

/** The MAC of IEEE 802.15.4: CSMA-CA, ACKs, retries and inter-frame spaces. `Coordinator` and `Device` add the beacons. */
export class Ieee802154Mac<Config extends Ieee802154Config = Ieee802154Config> extends Mac {
  protected readonly timing: AssumedTiming;
  protected readonly beaconClock = new BeaconClock(this.mote);
  protected readonly turnaround: number;
  protected period: Period = 'none';

  private state: State = 'idle';
  /** Counted from the beacon. */
  private periodEnd = Infinity;
  private pending: PendingFrame | undefined = undefined;
  private readonly csma: CsmaCa;
  /** Ends the wait for an ACK, or a space. */
  private readonly waitTimer = this.timer(() => this.endWait());
  private readonly txOptions: TransmitOptions;

  constructor(
    radio: Radio,
    group: MacGroup,
    protected readonly config: Config,
  ) {
    super(radio, group, config, config.hasBeacons ? 'timed' : 'instant');
    const timing = (this.timing = new AssumedTiming(radio, config));
    this.turnaround = config.hasBeacons ? timing.turnaround : SYMBOLS.turnaround * timing.symbol;
    this.txOptions = { turnaround: config.hasBeacons ? 0 : this.turnaround };
    const ccaTime = config.hasBeacons ? 0 : SYMBOLS.cca * timing.symbol;
    this.csma = new CsmaCa(config, {
      random: this.random,
      backoffPeriod: this.backoffPeriod,
      ccaTime,
      ccaRetryDelay: timing.ccaRetryDelay,
      timer: (action) => this.timer(action),
      sinceBeacon: () => this.beaconClock.elapsed,
      cca: (): CcaResult => (config.hasBeacons ? radio.cca() : radio.wasClearFor(ccaTime) ? 'idle' : 'busy'),
      done: (isChannelIdle) => (isChannelIdle ? this.sendIfItFits() : this.failAccess()),
    });
  }

  /** The next frame to send. */
  protected nextFrame(): Frame | undefined {
    return this.queue.first;
  }

  protected mayContend(_pending: PendingFrame): boolean {
    return true;
  }

  /** The longest time for which this frame could have the channel. */
  protected longestAccess(_pending: PendingFrame): number {
    return Infinity;
  }

  /** A beacon or a MAC command. */
  protected onManagement(_frame: Frame): void {}

  /** A MAC command of its own has been acknowledged, or has run out of attempts. */
  protected onCommandDone(_command: Frame, _ack: Frame | undefined): void {}

  protected override get followsBeacons(): boolean {
    return this.config.hasBeacons;
  }

  protected override onStart(): void {
    this.period = this.config.hasBeacons ? 'none' : 'cap';
    this.forgetPending();
  }

  protected override onOffered(wasQueued: boolean): void {
    if (!wasQueued) this.countIfBeaconEnabled(BREAKDOWN, 'Failed, buffer overflow');
  }

  protected override wantsAck({ to, packet }: Hop): boolean {
    return to !== BROADCAST && (packet.link?.acks ?? this.config.acks);
  }

  protected serveQueue(): void {
    if (!this.pending) this.attempt();
  }

  protected override onFrame(reception: Reception): void {
    const { frame } = reception;
    if (frame.type === 'ack') return this.takeAck(frame);
    if (frame.type !== 'data') return this.onManagement(frame);
    if (frame.wantsAck) {
      this.acknowledge(frame);
      if (this.isDuplicate(frame)) return;
    }
    const wait = this.config.deliversAfterAck ? (frame.wantsAck ? this.ackTime : 0) + this.spaceAfter(frame) : 0;
    this.passUp(reception, wait);
  }

  protected override onSent({ frame }: Transmission): void {
    if (this.state === 'sending' && frame === this.pending!.frame) this.afterSending(frame);
    this.sleepIfIdle();
  }

  protected acknowledge(frame: Frame, body?: object): void {
    if (this.radio.isTransmitting) return;
    const { from, sequence, hop } = frame;
    this.transmit(this.controlFrame('ack', from, this.config.ackSize, { sequence, hop, body }), this.txOptions);
    // Otherwise forwarding this very packet would spend its first CCA on the mote's own ACK.
    if (this.state === 'idle' || this.state === 'spacing') this.wait(this.ackTime + this.spaceAfter(frame));
  }

  /** A CSMA-CA under way is given up, and begins afresh if it may. */
  protected enterPeriod(period: Period, end = 0): void {
    this.period = period;
    this.periodEnd = end;
    if (this.state === 'csma') this.becomeIdle();
    this.attempt();
  }

  /** Data stays first in the queue. */
  protected forgetPending(): void {
    this.pending = undefined;
    this.becomeIdle();
  }

  /** Sends nothing for this long. */
  protected wait(duration: number): void {
    this.state = 'spacing';
    this.csma.cancel();
    this.waitTimer.start(duration);
  }

  /** What is left of a CAP of this length after the beacon and the CCAs. */
  protected usableCap(length: number, beaconBytes: number): number {
    return length - this.timing.airTime(beaconBytes) - (this.config.slotted ? 3 : 2) * this.backoffPeriod;
  }

  private get backoffPeriod(): number {
    return this.config.backoffSymbols * this.timing.symbol;
  }

  /** From the end of a frame to the end of its ACK. */
  private get ackTime(): number {
    return this.turnaround + this.timing.airTime(this.config.ackSize);
  }

  /** macAckWaitDuration. On a fast radio a backoff period is too short for the frames to reach the two MACs. */
  private get ackWait(): number {
    return Math.max(this.backoffPeriod, 3 * this.latency) + this.ackTime;
  }

  private spaceAfter({ size }: Frame): number {
    if (!this.config.interFrameSpacing) return 0;
    return (size <= MAX_SIFS_FRAME_BYTES ? SYMBOLS.sifs : SYMBOLS.lifs) * this.timing.symbol;
  }

  protected transactionTime(frame: Frame): number {
    const ackWait = frame.wantsAck ? this.ackWait : 0;
    return this.turnaround + this.timing.airTime(frame.size) + ackWait + this.spaceAfter(frame);
  }

  private becomeIdle(): void {
    this.state = 'idle';
    this.csma.cancel();
    this.waitTimer.cancel();
  }

  private attempt(): void {
    while (this.state === 'idle' && this.period !== 'none' && this.mote.state === 'awake') {
      const frame = this.pending?.frame ?? this.nextFrame();
      if (!frame) return this.sleepIfIdle();
      const pending = (this.pending ??= new PendingFrame(frame));
      if (pending.isData && this.transactionTime(frame) > this.longestAccess(pending)) {
        this.pending = undefined;
        const times = { needed: this.transactionTime(frame), given: this.longestAccess(pending) };
        warnOfDuration(this.group, times, 'raise frameOrder');
        this.discard('too-large');
      } else if (this.period === 'gts') return this.sendIfItFits();
      else return this.contend(pending);
    }
  }

  private contend(pending: PendingFrame): void {
    if (!this.mayContend(pending) || this.beaconClock.elapsed >= this.periodEnd) return;
    this.state = 'csma';
    this.csma.start(this.wakeRadio());
  }

  private failAccess(): void {
    const { retriesAccessFailure, busyUsesAttempt, attempts } = this.config;
    if (retriesAccessFailure) return this.csma.start(0);
    const pending = this.pending!;
    pending.accessFailures++;
    this.state = 'idle';
    if (!busyUsesAttempt) this.fail('channel-busy');
    else if (pending.attempts >= attempts || !pending.frame.wantsAck) this.fail(pending.failure);
    this.attempt();
  }

  /** A frame that does not fit waits for the next period. */
  private sendIfItFits(): void {
    const pending = this.pending!;
    const { frame, isData } = pending;
    const left = this.periodEnd - this.beaconClock.elapsed;
    const mayBeLate = this.config.lateAssociation && frame.type === 'associate' && left <= 0;
    this.state = 'idle';
    if (this.transactionTime(frame) > left && !mayBeLate) return;
    if (isData)
      this.countIfBeaconEnabled('pkt TX state breakdown', this.period === 'gts' ? 'Contention-free' : 'Contention');
    pending.transmissions++;
    this.state = 'sending';
    if (!this.transmit(frame, this.txOptions)) this.afterSending(frame);
  }

  private afterSending(frame: Frame): void {
    if (frame.wantsAck) {
      this.state = 'awaiting-ack';
      return this.waitTimer.start(this.ackWait);
    }
    this.pending = undefined;
    this.wait(this.spaceAfter(frame));
    this.countIfBeaconEnabled(BREAKDOWN, 'Broadcast');
    this.dequeue();
  }

  private endWait(): void {
    const missedAck = this.state === 'awaiting-ack';
    this.state = 'idle';
    if (missedAck && this.pending!.attempts >= this.config.attempts) this.fail('no-ack');
    this.attempt();
  }

  private takeAck(ack: Frame): void {
    const { pending } = this;
    if (this.state !== 'awaiting-ack' || ack.from !== pending?.frame.to || ack.sequence !== pending.frame.sequence)
      return;
    traceFrame(this.mote, 'receive', ack);
    this.pending = undefined;
    this.wait(this.spaceAfter(pending.frame));
    if (!pending.isData) return this.onCommandDone(pending.frame, ack);
    this.countIfBeaconEnabled(BREAKDOWN, pending.attempts === 1 ? 'Success, first try' : 'Success, not first try');
    this.confirm();
    this.sleepIfIdle();
  }

  private fail(reason: PendingFrame['failure']): void {
    const { isData, frame } = this.pending!;
    this.pending = undefined;
    if (!isData) return this.onCommandDone(frame, undefined);
    this.countIfBeaconEnabled(BREAKDOWN, reason === 'no-ack' ? 'Failed, no ack' : 'Failed, busy channel');
    this.confirm(reason);
  }

  /** These outputs are Castalia's, which has the beacon-enabled mode only. */
  private countIfBeaconEnabled(name: string, label: string): void {
    if (this.config.hasBeacons) this.count(name, label);
  }
}
