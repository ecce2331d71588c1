import type { Shape, ShapeRequest, Tone } from '../../observe/shapes';
import type { ElementContext } from '../../scenario/element';
import { StreamOutput } from './stream';

const LAYER = 'Optics';

/** The wires that leave an optical element, lit or dark, and the element itself if it has a tone. */
export function opticalShapes(
  { spec, simulation }: ElementContext,
  request: ShapeRequest,
  tone: Tone | undefined,
  note = '',
): Shape[] {
  if (!request.wants(LAYER)) return [];
  const [x, y] = request.placeOf(spec.id);
  const { element, type } = simulation.members.get(spec.id)!;
  const lines = (element.offers ?? []).flatMap((offer) => (offer instanceof StreamOutput ? offer.lines : []));
  const wires = lines.map(({ to, light }): Shape => {
    return {
      layer: LAYER,
      key: light.on ? 'light on' : 'light off',
      tone: light.on ? 'lit' : 'plain',
      kind: 'segments',
      points: [x, y, ...request.placeOf(to.id)],
      dashed: !light.on,
      width: 3,
      arrows: true,
    };
  });
  return tone
    ? [...wires, { layer: LAYER, tone, kind: 'marker', x, y, label: `${spec.name || type.label}${note}` }]
    : wires;
}
