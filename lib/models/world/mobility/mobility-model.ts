import type { ElementContext } from '../../../scenario/element';
import { param, type NumberParam } from '../../../scenario/params';
import { SPEED } from '../../core/motion';
import type { Mote } from '../../core/mote';
import type { Position } from '../../core/position';

/** Keeps a round of journeys that go nowhere from filling the run with events. */
const SHORTEST_LEG = 0.01;

export type Place = Pick<Position, 'x' | 'y'>;
export type Span = readonly [low: number, high: number];

export function spanOf(places: readonly Place[], axis: 'x' | 'y'): Span {
  return places.reduce<Span>(
    ([low, high], place) => [Math.min(low, place[axis]), Math.max(high, place[axis])],
    [Infinity, -Infinity],
  );
}

/** What a variant of `wsn-mobility` provides. It sets the motes going at time 0, and gives places that span their ways. */
export type MobilityModel = (motes: readonly Mote[]) => readonly Place[] | Promise<readonly Place[]>;

export interface Leg {
  readonly target: Position;
  readonly speed: number;
  /** At the target. */
  readonly pause: number;
}

export const speedParam = (label: string, help: string, speed: string): NumberParam =>
  param.number({ label, help, ...SPEED, default: speed });

export const pauseParam = (help: string): NumberParam =>
  param.number({ label: 'Pause', help, quantity: 'time', default: '0 s', min: '0 s' });

export const startParam = param.number({
  label: 'Start at',
  help: 'Until then the mote stays where its node put it.',
  quantity: 'time',
  default: '0 s',
  min: '0 s',
});

/** One event a leg. A sleeping mote is carried along; one that is dead for good begins no new leg. */
export function followLegs(mote: Mote, legs: Iterator<Leg, void>, start: number, context: ElementContext): void {
  const timer = context.timer(() => {
    const { done, value } = legs.next();
    if (done || mote.isGone) return;
    timer.start(Math.max(SHORTEST_LEG, mote.travelTo(value.target, value.speed) + value.pause));
  });
  timer.start(start);
}
