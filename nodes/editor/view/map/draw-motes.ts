import { MAINS_POWER, STATE_CODES, type DrawnPopulation } from '../../../../lib/view/protocol';
import type { Theme } from '../../ui/theme';
import type { Point } from './camera';
import type { Field } from './field';
import { cross, disc, outline, ring, type Pen } from './pen';

interface Look {
  readonly colour: 'accent' | 'sink' | 'router' | 'head';
  /** None for a circle. */
  readonly corners: number;
  readonly size: number;
  readonly leastRadius: number;
}

const LOOKS: Readonly<Record<string, Look>> = {
  sensor: { colour: 'accent', corners: 0, size: 1, leastRadius: 0 },
  sink: { colour: 'sink', corners: 4, size: 1.8, leastRadius: 7 },
  router: { colour: 'router', corners: 6, size: 1.15, leastRadius: 0 },
};
const OTHER_ROLE: Look = { colour: 'head', corners: 3, size: 1.5, leastRadius: 4 };
/** Below this radius in pixels a mote is only a dot. */
const DETAILED = 3;
const MAX_QUEUE_BARS = 6;

type Kind = Pick<DrawnPopulation, 'role' | 'colour'>;

export interface MoteLook {
  readonly kind: Kind;
  readonly state: number;
  readonly charge: number;
  readonly queue: number;
}

const lookOf = ({ role }: Kind): Look => LOOKS[role] ?? OTHER_ROLE;

export const colourOf = (kind: Kind, theme: Theme): string =>
  kind.colour === undefined ? theme.colour(lookOf(kind).colour) : theme.series(kind.colour);

const radiusOf = (pen: Pen, kind: Kind): number => Math.max(lookOf(kind).leastRadius, pen.radius * lookOf(kind).size);

/** How far a mote's picture reaches from its middle, in pixels. */
export function reachOf(pen: Pen, kind: Kind, charge: number): number {
  const radius = radiusOf(pen, kind);
  // A cluster head has a ring around it.
  if (kind.role === 'cluster-head') return radius * 1.4;
  return charge === MAINS_POWER || radius < DETAILED ? radius : radius * 1.65;
}

const chargeTone = (charge: number): 'good' | 'warning' | 'bad' =>
  charge > 40 ? 'good' : charge > 15 ? 'warning' : 'bad';

function drawQueue(pen: Pen, [x, y]: Point, radius: number, length: number): void {
  const { context, theme } = pen;
  const unit = radius < DETAILED ? 1 : 2;
  context.fillStyle = theme.colour('warning');
  for (let bar = 0; bar < Math.min(length, MAX_QUEUE_BARS); bar++)
    context.fillRect(x + radius + 3 * unit, y - bar * 2 * unit, 4 * unit, 1.5 * unit);
}

export function drawMote(pen: Pen, at: Point, { kind, state, charge, queue }: MoteLook): void {
  const { context, theme } = pen;
  const radius = radiusOf(pen, kind);
  const colour = colourOf(kind, theme);
  if (queue > 0) drawQueue(pen, at, radius, queue);
  if (radius < DETAILED) {
    const tone = state === STATE_CODES.dead ? 'plain' : state === STATE_CODES.asleep ? 'faint' : chargeTone(charge);
    // Amber would pass for the colour of a population.
    context.fillStyle = tone === 'good' || tone === 'warning' ? colour : theme.colour(tone);
    return context.fillRect(at[0] - radius, at[1] - radius, 2 * radius, 2 * radius);
  }
  if (state === STATE_CODES.dead) return cross(pen, at, radius * 0.7, theme.colour('plain'), 2);
  if (charge !== MAINS_POWER) {
    const [around, width] = [radius * 1.5, radius * 0.28];
    disc(pen, at, around + width, theme.colour('field'));
    if (charge < 100) ring(pen, at, around, theme.colour('faint'), width);
    ring(pen, at, around, theme.colour(chargeTone(charge)), width, charge / 100);
  }
  outline(pen, at, radius, lookOf(kind).corners);
  context.fillStyle = state === STATE_CODES.asleep ? theme.colour('field') : colour;
  context.fill();
  if (state !== STATE_CODES.asleep) return;
  Object.assign(context, { strokeStyle: colour, lineWidth: 1.25 });
  context.stroke();
}

export function drawMotes(pen: Pen, field: Field, showsQueues: boolean): void {
  const { camera, radius, theme } = pen;
  const { addresses, populations, population, x, y } = field.layout;
  const sinks: [Point, MoteLook][] = [];
  for (let index = 0; index < addresses.length; index++) {
    const at: Point = [camera.x(x[index]!), camera.y(y[index]!)];
    if (!camera.sees(at[0], at[1], 30)) continue;
    const kind = populations[population[index]!]!;
    const mote = {
      kind,
      state: field.state[index]!,
      charge: field.charge[index]!,
      queue: showsQueues ? field.queue[index]! : 0,
    };
    if (kind.role === 'sink') sinks.push([at, mote]);
    else drawMote(pen, at, mote);
  }
  for (const [at, mote] of sinks) {
    pen.context.globalAlpha = 0.16;
    if (mote.state !== STATE_CODES.dead) disc(pen, at, Math.max(11, radius * 2.7), theme.colour('sink'));
    pen.context.globalAlpha = 1;
    drawMote(pen, at, mote);
  }
}
