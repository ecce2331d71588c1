import type { LinkHop, Drop } from '../../../../lib/view/protocol';
import type { Field } from './field';
import { between, cross, disc, line, ring, type Pen } from './pen';

const HOP_MS = 380;
/** A packet of many hops is shown faster, so that the picture never lags by more than about this. */
const JOURNEY_MS = 2400;
const DROP_MS = 1200;
const MAX_ANIMATIONS = 600;
/** How far along its hop a lost frame is seen to get. */
const LOST_AT = 0.7;

interface Timed<T> {
  readonly event: T;
  /** Wall time. */
  readonly begins: number;
  readonly lasts: number;
}

/** A hop takes milliseconds, too few to see, so each is replayed in wall time, one after another for each packet. */
export class Traffic {
  private animations: Timed<LinkHop>[] = [];
  private drops: Timed<Drop>[] = [];

  get isMoving(): boolean {
    return this.animations.length + this.drops.length > 0;
  }

  /** Spreads the new events over `spanMs`, the time until more is expected. */
  add(crossings: readonly LinkHop[], drops: readonly Drop[], now: number, spanMs: number): void {
    this.expire(now);
    const busyUntil = new Map(this.animations.map(({ event, begins, lasts }) => [event.packet, begins + lasts]));
    const hops = new Map<number | null, number>();
    for (const { packet } of crossings) hops.set(packet, (hops.get(packet) ?? 0) + 1);
    for (const [index, event] of crossings.entries()) {
      const { packet } = event;
      const due = now + (spanMs * index) / crossings.length;
      const begins = packet === null ? due : Math.max(due, busyUntil.get(packet) ?? 0);
      const lasts = packet === null ? 2 * HOP_MS : Math.min(HOP_MS, JOURNEY_MS / hops.get(packet)!);
      if (this.animations.length >= MAX_ANIMATIONS || begins > now + spanMs + JOURNEY_MS) continue;
      busyUntil.set(packet, begins + lasts);
      this.animations.push({ event, begins, lasts });
    }
    for (const event of drops) this.drops.push({ event, begins: busyUntil.get(event.packet) ?? now, lasts: DROP_MS });
  }

  draw(pen: Pen, field: Field, now: number): void {
    this.expire(now);
    for (const { event, begins, lasts } of this.animations) {
      if (now >= begins) drawHop(pen, field, event, (now - begins) / lasts);
    }
    for (const { event, begins, lasts } of this.drops) {
      const place = field.placeOf(event.mote);
      if (now < begins || !place) continue;
      const [at, share] = [pen.camera.toPixels(place), (now - begins) / lasts];
      pen.context.globalAlpha = 1 - share * share;
      ring(pen, at, pen.radius * (1.6 + 2 * share), pen.theme.colour('bad'), 1.5);
      cross(pen, at, pen.radius * 0.8 + 1, pen.theme.colour('bad'), 2.5);
    }
    pen.context.globalAlpha = 1;
  }

  private expire(now: number): void {
    this.animations = this.animations.filter(({ begins, lasts }) => now < begins + lasts);
    this.drops = this.drops.filter(({ begins, lasts }) => now < begins + lasts);
  }
}

function drawHop(pen: Pen, field: Field, { from, to, flow, packet, lost }: LinkHop, share: number): void {
  const { context, camera, theme, radius } = pen;
  const [source, target] = [field.placeOf(from), field.placeOf(to)];
  if (!source) return;
  const start = camera.toPixels(source);
  const colour = theme.flow(packet === null ? -1 : flow);
  if (!target) {
    context.globalAlpha = (packet === null ? 0.45 : 0.9) * (1 - share);
    return ring(pen, start, radius * (1.6 + 3.5 * share), colour, 1);
  }
  const end = camera.toPixels(target);
  const reached = lost ? share * LOST_AT : share;
  const at = between(start, end, reached);
  const size = Math.max(2, radius * (packet === null ? 0.4 : 0.62));
  context.globalAlpha = 0.35;
  line(pen, between(start, end, Math.max(0, reached - 0.35)), at, colour, size * 1.3);
  context.globalAlpha = 0.2;
  if (size > 2) disc(pen, at, size * 2, colour);
  context.globalAlpha = 1;
  if (lost && share > 0.6) cross(pen, at, size, theme.colour('bad'), 2);
  else disc(pen, at, size, colour);
}
