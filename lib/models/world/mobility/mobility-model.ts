import type { ElementContext } from '../../../scenario/element';
import { param, type NumberParam } from '../../../scenario/params';
import { SPEED } from '../../core/motion';
import type { Mote } from '../../core/mote';
import type { Position } from '../../core/position';
import type { Point } from '../obstacles/geometry';

/** Keeps a repeated list of waypoints that goes nowhere from filling the run with events. */
const SHORTEST_LEG = 0.01;

/**
 * What a variant of `wsn-mobility` provides. It starts the motes at time 0, and returns points that bound their travel.
 */
export type MobilityModel = (motes: readonly Mote[]) => readonly Point[] | Promise<readonly Point[]>;

export interface Leg {
  readonly target: Position;
  readonly speed: number;
  /** Seconds to wait at the target. */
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

/** Schedules one event for each leg. A sleeping mote keeps moving, and one that is dead for good begins no new leg. */
export function followLegs(mote: Mote, legs: Iterator<Leg, void>, start: number, context: ElementContext): void {
  const timer = context.timer(() => {
    const { done, value } = legs.next();
    if (done || mote.isGone) return;
    timer.start(Math.max(SHORTEST_LEG, mote.travelTo(value.target, value.speed) + value.pause));
  });
  timer.start(start);
}
