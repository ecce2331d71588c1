import type { Shape, ShapeRequest } from '../../../observe/shapes';
import type { BaseRouter } from './base-router';

/** An arrow from each mote to its next hops. */
export function routeShapes(routers: readonly BaseRouter[], request: ShapeRequest): Shape[] {
  if (!request.wants('Routes')) return [];
  const points = routers.flatMap((router) => {
    const { state, position: from, network } = router.mote;
    const ends = state === 'dead' ? [] : router.shownHops().map((address) => network.get(address).position);
    return ends.flatMap((to) => [from.x, from.y, to.x, to.y]);
  });
  return [{ layer: 'Routes', tone: 'accent', kind: 'segments', points, arrows: true }];
}
