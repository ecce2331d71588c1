import { defineVariant } from '../../../../scenario/element';
import { param } from '../../../../scenario/params';
import type { RoutingProtocol } from '../base-router';
import { GlobalRouting } from '../global-routing';
import { MobileNodeRouter } from './mobile-node-router';
import { dsdvParams } from './dsdv-router';
import { MobileHostAgent, BaseStationAgent } from './mobile-ip';
import { BaseStationRouter } from './base-station-router';
import { findBaseStation, isBaseStation } from './base-stations';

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
    const routers: MobileNodeRouter[] = [];
    return {
      createRouter(mote) {
        const router = isBaseStation(mote)
          ? new BaseStationRouter(mote, owner, values, simulation.shared(GlobalRouting))
          : new MobileNodeRouter(mote, owner, values);
        if (values.mobileIp)
          router.agent = isBaseStation(mote) ? new BaseStationAgent(router) : new MobileHostAgent(router);
        routers.push(router);
        return router;
      },
      async prepare() {
        const stations =
          routers[0]?.mote.network.motes.filter(({ router }) => router instanceof BaseStationRouter) ?? [];
        for (const { mote } of routers) {
          mote.station = findBaseStation(mote, stations);
          if (values.mobileIp && !mote.station)
            context.warn(
              `${mote.kind.name} has no home agent: set its base station, or put one in its cluster`,
              'conflicting-settings',
            );
        }
        if (stations.length > 0) await simulation.shared(GlobalRouting).discoverLinks();
      },
    };
  },
});
