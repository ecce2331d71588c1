import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { Random } from '../../../../kernel/random';
import type { DropReason } from '../../../../observe/drop-reasons';
import { defineVariant } from '../../../../scenario/element';
import { routingFields } from '../../../core/headers';
import type { Arrival, Hop, Outcome, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { ANY_SINK, BROADCAST, type Packet } from '../../../core/packet';
import type { Point } from '../../../world/obstacles/geometry';
import { nearestTo } from '../../../world/placement/nearest';
import { BaseRouter, type RoutingProtocol } from '../base-router';
import { DuplicateCache } from '../duplicate-cache';
import { HoldQueue, hopKey } from '../hold-queue';
import { gpsrStep, greedyStep, type Course, type Step } from './forwarding';
import { Beacon, BEACON_BYTES, GpsrHeader } from './messages';
import { NeighbourTable, type Neighbour } from './neighbour-table';
import { gpsrParams, type GpsrConfig } from './params';

/** In beacon intervals: three of the longest gaps between beacons. */
const NEIGHBOUR_TIMEOUT = 4.5;
/** Seconds within which a mote that starts sends its first beacon, and within which its neighbours answer that. */
const FIRST_BEACON_WITHIN = 1;
/** After these, another try or another neighbour may succeed. */
const PASSING_FAILURES: ReadonlySet<DropReason> = new Set(['no-ack', 'unresolved', 'channel-busy']);

/** A packet at this mote, with the header fields that it came with. */
interface Transit {
  readonly packet: Packet;
  readonly course: Course;
  /** Times that the MAC found the channel busy for it. */
  readonly deferrals: number;
}

/** Greedy Perimeter Stateless Routing (Karp and Kung, 2000). */
class GpsrRouter extends BaseRouter {
  override readonly isAdHoc = true;
  readonly random: Random;

  private readonly table: NeighbourTable;
  private readonly held: HoldQueue<Transit>;
  private readonly forwarded = new DuplicateCache(8);
  /** What the MAC holds, so that a failed packet can be routed anew. */
  private readonly withMac = new WeakMap<object, Transit>();
  private readonly beacon: Timer;
  /** Runs while the neighbours answer the first beacon. Until then a void may only be a gap in the table. */
  private readonly discovery: Timer;
  private hasBeaconed = false;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly config: GpsrConfig,
  ) {
    super(mote, owner, 0);
    this.random = mote.random('routing');
    this.table = new NeighbourTable(NEIGHBOUR_TIMEOUT * config.beaconInterval);
    this.held = new HoldQueue(this, config, (transit) => this.dispatch(transit));
    this.beacon = mote.timer(owner, () => this.sendBeacon());
    this.discovery = mote.timer(owner, () => this.held.retrySoon());
  }

  get routeToSink(): Route | undefined {
    const target = this.mote.isSink ? undefined : this.locate(ANY_SINK);
    const step = target && this.chooseStep(ANY_SINK, { target }, this.table.at(this.now));
    return step && { destination: ANY_SINK, nextHop: step.next.to };
  }

  override get noRouteAdvice(): string {
    return this.config.recovery === 'none'
      ? 'greedy forwarding stops where no neighbour is nearer to the destination; let recovery go round the void'
      : 'the way round a void can fail where ranges are uneven or positions are out of date; shorten beaconInterval, or choose a protocol that keeps routes';
  }

  override start(): void {
    this.hasBeaconed = false;
    this.beaconSoon();
    this.discovery.start(2 * this.firstBeaconWithin);
  }

  override stop(state: 'asleep' | 'dead'): void {
    if (state !== 'dead') return;
    this.table.clear();
    this.held.dropAll('dead');
  }

  override receive(arrival: Arrival): void {
    const { body } = arrival.packet;
    const header = routingFields(arrival.headers);
    if (body instanceof Beacon) {
      this.learn(arrival, body.position);
      if (body.isRequest) this.beaconSoon();
      return;
    }
    if (header instanceof GpsrHeader) this.learn(arrival, header.sender);
    super.receive(arrival);
  }

  override conclude({ hop, failure }: Outcome): void {
    if (!failure) return this.table.noteAck(hop.to, this.now);
    this.tryAgain(hop, failure);
    const isGone =
      failure === 'unresolved' || (failure === 'no-ack' && this.table.noteFailure(hop.to) > this.config.resends);
    if (!isGone) return;
    this.table.forget(hop.to);
    for (const waiting of hop.via.takeBack?.(hop.to) ?? []) this.tryAgain(waiting, failure);
  }

  protected route(packet: Packet, arrival: Arrival | undefined): void {
    if (!this.forwarded.add(hopKey(packet))) return this.mote.release(packet);
    if (packet.hops >= this.config.hopLimit) return this.mote.drop(packet, 'hop-limit');
    const header = arrival && routingFields(arrival.headers);
    const target = header instanceof GpsrHeader ? header.target : this.locate(packet.destination);
    if (!target) return this.mote.drop(packet, 'no-route');
    const transit = { packet, course: header instanceof GpsrHeader ? header : { target }, deferrals: 0 };
    if (this.dispatch(transit)) return;
    this.held.add(transit, 'no-route');
    this.held.awaitRoute();
  }

  private get now(): number {
    return this.mote.kernel.now;
  }

  private get firstBeaconWithin(): number {
    return Math.min(FIRST_BEACON_WITHIN, this.config.beaconInterval);
  }

  /** As in the paper, a source knows at no cost where its destination is. */
  private locate(destination: number): Point | undefined {
    const { network, position } = this.mote;
    if (destination !== ANY_SINK) return network.find(destination)?.position;
    const living = network.sinks.filter(({ state }) => state !== 'dead');
    return nearestTo(position, living)?.position;
  }

  private chooseStep(destination: number, course: Course, all: readonly Neighbour[]): Step<Neighbour> | undefined {
    const { position, network } = this.mote;
    const { recovery } = this.config;
    const last = all.find(({ to }) => (destination === ANY_SINK ? network.get(to).isSink : to === destination));
    if (last) return { next: last };
    return recovery === 'none' ? greedyStep(position, course.target, all) : gpsrStep(position, course, all, recovery);
  }

  /** Returns false if the packet has to wait for neighbours. */
  private dispatch(transit: Transit): boolean {
    const { packet, course } = transit;
    const neighbours = this.table.at(this.now);
    if (this.discovery.running || neighbours.length === 0) return false;
    const step = this.chooseStep(packet.destination, course, neighbours);
    if (!step) {
      this.forward(packet, undefined);
      return true;
    }
    const { to, via } = step.next;
    const fields = new GpsrHeader(course.target, this.mote.position, step.perimeter);
    this.withMac.set(fields, transit);
    this.transmit({ packet, to, via, headers: [{ size: fields.size, fields }] }, undefined);
    return true;
  }

  private tryAgain({ packet, headers }: Hop, failure: DropReason): void {
    const header = routingFields(headers);
    const transit = header && this.withMac.get(header);
    if (!transit || !PASSING_FAILURES.has(failure)) return this.mote.drop(packet, failure);
    const deferrals = transit.deferrals + Number(failure === 'channel-busy');
    if (deferrals > this.config.resends) return this.mote.drop(packet, failure);
    this.held.add({ packet, course: transit.course, deferrals }, failure);
    this.held.retrySoon();
  }

  private learn({ from, via, signal }: Arrival, position: Point): void {
    if (via.linkQuality(signal) < this.config.minLinkQuality) return;
    this.table.update({ to: from, via }, position, this.now);
    if (!this.discovery.running) this.held.retrySoon();
  }

  private beaconSoon(): void {
    if (this.beacon.running && this.beacon.due <= this.now + this.firstBeaconWithin) return;
    this.beacon.start(this.random.uniform(0, this.firstBeaconWithin));
  }

  private sendBeacon(): void {
    const { network, address, position } = this.mote;
    const body = new Beacon(position, !this.hasBeaconed);
    this.hasBeaconed = true;
    this.table.forgetSilent(this.now);
    this.beacon.start(this.random.uniform(0.5, 1.5) * this.config.beaconInterval);
    this.broadcast(
      network.ledger.control(address, { kind: 'beacon', destination: BROADCAST, size: BEACON_BYTES, body }),
    );
  }
}

export const gpsrRouting = defineVariant({
  name: 'gpsr',
  label: 'Geographic (GPSR)',
  help: 'Each mote hands a packet to the neighbour nearest to its destination. Where none is nearer, the packet goes round the void.',
  params: gpsrParams,
  create: (config, { owner }): RoutingProtocol => ({ createRouter: (mote) => new GpsrRouter(mote, owner, config) }),
});
