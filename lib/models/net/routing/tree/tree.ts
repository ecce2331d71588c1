import type { Owner } from '../../../../kernel/errors';
import type { Timer } from '../../../../kernel/kernel';
import type { Random } from '../../../../kernel/random';
import { defineVariant } from '../../../../scenario/element';
import { param, type Values } from '../../../../scenario/params';
import { routingFields } from '../../../core/headers';
import type { Arrival, Outcome, Route } from '../../../core/layers';
import type { Mote } from '../../../core/mote';
import { Network } from '../../../core/network';
import { ANY_SINK, BROADCAST, type Packet } from '../../../core/packet';
import { BaseRouter, type NextHop, type RoutingProtocol } from '../base-router';
import { DuplicateCache } from '../duplicate-cache';
import { Beacon, RoutingEngine, type RoutingEnginePorts } from './routing-engine';

const HEADER_BYTES = 8;
const BEACON_BYTES = 4;
/** Seconds before a packet is tried again or flooded on, drawn at random so that hidden senders drift apart. */
const RETRY_DELAY = { least: 0.01, most: 0.1 } as const;
const MAX_HOP_LIMIT = 4095;

const treeParams = {
  beaconInterval: param.number({
    label: 'Beacon every',
    help: 'Each mote beacons once in this time, and at once when its route changes.',
    quantity: 'time',
    default: '60 s',
    min: '2 s',
  }),
  resends: param.number({
    label: 'Resends',
    help: 'New tries at each hop, by the best parent, after the MAC gives up.',
    quantity: 'count',
    default: '5',
    min: '0',
    max: '100',
    advanced: true,
  }),
  holdCount: param.number({
    label: 'Packets held',
    help: 'How many packets may wait for a route or a new try.',
    quantity: 'count',
    default: '32',
    min: '1',
    max: '10000',
    advanced: true,
  }),
  holdTime: param.number({
    label: 'Hold for',
    help: 'How long a packet waits for a route.',
    quantity: 'time',
    default: '60 s',
    min: '0 s',
    advanced: true,
  }),
  hopLimit: param.number({
    label: 'Hop limit',
    help: 'A packet is dropped after this many hops.',
    quantity: 'count',
    default: '255',
    min: '1',
    max: String(MAX_HOP_LIMIT),
    advanced: true,
  }),
};

type Direction = 'up' | 'down' | 'flood';

class TreeHeader {
  constructor(
    readonly direction: Direction,
    readonly senderCost: number,
    /** Failed tries at this hop so far. */
    readonly tries: number,
  ) {}
}

interface QueuedPacket {
  readonly packet: Packet;
  readonly direction: Direction;
  readonly tries: number;
  readonly until: number;
}

/**
 * Carries packets up the tree. One for a particular mote goes down the way that mote's own packets came up; where
 * that way is unknown or broken, it is flooded.
 */
class TreeRouter extends BaseRouter implements RoutingEnginePorts {
  readonly random: Random;

