import type { SleepLevel, Transition, Transitions } from '../../../scenario/inputs';
import type { RadioTarget } from '../../core/radio';

export const INSTANT: Transition = { delay: 0, power: 0 };

export interface SwitchingTable {
  readonly transitions: Transitions;
  /** From the lightest to the deepest. */
  readonly sleepLevels: readonly SleepLevel[];
  /** Which of them the radio uses. */
  readonly sleepDepth: number;
}

/** For a radio whose changes fall into three kinds. Delays are in seconds, and powers in watts. */
export function plainTransitions(
  turnaround: number,
  toWake: number,
  toSleep: number,
  awakePower: number,
  toSleepPower: number,
): Transitions {
  const turning = { delay: turnaround, power: awakePower };
  const waking = { delay: toWake, power: awakePower };
  const sleeping = { delay: toSleep, power: toSleepPower };
  return {
    rx: { rx: INSTANT, tx: turning, sleep: waking },
    tx: { rx: turning, tx: INSTANT, sleep: waking },
    sleep: { rx: sleeping, tx: sleeping, sleep: INSTANT },
  };
}

/** A deeper sleep adds the time and energy of each level passed. */
export function transitionOf(table: SwitchingTable, from: RadioTarget, to: RadioTarget): Transition {
  if (from === to) return INSTANT;
  const direct = table.transitions[to][from];
  const { sleepLevels, sleepDepth } = table;
  if (sleepDepth === 0 || (from !== 'sleep' && to !== 'sleep')) return direct;
  const steps =
    to === 'sleep'
      ? sleepLevels.slice(0, sleepDepth).map(({ down }) => down)
      : sleepLevels.slice(1, sleepDepth + 1).map(({ up }) => up);
  const delay = steps.reduce((sum, step) => sum + step.delay, direct.delay);
  const energy = steps.reduce((sum, step) => sum + step.delay * step.power, direct.delay * direct.power);
  return delay > 0 ? { delay, power: energy / delay } : INSTANT;
}
