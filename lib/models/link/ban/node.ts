import { formatTime } from '../../../scenario/units';
import type { Frame } from '../../core/frame';
import { warnIfNoCentre } from '../mac/star';
import { BanMac, type Access } from './ban-mac';
import {
  Assignment,
  BODY_BYTES,
  ConnectionRequest,
  FuturePoll,
  MoreData,
  Period,
  Poll,
  type SlotRange,
} from './frames';
import { banParams } from './params';

/** Connects to a hub, and then wakes only for its beacons, the random access phase and its own slots. */
export class BanNode extends BanMac {
  private hub: number | undefined = undefined;
  private scheduled: SlotRange | undefined = undefined;
  private period = new Period(0, this.config.slotLength, 0, 0);
  private readonly timers = {
    sleep: this.timer(() => this.sleep()),
    randomAccessEnd: this.timer(() => this.setAccess('none')),
    scheduled: this.timer(() => this.takeSlots('scheduled', this.scheduled!)),
    wakeForPoll: this.timer(() => this.awaitPoll()),
    wakeForBeacon: this.timer(() => this.listen()),
  };

  get isAssociated(): boolean {
    return this.hub !== undefined;
  }

  override timingFault(): string | undefined {
    const { slots, randomSlots, slotLength } = this.period;
    if (this.isAssociated || slots === 0) return undefined;
    const needed = this.timeNeeded({ size: this.config.overhead + BODY_BYTES.assignment });
    const given = Math.max(0, randomSlots * slotLength - this.beaconTime);
    if (needed < given) return undefined;
    return `each frame that connects a node takes ${formatTime(needed)}, and random access leaves ${formatTime(given)} after the beacon; raise slotLength or randomSlots`;
  }

  protected get guardTime(): number {
    return this.guardAt(this.beaconClock.elapsed);
  }

  protected override onStart(): void {
    super.onStart();
    this.hub = this.scheduled = undefined;
    warnIfNoCentre(this, banParams.centre.label);
  }

  protected nextData(): Frame | undefined {
    const frame = this.hub === undefined ? undefined : this.queue.first;
    const waiting = this.queue.length - 1;
    return frame && waiting > 0 ? { ...frame, body: new MoreData(this.config.reportsBacklog ? waiting : 1) } : frame;
  }

  /** Outside the random access phase, only the hub listens. */
  protected mayUse(access: Access, { type, to }: Frame): boolean {
    if (access !== 'random') return to === this.hub;
    return this.config.dataContends || type !== 'data' || to !== this.hub || !this.scheduled;
  }

  protected longestAccess(frame: Frame): number {
    const { scheduled, period } = this;
    const random = this.mayUse('random', frame) ? period.randomSlots * period.slotLength - this.beaconTime : 0;
    const own = scheduled && frame.to === this.hub ? (scheduled.end - scheduled.first) * period.slotLength : 0;
    return Math.max(random, own);
  }

  protected inspect({ from, body }: Frame): undefined {
    if (from !== (this.hub ?? from)) return;
    if (body instanceof Period && body.pan === this.group.panConfig.pan) this.follow(from, body);
    else if (body instanceof Assignment) [this.hub, this.scheduled] = [from, body.range];
    else if (body instanceof FuturePoll) this.wakeBefore('wakeForPoll', body.slot);
    else if (body instanceof Poll) {
      this.count('var stats', 'poll slots taken', body.range.end - body.range.first);
      this.takeSlots('polled', body.range);
    }
  }

  private get beaconTime(): number {
    return this.timing.airTime(this.config.overhead + BODY_BYTES.beacon) + this.lag;
  }

  /** A tenth of a slot, and more once two clocks could have drifted that far apart. */
  private guardAt(sinceBeacon: number): number {
    const nominal = this.period.slotLength / 10;
    return nominal + Math.max(0, this.config.clockAccuracy * sinceBeacon - (nominal - this.sifs) / 2);
  }

  private follow(hub: number, period: Period): void {
    const { timers, scheduled } = this;
    const { overhead, scheduledSlots, wakeEvery } = this.config;
    const randomEnd = period.randomSlots * period.slotLength;
    this.period = period;
    this.count('Beacons received');
    this.beaconClock.synchronise(this.beaconTime);
    this.discardManagement();
    for (const timer of Object.values(timers)) timer.cancel();
    if (this.hub === undefined) {
      const request = new ConnectionRequest(scheduledSlots);
      this.management.push(
        this.controlFrame('connect', hub, overhead + BODY_BYTES.request, { wantsAck: true, body: request }),
      );
      this.beaconClock.schedule(timers.randomAccessEnd, randomEnd);
    } else {
      this.wakeBefore('wakeForBeacon', period.slots * wakeEvery);
      if (scheduled?.first !== period.randomSlots) this.beaconClock.schedule(timers.sleep, randomEnd);
      if (scheduled) this.beaconClock.schedule(timers.scheduled, scheduled.first * period.slotLength);
    }
    this.setAccess('random', randomEnd);
  }

  private wakeBefore(timer: 'wakeForPoll' | 'wakeForBeacon', slot: number): void {
    const due = slot * this.period.slotLength;
    this.beaconClock.schedule(this.timers[timer], due - Math.max(this.guardAt(due), this.timing.wakeTime + this.sifs));
  }

  private takeSlots(access: Access, range: SlotRange): void {
    const end = range.end * this.period.slotLength;
    this.sleepAt(end);
    this.setAccess(access, end);
  }

  private awaitPoll(): void {
    this.listen();
    this.sleepAt(this.beaconClock.elapsed + this.period.slotLength);
  }

  /** A node that is waiting for a beacon listens until it gets one. */
  private sleepAt(offset: number): void {
    if (this.timers.wakeForBeacon.running) this.beaconClock.schedule(this.timers.sleep, offset);
  }

  private listen(): void {
    this.timers.sleep.cancel();
    this.setAccess('none');
    this.isRadioAsleep = false;
    this.radio.listen();
  }

  private sleep(): void {
    this.setAccess('none');
    this.isRadioAsleep = true;
    this.radio.sleep();
  }
}
