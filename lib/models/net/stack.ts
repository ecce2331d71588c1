import { InputError } from '../../kernel/errors';
import type { ElementContext } from '../../scenario/element';
import { InterfaceTemplate, LinkTemplate, RouterTemplate, type NetworkInterface, type Router } from '../core/layers';
import type { Mote } from '../core/mote';
import { DirectRouter } from './routing/direct';
import { staticProtocol } from './routing/static';

/** The routing that takes every linked mote with none of its own. Reach it by `simulation.shared(DefaultRouting)`. */
export class DefaultRouting {
  template: RouterTemplate | undefined;
}

export interface Stack {
  attach(mote: Mote): Router;
  /** Work to do at time 0. */
  prepare(): Promise<void> | undefined;
}

function linkEndsByMote(links: readonly LinkTemplate[]): Map<Mote, NetworkInterface[]> {
  const byMote = new Map<Mote, NetworkInterface[]>();
  const ends = links.flatMap((link) => link.ends()).toSorted((a, b) => a.peer.mote.address - b.peer.mote.address);
  for (const end of ends) if (!byMote.get(end.mote)?.push(end)) byMote.set(end.mote, [end]);
  return byMote;
}

const linksOf = (context: ElementContext, output: number): LinkTemplate[] => [
  ...context.downstream(output, LinkTemplate),
  ...context.upstream(LinkTemplate),
];

/** Whether a node has links, and no MAC. */
export function isWiredOnly(context: ElementContext, output: number): boolean {
  const routed = context.downstream(output, RouterTemplate).flatMap((routing) => routing.interfaces());
  return (
    linksOf(context, output).length > 0 && routed.length + context.downstream(output, InterfaceTemplate).length === 0
  );
}

/**
 * Builds the protocol stack from a node's network wires. With no routing, links get static routes and radios make one
 * hop.
 */
export function stackOf(context: ElementContext, output: number): Stack {
  const [wired, ...others] = context.downstream(output, RouterTemplate);
  const macs = context.downstream(output, InterfaceTemplate);
  const links = linksOf(context, output);
  if (wired && others.length + macs.length > 0) {
    throw new InputError(
      'output 1 (network) takes one wsn-routing and no MAC or light beside it: wire each of those to that routing',
    );
  }
  const routing = wired ?? (links.length > 0 ? context.simulation.shared(DefaultRouting).template : undefined);
  const fallback = !routing && links.length > 0 ? staticProtocol(context) : undefined;
  const ends = linkEndsByMote(links);
  return {
    attach(mote): Router {
      for (const mac of macs) mote.addInterface(mac.attach(mote));
      for (const via of routing?.interfaces() ?? []) mote.addInterface(via.attach(mote));
      for (const end of ends.get(mote) ?? []) mote.addInterface(end);
      return routing?.attach(mote) ?? fallback?.createRouter(mote) ?? new DirectRouter(mote, context.owner);
    },
    prepare: () => fallback?.prepare?.(),
  };
}
