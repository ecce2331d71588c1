import type { Owner } from '../../../../kernel/errors';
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
import { holdParams, HoldQueue, hopKey } from '../hold-queue';
import { Beacon, RoutingEngine, type RoutingEnginePorts } from './routing-engine';

const HEADER_BYTES = 8;
const BEACON_BYTES = 4;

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
  ...holdParams,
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
}

/**
 * Carries packets up the tree. One for a particular mote goes down the way that mote's own packets came up; where
 * that way is unknown or broken, it is flooded.
 */
class TreeRouter extends BaseRouter implements RoutingEnginePorts {
  readonly random: Random;

  private readonly engine: RoutingEngine;
  private readonly downwardRoutes = new Map<number, NextHop>();
  private readonly forwarded = new DuplicateCache(8);
  private readonly flooded = new DuplicateCache(64);
  private readonly held: HoldQueue<QueuedPacket>;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly config: Values<typeof treeParams>,
  ) {
    super(mote, owner, HEADER_BYTES);
    this.random = mote.random('routing');
    this.held = new HoldQueue(this, config, ({ packet, direction, tries }) => this.dispatch(packet, direction, tries));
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
    this.held.retrySoon();
  }

  override stop(state: 'asleep' | 'dead'): void {
    this.engine.stop();
    if (state !== 'dead') return;
    this.downwardRoutes.clear();
    this.held.dropAll('dead');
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
    this.held.retrySoon();
  }

  sendBeacon(body: Beacon): void {
    const { network, address } = this.mote;
    this.broadcast(
      network.ledger.control(address, { kind: 'beacon', destination: BROADCAST, size: BEACON_BYTES, body }),
    );
  }

  routeFound(): void {
    this.held.retrySoon();
  }

  protected route(packet: Packet, arrival: Arrival | undefined): void {
    const header = arrival && routingFields(arrival.headers);
    const direction = header instanceof TreeHeader ? header.direction : 'up';
    const isNew = direction === 'flood' ? this.flooded.add(packet.id) : this.forwarded.add(hopKey(packet));
    if (!isNew) this.mote.release(packet);
    else if (packet.hops >= this.config.hopLimit) this.mote.drop(packet, 'hop-limit');
    else if (direction === 'flood') {
      this.enqueue(packet, direction, 0);
      this.held.retrySoon();
    } else if (!this.dispatch(packet, direction, 0)) {
      this.enqueue(packet, direction, 0);
      this.held.awaitRoute();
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
    this.held.add({ packet, direction, tries }, this.engine.cost < Infinity ? 'queue-full' : 'no-route');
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
