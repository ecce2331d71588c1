import type { Charge, Goal } from '../core/energy-storage';

/** The constants of a battery. Energies are in joules, and rates per second. */
export interface Chemistry {
  readonly capacity: number;
  /** The share of its charge that it loses by itself. */
  readonly leakRate: number;
  /** The kinetic battery model's c and k′. With a share of 1 all charge is available at once. */
  readonly availableShare: number;
  readonly recoveryRate: number;
}

/** Steady powers, in watts. */
export interface PowerFlows {
  readonly load: number;
  readonly harvest: number;
}

/** The integral of exp(-rate × t) over a time. */
const decayIntegral = (rate: number, time: number): number => (rate === 0 ? time : -Math.expm1(-rate * time) / rate);

/** Solves stored′ = harvest − load − leakRate × stored up to the capacity, and stranded′ = load × (1 − c) / c − k′ × stranded. */
export function chargeAt(time: number, from: Charge, { load, harvest }: PowerFlows, chemistry: Chemistry): Charge {
  const { capacity, leakRate, availableShare, recoveryRate } = chemistry;
  const elapsed = time - from.time;
  const net = harvest - load;
  const rise = net - leakRate * from.stored;
  const surplus = net - leakRate * capacity;
  let gain = rise * decayIntegral(leakRate, elapsed);
  let spilled = 0;
  if (surplus > 0 && from.stored + gain > capacity) {
    gain = capacity - from.stored;
    const filling = leakRate === 0 ? gain / rise : -Math.log1p((-leakRate * gain) / rise) / leakRate;
    spilled = surplus * (elapsed - filling);
  }
  const stranding = (load * (1 - availableShare)) / availableShare - recoveryRate * from.stranded;
  return {
    time,
    stored: from.stored + gain,
    stranded: stranding === 0 ? from.stranded : from.stranded + stranding * decayIntegral(recoveryRate, elapsed),
    harvested: from.harvested + harvest * elapsed,
    spilled: from.spilled + spilled,
    leaked: leakRate === 0 ? 0 : from.leaked + (net * elapsed - spilled - gain),
  };
}

const RESOLUTION = 1e-10;

/**
 * The first time between two states at which the goal is met. Under steady flows `stored` and `stranded` each move
 * one way, so their ends bound all that lies between, and a span that cannot hold the goal is passed over whole.
 */
export function firstCrossing(
  goal: Goal,
  early: Charge,
  late: Charge,
  at: (time: number) => Charge,
): number | undefined {
  const mayMeet = goal.rising
    ? Math.max(early.stored, late.stored) - Math.min(early.stranded, late.stranded) >= goal.level
    : Math.min(early.stored, late.stored) - Math.max(early.stranded, late.stranded) <= goal.level;
  if (!mayMeet) return undefined;
  const time = (early.time + late.time) / 2;
  if (late.time - early.time < RESOLUTION || time === early.time || time === late.time) return late.time;
  const middle = at(time);
  return firstCrossing(goal, early, middle, at) ?? firstCrossing(goal, middle, late, at);
}
