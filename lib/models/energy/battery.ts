import type { Charge, EnergyStorage, Goal } from '../core/energy-storage';
import { chargeAt, firstCrossing, type Chemistry } from './charge';
import { emptyAtLoad, type BatteryType } from './discharge';
import type { Harvest } from './harvest';

/** A forecast looks this many steps of the harvest ahead, so that no single event has long to work. */
const STEPS_AHEAD = 500;
/** About 30,000 years, which stands in for never. */
const HORIZON = 1e12;

/** A battery that leaks, depends on the rate, or is recharged. Its state is worked out when asked for. */
export class Battery implements EnergyStorage {
  private readonly chemistry: Chemistry;
  private readonly harvest: Harvest;
  private charge: Charge;
  private step = 0;
  private load = 0;

  constructor(
    readonly type: BatteryType,
    initial: number,
    readonly restartLevel: number | undefined,
  ) {
    this.chemistry = type.chemistry;
    this.harvest = type.harvest;
    this.charge = { time: 0, stored: initial, stranded: 0, harvested: 0, spilled: 0, leaked: 0 };
  }

  get capacity(): number {
    return this.chemistry.capacity;
  }

  /** Returns the state at a time. Only whole harvest steps are stored, so reading it never changes a result. */
  at(now: number): Charge {
    for (let end; (end = this.harvest.endOf(this.step)) <= now; this.step++)
      this.charge = this.project(end, this.charge, this.step);
    return now === this.charge.time ? this.charge : this.project(now, this.charge, this.step);
  }

  usableAt(now: number): number {
    const { stored, stranded } = this.at(now);
    return (stored - stranded) * this.chemistry.availableShare;
  }

  setLoad(now: number, watts: number): void {
    if (watts === this.load) return;
    this.charge = this.at(now);
    this.load = watts;
  }

  take(now: number, joules: number): void {
    const before = this.at(now);
    const stranding = joules / this.chemistry.availableShare - joules;
    this.charge = { ...before, stored: before.stored - joules, stranded: before.stranded + stranding };
  }

  safeUntil(now: number): number {
    const { capacity, leakRate, availableShare } = this.chemistry;
    const usable = Math.max(0, this.usableAt(now));
    if (usable <= capacity * 1e-13 && this.harvest.wattsIn(this.step) === 0) return now;
    const lasts = usable / (this.load + leakRate * capacity * availableShare);
    return Math.min(now + (Number.isNaN(lasts) ? 0 : lasts), this.harvest.endOf(this.step + STEPS_AHEAD));
  }

  emptyAtLoad(now: number, watts: number, limit: number): number {
    const from = this.at(now);
    return emptyAtLoad(this.type, { from, step: this.step, load: watts, limit });
  }

  forecast(now: number, goal: Goal): { readonly time: number; readonly isMet: boolean } {
    let from = this.at(now);
    for (let step = this.step; step <= this.step + STEPS_AHEAD; step++) {
      const start = from;
      const end = this.harvest.endOf(step);
      const at = (time: number): Charge => this.project(time, start, step);
      from = at(Math.min(end, now + HORIZON));
      const time = firstCrossing(goal, start, from, at);
      if (time !== undefined) return { time, isMet: true };
      if (end > now + HORIZON) return { time: Infinity, isMet: false };
    }
    return { time: from.time, isMet: false };
  }

  private project(time: number, from: Charge, step: number): Charge {
    return chargeAt(time, from, { load: this.load, harvest: this.harvest.wattsIn(step) }, this.chemistry);
  }
}
