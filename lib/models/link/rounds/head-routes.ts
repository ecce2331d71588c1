import { distance } from '../../core/position';
import type { IdealRadio } from '../../core/radio';
import { nearestTo } from '../../world/placement/nearest';
import { SpatialIndex } from '../../world/placement/spatial-index';
import type { RoundLink } from './round-link';
import type { Field, Turn } from './round-protocol';

/**
 * Each head takes the way that costs least in sending and receiving: straight to the sink, or through a head within
 * the range that is nearer to a sink. The farthest heads have their turns first.
 */
export function cheapestRoutes(
  heads: readonly RoundLink[],
  { sinks }: Field,
  radio: IdealRadio,
  range: number,
): Turn[] {
  const routes = heads
    .map((link) => {
      const { position } = link.mote;
      const metres = distance(position, nearestTo(position, sinks)!.position);
      return { link, position, metres, cost: radio.sending(metres), to: undefined as RoundLink | undefined };
    })
    .toSorted((a, b) => a.metres - b.metres);
  const index = new SpatialIndex(routes, ({ position }) => position);
  for (const route of routes) {
    for (const relay of index.within(route.position, range)) {
      if (relay.metres >= route.metres) break;
      const cost = radio.sending(distance(route.position, relay.position)) + radio.receiving + relay.cost;
      if (cost < route.cost) [route.cost, route.to] = [cost, relay.link];
    }
  }
  return routes.toReversed().map(({ link, to }) => ({ link, role: 'head', to }));
}
