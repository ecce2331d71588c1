import type { Shape, ShapeRequest, Tone } from '../../../observe/shapes';
import { boxAround } from '../../world/obstacles/geometry';
import type { ModuleArray } from './array';
import type { Module } from './module';
import { STEPS } from './shapes';

const LAYER = 'Array';
/** Metres across the whole array on the map, where an element has a place but no size. */
const WIDTH = 3;

type Point = readonly [x: number, y: number];

/**
 * Hexagonal cells one unit apart, each beside the port that leads to it. A joint that cannot lie flat, as one that
 * closes a ring, is drawn as a longer line; a module whose cell is taken moves on to a free one.
 */
function layOut(modules: readonly Module[]): Point[] {
  const cells = new Map<Module, Point>();
  const taken = new Set<string>();
  function place(module: Module, [q, r]: Point, [dq, dr]: Point): void {
    if (cells.has(module)) return;
    let cell: Point = [q + dq, r + dr];
    while (taken.has(cell.join())) cell = [cell[0] + dq, cell[1] + dr];
    taken.add(cell.join());
    cells.set(module, cell);
    for (const [side, joint] of module.row.joints.entries())
      if (joint) place(modules[joint.module - 1]!, cell, STEPS[side]!);
  }
  for (const module of modules) place(module, [0, 0], [2, 0]);
  return modules.map((module) => cells.get(module)!).map(([q, r]) => [q + r / 2, (r * Math.sqrt(3)) / 2]);
}

const KEYS: Partial<Record<Tone, string>> = {
  warning: 'in its bootloader',
  faint: 'receiver',
  lit: 'LED on',
  accent: 'LED off',
};

function toneOf({ kind, led, inBootloader }: Module): Tone {
  if (inBootloader) return 'warning';
  if (kind === 'receiver') return 'faint';
  return led.isLit ? 'lit' : 'accent';
}

/** The modules as hexagons, with their joints, around the place of the node. */
export function arrayDrawing({ modules, context: { spec } }: ModuleArray): (request: ShapeRequest) => Shape[] {
  const cells = layOut(modules);
  const { left, right, bottom, top } = boxAround(cells.map(([x, y]) => ({ x, y })));
  const pitch = WIDTH / (Math.max(right - left, top - bottom) + 1);

  return (request) => {
    if (!request.wants(LAYER)) return [];
    const [x, y] = request.placeOf(spec.id);
    const centres = cells.map(([u, v]): Point => [
      x + pitch * (u - (left + right) / 2),
      y + pitch * (v - (bottom + top) / 2),
    ]);
    const hexagon = ({ id }: Module): number[] =>
      STEPS.flatMap((_, corner) => {
        const [[u, v], angle] = [centres[id - 1]!, ((corner + 0.5) * Math.PI) / 3];
        return [u + (pitch / 2) * Math.cos(angle), v + (pitch / 2) * Math.sin(angle)];
      });
    const joints = modules.flatMap(({ id, row }) =>
      row.joints.flatMap((joint) =>
        joint && joint.module > id ? [...centres[id - 1]!, ...centres[joint.module - 1]!] : [],
      ),
    );
    const bodies = [...new Set(modules.map(toneOf))].map((tone): Shape => {
      const polygons = modules.filter((module) => toneOf(module) === tone).map(hexagon);
      return { layer: LAYER, key: KEYS[tone], tone, kind: 'polygons', polygons };
    });
    const above = y + (pitch * (top - bottom + 1.5)) / 2;
    return [
      ...bodies,
      { layer: LAYER, key: 'joint', tone: 'plain', kind: 'segments', points: joints },
      { layer: LAYER, sign: 'none', tone: 'plain', kind: 'marker', x, y: above, label: spec.name || 'array' },
    ];
  };
}
