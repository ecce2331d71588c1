import { InputError } from '../../kernel/errors';
import { Random } from '../../kernel/random';
import { counted } from '../../observe/counted';
import { defineElement } from '../../scenario/element';
import { param } from '../../scenario/params';
import { readCorners } from '../world/obstacles/corners';
import { flatten, type Box, type Polygon } from '../world/obstacles/geometry';
import { Obstacles } from '../world/obstacles/obstacles';
import { CameraNetwork } from './camera-network';

const LAYER = 'Obstacles';
const MAX_OBSTACLES = 5000;
const RANDOM = { placement: ['random'] };
const SIDE = { quantity: 'length', min: '1 cm', max: '10 km', when: RANDOM } as const;

function readOutlines(text: string): Polygon[] {
  const outlines = text
    .split(/\r\n?|\n/)
    .flatMap((line, index) => (/^\s*(#|$)/.test(line) ? [] : [readCorners(line, `outlines, line ${index + 1}`)]));
  if (outlines.length === 0) throw new InputError('outlines: give a line of corners, such as 10 10, 20 10, 20 15');
  if (outlines.flat().length > 4 * MAX_OBSTACLES)
    throw new InputError(`outlines: give at most ${4 * MAX_OBSTACLES} corners`);
  return outlines;
}

function randomRectangle(random: Random, field: Box, minSide: number, maxSide: number): Polygon {
  const [x, y] = [random.uniform(field.left, field.right), random.uniform(field.bottom, field.top)];
  const [long, short] = [random.uniform(minSide, maxSide) / 2, random.uniform(minSide, maxSide) / 2];
  const angle = random.uniform(0, Math.PI);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const corner = (u: number, w: number): Polygon[number] => ({ x: x + u * cos - w * sin, y: y + u * sin + w * cos });
  return [corner(-long, -short), corner(long, -short), corner(long, short), corner(-long, short)];
}

export const obstacleElement = defineElement({
  type: 'wsn-obstacle',
  label: 'obstacle',
  summary: 'Walls and buildings, which hide the field from cameras and block optical beams.',
  params: {
    placement: param.choice({
      label: 'Placement',
      help: 'Random rectangles lie at any angle, with their centres in the field.',
      choices: { random: 'Random rectangles', listed: 'Listed here' },
      default: 'random',
    }),
    count: param.number({
      label: 'Count',
      help: 'Number of rectangles.',
      quantity: 'count',
      default: '5',
      min: '0',
      max: String(MAX_OBSTACLES),
      when: RANDOM,
    }),
    minSide: param.number({ label: 'Shortest side', help: 'No side is drawn shorter.', ...SIDE, default: '2 m' }),
    maxSide: param.number({
      label: 'Longest side',
      help: 'Each side is drawn evenly between the two.',
      ...SIDE,
      default: '8 m',
    }),
    outlines: param.text({
      label: 'Outlines',
      help: 'A line for each obstacle, with x and y of its corners in metres: 10 10, 20 10, 20 15. Two corners make a wall.',
      default: '',
      multiline: true,
      when: { placement: ['listed'] },
    }),
  },
  outputs: [],
  commands: {},
  create({ placement, count, minSide, maxSide, outlines }, { simulation, seed, spec }) {
    if (minSide > maxSide) throw new InputError('minSide: it is longer than maxSide');
    let made = placement === 'listed' ? readOutlines(outlines) : undefined;
    const rank = simulation.scenario.elements.filter(({ type }) => type === spec.type).indexOf(spec);
    const random = new Random(seed, rank, 'obstacles');
    const polygons = (): Polygon[] =>
      (made ??= Array.from({ length: count }, () =>
        randomRectangle(random, simulation.shared(CameraNetwork).field, minSide, maxSide),
      ));
    simulation.shared(Obstacles).add(polygons);
    return {
      shapes(request) {
        if (!request.wants(LAYER)) return [];
        const walls = polygons().filter(({ length }) => length === 2);
        const solids = polygons().filter(({ length }) => length > 2);
        return [
          { layer: LAYER, tone: 'solid', kind: 'polygons', polygons: solids.map(flatten) },
          { layer: LAYER, tone: 'solid', kind: 'segments', points: walls.flatMap(flatten), width: 3 },
        ];
      },
      status() {
        const total = made?.length ?? count;
        return { level: 'ok', text: counted(total, 'obstacle') };
      },
    };
  },
});