  private readonly engine: RoutingEngine;
  private readonly retry: Timer;
  private readonly downwardRoutes = new Map<number, NextHop>();
  private readonly forwarded = new DuplicateCache(8);
  private readonly flooded = new DuplicateCache(64);
  private readonly queue: QueuedPacket[] = [];

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly config: Values<typeof treeParams>,
  ) {
    super(mote, owner, HEADER_BYTES);
    this.random = mote.random('routing');
    this.retry = mote.timer(owner, () => this.retryQueued());
    this.engine = new RoutingEngine(this, config.beaconInterval);
  }

  get routeToSink(): Route | undefined {
    const { parent, cost } = this.engine;
    return parent && { destination: ANY_SINK, nextHop: parent.to, cost };
  }

  override routes(): Route[] {
    const down = [...this.downwardRoutes].map(([destination, { to }]) => ({ destination, nextHop: to }));
    return [...super.routes(), ...down];
  }

  override start(): void {
    this.engine.start();
    this.retrySoon();
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.engine.stop();
    if (state !== 'dead') return;
    this.downwardRoutes.clear();
    for (const { packet } of this.queue.splice(0)) this.mote.drop(packet, 'dead');
  }

  override receive(arrival: Arrival): void {
    const { packet, from, via } = arrival;
    const header = routingFields(arrival.headers);
    if (packet.body instanceof Beacon) return this.engine.receiveBeacon(packet.body, arrival);
    if (header instanceof TreeHeader && header.direction === 'up') {
      this.downwardRoutes.set(packet.source, { to: from, via });
      this.engine.checkSender(from, header.senderCost);
    }
    super.receive(arrival);
  }

  override conclude({ hop: { packet, to, headers }, failure }: Outcome): void {
    const header = routingFields(headers);
    if (!failure) return this.engine.noteAck(to);
    if (!(header instanceof TreeHeader)) return this.mote.drop(packet, failure);
    if (failure === 'no-ack') this.engine.noteMissedAck(to);
    else this.engine.noteCongestion();
    if (header.tries < this.config.resends) this.enqueue(packet, header.direction, header.tries + 1);
    else if (header.direction !== 'down') return this.mote.drop(packet, failure);
    else {
      this.downwardRoutes.delete(packet.destination);
      this.enqueue(packet, 'flood', 0);
    }
    this.retrySoon();
  }

  sendBeacon(body: Beacon): void {
    const { network, address } = this.mote;
    this.broadcast(
      network.ledger.control(address, { kind: 'beacon', destination: BROADCAST, size: BEACON_BYTES, body }),
    );
  }

  routeFound(): void {
    this.retrySoon();
  }

  private retryQueued(): void {
    for (const entry of this.queue.splice(0)) {
      if (this.dispatch(entry.packet, entry.direction, entry.tries)) continue;
      if (entry.until > this.mote.kernel.now) this.queue.push(entry);
      else this.mote.drop(entry.packet, 'no-route');
    }
    this.scheduleExpiry();
  }

  protected route(packet: Packet, arrival: Arrival | undefined): void {
    const header = arrival && routingFields(arrival.headers);
    const direction = header instanceof TreeHeader ? header.direction : 'up';
    const isNew =
      direction === 'flood'
        ? this.flooded.add(packet.id)
        : this.forwarded.add(packet.id * (MAX_HOP_LIMIT + 1) + packet.hops);
    if (!isNew) this.mote.release(packet);
    else if (packet.hops >= this.config.hopLimit) this.mote.drop(packet, 'hop-limit');
    else if (direction === 'flood') {
      this.enqueue(packet, direction, 0);
      this.retrySoon();
    } else if (!this.dispatch(packet, direction, 0)) {
      this.enqueue(packet, direction, 0);
      this.scheduleExpiry();
    }
  }

  /** Returns false if the packet has to wait for a route. */
  private dispatch(packet: Packet, direction: Direction, tries: number): boolean {
    const { parent, cost } = this.engine;
    const downward =
      direction === 'flood' || packet.destination === ANY_SINK
        ? undefined
        : this.downwardRoutes.get(packet.destination);
    if (downward) this.forward(packet, downward, new TreeHeader('down', cost, tries));
    else if (direction !== 'up' || this.mote.isSink) {
      this.flooded.add(packet.id);
      this.mote.network.ledger.noteLoss(packet, this.mote.address, 'no-route');
      this.broadcast(packet, new TreeHeader('flood', cost, tries));
    } else if (parent) this.forward(packet, parent, new TreeHeader('up', cost, tries));
    else return false;
    return true;
  }

  private enqueue(packet: Packet, direction: Direction, tries: number): void {
    if (this.queue.length >= this.config.holdCount)
      this.mote.drop(packet, this.engine.cost < Infinity ? 'queue-full' : 'no-route');
    else this.queue.push({ packet, direction, tries, until: this.mote.kernel.now + this.config.holdTime });
  }

  private retrySoon(): void {
    if (this.queue.length === 0 || (this.retry.running && this.retry.due <= this.mote.kernel.now + RETRY_DELAY.most))
      return;
    this.retry.start(this.random.uniform(RETRY_DELAY.least, RETRY_DELAY.most));
  }

  private scheduleExpiry(): void {
    const oldest = this.queue[0];
    if (oldest && !this.retry.running)
      this.retry.start(Math.max(RETRY_DELAY.least, oldest.until - this.mote.kernel.now));
  }
}

export const treeRouting = defineVariant({
  name: 'tree',
  label: 'Collection tree',
  help: 'Motes learn the cheapest way to a sink from beacons, and find another when a neighbour dies.',
  params: treeParams,
  create: (config, context): RoutingProtocol => ({
    createRouter: (mote) => new TreeRouter(mote, context.owner, config),
    async prepare() {
      const { sinks, motes } = context.simulation.shared(Network);
      const isUsed = motes.some(({ router }) => router?.owner === context.owner);
      if (isUsed && sinks.length > 0 && !sinks.some(({ router }) => router instanceof TreeRouter)) {
        context.warn('the tree has no root: wire output 1 of the sink to this routing too', 'no-sink');
      }
    },
  }),
});
