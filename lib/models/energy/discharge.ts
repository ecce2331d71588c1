import { DAY } from '../../scenario/units';
import type { Charge } from '../core/energy-storage';
import { chargeAt, firstCrossing, type Chemistry } from './charge';
import type { Harvest } from './harvest';

const EMPTY = { level: 0, rising: false };
const YEAR = 365 * DAY;
/** Without a cycle of harvest, this stands in for never. */
const HORIZON = 1e12;
/** A cycle of harvest is followed for as long as the longest run. */
const HORIZON_OF_CYCLES = 100 * YEAR;
/** A battery that is still being filled to the brim after so many cycles of changing weather is taken to last. */
const CYCLES_OF_WEATHER = 3650;
/** After so many steps, a battery is taken to go on falling as in its last cycle. */
const MOST_STEPS = 2_000_000;

/** All that batteries which differ only in their charge have in common. */
export interface BatteryType {
  readonly chemistry: Chemistry;
  readonly harvest: Harvest;
}

interface Discharge {
  readonly from: Charge;
  /** The step of the harvest at that time. */
  readonly step: number;
  readonly load: number;
  /** No later time is of interest. */
  readonly limit: number;
}

const usable = ({ stored, stranded }: Charge): number => stored - stranded;

/** When a battery would be empty under a steady load, with the harvest that is to come; or Infinity. */
export function emptyAtLoad(
  { chemistry, harvest }: BatteryType,
  { from, step: first, load, limit }: Discharge,
): number {
  const { cycle } = harvest;
  if (load === 0) return Infinity;
  if (load === Infinity) return from.time;
  const end = Math.min(limit, from.time + (cycle ? HORIZON_OF_CYCLES : HORIZON));
  let charge = from;
  let cycleStart: Charge | undefined;
  let lowest = Infinity;
  for (let step = first; charge.time < end; step++) {
    const start = charge;
    const flows = { load, harvest: harvest.wattsIn(step) };
    const at = (time: number): Charge => chargeAt(time, start, flows, chemistry);
    charge = at(Math.min(harvest.endOf(step), end));
    const time = firstCrossing(EMPTY, start, charge, at);
    if (time !== undefined) return time;
    lowest = Math.min(lowest, usable(charge));
    if (!cycle || (step - first) % cycle.steps !== 0) continue;
    if (cycleStart) {
      // From one equal cycle to the next, the charge falls by no more than it did before.
      const fall = Math.max(0, usable(cycleStart) - usable(charge));
      const soonest = charge.time + (lowest / fall) * (charge.time - cycleStart.time);
      if (step - first >= MOST_STEPS) return soonest;
      const hasSpilled = charge.spilled > cycleStart.spilled;
      if (cycle.isExact ? soonest > end : hasSpilled && step - first >= CYCLES_OF_WEATHER * cycle.steps) break;
    }
    cycleStart = charge;
    lowest = Infinity;
  }
  return Infinity;
}
