import type { RadioMode, Transition, Transitions } from '../../scenario/inputs';
import type { RadioSpec } from './radio-element';

const INSTANT: Transition = { delay: 0, power: 0 };

/** For a radio whose changes fall into three kinds. Delays in seconds, powers in watts. */
export function plainTransitions(turn: number, wake: number, doze: number, awake: number, dozing: number): Transitions {
  const [turning, waking] = [turn, wake].map((delay) => ({ delay, power: awake }));
  const falling = { delay: doze, power: dozing };
  return {
    rx: { rx: INSTANT, tx: turning!, sleep: waking! },
    tx: { rx: turning!, tx: INSTANT, sleep: waking! },
    sleep: { rx: falling, tx: falling, sleep: INSTANT },
  };
}

/** Far quicker than `table[mode]`. */
const byMode = <T>(table: Readonly<Record<RadioMode, T>>, mode: RadioMode): T =>
  mode === 'rx' ? table.rx : mode === 'tx' ? table.tx : table.sleep;

/** A deeper sleep adds the time and energy of each level passed. */
export function transitionOf(spec: RadioSpec, from: RadioMode, to: RadioMode): Transition {
  if (from === to) return INSTANT;
  const direct = byMode(byMode(spec.transitions, to), from);
  const { sleepLevels, sleepDepth } = spec;
  if (sleepDepth === 0 || (from !== 'sleep' && to !== 'sleep')) return direct;
  const steps =
    to === 'sleep'
      ? sleepLevels.slice(0, sleepDepth).map(({ down }) => down)
      : sleepLevels.slice(1, sleepDepth + 1).map(({ up }) => up);
  const delay = steps.reduce((sum, step) => sum + step.delay, direct.delay);
  const energy = steps.reduce((sum, step) => sum + step.delay * step.power, direct.delay * direct.power);
  return delay > 0 ? { delay, power: energy / delay } : INSTANT;
}
