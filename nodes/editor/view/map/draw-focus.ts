import type { JourneyAccount, MoteDetail } from '../../../../lib/view/protocol';
import type { Point } from './camera';
import type { Field } from './field';
import { arrowhead, cross, disc, line, ring, type Pen } from './pen';

/** The selected mote's range, neighbours and next hops. `place` differs from its position while it is dragged. */
export function drawSelection(pen: Pen, field: Field, place: Point, detail: MoteDetail | undefined): void {
  const { context, camera, theme, radius } = pen;
  const at = camera.toPixels(place);
  const accent = theme.colour('accent');
  const pixelsOf = (addresses: readonly number[] = []): Point[] =>
    addresses.map((address) => field.placeOf(address)).flatMap((point) => (point ? [camera.toPixels(point)] : []));
  for (const range of detail?.ranges ?? []) {
    context.globalAlpha = 0.06;
    disc(pen, at, range * camera.scale, accent);
    context.globalAlpha = 0.55;
    ring(pen, at, range * camera.scale, accent, 1);
  }
  context.globalAlpha = 0.45;
  for (const neighbour of pixelsOf(detail?.neighbours)) ring(pen, neighbour, radius * 2 + 1, accent, 1);
  context.globalAlpha = 1;
  for (const next of pixelsOf([...new Set(detail?.routes.map(({ nextHop }) => nextHop))])) {
    line(pen, at, next, accent, 2.5);
    arrowhead(pen, at, next, 6, accent);
  }
  disc(pen, at, radius / 2, accent);
  ring(pen, at, radius * 2 + 2, theme.colour('text'), 2);
}

export function drawJourney(pen: Pen, field: Field, { steps, outcome }: JourneyAccount): void {
  const { context, camera, theme, radius } = pen;
  const pixelOf = (address: number | undefined): Point | undefined => {
    const place = address === undefined ? undefined : field.placeOf(address);
    return place && camera.toPixels(place);
  };
  const hasCrossed = new Set(
    steps.filter(({ tone }) => tone !== 'bad').flatMap(({ mote, to }) => [`${mote} ${to}`, `${to} ${mote}`]),
  );
  for (const [index, { mote, to, tone }] of steps.entries()) {
    const [from, next] = [pixelOf(mote), pixelOf(to)];
    // A hop that worked in the end is not shown as broken.
    if (!from || (next && tone === 'bad' && hasCrossed.has(`${mote} ${to}`))) continue;
    const colour = theme.colour(tone === 'plain' ? 'head' : tone);
    if (next) {
      context.setLineDash(tone === 'bad' ? [4, 7] : []);
      line(pen, from, next, colour, 3.5);
      context.setLineDash([]);
      arrowhead(pen, from, next, Math.min(7, radius + 2), colour);
    } else if (index === 0 || tone === 'good' || outcome === 'lost') {
      ring(pen, from, radius * 2 + 3, colour, 3);
      if (tone === 'bad') cross(pen, from, radius + 1, colour, 3);
    }
  }
}
