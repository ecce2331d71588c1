import type { Shape } from '../../../../lib/observe/shapes';
import type { Point } from './camera';
import { arrowhead, disc, line, outline, ring, type Pen } from './pen';

type Of<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

function segments(pen: Pen, { points, tone, arrows, dashed, width }: Of<'segments'>, colour: string): void {
  const { context, camera, radius } = pen;
  // Lines of one pixel are many times cheaper to draw, which matters in a crowd.
  const thickness = width
    ? width * Math.max(0.6, Math.min(1, camera.width / 500))
    : tone === 'faint' || radius < 5
      ? 1
      : 1.5;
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
const fillOpacity = ({ tone }: Shape): number =>
  tone === 'lit' || tone === 'solid' ? 0.75 : tone === 'faint' ? 0.08 : 0.22;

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

/** Whatever the elements declare but for their signs, with the faint shapes at the back. */
export function drawShapes(pen: Pen, shapes: readonly Shape[]): void {
  for (const shape of shapes.toSorted((a, b) => Number(b.tone === 'faint') - Number(a.tone === 'faint'))) {
    const colour = pen.theme.colour(shape.tone);
    pen.context.save();
    if (shape.kind === 'segments') segments(pen, shape, colour);
    else if (shape.kind === 'circles' && !shape.sign) circles(pen, shape, colour);
    else if (shape.kind === 'polygons') polygons(pen, shape, colour);
    pen.context.restore();
  }
}

/** How far a shape's sign reaches from its middle, in pixels. */
export function signReach({ camera, radius }: Pen, { sign }: Shape): number {
  if (sign === 'head') return radius * 1.65 + 2.5;
  return sign === 'none' ? 0 : sign === 'intruder' ? 9 : camera.width < 500 ? 5 : 7;
}

function drawSign(pen: Pen, at: Point, shape: Shape): void {
  const { context, theme } = pen;
  const [size, colour] = [signReach(pen, shape), theme.colour(shape.tone)];
  if (shape.sign === 'head') ring(pen, at, size - 1, theme.colour('head'), 2.5);
  else if (shape.sign === 'plus') {
    // Beside the mote, which may have a head's ring too.
    const [x, y] = [at[0] + pen.radius + 5, at[1] - pen.radius];
    line(pen, [x - 3.5, y], [x + 3.5, y], colour, 2);
    line(pen, [x, y - 3.5], [x, y + 3.5], colour, 2);
  } else if (shape.sign === 'intruder') {
    outline(pen, [at[0], at[1] + 1.5], size, 3);
    Object.assign(context, { strokeStyle: theme.colour('field'), fillStyle: colour, lineWidth: 3 });
    context.stroke();
    context.fill();
    line(pen, [at[0], at[1] - 2], [at[0], at[1] + 1], theme.colour('field'), 1.6);
    disc(pen, [at[0], at[1] + 3.8], 1, theme.colour('field'));
  } else if (shape.sign === undefined) {
    disc(pen, at, size, theme.colour('surface'));
    ring(pen, at, size, colour, size / 3.5);
    disc(pen, at, size / 2.5, colour);
  }
}

/** The markers and signs, which go in front of the motes. */
export function drawSigns(pen: Pen, shapes: readonly Shape[]): void {
  for (const shape of shapes) {
    if (shape.kind === 'marker') drawSign(pen, pen.camera.toPixels([shape.x, shape.y]), shape);
    else if (shape.kind === 'circles' && shape.sign)
      for (let at = 0; at < shape.points.length; at += 3)
        drawSign(pen, pen.camera.toPixels([shape.points[at]!, shape.points[at + 1]!]), shape);
  }
}

export function drawGrid(pen: Pen, metres: number): void {
  const { camera, theme } = pen;
  const step = metres * camera.scale;
  for (let x = camera.x(0) % step; x < camera.width; x += step)
    line(pen, [Math.round(x) + 0.5, 0], [Math.round(x) + 0.5, camera.height], theme.colour('grid'), 1);
  for (let y = camera.y(0) % step; y < camera.height; y += step)
    line(pen, [0, Math.round(y) + 0.5], [camera.width, Math.round(y) + 0.5], theme.colour('grid'), 1);
}
