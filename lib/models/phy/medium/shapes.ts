import type { Shape, ShapeRequest } from '../../../observe/shapes';
import type { Endpoint } from './endpoint';
import type { Medium } from './medium';

/** More would be a grey smear, and slow to send. */
const MAX_LINKS = 8000;
const MAX_CIRCLES = 500;
/** With more neighbours than this for each mote, the links hide all else, and are at first not shown. */
const MAX_NEIGHBOURS = 16;

/** Judged once, so that the layer does not come and go as motes move. */
const verdicts = new WeakMap<Medium, boolean>();

function isSparse(medium: Medium): boolean {
  if (!verdicts.has(medium)) {
    const radios = medium.moteRadios;
    const links = radios.reduce((sum, radio) => sum + medium.goodLinksFrom(radio).length, 0);
    verdicts.set(medium, links <= MAX_NEIGHBOURS * radios.length);
  }
  return verdicts.get(medium)!;
}

function goodLinks(medium: Medium, radios: readonly Endpoint[]): number[] {
  const points: number[] = [];
  for (const radio of radios) {
    if (points.length >= 4 * MAX_LINKS) return [];
    const { address, position: from, state } = radio.mote;
    if (state === 'dead') continue;
    for (const { mote } of medium.goodLinksFrom(radio))
      if (mote.address > address && mote.state !== 'dead')
        points.push(from.x, from.y, mote.position.x, mote.position.y);
  }
  return points;
}

export function channelShapes(medium: Medium, request: ShapeRequest): Shape[] {
  if (medium.endpoints.length > MAX_LINKS / 4) return [];
  const radios = medium.moteRadios;
  const shapes: Shape[] = [];
  if (radios.length <= MAX_LINKS / 8 && request.wants('Radio links', radios.length <= 100 && isSparse(medium))) {
    shapes.push({ layer: 'Radio links', tone: 'faint', kind: 'segments', points: goodLinks(medium, radios) });
  }
  if (radios.length <= MAX_CIRCLES && request.wants('Radio range', false)) {
    const points = radios.flatMap((radio) => [radio.mote.position.x, radio.mote.position.y, medium.rangeOf(radio)]);
    shapes.push({ layer: 'Radio range', tone: 'faint', kind: 'circles', points });
  }
  return shapes;
}
