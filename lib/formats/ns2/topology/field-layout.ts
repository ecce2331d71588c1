import type { SimulationLinkDatum, SimulationNodeDatum } from 'd3-force';

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The direction that `duplex-link-op ... orient` gave, such as `right-up` or `30deg`. */
  readonly orientation: string | undefined;
}

type Point = { x: number; y: number };

const LINK_METRES = 50;
const STEPS: Readonly<Record<string, Point>> = {
  right: { x: 1, y: 0 },
  left: { x: -1, y: 0 },
  up: { x: 0, y: 1 },
  down: { x: 0, y: -1 },
};

function stepOf(orientation = ''): Point | undefined {
  const parts = orientation.split('-').flatMap((word) => (Object.hasOwn(STEPS, word) ? STEPS[word]! : []));
  const sum = (axis: keyof Point): number => parts.reduce((total, part) => total + part[axis], 0);
  const angle =
    parts.length > 0
      ? Math.atan2(sum('y'), sum('x'))
      : parseFloat(orientation) * (orientation.endsWith('deg') ? Math.PI / 180 : Math.PI);
  return Number.isNaN(angle) ? undefined : { x: LINK_METRES * Math.cos(angle), y: LINK_METRES * Math.sin(angle) };
}

/** The places that the orientations fix, walking out from the first oriented link. A place is taken only once. */
function oriented(edges: readonly Edge[]): Map<number, Point> {
  const steps = edges.flatMap(({ from, to, orientation }) => {
    const step = stepOf(orientation);
    return step
      ? [
          { from, to, ...step },
          { from: to, to: from, x: -step.x, y: -step.y },
        ]
      : [];
  });
  const places = new Map<number, Point>(steps[0] && [[steps[0].from, { x: 0, y: 0 }]]);
  for (const [node, { x, y }] of places) {
    for (const step of steps.filter(({ from, to }) => from === node && !places.has(to))) {
      const place = { x: x + step.x, y: y + step.y };
      if ([...places.values()].every((other) => Math.hypot(other.x - place.x, other.y - place.y) > 1))
        places.set(step.to, place);
    }
  }
  return places;
}

function neighboursOf(count: number, edges: readonly Edge[]): number[][] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const { from, to } of edges) {
    neighbours[from]!.push(to);
    neighbours[to]!.push(from);
  }
  return neighbours;
}

/** Starting from a circle in the order of a depth-first walk keeps rings and trees from tangling. */
function walkOrder(neighbours: readonly number[][]): number[] {
  const seen = new Set<number>();
  const open = neighbours.map((_, node) => node).toReversed();
  for (let node = open.pop(); node !== undefined; node = open.pop()) {
    if (!seen.has(node)) open.push(...neighbours[node]!.toReversed());
    seen.add(node);
  }
  return [...seen];
}

/** A mesh would fold over from a circle. Its nodes start by their hops from three corners, which unfolds a grid. */
function meshStart(neighbours: readonly number[][]): Point[] | undefined {
  const hopsFrom = (start: number): Map<number, number> => {
    const hops = new Map([[start, 0]]);
    for (const [node, count] of hops)
      for (const next of neighbours[node]!) if (!hops.has(next)) hops.set(next, count + 1);
    return hops;
  };
  const farthest = (hops: Map<number, number>): number => [...hops.keys()].at(-1)!;
  const east = hopsFrom(farthest(hopsFrom(0)));
  if (east.size < neighbours.length) return undefined;
  const west = hopsFrom(farthest(east));
  const along = (node: number): number => west.get(node)! - east.get(node)!;
  const middle = [...east.keys()].filter((node) => Math.abs(along(node)) <= 1);
  const fromMiddle = hopsFrom(middle[0]!);
  const south = hopsFrom(middle.reduce((far, node) => (fromMiddle.get(node)! > fromMiddle.get(far)! ? node : far)));
  const north = hopsFrom(middle.reduce((far, node) => (south.get(node)! > south.get(far)! ? node : far)));
  return neighbours.map((_, node) => {
    const across = south.get(node)! - north.get(node)!;
    return { x: ((along(node) + across) * LINK_METRES) / 4, y: ((across - along(node)) * LINK_METRES) / 4 };
  });
}

/** Whole metres for nodes 0 to `count` - 1. They matter only to the map: a wired link has its own delay. */
export async function fieldPositions(count: number, edges: readonly Edge[]): Promise<Point[]> {
  const fixed = oriented(edges);
  const nodes: (SimulationNodeDatum & Point)[] = Array.from({ length: count }, () => ({ x: 0, y: 0 }));
  const radius = (LINK_METRES * count) / (2 * Math.PI);
  const neighbours = neighboursOf(count, edges);
  const mesh = fixed.size === 0 && edges.length > count ? meshStart(neighbours) : undefined;
  for (const [turn, node] of walkOrder(neighbours).entries()) {
    const angle = Math.PI - (2 * Math.PI * turn) / count;
    const place = fixed.get(node);
    nodes[node] = place
      ? { ...place, fx: place.x, fy: place.y }
      : (mesh?.[node] ?? { x: radius * Math.cos(angle), y: radius * Math.sin(angle) });
  }
  if (fixed.size < count) {
    const { forceLink, forceManyBody, forceSimulation } = await import('d3-force');
    const links = edges.map(({ from, to }): SimulationLinkDatum<SimulationNodeDatum> => ({ source: from, target: to }));
    forceSimulation(nodes)
      .stop()
      .force('links', forceLink(links).distance(LINK_METRES).strength(1))
      .force(
        'apart',
        forceManyBody()
          .strength(-150)
          .distanceMax(8 * LINK_METRES),
      )
      .tick(300);
  }
  const [left, bottom] = [Math.min(...nodes.map(({ x }) => x)), Math.min(...nodes.map(({ y }) => y))];
  return nodes.map(({ x, y }) => ({ x: Math.round(x - left), y: Math.round(y - bottom) }));
}
