import type { Mote } from '../models/core/mote';
import type { Shape, ShapeRequest } from '../observe/shapes';
import type { Simulation } from '../scenario/simulation';
import { rounded } from './motes';
import type { MapPart } from './protocol';

/** Where a node lies on the editor's canvas, in pixels. */
export type CanvasPlace = (id: string) => readonly [x: number, y: number];

/** Lays the canvas below the field at a matching size; the map's y runs up, and the canvas's down. */
function placer({ members }: Simulation, motes: readonly Mote[], onCanvas: CanvasPlace): ShapeRequest['placeOf'] {
  const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const span = (values: number[]): number => -least(values.map((value) => -value)) - least(values);
  const [xs, ys] = [motes.map(({ position }) => position.x), motes.map(({ position }) => position.y)];
  const canvas = [...members.values()].filter(({ type }) => !type.isConfig).map(({ spec }) => onCanvas(spec.id));
  const [across, down] = [canvas.map(([x]) => x), canvas.map(([, y]) => y)];
  const size = Math.max(span(xs), span(ys)) || 10;
  const scale = size / Math.max(span(across), span(down), 1);
  const [left, top] = [least(xs) - least(across) * scale, least(ys) - size / 8 + least(down) * scale];
  return (id) => [left + onCanvas(id)[0] * scale, top - onCanvas(id)[1] * scale];
}

function compact(shape: Shape): Shape {
  if (shape.kind === 'polygons') return { ...shape, polygons: shape.polygons.map((corners) => corners.map(rounded)) };
  return 'points' in shape ? { ...shape, points: shape.points.map(rounded) } : shape;
}

export function shapesOf(
  simulation: Simulation,
  motes: readonly Mote[],
  chosen: Readonly<Record<string, boolean>>,
  onCanvas: CanvasPlace,
): Pick<MapPart, 'shapes' | 'layers'> {
  const layers: Record<string, boolean> = {};
  let placeOf: ShapeRequest['placeOf'] | undefined;
  const request: ShapeRequest = {
    wants: (layer, shownAtFirst = true) => (layers[layer] ??= chosen[layer] ?? shownAtFirst),
    placeOf: (id) => (placeOf ??= placer(simulation, motes, onCanvas))(id),
  };
  return {
    shapes: [...simulation.members.values()].flatMap(({ element }) => element.shapes?.(request) ?? []).map(compact),
    layers,
  };
}
