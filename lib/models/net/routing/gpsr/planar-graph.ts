import { separation, type Point } from '../../../world/obstacles/geometry';

export interface Placed {
  readonly position: Point;
}

/** The corners of a grid's square lie on one circle. Rounding must not leave both its diagonals in the graph. */
const TOLERANCE = 1e-9;

export const coincide = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;

/** Whether a mote at `w` removes the edge from `u` to `v`. */
type WitnessTest = (u: Point, v: Point, w: Point) => boolean;

const PLANAR_GRAPHS = {
  /** The witness lies in the circle of which the edge is a diameter. */
  gabriel: (u, v, w) => separation(u, w) ** 2 + separation(v, w) ** 2 <= separation(u, v) ** 2 * (1 + TOLERANCE),
  /** The witness is nearer to both ends than they are to each other. */
  'relative-neighbourhood': (u, v, w) =>
    Math.max(separation(u, w), separation(v, w)) < separation(u, v) * (1 - TOLERANCE),
} as const satisfies Record<string, WitnessTest>;

export type PlanarGraph = keyof typeof PLANAR_GRAPHS;

/** The neighbours to which a mote keeps an edge, so that no two edges cross. Motes at one place are one vertex. */
export function planarNeighbours<T extends Placed>(here: Point, neighbours: readonly T[], graph: PlanarGraph): T[] {
  const removes: WitnessTest = PLANAR_GRAPHS[graph];
  const others = neighbours.filter(({ position }) => !coincide(position, here));
  return others.filter(
    ({ position: end }, index) =>
      !others.some(({ position }, at) => (coincide(position, end) ? at < index : removes(here, end, position))),
  );
}
