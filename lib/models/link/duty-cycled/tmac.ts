import { defineVariant, type ElementContext } from '../../../scenario/element';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Frame } from '../../core/frame';
import type { Reception } from '../../core/transmission';
import type { Radio } from '../../core/radio';
import { Mac, type MacFactory, type MacGroup } from '../mac/mac';
import { Schedules, Sync } from './schedules';
import { AssumedTiming } from '../mac/assumed-timing';
import { fitTmacToRadio, tmacTimingFault, type FittedTmacConfig } from './tmac-timing';
import { smacParams, tmacParams, type TmacConfig } from './tmac-params';

/** Seconds that a mote listens, at least, before it makes a schedule; and the frames that it leaves a sink to do so. */
const SETUP_TIME = 0.1;
const SETUP_FRAMES = 3;

/** A `silent` mote listens but does not contend. In `final-cca` it sleeps if the channel is idle. */
type State =
  | 'setup'
  | 'asleep'
  | 'active'
  | 'silent'
  | 'contending'
  | 'final-cca'
  | 'sending'
  | 'awaiting-cts'
  | 'awaiting-data'
  | 'awaiting-ack';

/** T-MAC, and S-MAC as its case with a fixed active period: neighbours wake together, contend, and sleep again. */
export class Tmac extends Mac {
  private state: State = 'setup';
  /** When the active period ends. */
  private activeUntil = -Infinity;
  private hasSchedule = false;
  private inOwnFrame = true;
  private contendsForSync = false;
  private attemptsUsed = 0;
  /** Bytes of the latest data frame that it tried to send. */
  private dataSize = 0;
  private readonly timing: AssumedTiming;
  private readonly schedules: Schedules;
  private readonly setupTimer = this.timer(() => this.createSchedule());
  private readonly activityTimer = this.timer(() => this.endActivity());
  private readonly ccaTimer = this.timer(() => this.assessChannel());
  /** Serves every wait for an answer, and the NAV. */
  private readonly restartTimer = this.timer(() => this.restart());

  constructor(
    radio: Radio,
    group: MacGroup,
    readonly config: FittedTmacConfig,
  ) {
    super(radio, group, config);
    this.timing = new AssumedTiming(radio, config);
    this.schedules = new Schedules(this.mote, group.owner, config, (isPrimary) => this.beginFrame(isPrimary));
    radio.promiscuous = true;
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.schedules.stop();
    super.stop(state);
  }

