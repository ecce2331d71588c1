import { RADIANS } from '../../scenario/units';
import { midpoint, type Point, type Polygon } from '../world/obstacles/geometry';

/** Keeps a point on the boundary inside, whatever rounding did. */
const TOLERANCE = 1e-9;

/** A camera's field of view: the triangle pbc, whose height is `depth`. Angles are in degrees. */
export class FieldOfView {
  readonly triangle: Polygon;
  /** The middle of the far side. */
  readonly v: Point;
  readonly b: Point;
  readonly c: Point;
  private readonly cos: number;
  private readonly sin: number;
  private readonly slope: number;

  constructor(
    readonly p: Point,
    readonly heading: number,
    readonly depth: number,
    readonly angle: number,
  ) {
    this.cos = Math.cos(heading * RADIANS);
    this.sin = Math.sin(heading * RADIANS);
    this.slope = Math.tan((angle * RADIANS) / 2);
    const half = depth * this.slope;
    this.v = { x: p.x + depth * this.cos, y: p.y + depth * this.sin };
    this.b = { x: this.v.x + half * this.sin, y: this.v.y - half * this.cos };
    this.c = { x: this.v.x - half * this.sin, y: this.v.y + half * this.cos };
    this.triangle = [p, this.b, this.c];
  }

  get area(): number {
    return this.depth ** 2 * this.slope;
  }

  /** The centre of gravity g, and the points halfway from it to p, v, b and c. */
  get inner(): Record<'g' | 'gp' | 'gv' | 'gb' | 'gc', Point> {
    const { p, v, b, c } = this;
    const g = { x: (p.x + b.x + c.x) / 3, y: (p.y + b.y + c.y) / 3 };
    return { g, gp: midpoint(g, p), gv: midpoint(g, v), gb: midpoint(g, b), gc: midpoint(g, c) };
  }

  contains({ x, y }: Point): boolean {
    const dx = x - this.p.x;
    const dy = y - this.p.y;
    const ahead = dx * this.cos + dy * this.sin;
    return (
      ahead >= -TOLERANCE &&
      ahead <= this.depth + TOLERANCE &&
      Math.abs(dx * this.sin - dy * this.cos) <= ahead * this.slope + TOLERANCE
    );
  }
}
