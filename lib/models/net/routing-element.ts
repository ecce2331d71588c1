import { ElementError, InputError } from '../../kernel/errors';
import { counted } from '../../observe/counted';
import { createVariant, defineElement, type ElementContext, type Variant } from '../../scenario/element';
import { param, variantChoice } from '../../scenario/params';
import { DefaultRouting } from './stack';
import { InterfaceTemplate, RouterTemplate } from '../core/layers';
import type { Mote } from '../core/mote';
import { aodvRouting } from './routing/aodv/aodv';
import type { BaseRouter, RoutingProtocol } from './routing/base-router';
import { DirectRouter } from './routing/direct';
import { distanceVectorRouting } from './routing/distance-vector';
import { dsdvRouting } from './routing/dsdv/dsdv';
import { dsrRouting } from './routing/dsr/dsr';
import { gpsrRouting } from './routing/gpsr/gpsr';
import { linkStateRouting } from './routing/link-state';
import { oneHopRouting } from './routing/one-hop';
import { ringsRouting } from './routing/rings';
import { sessionRouting } from './routing/session';
import { routeShapes } from './routing/route-shapes';
import { staticRouting } from './routing/static';
import { treeRouting } from './routing/tree/tree';

const protocols = [
  treeRouting,
  staticRouting,
  aodvRouting,
  dsdvRouting,
  dsrRouting,
  gpsrRouting,
  distanceVectorRouting,
  linkStateRouting,
  sessionRouting,
  ringsRouting,
  oneHopRouting,
] as const satisfies Variant<RoutingProtocol>[];

/** Leaves a mote's packets to a MAC that routes them itself, so that one flow can compare such a MAC with others. */
function standAside(mote: Mote, rival: string, { owner, warn }: ElementContext): BaseRouter {
  if (mote.interfaces.length > 1)
    throw new ElementError(
      owner,
      `${rival} finds its own way to the sink, and cannot be one of several links: choose the protocol ${oneHopRouting.label} instead, or wire the motes straight to the MAC`,
    );
  warn(`${rival} finds its own way to the sink, so this routing protocol does not run`, 'ignored-setting');
  return new DirectRouter(mote, owner);
}

export const routingElement = defineElement({
  type: 'wsn-routing',
  label: 'routing',
  labelledBy: 'protocol',
  summary: 'Lets the motes wired to it forward packets for each other.',
  params: {
    protocol: variantChoice(protocols, { label: 'Protocol', help: 'How routes are found.' }),
    allLinked: param.flag({
      label: 'All linked motes',
      help: 'Also routes, without wires, every mote that has a wired link and no routing of its own.',
      default: false,
      advanced: true,
    }),
  },
  variants: { selector: 'protocol', list: protocols },
  input: { label: 'from nodes', accepts: ['packets'] },
  outputs: [{ label: 'to a MAC', carries: 'routed' }],
  commands: {},
  create(values, context) {
    const protocol = createVariant(protocols, values.protocol, values, context);
    const routers: BaseRouter[] = [];
    let replacedBy: string | undefined;
    const isUnused = (): boolean => replacedBy !== undefined && routers.length === 0;
    const template = new RouterTemplate(
      () => context.downstream(0, InterfaceTemplate),
      (mote) => {
        if (mote.interfaces.length === 0)
          throw new ElementError(
            context.owner,
            `its output leads nowhere, and ${mote.kind.name} has no link: wire it to a wsn-mac`,
          );
        const rival = mote.interfaces.find(({ routesItself }) => routesItself)?.routesItself;
        if (rival && values.protocol !== oneHopRouting.name) {
          replacedBy = rival;
          return standAside(mote, rival, context);
        }
        const router = protocol.createRouter(mote);
        routers.push(router);
        return router;
      },
    );
    if (values.allLinked) {
      const fallback = context.simulation.shared(DefaultRouting);
      if (fallback.template) throw new InputError('allLinked: another wsn-routing already takes all linked motes');
      fallback.template = template;
    }
    return {
      offers: [template],
      start: () => (isUnused() ? undefined : protocol.prepare?.()),
      shapes: (request) => routeShapes(routers, request),
      status() {
        if (isUnused()) return { level: 'idle', text: `${replacedBy} routes instead` };
        const awake = routers.filter(({ mote }) => mote.state === 'awake' && !mote.isSink);
        if (awake.length === 0 || awake[0]!.mote.network.sinks.length === 0)
          return { level: 'idle', text: counted(routers.length, 'mote') };
        const cutOff = awake.filter((router) => !router.routeToSink);
        // While the routes form, nothing is amiss until a mote without one has had to drop a packet.
        const level = cutOff.some(({ mote }) => mote.counts.dropped > 0)
          ? 'warning'
          : cutOff.length > 0
            ? 'busy'
            : 'ok';
        return { level, text: `${awake.length - cutOff.length} of ${awake.length} reach a sink` };
      },
    };
  },
});
