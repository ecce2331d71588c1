import type { Kernel, Ringer, Timer } from '../../../kernel/kernel';
import { defineVariant } from '../../../scenario/element';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Frame, Reception } from '../../phy/frame';
import type { Radio } from '../../phy/radio';
import { CommandMac } from '../mac/command-mac';
import type { MacFactory, MacGroup } from '../mac/mac';
import { Schedules, Sync } from './schedules';
import { timingOf, type Timing } from '../mac/timing';
import { smacParams, tmacParams, type TmacConfig } from './tmac-params';

/** Seconds that a mote listens, at least, before it makes a schedule; and the frames that it leaves a sink to do so. */
const SETUP_TIME = 0.1;
const SETUP_FRAMES = 3;

/** The field of an RTS or CTS: for how long those who overhear it keep silent. */
class Reservation {
  constructor(readonly duration: number) {}
}

/** A `silent` mote listens but does not contend. A `dozing` one sleeps if its channel check is clear. */
type State =
  | 'setup'
  | 'asleep'
  | 'active'
  | 'silent'
  | 'contending'
  | 'dozing'
  | 'sending'
  | 'awaiting-cts'
  | 'awaiting-data'
  | 'awaiting-ack';

/** T-MAC, and S-MAC as its case with a fixed active period: neighbours wake together, contend, and sleep again. */
class Tmac extends CommandMac implements Ringer {
  private state: State = 'setup';
  /** When the active period ends. */
  private until = -Infinity;
  private hasSchedule = false;
  private inOwnFrame = true;
  private contendsForSync = false;
  private attemptsUsed = 0;
  /** The mote's own, kept here because waking and sleeping need nothing else of it. */
  private readonly kernel: Kernel = this.mote.kernel;
  private readonly clockStretch = this.mote.clock.stretch;
  private readonly timing: Timing;
  private readonly schedules: Schedules;
  private readonly setupTimer: Timer;
  private readonly activityTimer: Timer;
  private readonly senseTimer: Timer;
  /** Serves every wait for an answer, and every pause. */
  private readonly restartTimer: Timer;

  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly config: TmacConfig,
  ) {
    super(radio, group, config);
    this.timing = timingOf(config, this.driver);
    this.schedules = new Schedules(this.mote, group.owner, config, this);
    this.setupTimer = this.mote.timer(group.owner, this);
    this.activityTimer = this.mote.timer(group.owner, this);
    this.senseTimer = this.mote.timer(group.owner, this);
    this.restartTimer = this.mote.timer(group.owner, this);
    this.driver.sense.enableInterrupt();
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.schedules.stop();
    super.stop(state);
  }

  ring(timer: Timer): void {
    if (timer === this.activityTimer) this.endActivity();
    else if (timer === this.senseTimer) this.sense();
    else if (timer === this.restartTimer) this.restart();
    else {
      this.schedules.create();
      this.join();
    }
  }

  prefetch(): number {
    return this.senseTimer.slot + this.driver.prefetchChange();
  }

  prefetchWaking(): number {
    const basics = this.prefetchCarrier() + this.queue.length;
    return this.state === 'asleep' ? basics + this.driver.prefetchChange() : basics;
  }

  override prefetchFor(frame: Frame): number {
    return super.prefetchFor(frame) + (frame.body instanceof Sync ? this.schedules.prefetchFor(frame.body) : 0);
  }

  prefetchCarrier(): number {
    return +(this.until > this.clockStretch) + this.activityTimer.slot;
  }

  protected override onStart(): void {
    const { sinkSync, frameTime, shortSetup, resyncTime } = this.config;
    this.hasSchedule = this.schedules.resume();
    if (this.hasSchedule) return this.sleep();
    this.state = 'setup';
    const forSink = SETUP_FRAMES * frameTime + (shortSetup ? 0 : resyncTime);
    const wait = (sinkSync ? forSink : SETUP_TIME) + this.random.uniform(0, frameTime);
    this.setupTimer.start(sinkSync && this.mote.isSink ? SETUP_TIME : wait);
  }

  protected serveQueue(): void {
    if (this.state === 'active' && !this.config.holdNewPackets && this.mote.state === 'awake') this.restart();
  }

  protected wantsAck({ to }: Hop): boolean {
    return to !== BROADCAST;
  }

  protected onFrame(reception: Reception): void {
    const { type, from, to, body } = reception.frame;
    if (type === 'data' && to === BROADCAST) return this.passUp(reception);
    // The radio was sent to sleep while this was on its way up.
    if (this.state === 'asleep') return;
    if (type === 'data') this.takeData(reception);
    else if (body instanceof Sync) this.takeSync(body);
    else if (type === 'rts' && body instanceof Reservation) this.grant(from, body);
    else if (type === 'cts' && this.state === 'awaiting-cts' && from === this.queue.first!.to) this.sendData();
    else if (type === 'ack' && this.state === 'awaiting-ack' && from === this.queue.first!.to) {
      this.restartTimer.cancel();
      this.attemptsUsed = 0;
      this.finish(undefined);
      this.restart();
    }
  }

  protected override onOverheard({ frame: { body } }: Reception): void {
    if (!this.hasSchedule || this.state === 'asleep') return;
    const duration = body instanceof Reservation ? body.duration : 0;
    this.state = 'silent';
    this.extend(duration);
    if (duration > 0 && this.config.onBusy !== 'wait') this.restartTimer.start(duration);
  }

  protected override onCarrier(): void {
    const { state, config } = this;
    if (state === 'asleep' || !this.hasSchedule) return;
    if (config.adaptive) this.extend(0);
    if (config.onBusy === 'retry') {
      if (state === 'contending' || state === 'dozing') this.restart();
    } else if (state !== 'awaiting-cts' && state !== 'awaiting-data' && state !== 'awaiting-ack') this.state = 'silent';
  }

  private get isAtRest(): boolean {
    return this.state === 'asleep' || this.state === 'active' || this.state === 'silent';
  }

  private join(): void {
    this.setupTimer.cancel();
    this.hasSchedule = true;
    this.state = 'active';
    this.beginFrame(true);
  }

  beginFrame(isPrimary: boolean): void {
    const wasAsleep = this.state === 'asleep';
    this.inOwnFrame ||= isPrimary;
    this.until = this.kernel.now;
    this.extend(0);
    if (wasAsleep) this.driver.commandAtOnce('rx');
    if (isPrimary ? this.isAtRest : wasAsleep) this.restart();
  }

  /** Keeps the mote awake for this long, and one timeout more. */
  private extend(duration: number): void {
    const { kernel, clockStretch } = this;
    const timeout = this.config.listenTimeout * clockStretch;
    const needed = kernel.now + duration * clockStretch;
    if (this.until > needed + timeout) return;
    if (!this.config.conservative) this.until = needed + timeout;
    else this.until += timeout * (1 + Math.max(0, Math.ceil((needed - this.until) / timeout)));
    this.activityTimer.startAt(this.until);
    this.until = kernel.onClock(this.until);
  }

  private endActivity(): void {
    if (!this.hasSchedule) return;
    if (!this.config.adaptive || !this.config.conservative) this.sleep();
    else if (this.isAtRest) this.doze();
    else this.extend(0);
  }

  private doze(): void {
    this.state = 'dozing';
    this.senseTimer.cancel();
    this.sense();
  }

  private sleep(): void {
    this.state = 'asleep';
    this.inOwnFrame = false;
    this.driver.commandAtOnce('sleep');
  }

  private restart(): void {
    const { config } = this;
    if (!this.hasSchedule) this.state = 'setup';
    else if (this.until <= this.kernel.now) {
      if (!config.adaptive) this.sleep();
      else if (this.state !== 'asleep') this.doze();
    } else if (this.inOwnFrame) this.contend();
    else this.state = 'silent';
  }

  private contend(): void {
    this.state = 'contending';
    if (this.attemptsUsed >= this.config.attempts) {
      this.attemptsUsed = 0;
      this.finish('no-ack');
    }
    this.contendsForSync = this.schedules.owesSync;
    if (this.contendsForSync || this.queue.first)
      this.senseTimer.start(this.random.uniform(0, this.config.contentionPeriod));
    else this.state = 'active';
  }

  private sense(): void {
    if (this.state === 'silent' || this.state === 'asleep') return;
    const channel = this.driver.checkChannel();
    if (channel === 'busy') this.onCarrier();
    else if (channel !== 'clear') this.senseTimer.start(this.timing.senseDelay);
    else if (this.state === 'dozing') this.sleep();
    else if (this.state === 'contending') this.seize();
  }

  private seize(): void {
    const { rtsCts, syncSize, rtsSize, ctsSize, ackSize } = this.config;
    const { timing } = this;
    if (this.contendsForSync) {
      const sync = this.schedules.announce(timing.air(syncSize));
      return this.emit(this.controlFrame('sync', BROADCAST, syncSize, sync), 'SYNC', 'sending');
    }
    const { to, size } = this.queue.first!;
    if (to !== BROADCAST && this.attemptsUsed++ > 0) this.group.counts.retries++;
    if (to === BROADCAST || !rtsCts) return this.sendData();
    const duration = timing.air(rtsSize) + timing.air(ctsSize) + timing.air(size) + timing.air(ackSize);
    this.emit(this.controlFrame('rts', to, rtsSize, new Reservation(duration)), 'RTS', 'awaiting-cts');
  }

  private sendData(): void {
    const frame = this.queue.first!;
    this.emit(frame, 'DATA', frame.wantsAck ? 'awaiting-ack' : 'sending');
    this.extend(this.timing.air(frame.size));
    if (!frame.wantsAck) this.dismiss();
  }

  /** Sends a frame, and restarts when it has gone, or when its answer is overdue. */
  private emit(frame: Frame, label: string, next: State): void {
    this.state = next;
    this.count('Sent packets breakdown', label);
    this.transmit(frame);
    this.restartTimer.start(this.timing.air(frame.size) + (next === 'sending' ? 0 : this.config.waitTimeout));
  }

  private grant(to: number, { duration }: Reservation): void {
    const { ctsSize } = this.config;
    const left = new Reservation(Math.max(0, duration - this.timing.air(ctsSize)));
    this.emit(this.controlFrame('cts', to, ctsSize, left), 'CTS', 'awaiting-data');
  }

  private takeData(reception: Reception): void {
    const { frame } = reception;
    const { ackSize } = this.config;
    this.emit(this.controlFrame('ack', frame.from, ackSize, undefined, frame.sequence), 'ACK', 'sending');
    this.extend(this.timing.air(ackSize));
    if (!this.isRepeat(frame)) this.passUp(reception);
  }

  private takeSync(sync: Sync): void {
    this.schedules.hear(sync);
    if (!this.hasSchedule) this.join();
  }
}

const create =
  (config: TmacConfig): MacFactory =>
  (radio, group) =>
    new Tmac(radio, group, config);

export const tmac = defineVariant({
  name: 'tmac',
  label: 'T-MAC',
  help: 'Neighbours wake together once a frame, and sleep again as soon as the channel has been quiet for a while.',
  params: tmacParams,
  create,
});

export const smac = defineVariant({
  name: 'smac',
  label: 'S-MAC',
  help: 'Neighbours wake together once a frame, and listen for a fixed time.',
  params: smacParams,
  create,
});
