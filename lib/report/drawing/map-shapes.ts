import type { Shape, Tone } from '../../observe/shapes';
import type { Frame } from './frame';
import { circle, polygon, rectangle, segment, type Box, type Mark, type Point, type TextMark } from './marks';
import { ASCENT, LINE_HEIGHT, widthOf, wrapped } from './text';

const TONES: Readonly<Record<Tone, string>> = {
  faint: '#c4c4c4',
  plain: '#8a8a8a',
  solid: '#4a3b2c',
  accent: '#56a0d3',
  good: '#009e73',
  lit: '#d55e00',
  warning: '#e69f00',
  bad: '#c0182b',
};
const SIGN_RADIUS = 3.4;
const [LABEL_GAP, LABEL_WIDTH] = [4, 90];

const groups = (list: readonly number[], size: number): number[][] =>
  Array.from({ length: list.length / size }, (_, index) => list.slice(index * size, (index + 1) * size));

/** Each line, polygon, circle or marker of a shape, as its corners: x and y, and a circle's radius. */
export function partsOf(shape: Shape): number[][][] {
  if (shape.kind === 'marker') return [[[shape.x, shape.y]]];
  if (shape.kind === 'circles') return groups(shape.points, 3).map((each) => [each]);
  return (shape.kind === 'polygons' ? shape.polygons : groups(shape.points, 4)).map((each) => groups(each, 2));
}

/** Whether it is drawn in one size, in front of the motes. */
export const isSign = ({ kind, sign }: Shape): boolean => kind === 'marker' || sign !== undefined;

function signAt({ sign, tone }: Shape, [x, y]: Point): Mark[] {
  if (sign === 'none') return [];
  if (sign === 'head') return [{ path: circle([x, y], SIGN_RADIUS), stroke: TONES[tone], lineWidth: 1.2 }];
  if (sign === 'plus') {
    const path = segment(x - SIGN_RADIUS, y, x + SIGN_RADIUS, y) + segment(x, y - SIGN_RADIUS, x, y + SIGN_RADIUS);
    return [{ path, stroke: TONES[tone], lineWidth: 0.6 }];
  }
  const corners: Point[] = [
    [x, y - SIGN_RADIUS],
    [x + SIGN_RADIUS, y],
    [x, y + SIGN_RADIUS],
    [x - SIGN_RADIUS, y],
  ];
  return [{ path: polygon(corners), fill: TONES[tone] }];
}

function painted(shape: Shape, paths: readonly string[]): Mark[] {
  const colour = TONES[shape.tone];
  if (shape.kind === 'segments') {
    const lineWidth = shape.tone === 'solid' ? 1.2 : shape.tone === 'faint' ? 0.35 : 0.55;
    return [{ path: paths.join(''), stroke: colour, lineWidth, dash: shape.dashed ? [2.5, 1.8] : [] }];
  }
  if (shape.kind === 'polygons' && shape.merged) return [{ path: paths.join(''), fill: colour, fillOpacity: 0.2 }];
  return paths.map((path) => ({ path, fill: colour, fillOpacity: 0.13, stroke: colour, lineWidth: 0.25 }));
}

export function drawShape(shape: Shape, frame: Frame): Mark[] {
  const placeOf = ([x, y]: readonly number[]): Point => [frame.x(x!), frame.y(y!)];
  const parts = partsOf(shape).filter((corners) => corners.length > 0 && corners.flat().every(Number.isFinite));
  if (isSign(shape)) return parts.flatMap(([at]) => signAt(shape, placeOf(at!)));
  const pathOf = (corners: number[][]): string => {
    if (shape.kind === 'circles') return circle(placeOf(corners[0]!), frame.x(corners[0]![2]!) - frame.x(0));
    return shape.kind === 'polygons'
      ? polygon(corners.map(placeOf))
      : segment(...placeOf(corners[0]!), ...placeOf(corners[1]!));
  };
  return painted(shape, parts.map(pathOf));
}

export function legendSignOf(shape: Shape, box: Box): Mark[] {
  const middle = box.top + box.height / 2;
  if (isSign(shape)) return signAt(shape, [box.left + box.width / 2, middle]);
  return painted(shape, [
    shape.kind === 'segments' ? segment(box.left, middle, box.left + box.width, middle) : rectangle(box),
  ]);
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;

/** The labels of markers, within the frame. One that would cover another is left out; a head's ring needs none. */
export function drawLabels(shapes: readonly Shape[], frame: Frame): TextMark[] {
  const { area } = frame;
  const taken: Box[] = [];
  return shapes.flatMap((shape): TextMark[] => {
    if (shape.kind !== 'marker' || shape.sign === 'head' || !Number.isFinite(shape.x + shape.y)) return [];
    const [text = ''] = wrapped(shape.label.split(':')[0]!, Math.min(LABEL_WIDTH, area.width - 2), 1);
    const [x, y, width] = [frame.x(shape.x), frame.y(shape.y), widthOf(text)];
    const box = {
      left:
        x + LABEL_GAP + width < area.left + area.width ? x + LABEL_GAP : Math.max(area.left + 1, x - LABEL_GAP - width),
      top: y - LINE_HEIGHT < area.top ? y : y - LINE_HEIGHT,
      width,
      height: LINE_HEIGHT,
    };
    if (text === '' || taken.some((other) => overlap(box, other))) return [];
    taken.push(box);
    return [{ text, at: [box.left, box.top + ASCENT], anchor: 'start' }];
  });
}
