import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import {
  followLegs,
  pauseParam,
  spanOf,
  speedParam,
  startParam,
  type Leg,
  type MobilityModel,
  type Span,
} from './mobility-model';

const SIDE = { quantity: 'length', min: '0 m', max: '1e7 m', blank: 'where the motes start' } as const;

export const randomWaypoint = defineVariant({
  name: 'random-waypoint',
  label: 'Random waypoint',
  help: 'Goes to a random place at a random speed, pauses, and picks the next.',
  params: {
    minSpeed: speedParam('Least speed', 'Near 0, more and more motes get stuck on slow legs.', '0.5 m/s'),
    maxSpeed: speedParam('Top speed', 'Each leg has a speed drawn evenly between the two.', '2 m/s'),
    pause: pauseParam('After each leg.'),
    width: param.optionalNumber({ label: 'Width', help: 'Of the field, from x = 0.', ...SIDE }),
    height: param.optionalNumber({ label: 'Height', help: 'Of the field, from y = 0.', ...SIDE }),
    start: { ...startParam, advanced: true },
  },
  create({ minSpeed, maxSpeed, pause, width, height, start }, context): MobilityModel {
    if (minSpeed > maxSpeed) throw new InputError(`minSpeed: ${minSpeed} m/s is more than maxSpeed, ${maxSpeed} m/s`);

    function* wander(mote: Mote, xs: Span, ys: Span): Generator<Leg, void> {
      const random = mote.random('mobility');
      for (;;) {
        const target = { x: random.uniform(...xs), y: random.uniform(...ys), z: mote.position.z };
        yield { target, speed: random.uniform(minSpeed, maxSpeed), pause };
      }
    }

    return async (motes) => {
      const everyone = context.simulation.shared(Network).motes.map(({ position }) => position);
      const xs: Span = width === undefined ? spanOf(everyone, 'x') : [0, width];
      const ys: Span = height === undefined ? spanOf(everyone, 'y') : [0, height];
      if (xs[0] === xs[1] && ys[0] === ys[1])
        throw new InputError('width: the field is a single point; set its width and height');
      for (const mote of motes) {
        followLegs(mote, wander(mote, xs, ys), start, context);
        await breathe();
      }
      return [0, 1].map((end) => ({ x: xs[end]!, y: ys[end]! }));
    };
  },
});
