import type { Owner } from '../../../kernel/errors';
import { connect } from '../../../kernel/ports';
import { defineVariant } from '../../../scenario/element';
import { isWired } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { ANY_SINK, type Packet } from '../../core/packet';
import { BaseRouter, type NextHop, type RoutingProtocol } from './base-router';
import { shortestPaths, type Edge } from './shortest-paths';
import { wiredInterfacesOf } from './wired-router';

type Link = NextHop & Edge;

function workingLinks(mote: Mote): Link[] {
  return mote.interfaces.flatMap((via) =>
    isWired(via) && via.line && via.isUp ? [{ to: via.peer.mote.address, via, cost: via.cost }] : [],
  );
}

class SessionRouter extends BaseRouter {
  readonly routeToSink = undefined;

  constructor(
    mote: Mote,
    owner: Owner,
    private readonly tables: Map<Mote, ReadonlyMap<number, { readonly first: Link; readonly cost: number }>>,
  ) {
    super(mote, owner, 0);
    for (const end of wiredInterfacesOf(mote, owner)) connect(mote.kernel, end.changes, owner, () => tables.clear());
  }

  protected route(packet: Packet): void {
    const { mote, tables } = this;
    let table = tables.get(mote);
    if (!table) tables.set(mote, (table = shortestPaths(mote.address, (at) => workingLinks(mote.network.get(at)))));
    const targets =
      packet.destination === ANY_SINK ? mote.network.sinks.map(({ address }) => address) : [packet.destination];
    const [nearest] = targets.flatMap((address) => table.get(address) ?? []).toSorted((a, b) => a.cost - b.cost);
    this.forward(packet, nearest?.first);
  }
}

export const sessionRouting = defineVariant({
  name: 'session',
  label: 'Instant shortest paths (wired)',
  help: "ns-2's Session routing: all motes know at once of a link going down or up, and send no packets of their own.",
  params: {},
  create(_values, { owner }): RoutingProtocol {
    const tables = new Map();
    return { createRouter: (mote) => new SessionRouter(mote, owner, tables) };
  },
});
