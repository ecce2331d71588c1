import {
  MARKS,
  STATES,
  type MarkKind,
  type MoteNames,
  type RadioRow,
  type StateCode,
} from '../../../lib/view/radio/protocol';
import { FONT, type Theme } from '../ui/theme';
import { clockText } from '../ui/text';
import { bandOf, type Box, type Rectangle } from './boxes';
import { roundTime, type Viewport } from './viewport';
import { routeText, typeText } from './words';

export interface Brush {
  readonly context: CanvasRenderingContext2D;
  readonly theme: Theme;
}

const HATCH = 7;
const LEAST_LABELLED = { width: 22, height: 10 } as const;

/** Each kind differs from the others in its place or sign too, for readers who cannot tell the colours apart. */
const LOOKS: Readonly<Record<MarkKind, { fill: string; ink: string; sign?: 'cross' | 'ring' }>> = {
  [MARKS.overheard]: { fill: 'overheard', ink: 'pale-ink' },
  [MARKS.received]: { fill: 'receive', ink: 'ink' },
  [MARKS.sent]: { fill: 'transmit', ink: 'ink' },
  [MARKS.missed]: { fill: 'lost', ink: 'dark-ink', sign: 'ring' },
  [MARKS.sentAndMissed]: { fill: 'transmit', ink: 'ink', sign: 'ring' },
  [MARKS.sentAndCollided]: { fill: 'transmit', ink: 'ink', sign: 'cross' },
  [MARKS.collided]: { fill: 'collision', ink: 'ink', sign: 'cross' },
};

/** Sizes a canvas for the screen's pixels, and clears it. */
export function brushFor(canvas: HTMLCanvasElement, theme: Theme, width: number, height: number): Brush {
  const size = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  canvas.style.height = `${height}px`;
  const context = canvas.getContext('2d')!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  return { context, theme };
}

function fill({ context, theme }: Brush, colour: string, { x, y, width, height }: Rectangle): void {
  context.fillStyle = theme.colour(`radio-${colour}`);
  context.fillRect(Math.round(x), y, Math.max(1, Math.round(x + width) - Math.round(x)), height);
}

function hatch({ context, theme }: Brush, { x, y, width, height }: Rectangle): void {
  context.save();
  context.beginPath();
  context.rect(x, y, width, height);
  context.clip();
  context.beginPath();
  for (let along = HATCH * Math.floor((x - height) / HATCH); along < x + width; along += HATCH) {
    context.moveTo(along, y + height);
    context.lineTo(along + height, y);
  }
  Object.assign(context, { strokeStyle: theme.colour('radio-listen'), lineWidth: 1 });
  context.stroke();
  context.restore();
}

/** `share` is how much of a merged stretch the radio was on. */
export function drawState(brush: Brush, state: StateCode, band: Rectangle, share = 1): void {
  const { x, y, width, height } = band;
  const line = (thickness: number): Rectangle => ({ ...band, y: y + height - thickness, height: thickness });
  if (state === STATES.unrecorded) hatch(brush, band);
  else if (state === STATES.dead) fill(brush, 'dead', line(4));
  else if (state === STATES.sleep) fill(brush, 'sleep', line(1));
  else if (state === STATES.off)
    for (let dash = Math.ceil(x / 6) * 6; dash < x + width; dash += 6)
      fill(brush, 'sleep', { ...line(2), x: dash, width: 2 });
  else if (state === STATES.switching) fill(brush, 'switching', band);
  else fill(brush, 'listen', line(Math.max(3, Math.round(share * height))));
}

export function drawMark(brush: Brush, kind: MarkKind, box: Rectangle, signY: number): void {
  const { context, theme } = brush;
  const { fill: colour, sign } = LOOKS[kind];
  // The gap parts frames that follow each other at once.
  fill(brush, colour, box.width > 8 ? { ...box, width: box.width - 1 } : box);
  if (!sign) return;
  const signColour = sign === 'cross' ? 'collision' : 'lost';
  if (colour !== signColour) fill(brush, signColour, { ...box, y: box.y + box.height, height: 3 });
  const x = box.x + box.width / 2;
  context.beginPath();
  if (sign === 'ring') context.arc(x, signY, 2.5, 0, 2 * Math.PI);
  else
    for (const slope of [1, -1]) {
      context.moveTo(x - 3, signY - 3 * slope);
      context.lineTo(x + 3, signY + 3 * slope);
    }
  Object.assign(context, { strokeStyle: theme.colour(`radio-${signColour}`), lineWidth: 1.5 });
  context.stroke();
}

/** The longest of its descriptions that fits. */
function drawLabel({ context, theme }: Brush, { mark, x, y, width, height }: Box, names: MoteNames): void {
  const frame = mark[4];
  if (!frame || width < LEAST_LABELLED.width || height < LEAST_LABELLED.height) return;
  const type = typeText(frame.type);
  const route = `${type}  ${routeText(frame, names)}`;
  const text = [`${route}  ${frame.bytes} B`, route, type].find((each) => context.measureText(each).width <= width - 4);
  context.fillStyle = theme.colour(`radio-${LOOKS[mark[2]].ink}`);
  if (text) context.fillText(text, x + width / 2, y + height / 2 + 0.5);
}

export interface RowScene {
  readonly viewport: Viewport;
  readonly rowHeight: number;
  /** The end of the time that the states tell of. */
  readonly until: number;
  readonly names: MoteNames;
  readonly picked: number | undefined;
}

/** Draws from the top of the context. */
export function drawRow(brush: Brush, { states }: RadioRow, boxes: readonly Box[], scene: RowScene): void {
  const { context, theme } = brush;
  const { viewport, rowHeight, until, names, picked } = scene;
  const band = bandOf(rowHeight);
  for (const [index, [start, state, share]] of states.entries()) {
    const x = Math.max(0, viewport.x(start));
    const width = Math.min(viewport.width, viewport.x(states[index + 1]?.[0] ?? until)) - x;
    if (width > 0) drawState(brush, state, { ...band, x, width }, share);
  }
  Object.assign(context, { font: `11px ${FONT}`, textAlign: 'center', textBaseline: 'middle' });
  for (const box of boxes) {
    drawMark(brush, box.mark[2], box, band.y - 5);
    drawLabel(brush, box, names);
  }
  Object.assign(context, { strokeStyle: theme.colour('text'), lineWidth: 2 });
  for (const { mark, x, y, width, height } of boxes)
    if (picked !== undefined && mark[4]?.id === picked) context.strokeRect(x - 1, y - 1, width + 1, height + 2);
}

export interface Tick {
  readonly x: number;
  readonly text: string;
}

export function ticksOf(viewport: Viewport): Tick[] {
  const { from, to, span, width } = viewport;
  const decimalsFor = (step: number): number => Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const room = 6 * clockText(to, decimalsFor((span * 60) / width)).length + 30;
  const step = roundTime((span * room) / width);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => {
    const time = (first + index) * step;
    return { x: Math.round(viewport.x(time)), text: clockText(time, decimalsFor(step)) };
  });
}

export function drawAxis({ context, theme }: Brush, ticks: readonly Tick[], width: number, height: number): void {
  Object.assign(context, { font: `10px ${FONT}`, textAlign: 'left', textBaseline: 'middle' });
  context.fillStyle = theme.colour('muted');
  for (const { x, text } of ticks) {
    context.fillRect(x, height - 12, 1, 12);
    if (x + 4 + context.measureText(text).width <= width) context.fillText(text, x + 4, height - 8);
  }
}
