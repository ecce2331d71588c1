import { breathe } from '../../../kernel/breathe';
import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { Network } from '../../core/network';
import { boxAround, cornersOf, resized, type Box } from '../obstacles/geometry';
import { followLegs, pauseParam, speedParam, startParam, type Leg, type MobilityModel } from './mobility-model';

const SIDE = { quantity: 'length', min: '0 m', max: '1e7 m', blank: 'where the motes start' } as const;

export const randomWaypoint = defineVariant({
  name: 'random-waypoint',
  label: 'Random waypoint',
  help: 'Goes to a random place at a random speed, pauses, and picks the next.',
  params: {
    minSpeed: speedParam('Least speed', 'Near 0, more and more motes get stuck on slow legs.', '0.5 m/s'),
    maxSpeed: speedParam('Top speed', 'Each leg has a speed drawn evenly between the two.', '2 m/s'),
    pause: pauseParam('Wait after each leg.'),
    width: param.optionalNumber({ label: 'Width', help: 'The motes move between x = 0 and this.', ...SIDE }),
    height: param.optionalNumber({ label: 'Height', help: 'The motes move between y = 0 and this.', ...SIDE }),
    start: { ...startParam, advanced: true },
  },
  create({ minSpeed, maxSpeed, pause, width, height, start }, context): MobilityModel {
    if (minSpeed > maxSpeed) throw new InputError(`minSpeed: ${minSpeed} m/s is more than maxSpeed, ${maxSpeed} m/s`);

    function* wander(mote: Mote, { left, right, bottom, top }: Box): Generator<Leg, void> {
      const random = mote.random('mobility');
      for (;;) {
        const target = { x: random.uniform(left, right), y: random.uniform(bottom, top), z: mote.position.z };
        yield { target, speed: random.uniform(minSpeed, maxSpeed), pause };
      }
    }

    return async (motes) => {
      const everyone = context.simulation.shared(Network).motes.map(({ position }) => position);
      const area = resized(boxAround(everyone), width, height);
      if (area.left === area.right && area.bottom === area.top)
        throw new InputError('width: the field is a single point; set its width and height');
      for (const mote of motes) {
        followLegs(mote, wander(mote, area), start, context);
        await breathe();
      }
      return cornersOf(area);
    };
  },
});
