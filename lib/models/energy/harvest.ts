import type { RandomTable } from '../../kernel/random';
import type { Series } from '../../scenario/tables';
import { DAY } from '../../scenario/units';

/** Power that comes in, as steps counted from 0. Each begins where the one before ends, and the first at time 0. */
export interface Harvest {
  endOf(step: number): number;
  wattsIn(step: number): number;
  /** The number of steps after which it begins again, if it does, and whether it then brings exactly the same. */
  readonly cycle?: { readonly steps: number; readonly isExact: boolean } | undefined;
}

export const steadyHarvest = (watts: number): Harvest => ({ endOf: () => Infinity, wattsIn: () => watts });

const DAYLIGHT_STEPS = 48;
/** The night before and the night after are one step each. */
const STEPS_A_DAY = DAYLIGHT_STEPS + 2;

export interface SolarConfig {
  readonly peak: number;
  readonly daylight: number;
  readonly startHour: number;
  readonly clouds: number;
}

/** Half a sine wave around noon. Each step has the wave's exact mean, so a day's energy is exact. */
export function solarHarvest({ peak, daylight, startHour, clouds }: SolarConfig, weather: RandomTable): Harvest {
  const sunrise = (DAY - daylight) / 2;
  const angle = Math.PI / DAYLIGHT_STEPS;
  const shares = Array.from({ length: STEPS_A_DAY }, (_, step) =>
    step === 0 || step > DAYLIGHT_STEPS ? 0 : (Math.cos((step - 1) * angle) - Math.cos(step * angle)) / angle,
  );
  const dayOf = (step: number): number => Math.floor(step / STEPS_A_DAY);
  return {
    endOf(step) {
      const inDay = step % STEPS_A_DAY;
      const time = inDay > DAYLIGHT_STEPS ? DAY : sunrise + (daylight * inDay) / DAYLIGHT_STEPS;
      return Math.max(0, dayOf(step) * DAY + time - startHour);
    },
    wattsIn: (step) => peak * shares[step % STEPS_A_DAY]! * (1 - clouds * weather.uniform(dayOf(step), 0)),
    cycle: { steps: STEPS_A_DAY, isExact: clouds === 0 },
  };
}

export interface HarvestFileConfig {
  /** Watts for a value of 1. */
  readonly scale: number;
  /** Seconds between the rows of a file without times. */
  readonly interval: number;
  readonly repeats: boolean;
}

/** When the last row ends: it lasts as long as the one before it. */
function spanOf({ times, values }: Series, interval: number): number {
  const last = times?.at(-1);
  if (last === undefined) return values.length * interval;
  const before = times?.findLast((time) => time < last);
  return last + (before === undefined ? interval : last - before);
}

/** Each row holds until the next. A negative value, as light sensors give at night, counts as 0. */
export function recordedHarvest(series: Series, { scale, interval, repeats }: HarvestFileConfig): Harvest {
  const { times, values } = series;
  if (values.length === 0) return steadyHarvest(0);
  const span = spanOf(series, interval);
  // Step 0 of each pass is the wait for the mote's first row.
  const steps = values.length + 1;
  const isOver = (step: number): boolean => !repeats && step >= steps;
  return {
    endOf(step) {
      if (isOver(step)) return Infinity;
      const next = step % steps;
      return Math.floor(step / steps) * span + (next < values.length ? (times?.[next] ?? next * interval) : span);
    },
    wattsIn: (step) => (isOver(step) || step % steps === 0 ? 0 : scale * Math.max(0, values[(step % steps) - 1]!)),
    cycle: repeats ? { steps, isExact: true } : undefined,
  };
}
