import type { Theme } from '../../ui/theme';
import type { Camera, Point } from './camera';

export const TURN = 2 * Math.PI;

/** What every drawing function needs. */
export interface Pen {
  readonly context: CanvasRenderingContext2D;
  readonly camera: Camera;
  readonly theme: Theme;
  /** Of a mote, in pixels. */
  readonly radius: number;
}

export function disc({ context }: Pen, [x, y]: Point, radius: number, colour: string): void {
  context.beginPath();
  context.arc(x, y, radius, 0, TURN);
  context.fillStyle = colour;
  context.fill();
}

export function ring({ context }: Pen, [x, y]: Point, radius: number, colour: string, width: number, share = 1): void {
  context.beginPath();
  context.arc(x, y, radius, -TURN / 4, TURN * (share - 1 / 4));
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

export function line({ context }: Pen, from: Point, to: Point, colour: string, width: number): void {
  context.beginPath();
  context.moveTo(from[0], from[1]);
  context.lineTo(to[0], to[1]);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

export function cross(pen: Pen, [x, y]: Point, size: number, colour: string, width: number): void {
  line(pen, [x - size, y - size], [x + size, y + size], colour, width);
  line(pen, [x - size, y + size], [x + size, y - size], colour, width);
}

export const between = (from: Point, to: Point, share: number): Point => [
  from[0] + (to[0] - from[0]) * share,
  from[1] + (to[1] - from[1]) * share,
];

/** It sits a little past the middle, clear of whatever is at the ends; a short line gets none. */
export function arrowhead({ context }: Pen, from: Point, to: Point, size: number, colour: string): void {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < 7 * size) return;
  const [x, y] = between(from, to, 0.56);
  const [along, across] = [((to[0] - from[0]) / length) * size, ((to[1] - from[1]) / length) * size];
  context.beginPath();
  context.moveTo(x + along, y + across);
  context.lineTo(x - along - across * 0.75, y - across + along * 0.75);
  context.lineTo(x - along + across * 0.75, y - across - along * 0.75);
  context.fillStyle = colour;
  context.fill();
}

/** A regular polygon with a corner at the top, or with no corners a circle, as the context's path. */
export function outline({ context }: Pen, [x, y]: Point, radius: number, corners: number): void {
  context.beginPath();
  if (corners === 0) context.arc(x, y, radius, 0, TURN);
  for (let corner = 0; corner < corners; corner++) {
    const angle = (TURN * corner) / corners;
    context.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
  }
  context.closePath();
}

/** Centred, on a plate that keeps it readable over lines. */
export function label(
  { context, theme }: Pen,
  [x, y]: Point,
  [width, height]: Point,
  text: string,
  colour: string,
): void {
  Object.assign(context, { fillStyle: theme.colour('field'), globalAlpha: 0.8 });
  context.fillRect(Math.round(x - width / 2 - 1), Math.round(y - height / 2), Math.round(width + 2), height);
  Object.assign(context, { fillStyle: colour, globalAlpha: 1, textAlign: 'center', textBaseline: 'middle' });
  context.fillText(text, x, y + 0.5);
}
