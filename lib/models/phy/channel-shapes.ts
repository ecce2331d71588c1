import type { Shape, ShapeRequest } from '../../observe/shapes';
import type { Medium } from './medium';
import { GOOD_LINK } from './receiver';

/** More would be a grey smear, and slow to send. */
const MAX_LINKS = 8000;
const MAX_CIRCLES = 500;

function goodLinks(medium: Medium): number[] {
  const points: number[] = [];
  for (const radio of medium.radios) {
    if (points.length >= 4 * MAX_LINKS) return [];
    if (radio.mote.state === 'dead') continue;
    const audience = medium.audienceOf(radio);
    const from = radio.mote.position;
    for (const [index, receiver] of medium.listenersIn(audience).entries()) {
      const { address, position: to, state } = receiver.radio.mote;
      if (address > radio.mote.address && state !== 'dead' && receiver.quality(audience.signals[index]!) >= GOOD_LINK)
        points.push(from.x, from.y, to.x, to.y);
    }
  }
  return points;
}

export function channelShapes(medium: Medium, request: ShapeRequest): Shape[] {
  const { radios, model } = medium;
  const shapes: Shape[] = [];
  if (radios.length <= MAX_LINKS / 8 && request.wants('Radio links', radios.length <= 100)) {
    shapes.push({ layer: 'Radio links', tone: 'faint', kind: 'segments', points: goodLinks(medium) });
  }
  if (radios.length <= MAX_CIRCLES && request.wants('Radio range', false)) {
    const points = radios.flatMap((radio) => [radio.mote.position.x, radio.mote.position.y, model.range(radio)]);
    shapes.push({ layer: 'Radio range', tone: 'faint', kind: 'circles', points });
  }
  return shapes;
}
