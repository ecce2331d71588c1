import { InputError } from '../../../kernel/errors';
import { defineVariant, type ElementContext } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import { COORDINATE } from '../placement/placement';
import type { Mote } from '../../core/mote';
import { distance, type Position } from '../../core/position';
import { followLegs, pauseParam, speedParam, startParam, type Leg, type MobilityModel } from './mobility-model';

function* iterateLegs(legs: readonly Leg[], repeats: boolean): Generator<Leg, void> {
  for (;;) {
    yield* legs;
    if (!repeats) return;
  }
}

export const waypoints = defineVariant({
  name: 'waypoints',
  label: 'Waypoints',
  help: 'Goes to each place of a list in turn.',
  params: {
    waypoints: param.rows({
      label: 'Waypoints',
      help: 'Places in the field, the same for every mote.',
      columns: {
        x: param.number({ label: 'x', help: 'The x coordinate of the waypoint.', ...COORDINATE, default: '0 m' }),
        y: param.number({ label: 'y', help: 'The y coordinate of the waypoint.', ...COORDINATE, default: '0 m' }),
        speed: speedParam('Speed', 'Speed on the way to the waypoint.', '1 m/s'),
        pause: pauseParam('Wait after arriving.'),
      },
    }),
    repeat: param.flag({ label: 'Repeat', help: 'Goes on from the last place to the first.', default: false }),
    start: startParam,
  },
  create({ waypoints: rows, repeat, start }, context): MobilityModel {
    if (rows.length === 0) throw new InputError('waypoints: add at least one place to go to');
    return (motes) => {
      for (const mote of motes) {
        const legs = rows.map(({ x, y, speed, pause }) => ({ target: { x, y, z: mote.position.z }, speed, pause }));
        followLegs(mote, iterateLegs(legs, repeat), start, context);
      }
      return rows;
    };
  },
});

export const line = defineVariant({
  name: 'line',
  label: 'Along a line',
  help: 'Each mote goes a set way from its own place, and back.',
  params: {
    east: param.number({ label: 'Way along x', help: 'Negative goes the other way.', ...COORDINATE, default: '100 m' }),
    north: param.number({ label: 'Way along y', help: 'Negative goes the other way.', ...COORDINATE, default: '0 m' }),
    speed: speedParam('Speed', 'Speed in both directions.', '1 m/s'),
    pause: pauseParam('Wait at each end.'),
    repeat: param.flag({ label: 'Back and forth', help: 'Otherwise it stays at the far end.', default: true }),
    start: startParam,
    up: param.number({
      label: 'Way along z',
      help: 'Negative goes down.',
      ...COORDINATE,
      default: '0 m',
      advanced: true,
    }),
    absolute: param.flag({
      label: 'To one place',
      help: 'The three ways are the coordinates of the far end, the same for every mote.',
      default: false,
      advanced: true,
    }),
    interval: param.optionalNumber({
      label: 'Update every',
      help: 'The mote moves in jumps, as in Castalia.',
      quantity: 'time',
      min: '1 ms',
      blank: 'smoothly',
      advanced: true,
    }),
  },
  create(config, context): MobilityModel {
    const { east, north, up, absolute, speed, pause, repeat, start, interval } = config;
    if (!absolute && east === 0 && north === 0 && up === 0)
      throw new InputError('east: the line has no length; set a way along x or y');
    return (motes) =>
      motes.map((mote) => {
        const home = mote.position;
        const far = absolute ? { x: east, y: north, z: up } : { x: home.x + east, y: home.y + north, z: home.z + up };
        if (distance(home, far) === 0) return far;
        const legs = (repeat ? [far, home] : [far]).map((target) => ({ target, speed, pause }));
        if (interval === undefined) followLegs(mote, iterateLegs(legs, repeat), start, context);
        else moveInSteps(mote, far, { ...config, interval }, context);
        return far;
      });
  },
});

/** Jumps, at each interval, to where the smooth journey would have brought the mote. */
function moveInSteps(
  mote: Mote,
  far: Position,
  {
    speed,
    pause,
    repeat,
    start,
    interval,
  }: Record<'speed' | 'pause' | 'start' | 'interval', number> & { repeat: boolean },
  context: ElementContext,
): void {
  const home = mote.position;
  const oneWay = distance(home, far) / speed;
  let steps = 0;
  const timer = context.timer(() => {
    if (mote.state === 'dead') return;
    const elapsed = ++steps * interval;
    const time = repeat ? elapsed % (2 * (oneWay + pause)) : Math.min(elapsed, oneWay);
    const share = Math.min(1, time / oneWay) - Math.max(0, Math.min(1, (time - oneWay - pause) / oneWay));
    const along = (axis: keyof Position): number => home[axis] + share * (far[axis] - home[axis]);
    mote.moveTo({ x: along('x'), y: along('y'), z: along('z') });
    if (repeat || elapsed < oneWay) timer.start(interval);
  });
  if (speed > 0) timer.start(start + interval);
}
