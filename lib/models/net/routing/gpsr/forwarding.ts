import { separation, turn, type Edge, type Point } from '../../../world/obstacles/geometry';
import { coincide, planarNeighbours, type Placed, type PlanarGraph } from './planar-graph';

const FULL_TURN = 2 * Math.PI;

/** The fields of a packet in perimeter mode. The paper calls them Lp, Lf and e0. */
export interface Perimeter {
  /** Where greedy forwarding failed. */
  readonly entry: Point;
  /** Where the packet entered its present face, on the line from there to the destination. */
  readonly faceEntry: Point;
  readonly firstEdge: Edge;
}

/** What a packet's header tells the next mote. */
export interface Course {
  readonly target: Point;
  /** Where the previous hop was sent from. */
  readonly sender?: Point | undefined;
  readonly perimeter?: Perimeter | undefined;
}

export interface Step<T> {
  readonly next: T;
  readonly perimeter?: Perimeter | undefined;
}

/** The neighbour nearest to the target, if one is nearer than this mote. */
export function greedyStep<T extends Placed>(here: Point, target: Point, all: readonly T[]): Step<T> | undefined {
  let next: T | undefined;
  let least = separation(here, target);
  for (const each of all) {
    const left = separation(each.position, target);
    if (left < least) [next, least] = [each, left];
  }
  return next && { next };
}

/** The right-hand rule: the first edge counterclockwise from the direction of `from`. That direction comes last. */
function counterclockwiseFrom<T extends Placed>(here: Point, from: Point, edges: readonly T[]): T {
  const bearing = ({ x, y }: Point): number => Math.atan2(y - here.y, x - here.x);
  const angleTo = ({ position }: T): number => (bearing(position) - bearing(from) + FULL_TURN) % FULL_TURN || FULL_TURN;
  return edges.reduce((first, each) => (angleTo(each) < angleTo(first) ? each : first));
}

/** Where two segments cross. Touching does not count. */
function crossingOf([a, b]: Edge, [c, d]: Edge): Point | undefined {
  const [fromC, fromD] = [turn(a, b, c), turn(a, b, d)];
  if (fromC * fromD >= 0 || turn(c, d, a) * turn(c, d, b) >= 0) return undefined;
  const share = fromC / (fromC - fromD);
  return { x: c.x + share * (d.x - c.x), y: c.y + share * (d.y - c.y) };
}

function enterPerimeter<T extends Placed>(here: Point, target: Point, edges: readonly T[]): Step<T> {
  const next = counterclockwiseFrom(here, target, edges);
  return { next, perimeter: { entry: here, faceEntry: here, firstEdge: [here, next.position] } };
}

/** Undefined when the packet has been all the way round a face, so that no path leads to the target. */
function followPerimeter<T extends Placed>(
  here: Point,
  { target, sender, perimeter }: { target: Point; sender: Point; perimeter: Perimeter },
  edges: readonly T[],
): Step<T> | undefined {
  const { entry, firstEdge } = perimeter;
  let { faceEntry } = perimeter;
  let next = counterclockwiseFrom(here, sender, edges);
  for (;;) {
    const crossing = crossingOf([here, next.position], [entry, target]);
    if (!crossing || separation(crossing, target) >= separation(faceEntry, target)) break;
    faceEntry = crossing;
    next = counterclockwiseFrom(here, next.position, edges);
  }
  if (faceEntry !== perimeter.faceEntry)
    return { next, perimeter: { entry, faceEntry, firstEdge: [here, next.position] } };
  return coincide(here, firstEdge[0]) && coincide(next.position, firstEdge[1]) ? undefined : { next, perimeter };
}

/** GPSR's choice of the next hop: greedy where that makes progress, and otherwise round the void. */
export function gpsrStep<T extends Placed>(
  here: Point,
  { target, sender, perimeter }: Course,
  neighbours: readonly T[],
  graph: PlanarGraph,
): Step<T> | undefined {
  const staysOnPerimeter = sender && perimeter && separation(here, target) >= separation(perimeter.entry, target);
  const greedy = staysOnPerimeter ? undefined : greedyStep(here, target, neighbours);
  if (greedy) return greedy;
  const edges = planarNeighbours(here, neighbours, graph);
  if (edges.length === 0) return undefined;
  return staysOnPerimeter
    ? followPerimeter(here, { target, sender, perimeter }, edges)
    : enterPerimeter(here, target, edges);
}
