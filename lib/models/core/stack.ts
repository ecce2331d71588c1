import { blame } from '../../kernel/errors';
import { connect } from '../../kernel/ports';
import type { Hop, Router } from './layers';
import type { Mote } from './mote';

function sendOver(hop: Hop): void {
  try {
    hop.via.send(hop);
  } catch (error) {
    throw blame(hop.via.owner, error);
  }
}

/** Joins the ports of a mote's applications, its router and each of its interfaces. */
export function connectLayers(mote: Mote, router: Router): void {
  const { kernel } = mote;
  connect(kernel, mote.outgoing, router.owner, (packet) => router.send(packet));
  connect(kernel, router.delivered, mote.kind.owner, (packet) => mote.deliver(packet));
  connect(kernel, router.outgoing, router.owner, sendOver);
  for (const via of mote.interfaces) {
    connect(kernel, via.arrivals, router.owner, (arrival) => router.receive(arrival));
    connect(kernel, via.outcomes, router.owner, (outcome) => router.conclude(outcome));
  }
}
