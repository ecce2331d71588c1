import { counted } from '../../observe/counted';
import type { Shape, ShapeRequest, Tone } from '../../observe/shapes';
import type { Camera } from './camera';
import { cornersOf, edgesOf, flatten } from '../world/obstacles/geometry';
import type { CameraNetwork } from './camera-network';
import { FieldOfView } from './field-of-view';

/** The length of the wedge that shows where a camera points, as a share of its depth of view. */
const WEDGE = 0.16;
const MAX_LABELS = 500;
/** Beyond this many, the outlines would only hide the map. */
const MAX_OUTLINES = 500;

const KEYS: Partial<Record<Tone, string>> = {
  accent: 'active',
  good: 'active, has cover',
  warning: 'alerted',
  plain: 'inactive',
};

function toneOf({ state, scheduler, neighbours }: Camera): Tone {
  if (state !== 'active') return 'plain';
  if (scheduler.isAlerted) return 'warning';
  return neighbours.livingSets > 0 ? 'good' : 'accent';
}

/** Gives frames a second, cover sets and joules left. */
function labelOf({ state, scheduler, neighbours, mote: { energy } }: Camera): string {
  const rate = state === 'active' ? scheduler.rate : 0;
  const left = energy.hasBattery ? `, ${energy.remaining.toFixed(1)} J` : '';
  return `${rate.toFixed(2)}/s, ${counted(neighbours.sets.length, 'set')}${left}`;
}

function wedges(layer: string, cameras: readonly Camera[]): Shape[] {
  const byTone = new Map<Tone, number[][]>();
  for (const camera of cameras) {
    const { p, heading, depth, angle } = camera.view;
    const [tone, corners] = [toneOf(camera), flatten(new FieldOfView(p, heading, WEDGE * depth, angle).triangle)];
    if (!byTone.get(tone)?.push(corners)) byTone.set(tone, [corners]);
  }
  return [...byTone].map(([tone, polygons]) => ({ layer, key: KEYS[tone], tone, kind: 'polygons', polygons }));
}

/** All the cameras of a simulation. */
export function cameraShapes(cameraNetwork: CameraNetwork, request: ShapeRequest): Shape[] {
  const { cameras, field } = cameraNetwork;
  const living = cameras.filter(({ state }) => state !== 'dead');
  const seen = (): number[][] =>
    living.filter(({ state }) => state === 'active').flatMap((camera) => cameraNetwork.areaOf(camera).map(flatten));
  const drawn = (layer: string, shownAtFirst: boolean, draw: (layer: string) => Shape[]): Shape[] =>
    request.wants(layer, shownAtFirst) ? draw(layer) : [];
  return [
    ...drawn('Covered area', true, (layer) => [
      { layer, tone: 'good', kind: 'polygons', polygons: seen(), merged: true },
      { layer, tone: 'plain', kind: 'segments', points: edgesOf(cornersOf(field)).flatMap(flatten), width: 1.5 },
    ]),
    ...drawn('Fields of view', cameras.length <= MAX_OUTLINES, (layer) => [
      { layer, tone: 'faint', kind: 'polygons', polygons: seen() },
    ]),
    ...drawn('Cameras', true, (layer) => wedges(layer, living)),
    ...drawn('Rate (sets: energy)', false, (layer) =>
      living.slice(0, MAX_LABELS).map((camera) => {
        const { x, y } = camera.view.p;
        return { layer, sign: 'none', tone: toneOf(camera), kind: 'marker', x, y, label: labelOf(camera) };
      }),
    ),
  ];
}
