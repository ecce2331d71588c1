/** A battery's state, and its account so far. */
export interface Charge {
  readonly time: number;
  readonly stored: number;
  /** The part of what is stored that recent load has put out of reach. */
  readonly stranded: number;
  readonly harvested: number;
  readonly spilled: number;
  readonly leaked: number;
}

/** What is awaited: the available charge falling to a level, or rising to it. */
export interface Goal {
  readonly level: number;
  readonly rising: boolean;
}

/** A battery that is more than an ideal store of joules. Reading it changes nothing. */
export interface EnergyStorage {
  readonly capacity: number;
  /** The same object for batteries that differ only in their charge. */
  readonly type: object;
  /** The available joules at which a mote that ran flat starts again. */
  readonly restartLevel: number | undefined;
  at(now: number): Charge;
  /** The most that a load of no duration can take. */
  usableAt(now: number): number;
  setLoad(now: number, watts: number): void;
  take(now: number, joules: number): void;
  /** A time before which it cannot be empty at this load, and which is quick to find. */
  safeUntil(now: number): number;
  /** When it would be empty under a steady load. Infinity may stand for any time after `limit`. */
  emptyAtLoad(now: number, watts: number, limit: number): number;
  /** When the goal is met at this load; or, if that is not in sight, when to look again. */
  forecast(now: number, goal: Goal): { readonly time: number; readonly isMet: boolean };
}
