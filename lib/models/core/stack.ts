import type { Observable } from 'rxjs';
import { blame } from '../../kernel/errors';
import { connect } from '../../kernel/ports';
import type { Arrival, Hop, Router } from './layers';
import type { Mote } from './mote';
import type { Packet } from './packet';

export const WIRES = ['application-to-routing', 'routing-to-mac', 'mac-to-routing', 'routing-to-application'] as const;
export type Wire = (typeof WIRES)[number];
export type LayerMessage = Packet | Hop | Arrival;

/** The wires between layers are plain calls. A run with operators brings a subclass. */
export class LayerWires {
  through<T extends LayerMessage>(_mote: Mote, _wire: Wire, source: Observable<T>): Observable<T> {
    return source;
  }
}

function sendOver(hop: Hop): void {
  try {
    hop.via.send(hop);
  } catch (error) {
    throw blame(hop.via.owner, error);
  }
}

/** Joins the ports of a mote's applications, its router and each of its interfaces. */
export function connectLayers(mote: Mote, router: Router): void {
  const { kernel, wires } = mote.network;
  const { owner } = router;
  connect(kernel, wires.through(mote, 'application-to-routing', mote.outgoing), owner, (packet) => router.send(packet));
  const delivered = wires.through(mote, 'routing-to-application', router.delivered);
  connect(kernel, delivered, mote.kind.owner, (packet) => mote.deliver(packet));
  connect(kernel, wires.through(mote, 'routing-to-mac', router.outgoing), owner, sendOver);
  for (const via of mote.interfaces) {
    connect(kernel, wires.through(mote, 'mac-to-routing', via.arrivals), owner, (arrival) => router.receive(arrival));
    connect(kernel, via.outcomes, owner, (outcome) => router.conclude(outcome));
  }
}
