import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { DropReason } from '../../../../observe/drop-reasons';
import { param, type Values } from '../../../../scenario/params';
import type { NetworkInterface, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { AdHocRouter } from '../ad-hoc/ad-hoc-router';
import { IP_HEADER_BYTES, DEFAULT_TTL, type IpPacket } from '../ad-hoc/ip-packet';
import { RoutingTable, type AdvertisedRoute } from './routing-table';

const ENTRY_BYTES = 12;
const STARTUP_JITTER = 2;
const MIN_UPDATE_PERIOD = 1;
const MISSED_UPDATES = 3;
const BUFFER = { bufferSize: 5, bufferTime: Infinity, isPerDestination: true };

export const dsdvParams = {
  updateInterval: param.number({
    label: 'Update every',
    help: 'Each interval is up to a quarter shorter. A neighbour unheard for three times this long is taken for gone.',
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

export class RouteUpdate {
  constructor(readonly adverts: readonly AdvertisedRoute[]) {}
}

export const radiosOf = ({ interfaces }: Mote): NetworkInterface[] =>
  interfaces.filter(({ cost }) => cost === undefined);

/** Destination-Sequenced Distance Vector routing, as in ns-2. */
export class DsdvRouter extends AdHocRouter {
  private readonly table: RoutingTable;
  /** When each neighbour will count as gone, soonest first. */
  private readonly neighbourExpiry = new Map<number, number>();
  private readonly timers: Record<'full' | 'trigger' | 'silence', Timer>;
  private updatedAt = -Infinity;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly values: DsdvValues,
  ) {
    const radios = radiosOf(mote);
    const interfaces = radios.length > 0 ? radios : mote.interfaces;
    super(mote, owner, { ...BUFFER, kind: 'message', monitorsLinks: values.linkFeedback, interfaces });
    this.table = new RoutingTable(mote.address);
    this.timers = {
      full: mote.timer(owner, () => this.sendUpdate(true)),
      trigger: mote.timer(owner, () => this.sendTriggeredUpdate()),
      silence: mote.timer(owner, () => this.expireNeighbours()),
    };
  }

  override start(): void {
    this.timers.full.start(this.random.uniform(0, Math.min(STARTUP_JITTER, this.values.updateInterval)));
    this.expireNeighbours();
  }

  protected override forgetRoutes(): void {
    const { entries } = this.table;
    for (const destination of entries.keys()) if (destination !== this.address) entries.delete(destination);
    this.neighbourExpiry.clear();
  }

  protected routeTo(destination: number): Route | undefined {
    const entry = this.table.entries.get(destination);
    if (!entry || entry.hops === Infinity || destination === this.address) return undefined;
    return { destination, nextHop: entry.nextHop, cost: entry.hops };
  }

  protected destinations(): Iterable<number> {
    return this.table.entries.keys();
  }

  protected resolve(ipPacket: IpPacket): void {
    const { packet, destination } = ipPacket;
    if (packet.source === this.address && packet.hops > 0) return this.discard(ipPacket, 'LOOP');
    const route = this.routeTo(destination);
    if (route) this.sendTo(ipPacket, route.nextHop);
    else this.onNoRoute(ipPacket);
  }

  protected onNoRoute(ipPacket: IpPacket): void {
    this.table.entryFor(ipPacket.destination, this.now);
    this.buffer.enqueue(ipPacket, this.now);
  }

  protected receiveControl({ packet: { body } }: IpPacket, from: number): void {
    if (!(body instanceof RouteUpdate)) return;
    const { now, table } = this;
    for (const advert of body.adverts) {
      if (advert.destination !== this.address) table.update(advert, from, now);
      // Others hold a broken route to this mote, so it sends a full update at once.
      else if (advert.hops === Infinity) this.timers.full.start(0);
    }
    // An incremental update need not name its sender.
    if (!table.entries.has(from)) table.entryFor(from, now).hops = 1;
    this.neighbourExpiry.delete(from);
    this.neighbourExpiry.set(from, this.mote.kernel.timeAfter(MISSED_UPDATES * this.values.updateInterval));
    if (!this.timers.silence.running) this.expireNeighbours();
    this.scheduleTriggeredUpdate();
    for (const destination of this.buffer.destinations())
      if (this.routeTo(destination)) for (const ipPacket of this.buffer.dequeue(destination)) this.resolve(ipPacket);
  }

  protected onLinkFailure(ipPacket: IpPacket, neighbour: number, failure: DropReason): void {
    if (!this.values.linkFeedback) return this.discard(ipPacket, 'CBK', failure, neighbour);
    this.table.invalidateRoutesVia(neighbour, this.now);
    this.scheduleTriggeredUpdate();
    for (const each of [ipPacket, ...this.takeQueuedFor(neighbour)]) this.resolve(each);
  }

  private expireNeighbours(): void {
    for (const [neighbour, time] of this.neighbourExpiry) {
      if (time > this.now) {
        this.timers.silence.startAt(time);
        break;
      }
      this.neighbourExpiry.delete(neighbour);
      this.table.invalidateRoutesVia(neighbour, this.now);
    }
    this.scheduleTriggeredUpdate();
  }

  private scheduleTriggeredUpdate(): void {
    const time = Math.max(this.table.nextTrigger, this.updatedAt + MIN_UPDATE_PERIOD, this.now);
    if (time < Infinity) this.timers.trigger.startAt(time);
    else this.timers.trigger.cancel();
  }

  private sendTriggeredUpdate(): void {
    this.sendUpdate(false);
    this.table.clearTriggers(this.justAfterNow);
    this.scheduleTriggeredUpdate();
  }

  /** The clock rounds, so a timer may fire a hair before the time it was set for. */
  private get justAfterNow(): number {
    return this.now + 1e-6;
  }

  private sendUpdate(wantsFull: boolean): void {
    const { adverts, isFull } = this.table.takeUpdate(wantsFull, this.justAfterNow);
    if (isFull) this.timers.full.start(this.values.updateInterval * this.random.uniform(0.75, 1));
    if (adverts.length === 0) return;
    this.updatedAt = this.now;
    this.scheduleTriggeredUpdate();
    let delay = 0;
    for (const part of this.split(adverts, IP_HEADER_BYTES, ENTRY_BYTES)) {
      const size = IP_HEADER_BYTES + ENTRY_BYTES * part.length;
      this.broadcastControl(size, new RouteUpdate(part), DEFAULT_TTL, (delay += this.jitter()));
    }
  }
}
