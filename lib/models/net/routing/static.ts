import type { Owner } from '../../../kernel/errors';
import { defineVariant, type ElementContext } from '../../../scenario/element';
import type { Route } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK, type Packet } from '../../core/packet';
import { BaseRouter, type RoutingProtocol } from './base-router';
import { GlobalRouting } from './global-routing';

/** Source, destination and a hop count. Wired links add no headers. */
const HEADER_BYTES = 5;

class StaticRouter extends BaseRouter {
  override readonly learnsRoutes = false;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly routing: GlobalRouting,
  ) {
    super(mote, owner, HEADER_BYTES);
  }

  get routeToSink(): Route | undefined {
    return this.mote.network.sinks.length > 0 ? this.routeTo(ANY_SINK)[0] : undefined;
  }

  override routes(): Route[] {
    const others = this.routing.destinationsOf(this.mote.address).filter((destination) => destination !== ANY_SINK);
    return [...super.routes(), ...others.flatMap((destination) => this.routeTo(destination))];
  }

  protected route(packet: Packet): void {
    const { mote, routing } = this;
    if (routing.isReady) return this.forward(packet, routing.nextHop(mote.address, packet.destination));
    // A script may send as its mote is switched on, which is while the network is still being built.
    mote.network.batcher.after(0, this.owner, () => {
      if (mote.state === 'awake') this.forward(packet, routing.nextHop(mote.address, packet.destination));
      else mote.drop(packet, mote.state);
    });
  }

  private routeTo(destination: number): Route[] {
    const next = this.routing.nextHop(this.mote.address, destination);
    return next ? [{ destination, nextHop: next.to }] : [];
  }
}

export function staticProtocol({ simulation, owner }: ElementContext): RoutingProtocol {
  const routing = simulation.shared(GlobalRouting);
  return { createRouter: (mote) => new StaticRouter(mote, owner, routing), prepare: () => routing.discoverLinks() };
}

export const staticRouting = defineVariant({
  name: 'static',
  label: 'Static shortest paths',
  help: 'The cheapest path from any mote to any other, fixed at time 0. It sends no packets of its own and never adapts.',
  params: {},
  create: (_values, context) => staticProtocol(context),
});
