import { BROADCAST } from '../../core/packet';
import type { Frame } from '../../core/frame';
import { BeaconSchedule } from '../mac/beacon-schedule';
import { BanMac } from './ban-mac';
import { Assignment, BODY_BYTES, ConnectionRequest, FuturePoll, MoreData, Period, Poll } from './frames';
import { SlotPlan } from './slot-plan';

/** Sends the beacons, assigns slots, polls, and never sleeps. Its own frames contend in the random access phase. */
export class Hub extends BanMac {
  private readonly slots = new SlotPlan(this.config.periodSlots, this.config.randomSlots);
  private readonly timers = {
    beacon: this.timer(() => this.sendBeacon()),
    randomAccessEnd: this.timer(() => this.setAccess('none')),
    shares: this.timer(() => this.announceShares()),
    poll: this.timer(() => this.sendPoll()),
  };
  private readonly beacons = new BeaconSchedule(this, this.timers.beacon, {
    interval: this.config.periodSlots * this.config.slotLength,
    airTime: this.lag + this.timing.airTime(this.config.overhead + BODY_BYTES.beacon),
  });

  protected get guardTime(): number {
    return this.config.slotLength / 10;
  }

  protected override onStart(): void {
    super.onStart();
    const offset = this.config.offsetBeacons ? this.beacons.freeOffset() : 0;
    if (offset > 0) this.timers.beacon.start(offset);
    else this.sendBeacon();
  }

  protected nextData(): Frame | undefined {
    return this.queue.first;
  }

  protected mayUse(): boolean {
    return true;
  }

  protected longestAccess(): number {
    const { randomSlots, slotLength, overhead } = this.config;
    return randomSlots * slotLength - this.timing.airTime(overhead + BODY_BYTES.beacon) - 2 * this.sifs;
  }

  protected inspect({ from, body }: Frame): FuturePoll | undefined {
    if (body instanceof ConnectionRequest) this.connect(from, body);
    return body instanceof MoreData ? this.offerPoll(from, body) : undefined;
  }

  private sendBeacon(): void {
    const { slotLength, periodSlots, randomSlots, overhead, polling } = this.config;
    const { timers, slots } = this;
    const period = new Period(this.group.panConfig.pan, slotLength, periodSlots, randomSlots);
    this.count('Beacons sent');
    this.beaconClock.synchronise(0);
    this.emit(this.controlFrame('beacon', BROADCAST, overhead + BODY_BYTES.beacon, { body: period }));
    this.setAccess('random', randomSlots * slotLength);
    slots.beginPeriod();
    timers.randomAccessEnd.start(randomSlots * slotLength);
    timers.beacon.start(periodSlots * slotLength);
    if (polling === 'shares' && slots.hasFreeSlot) timers.shares.start(slots.nextFree * slotLength);
  }

  private connect(node: number, request: ConnectionRequest): void {
    const range = this.slots.assign(node, request.slots);
    if (!range && request.slots > 0)
      this.group.warn('there are not enough scheduled slots for all; the rest contend', 'overload');
    if (this.management.some(({ to }) => to === node)) return;
    const size = this.config.overhead + BODY_BYTES.assignment;
    this.management.push(this.controlFrame('assignment', node, size, { wantsAck: true, body: new Assignment(range) }));
  }

  private offerPoll(node: number, { frames }: MoreData): FuturePoll | undefined {
    const { slots } = this;
    const { polling, slotLength } = this.config;
    if (polling === 'off' || !slots.hasFreeSlot) return undefined;
    if (!slots.isLastSlotOf(node, Math.floor(this.beaconClock.elapsed / slotLength))) return undefined;
    const slot = polling === 'shares' ? slots.request(node, frames) : slots.grantOne(node);
    this.planPoll();
    return new FuturePoll(slot);
  }

  private announceShares(): void {
    this.slots.divide();
    for (const { node, first } of this.slots.polls)
      this.emit(this.controlFrame('poll', node, this.config.overhead, { body: new FuturePoll(first) }));
    this.planPoll();
  }

  private planPoll(): void {
    const next = this.slots.polls[0];
    if (next) this.beaconClock.schedule(this.timers.poll, next.first * this.config.slotLength);
  }

  private sendPoll(): void {
    const poll = this.slots.polls.shift()!;
    this.count('var stats', 'poll slots given', poll.end - poll.first);
    this.emit(this.controlFrame('poll', poll.node, this.config.overhead, { body: new Poll(poll) }));
    this.planPoll();
  }
}
