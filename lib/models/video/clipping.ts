import {
  boxAround,
  cornersOf,
  separation,
  turn,
  type Box,
  type Edge,
  type Point,
  type Polygon,
} from '../world/obstacles/geometry';
import type { FieldOfView } from './field-of-view';

/** Clipper works in whole numbers: this many to a depth of view, counted from the camera. */
const STEPS = 1e5;

let library: typeof import('clipper2-ts');

/** Call it before the other functions here. A run with no camera never loads the library. */
export async function loadClipping(): Promise<void> {
  library ??= await import('clipper2-ts');
}

function toSteps({ p, depth }: FieldOfView, polygon: Polygon): { x: number; y: number }[] {
  const scale = STEPS / depth;
  return polygon.map(({ x, y }) => ({ x: Math.round((x - p.x) * scale), y: Math.round((y - p.y) * scale) }));
}

const toMetres = ({ p, depth }: FieldOfView, paths: readonly Polygon[]): Polygon[] =>
  paths.map((path) => path.map(({ x, y }) => ({ x: p.x + (x * depth) / STEPS, y: p.y + (y * depth) / STEPS })));

/** The percentage of a view that lies within at least one of the others. */
export function coveredShare(view: FieldOfView, others: readonly FieldOfView[]): number {
  const own = [toSteps(view, view.triangle)];
  const covers = others.map(({ triangle }) => toSteps(view, triangle));
  const covered = library.areaPaths(library.intersect(own, covers, library.FillRule.NonZero));
  return Math.min(100, (100 * covered) / (library.areaPaths(own) || 1));
}

/** What lies behind an edge, anticlockwise. A third far corner keeps the shadow of a close wall beyond the view. */
function shadowOf({ p, b: corner }: FieldOfView, edge: Edge): Polygon {
  const [a, b] = turn(p, ...edge) > 0 ? edge : [edge[1], edge[0]];
  const far = 2 * Math.max(separation(p, corner), separation(p, a), separation(p, b));
  const bearing = ({ x, y }: Point): number => Math.atan2(y - p.y, x - p.x);
  const sweep = (bearing(b) - bearing(a) + 2 * Math.PI) % (2 * Math.PI);
  const rim = [0, 0.5, 1].map((share) => bearing(a) + share * sweep);
  return [a, ...rim.map((angle) => ({ x: p.x + far * Math.cos(angle), y: p.y + far * Math.sin(angle) })), b];
}

/** The part of a view that these edges do not hide. */
export function visiblePart(view: FieldOfView, edges: readonly Edge[]): Polygon[] {
  const { p, triangle } = view;
  if (edges.length === 0) return [triangle];
  const shadows = edges.filter((edge) => turn(p, ...edge) !== 0).map((edge) => toSteps(view, shadowOf(view, edge)));
  return toMetres(view, library.difference([toSteps(view, triangle)], shadows, library.FillRule.NonZero));
}

/** The part of what a view shows that lies in a box. */
export function partWithin(view: FieldOfView, area: readonly Polygon[], box: Box): readonly Polygon[] {
  const own = boxAround(view.triangle);
  const common = {
    left: Math.max(own.left, box.left),
    bottom: Math.max(own.bottom, box.bottom),
    right: Math.min(own.right, box.right),
    top: Math.min(own.top, box.top),
  };
  if (common.left >= common.right || common.bottom >= common.top) return [];
  if (own.left >= box.left && own.right <= box.right && own.bottom >= box.bottom && own.top <= box.top) return area;
  const paths = area.map((polygon) => toSteps(view, polygon));
  return toMetres(view, library.intersect(paths, [toSteps(view, cornersOf(common))], library.FillRule.NonZero));
}
