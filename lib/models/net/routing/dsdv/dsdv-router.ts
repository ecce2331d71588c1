import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { DropReason } from '../../../../observe/drop-reasons';
import { param, type Values } from '../../../../scenario/params';
import type { NetworkInterface, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { BROADCAST } from '../../../core/packet';
import { AdHocRouter } from '../ad-hoc/ad-hoc-router';
import { IP_HEADER_BYTES, USUAL_TTL, type Parcel } from '../ad-hoc/parcel';
import { Table, type Advert } from './table';

const ENTRY_BYTES = 12;
const FIRST_UPDATE_WITHIN = 2;
const LEAST_TRIGGER_GAP = 1;
const MISSED_UPDATES = 3;
const BUFFER = { bufferSize: 5, bufferTime: Infinity, isPerTarget: true };

export const dsdvParams = {
  updateInterval: param.number({
    label: 'Update every',
    help: 'Or up to a quarter sooner. A neighbour unheard for three times this long is taken for gone.',
    quantity: 'time',
    default: '15 s',
    min: '100 ms',
  }),
  linkFeedback: param.flag({
    label: 'Heed the MAC',
    help: 'A failed packet breaks the routes through that neighbour at once. ns-2 leaves this off.',
    default: false,
  }),
};

export type DsdvValues = Values<typeof dsdvParams>;

export class Update {
  constructor(readonly adverts: readonly Advert[]) {}
}

export const radiosOf = ({ interfaces }: Mote): NetworkInterface[] =>
  interfaces.filter(({ cost }) => cost === undefined);

/** Destination-Sequenced Distance Vector routing, as in ns-2. */
export class DsdvRouter extends AdHocRouter {
  private readonly table: Table;
  /** When each neighbour will count as gone, soonest first. */
  private readonly silentAt = new Map<number, number>();
  private readonly timers: Record<'full' | 'trigger' | 'silence', Timer>;
  private updatedAt = -Infinity;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly values: DsdvValues,
  ) {
    const radios = radiosOf(mote);
    const interfaces = radios.length > 0 ? radios : mote.interfaces;
    super(mote, owner, { ...BUFFER, kind: 'message', watchesLinks: values.linkFeedback, interfaces });
    this.table = new Table(mote.address);
    this.timers = {
      full: mote.timer(owner, () => this.advertise(true)),
      trigger: mote.timer(owner, () => this.onTrigger()),
      silence: mote.timer(owner, () => this.loseSilentNeighbours()),
    };
  }

  override start(): void {
    this.timers.full.start(this.random.uniform(0, Math.min(FIRST_UPDATE_WITHIN, this.values.updateInterval)));
    this.loseSilentNeighbours();
  }

  protected override forgetRoutes(): void {
    const { entries } = this.table;
    for (const target of entries.keys()) if (target !== this.address) entries.delete(target);
    this.silentAt.clear();
  }

  protected routeTo(target: number): Route | undefined {
    const entry = this.table.entries.get(target);
    if (!entry || entry.hops === Infinity || target === this.address) return undefined;
    return { destination: target, nextHop: entry.nextHop, cost: entry.hops };
  }

  protected destinations(): Iterable<number> {
    return this.table.entries.keys();
  }

  protected resolve(parcel: Parcel): void {
    const { packet, target } = parcel;
    if (packet.source === this.address && packet.hops > 0) return this.discard(parcel, 'LOOP');
    const route = this.routeTo(target);
    if (route) this.pass(parcel, route.nextHop);
    else this.onNoRoute(parcel);
  }

  protected onNoRoute(parcel: Parcel): void {
    this.table.reserve(parcel.target, this.now);
    this.buffer.add(parcel, this.now);
  }

  protected hear({ packet: { body } }: Parcel, from: number): void {
    if (!(body instanceof Update)) return;
    const { now, table } = this;
    for (const advert of body.adverts) {
      if (advert.target !== this.address) table.learn(advert, from, now);
      // Others take this mote for gone: it sets them right at once.
      else if (advert.hops === Infinity) this.timers.full.start(0);
    }
    // An update of the changes need not name its sender.
    if (!table.entries.has(from)) table.reserve(from, now).hops = 1;
    this.silentAt.delete(from);
    this.silentAt.set(from, this.mote.kernel.timeAfter(MISSED_UPDATES * this.values.updateInterval));
    if (!this.timers.silence.running) this.loseSilentNeighbours();
    this.awaitTrigger();
    for (const target of this.buffer.targets())
      if (this.routeTo(target)) for (const parcel of this.buffer.take(target)) this.resolve(parcel);
  }

  protected onBreak(parcel: Parcel, neighbour: number, failure: DropReason): void {
    if (!this.values.linkFeedback) return this.discard(parcel, 'CBK', failure, neighbour);
    this.table.lose(neighbour, this.now);
    this.awaitTrigger();
    for (const each of [parcel, ...this.withdraw(neighbour)]) this.resolve(each);
  }

  private loseSilentNeighbours(): void {
    for (const [neighbour, time] of this.silentAt) {
      if (time > this.now) {
        this.timers.silence.startAt(time);
        break;
      }
      this.silentAt.delete(neighbour);
      this.table.lose(neighbour, this.now);
    }
    this.awaitTrigger();
  }

  private awaitTrigger(): void {
    const time = Math.max(this.table.nextTrigger, this.updatedAt + LEAST_TRIGGER_GAP, this.now);
    if (time < Infinity) this.timers.trigger.startAt(time);
    else this.timers.trigger.cancel();
  }

  private onTrigger(): void {
    this.advertise(false);
    this.table.clearTriggers(this.justAfterNow);
    this.awaitTrigger();
  }

  /** The clock rounds, so a timer may fire a hair before the time it was set for. */
  private get justAfterNow(): number {
    return this.now + 1e-6;
  }

  private advertise(wantsFull: boolean): void {
    const { adverts, isFull } = this.table.takeUpdate(wantsFull, this.justAfterNow);
    if (isFull) this.timers.full.start(this.values.updateInterval * this.random.uniform(0.75, 1));
    if (adverts.length === 0) return;
    this.updatedAt = this.now;
    this.awaitTrigger();
    let delay = 0;
    for (const part of this.split(adverts, IP_HEADER_BYTES, ENTRY_BYTES)) {
      const size = IP_HEADER_BYTES + ENTRY_BYTES * part.length;
      this.pass(this.control(BROADCAST, size, new Update(part), USUAL_TTL), BROADCAST, (delay += this.jitter()));
    }
  }
}
