import type { Owner } from '../../../kernel/errors';
import type { Arrival, Route } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK, type Packet } from '../../core/packet';
import { nearestTo } from '../../world/placement/nearest';
import { BaseRouter, type NextHop } from './base-router';

/** What a mote does with no routing wired: it sends straight to the destination, and forwards nothing. */
export class DirectRouter extends BaseRouter {
  override readonly forwards = false;
  override readonly learnsRoutes = false;

  constructor(mote: Mote, owner: Owner, headerSize = 0) {
    super(mote, owner, headerSize);
  }

  get routeToSink(): Route | undefined {
    const next = this.mote.isSink ? undefined : this.toNearestSink();
    return next && { destination: ANY_SINK, nextHop: next.to };
  }

  protected route(packet: Packet, arrival: Arrival | undefined): void {
    if (arrival) return this.mote.drop(packet, 'no-route');
    const { destination } = packet;
    this.forward(
      packet,
      destination === ANY_SINK ? this.toNearestSink() : this.toMote(this.mote.network.get(destination)),
    );
  }

  private toMote(other: Mote): NextHop | undefined {
    const via = this.mote.interfaces.find((each) => each.reaches(other));
    return via && { to: other.address, via };
  }

  private toNearestSink(): NextHop | undefined {
    const { position, network, interfaces } = this.mote;
    const reachable = network.sinks.filter((sink) => interfaces.some((via) => via.reaches(sink)));
    const nearest = nearestTo(position, reachable);
    return nearest && this.toMote(nearest);
  }
}
