import { InputError } from '../../../kernel/errors';
import type { Shape, ShapeRequest } from '../../../observe/shapes';
import { createVariant, defineElement, type Status, type Variant } from '../../../scenario/element';
import { variantChoice } from '../../../scenario/params';
import { PartTemplate } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { boxAround, cornersOf, edgesOf, flatten, type Point } from '../obstacles/geometry';
import type { MobilityModel } from './mobility-model';
import { movementFile } from './movement-file';
import { randomWaypoint } from './random-waypoint';
import { line, waypoints } from './waypoints';
import { timetable } from './timed-waypoints';

const MAX_COURSES = 1000;

const models = [randomWaypoint, waypoints, line, timetable, movementFile] as const satisfies Variant<MobilityModel>[];

/** The motes that some `wsn-mobility` moves. */
export class MobileMotes {
  readonly motes = new Set<Mote>();
}

const movingMotes = (motes: readonly Mote[]): Mote[] => motes.filter(({ motion }) => motion.heading);

function statusOf(motes: readonly Mote[]): Status {
  if (motes.length === 0) return { level: 'idle', text: 'not wired to a node' };
  const moving = movingMotes(motes).length;
  return { level: moving > 0 ? 'ok' : 'idle', text: `${moving} of ${motes.length} moving` };
}

function courses(motes: readonly Mote[], request: ShapeRequest): Shape[] {
  if (motes.length > MAX_COURSES || !request.wants('Courses', motes.length <= 10)) return [];
  const points = movingMotes(motes).flatMap(({ position, motion }) => flatten([position, motion.heading!]));
  return [{ layer: 'Courses', tone: 'faint', kind: 'segments', points, arrows: true, dashed: true }];
}

/** Outlines the area of travel. This also keeps the map from zooming in and out as the motes gather and part. */
function outline(places: readonly Point[]): Shape {
  const points = edgesOf(cornersOf(boxAround(places))).flatMap(flatten);
  return { layer: 'Area of travel', tone: 'faint', kind: 'segments', points };
}

export const mobilityElement = defineElement({
  type: 'wsn-mobility',
  label: 'mobility',
  labelledBy: 'model',
  summary: 'Moves each mote it is wired to.',
  params: { model: variantChoice(models, { label: 'Movement', help: 'Where the motes go.' }) },
  variants: { selector: 'model', list: models },
  outputs: [{ label: 'to a node', carries: 'part' }],
  commands: {},
  create(values, context) {
    const move = createVariant(models, values.model, values, context);
    const mobile = context.simulation.shared(MobileMotes).motes;
    const motes: Mote[] = [];
    let area: Shape | undefined;
    return {
      offers: [
        new PartTemplate((mote) => {
          if (mobile.has(mote)) throw new InputError('two wsn-mobility nodes are wired to it; keep one');
          mobile.add(mote);
          motes.push(mote);
        }),
      ],
      async start() {
        if (motes.length === 0) return;
        const places = await move(motes);
        area = outline([...places, ...motes.map(({ position }) => position)]);
      },
      status: () => statusOf(motes),
      shapes: (request) => [...(area && request.wants(area.layer) ? [area] : []), ...courses(motes, request)],
    };
  },
});
