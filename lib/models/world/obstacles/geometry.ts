/** A point in the ground plane, in metres. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A polygon's corners, in order. Two corners make a wall. */
export type Polygon = readonly Point[];

export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export const midpoint = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

export const separation = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** Lists x and y of each corner in turn, as the shapes of the map do. */
export const flatten = (polygon: Polygon): number[] => polygon.flatMap(({ x, y }) => [x, y]);

export function boxAround(points: readonly Point[]): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return { left, bottom, right, top };
}

/** A side that is given replaces the box's own, and runs from 0. */
export const resized = (box: Box, width: number | undefined, height: number | undefined): Box => ({
  ...box,
  ...(width !== undefined && { left: 0, right: width }),
  ...(height !== undefined && { bottom: 0, top: height }),
});

export const cornersOf = ({ left, bottom, right, top }: Box): Polygon => [
  { x: left, y: bottom },
  { x: right, y: bottom },
  { x: right, y: top },
  { x: left, y: top },
];

export const overlap = (a: Box, b: Box): boolean =>
  a.left <= b.right && b.left <= a.right && a.bottom <= b.top && b.bottom <= a.top;

export type Edge = readonly [Point, Point];

export const edgesOf = (polygon: Polygon): Edge[] =>
  (polygon.length > 2 ? polygon : polygon.slice(0, 1)).map((corner, at) => [corner, polygon[at + 1] ?? polygon[0]!]);

/** Positive if `c` lies to the left of the line from `a` to `b`. */
export const turn = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

/** Touching counts, so that no line slips through the corner where two edges meet. */
export function crosses([a, b]: Edge, [c, d]: Edge): boolean {
  return (
    turn(a, b, c) * turn(a, b, d) <= 0 &&
    turn(c, d, a) * turn(c, d, b) <= 0 &&
    overlap(boxAround([a, b]), boxAround([c, d]))
  );
}
