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
import { RecentSet } from '../recent-set';
import { Beacon, TreeTopology, type TopologyPorts } from './topology';

const HEADER_BYTES = 8;
const BEACON_BYTES = 4;
/** Seconds before a packet is tried again or flooded on, drawn at random so that hidden senders drift apart. */
const PAUSE = { least: 0.01, most: 0.1 } as const;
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

interface Held {
  readonly packet: Packet;
  readonly direction: Direction;
  readonly tries: number;
  readonly until: number;
}

/**
 * Carries packets up the tree. One for a particular mote goes down the way that mote's own packets came up; where
 * that way is unknown or broken, it is flooded.
 */
class TreeRouter extends BaseRouter implements TopologyPorts {
  readonly random: Random;

  private readonly topology: TreeTopology;
  private readonly retry: Timer;
  private readonly downwardRoutes = new Map<number, NextHop>();
  private readonly forwarded = new RecentSet(8);
  private readonly flooded = new RecentSet(64);
  private readonly held: Held[] = [];

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly config: Values<typeof treeParams>,
  ) {
    super(mote, owner, HEADER_BYTES);
    this.random = mote.random('routing');
    this.retry = mote.timer(owner, () => this.retryHeld());
    this.topology = new TreeTopology(this, config.beaconInterval);
  }

  get routeToSink(): Route | undefined {
    const { parent, cost } = this.topology;
    return parent && { destination: ANY_SINK, nextHop: parent.to, cost };
  }

  override routes(): Route[] {
    const down = [...this.downwardRoutes].map(([destination, { to }]) => ({ destination, nextHop: to }));
    return [...super.routes(), ...down];
  }

  override start(): void {
    this.topology.start();
    this.retrySoon();
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.topology.stop();
    if (state !== 'dead') return;
    this.downwardRoutes.clear();
    for (const { packet } of this.held.splice(0)) this.mote.drop(packet, 'dead');
  }

  override receive(arrival: Arrival): void {
    const { packet, from, via } = arrival;
    const header = routingFields(arrival.headers);
    if (packet.body instanceof Beacon) return this.topology.hear(packet.body, arrival);
    if (header instanceof TreeHeader && header.direction === 'up') {
      this.downwardRoutes.set(packet.source, { to: from, via });
      this.topology.checkSender(from, header.senderCost);
    }
    super.receive(arrival);
  }

  override conclude({ hop: { packet, to, headers }, failure }: Outcome): void {
    const header = routingFields(headers);
    if (!failure) return this.topology.noteAck(to);
    if (!(header instanceof TreeHeader)) return this.mote.drop(packet, failure);
    if (failure === 'no-ack') this.topology.noteMissedAck(to);
    else this.topology.noteCongestion();
    if (header.tries < this.config.resends) this.hold(packet, header.direction, header.tries + 1);
    else if (header.direction !== 'down') return this.mote.drop(packet, failure);
    else {
      this.downwardRoutes.delete(packet.destination);
      this.hold(packet, 'flood', 0);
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

  private retryHeld(): void {
    for (const entry of this.held.splice(0)) {
      if (this.dispatch(entry.packet, entry.direction, entry.tries)) continue;
      if (entry.until > this.mote.kernel.now) this.held.push(entry);
      else this.mote.drop(entry.packet, 'no-route');
    }
    this.awaitExpiry();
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
      this.hold(packet, direction, 0);
      this.retrySoon();
    } else if (!this.dispatch(packet, direction, 0)) {
      this.hold(packet, direction, 0);
      this.awaitExpiry();
    }
  }

  /** False if the packet has to wait for a route. */
  private dispatch(packet: Packet, direction: Direction, tries: number): boolean {
    const { parent, cost } = this.topology;
    const downward =
      direction === 'flood' || packet.destination === ANY_SINK
        ? undefined
        : this.downwardRoutes.get(packet.destination);
    if (downward) this.forward(packet, downward, new TreeHeader('down', cost, tries));
    else if (direction !== 'up' || this.mote.isSink) {
      this.flooded.add(packet.id);
      this.mote.network.ledger.anticipate(packet, this.mote.address, 'no-route');
      this.broadcast(packet, new TreeHeader('flood', cost, tries));
    } else if (parent) this.forward(packet, parent, new TreeHeader('up', cost, tries));
    else return false;
    return true;
  }

  private hold(packet: Packet, direction: Direction, tries: number): void {
    if (this.held.length >= this.config.holdCount)
      this.mote.drop(packet, this.topology.cost < Infinity ? 'queue-full' : 'no-route');
    else this.held.push({ packet, direction, tries, until: this.mote.kernel.now + this.config.holdTime });
  }

  private retrySoon(): void {
    if (this.held.length === 0 || (this.retry.running && this.retry.due <= this.mote.kernel.now + PAUSE.most)) return;
    this.retry.start(this.random.uniform(PAUSE.least, PAUSE.most));
  }

  private awaitExpiry(): void {
    const oldest = this.held[0];
    if (oldest && !this.retry.running) this.retry.start(Math.max(PAUSE.least, oldest.until - this.mote.kernel.now));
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
      const { sinks } = context.simulation.shared(Network);
      if (sinks.length > 0 && !sinks.some(({ router }) => router instanceof TreeRouter)) {
        context.warn('the tree has no root: wire output 1 of the sink to this routing too');
      }
    },
  }),
});