  override timingFault(): string | undefined {
    return tmacTimingFault(this.config, this.radio, this.dataSize);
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

  protected override wantsAck({ to }: Hop): boolean {
    return to !== BROADCAST;
  }

  protected override onFrame(reception: Reception): void {
    const { type, from, to, duration, body } = reception.frame;
    if (type === 'data' && to === BROADCAST) return this.passUp(reception);
    // The radio was sent to sleep while this was on its way up.
    if (this.state === 'asleep') return;
    if (type === 'data') this.takeData(reception);
    else if (body instanceof Sync) this.takeSync(body);
    else if (type === 'rts') this.sendCts(from, duration);
    else if (type === 'cts' && this.state === 'awaiting-cts' && from === this.queue.first!.to) this.sendData();
    else if (type === 'ack' && this.state === 'awaiting-ack' && from === this.queue.first!.to) {
      this.restartTimer.cancel();
      this.attemptsUsed = 0;
      this.confirm();
      this.restart();
    }
  }

  protected override onOverheard({ frame: { duration } }: Reception): void {
    if (!this.hasSchedule || this.state === 'asleep') return;
    this.state = 'silent';
    this.extend(duration);
    if (duration > 0 && this.config.onBusy !== 'wait') this.restartTimer.start(duration);
  }

  onCarrierSense(): void {
    const { state, config } = this;
    if (state === 'asleep' || !this.hasSchedule) return;
    if (config.adaptive) this.extend(0);
    if (config.onBusy === 'retry') {
      if (state === 'contending' || state === 'final-cca') this.restart();
    } else if (state !== 'awaiting-cts' && state !== 'awaiting-data' && state !== 'awaiting-ack') this.state = 'silent';
  }

  private get isAtRest(): boolean {
    return this.state === 'asleep' || this.state === 'active' || this.state === 'silent';
  }

  private createSchedule(): void {
    this.schedules.create();
    this.join();
  }

  private join(): void {
    this.setupTimer.cancel();
    this.hasSchedule = true;
    this.state = 'active';
    this.beginFrame(true);
  }

  private beginFrame(isPrimary: boolean): void {
    const wasAsleep = this.state === 'asleep';
    this.inOwnFrame ||= isPrimary;
    this.activeUntil = this.mote.kernel.now;
    this.extend(0);
    if (wasAsleep) this.radio.listen();
    if (isPrimary ? this.isAtRest : wasAsleep) this.restart();
  }

  /** Keeps the mote awake for this long, and one timeout more. */
  private extend(duration: number): void {
    if (!this.hasSchedule) return;
    const { kernel, clock } = this.mote;
    const timeout = this.config.listenTimeout * clock.stretch;
    const needed = kernel.now + duration * clock.stretch;
    if (this.activeUntil > needed + timeout) return;
    if (!this.config.conservative) this.activeUntil = needed + timeout;
    else this.activeUntil += timeout * (1 + Math.max(0, Math.ceil((needed - this.activeUntil) / timeout)));
    this.activityTimer.startAt(this.activeUntil);
    this.activeUntil = kernel.onClock(this.activeUntil);
  }

  private endActivity(): void {
    if (!this.hasSchedule) return;
    if (!this.config.adaptive || !this.config.conservative) this.sleep();
    else if (this.isAtRest) this.sleepIfChannelIdle();
    else this.extend(0);
  }

  private sleepIfChannelIdle(): void {
    this.state = 'final-cca';
    this.ccaTimer.cancel();
    this.assessChannel();
  }

  private sleep(): void {
    this.state = 'asleep';
    this.inOwnFrame = false;
    this.radio.sleep();
  }

  private restart(): void {
    const { config } = this;
    if (!this.hasSchedule) this.state = 'setup';
    else if (this.activeUntil <= this.mote.kernel.now) {
      if (!config.adaptive) this.sleep();
      else if (this.state !== 'asleep') this.sleepIfChannelIdle();
    } else if (this.inOwnFrame) this.contend();
    else this.state = 'silent';
  }

  private contend(): void {
    this.state = 'contending';
    if (this.attemptsUsed >= this.config.attempts) {
      this.attemptsUsed = 0;
      this.confirm('no-ack');
    }
    this.contendsForSync = this.schedules.owesSync;
    if (this.contendsForSync || this.queue.first)
      this.ccaTimer.start(this.random.uniform(0, this.config.contentionPeriod));
    else this.state = 'active';
  }

  private assessChannel(): void {
    if (this.state === 'silent' || this.state === 'asleep') return;
    const channel = this.radio.cca();
    if (channel === 'busy') this.onCarrierSense();
    else if (channel !== 'idle') this.ccaTimer.start(this.timing.ccaRetryDelay);
    else if (this.state === 'final-cca') this.sleep();
    else if (this.state === 'contending') this.sendFirstFrame();
  }

  private sendFirstFrame(): void {
    const { rtsCts, syncSize, rtsSize, ctsSize, ackSize } = this.config;
    const { timing } = this;
    if (this.contendsForSync) {
      const sync = this.schedules.announce(timing.airTime(syncSize));
      return this.emit(this.controlFrame('sync', BROADCAST, syncSize, { body: sync }), 'SYNC', 'sending');
    }
    const { to, size } = this.queue.first!;
    this.dataSize = size;
    if (to !== BROADCAST) this.attemptsUsed++;
    if (to === BROADCAST || !rtsCts) return this.sendData();
    const duration = timing.airTime(rtsSize) + timing.airTime(ctsSize) + timing.airTime(size) + timing.airTime(ackSize);
    this.emit(this.controlFrame('rts', to, rtsSize, { duration }), 'RTS', 'awaiting-cts');
  }

  private sendData(): void {
    const frame = this.queue.first!;
    this.emit(frame, 'DATA', frame.wantsAck ? 'awaiting-ack' : 'sending');
    this.extend(this.timing.airTime(frame.size));
    if (!frame.wantsAck) this.dequeue();
  }

  /** Sends a frame, and restarts when it has gone, or when its answer is overdue. */
  private emit(frame: Frame, label: string, next: State): void {
    this.state = next;
    this.count('Sent packets breakdown', label);
    this.transmit(frame);
    this.restartTimer.start(this.timing.airTime(frame.size) + (next === 'sending' ? 0 : this.config.waitTimeout));
  }

  private sendCts(to: number, reserved: number): void {
    const { ctsSize } = this.config;
    const duration = Math.max(0, reserved - this.timing.airTime(ctsSize));
    this.emit(this.controlFrame('cts', to, ctsSize, { duration }), 'CTS', 'awaiting-data');
    if (this.config.awaitsData) this.extend(duration);
  }

  private takeData(reception: Reception): void {
    const { frame } = reception;
    const { ackSize } = this.config;
    this.emit(this.controlFrame('ack', frame.from, ackSize, { sequence: frame.sequence }), 'ACK', 'sending');
    this.extend(this.timing.airTime(ackSize));
    if (!this.isDuplicate(frame)) this.passUp(reception);
  }

  private takeSync(sync: Sync): void {
    this.schedules.hear(sync);
    if (!this.hasSchedule) this.join();
  }
}

function create(config: TmacConfig, { spec }: ElementContext): MacFactory {
  let fitted: FittedTmacConfig | undefined;
  return (radio, group) => new Tmac(radio, group, (fitted ??= fitTmacToRadio(config, radio, spec.params)));
}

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
