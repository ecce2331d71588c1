import type { Shape } from '../../../../lib/observe/shapes';
import { FONT } from '../../ui/theme';
import type { Point } from './camera';
import { arrowhead, disc, label, line, ring, type Pen } from './pen';

type Of<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

const MAX_LABEL = 48;

function segments(pen: Pen, { points, tone, arrows, dashed, width }: Of<'segments'>, colour: string): void {
  const { context, camera, radius } = pen;
  // Lines of one pixel are many times cheaper to draw, which matters in a crowd.
  const thickness = width ? width * Math.min(1, camera.width / 500) : tone === 'faint' || radius < 5 ? 1 : 1.5;
  const opacity = tone === 'accent' && !width ? 0.6 : 1;
  context.setLineDash(dashed ? [thickness, 2.5 * thickness + 1] : []);
  for (let at = 0; at < points.length; at += 4) {
    const from: Point = [camera.x(points[at]!), camera.y(points[at + 1]!)];
    const to: Point = [camera.x(points[at + 2]!), camera.y(points[at + 3]!)];
    if (!camera.sees(from[0], from[1], Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]))) continue;
    if (tone === 'lit') {
      context.globalAlpha = 0.18;
      line(pen, from, to, colour, 3.5 * thickness);
    }
    context.globalAlpha = opacity;
    line(pen, from, to, colour, thickness);
    if (arrows) arrowhead(pen, from, to, 2.5 + thickness, colour);
  }
}

/** A faint area is a backdrop of which many may overlap; a lit one glows. */
const fillOpacity = ({ tone }: Shape): number => (tone === 'lit' ? 0.75 : tone === 'faint' ? 0.08 : 0.22);

function circles(pen: Pen, shape: Of<'circles'>, colour: string): void {
  const { context, camera } = pen;
  const { points } = shape;
  for (let at = 0; at < points.length; at += 3) {
    const centre = camera.toPixels([points[at]!, points[at + 1]!]);
    const radius = Math.max(1, points[at + 2]! * camera.scale);
    if (!camera.sees(centre[0], centre[1], radius)) continue;
    context.globalAlpha = fillOpacity(shape);
    if (shape.tone !== 'faint' || radius < 40) disc(pen, centre, radius, colour);
    context.globalAlpha = 1;
    ring(pen, centre, radius, colour, 1);
  }
}

function polygons({ context, camera }: Pen, shape: Of<'polygons'>, colour: string): void {
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: 1 });
  for (const together of shape.merged ? [shape.polygons] : shape.polygons.map((corners) => [corners])) {
    context.beginPath();
    for (const corners of together) {
      context.moveTo(camera.x(corners[0]!), camera.y(corners[1]!));
      for (let at = 2; at < corners.length; at += 2) context.lineTo(camera.x(corners[at]!), camera.y(corners[at + 1]!));
    }
    context.globalAlpha = fillOpacity(shape);
    context.fill();
    if (shape.merged) return;
    context.closePath();
    context.globalAlpha = 1;
    context.stroke();
  }
}

function markers(pen: Pen, shapes: readonly Of<'marker'>[]): void {
  const { context, camera, theme } = pen;
  const size = camera.width < 500 ? 4 : 7;
  for (const { x, y, tone } of shapes) {
    disc(pen, camera.toPixels([x, y]), size, theme.colour('surface'));
    ring(pen, camera.toPixels([x, y]), size, theme.colour(tone), size / 3.5);
    disc(pen, camera.toPixels([x, y]), size / 2.5, theme.colour(tone));
  }
  const font = size < 7 ? '10px' : '12px';
  context.font = `${font} ${FONT}`;
  const taken: { x: number; y: number; half: number }[] = [];
  for (const shape of shapes) {
    const [at, y] = [camera.x(shape.x), camera.y(shape.y) + size + 11];
    if (!camera.sees(at, y, 0)) continue;
    const text = shape.label.length > MAX_LABEL ? `${shape.label.slice(0, MAX_LABEL - 1)}…` : shape.label;
    const half = 4 + context.measureText(text).width / 2;
    const x = Math.max(half, Math.min(camera.width - half, at));
    if (taken.some((other) => Math.abs(other.y - y) < 12 && Math.abs(other.x - x) < other.half + half)) continue;
    taken.push({ x, y, half });
    label(pen, [x, y], text, theme.colour(shape.tone === 'bad' ? 'bad' : 'text'), font);
  }
}

/** Whatever the elements declare: faint ones at the back, markers in front. */
export function drawShapes(pen: Pen, shapes: readonly Shape[]): void {
  for (const shape of shapes.toSorted((a, b) => Number(b.tone === 'faint') - Number(a.tone === 'faint'))) {
    const colour = pen.theme.colour(shape.tone);
    pen.context.save();
    if (shape.kind === 'segments') segments(pen, shape, colour);
    else if (shape.kind === 'circles') circles(pen, shape, colour);
    else if (shape.kind === 'polygons') polygons(pen, shape, colour);
    pen.context.restore();
  }
  markers(
    pen,
    shapes.filter((shape) => shape.kind === 'marker'),
  );
}

export function drawGrid(pen: Pen, metres: number): void {
  const { camera, theme } = pen;
  const step = metres * camera.scale;
  for (let x = camera.x(0) % step; x < camera.width; x += step)
    line(pen, [Math.round(x) + 0.5, 0], [Math.round(x) + 0.5, camera.height], theme.colour('grid'), 1);
  for (let y = camera.y(0) % step; y < camera.height; y += step)
    line(pen, [0, Math.round(y) + 0.5], [camera.width, Math.round(y) + 0.5], theme.colour('grid'), 1);
}
