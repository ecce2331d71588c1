import { InputError } from '../../kernel/errors';
import type { Shape, ShapeRequest } from '../../observe/shapes';
import { param } from '../../scenario/params';
import { readCorners } from '../world/obstacles/corners';
import { flatten, separation, type Edge } from '../world/obstacles/geometry';
import type { Beam } from './beam';

const LAYER = 'Beams in the field';
const KEYS = { bad: 'obstructed', lit: 'light on', plain: 'light off' } as const;
const SHORTEST = 0.001;

export const endsParam = param.text({
  label: 'Ends',
  help: 'The x and y of the LED and of the receiver in metres, such as 0 0, 2 0. They replace the distance, and an obstacle between them blocks the beam.',
  default: '',
  blank: 'not in the field',
  advanced: true,
});

export function readEnds(text: string): Edge | undefined {
  if (text === '') return undefined;
  const [from, to, ...more] = readCorners(text, 'ends');
  if (more.length > 0 || separation(from!, to!) < SHORTEST)
    throw new InputError('ends: give two points at least 1 mm apart, such as 0 0, 2 0');
  return [from!, to!];
}

export function fieldShapes(ends: Edge, { on, transmission }: Beam, request: ShapeRequest): Shape[] {
  if (!request.wants(LAYER)) return [];
  const tone = transmission < 1 ? 'bad' : on ? 'lit' : 'plain';
  const points = flatten(ends);
  return [
    { layer: LAYER, key: KEYS[tone], tone, kind: 'segments', points, dashed: tone !== 'lit', width: 2, arrows: true },
  ];
}
