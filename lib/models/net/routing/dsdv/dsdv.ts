import { defineVariant } from '../../../../scenario/element';
import { param } from '../../../../scenario/params';
import type { RoutingProtocol } from '../base-router';
import { RouteMap } from '../route-map';
import { CellRouter } from './cell-router';
import { dsdvParams } from './dsdv-router';
import { HostAgent, StationAgent } from './mobile-ip';
import { StationRouter } from './station-router';
import { findStation, isStation } from './stations';

export const dsdvRouting = defineVariant({
  name: 'dsdv',
  label: 'DSDV (ad hoc, base stations)',
  help: 'Every mote keeps a route to every other, by periodic updates. A mote that also has a wired link is a base station.',
  params: {
    ...dsdvParams,
    mobileIp: param.flag({
      label: 'Mobile IP',
      help: 'A mote registers with the base station that it hears, and its own station tunnels its packets there.',
      default: false,
    }),
  },
  create(values, context): RoutingProtocol {
    const { owner, simulation } = context;
    const routers: CellRouter[] = [];
    return {
      createRouter(mote) {
        const router = isStation(mote)
          ? new StationRouter(mote, owner, values, simulation.shared(RouteMap))
          : new CellRouter(mote, owner, values);
        if (values.mobileIp) router.agent = isStation(mote) ? new StationAgent(router) : new HostAgent(router);
        routers.push(router);
        return router;
      },
      async prepare() {
        const stations = routers[0]?.mote.network.motes.filter(({ router }) => router instanceof StationRouter) ?? [];
        for (const { mote } of routers) {
          mote.station = findStation(mote, stations);
          if (values.mobileIp && !mote.station)
            context.warn(`${mote.kind.name} has no home agent: set its base station, or put one in its cluster`);
        }
        if (stations.length > 0) await simulation.shared(RouteMap).survey();
      },
    };
  },
});
