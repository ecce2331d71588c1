import type { Kernel } from '../../kernel/kernel';

export const ENERGY_STATES = ['transmit', 'receive', 'sleep', 'processor', 'sensing'] as const;
export type EnergyState = (typeof ENERGY_STATES)[number];

/** A part of a mote that draws a steady power, such as a radio, with the energy that it has used in each state. */
export class EnergyConsumer {
  watts = 0;

  /** The place of the present state in `ENERGY_STATES`. */
  private state = ENERGY_STATES.indexOf('sleep');
  private since = 0;
  /** What each state used before `since`. */
  private readonly joules = ENERGY_STATES.map(() => 0);

  constructor(
    private readonly kernel: Kernel,
    private readonly meter: { noteLoad(hasRisen: boolean): void },
  ) {}

  get consumed(): number {
    let sum = this.pending;
    for (let state = 0; state < this.joules.length; state++) sum += this.joules[state]!;
    return sum;
  }

  consumedIn(state: EnergyState): number {
    const index = ENERGY_STATES.indexOf(state);
    return this.joules[index]! + (index === this.state ? this.pending : 0);
  }

  setPower(state: EnergyState, watts: number): void {
    const hasRisen = watts > this.watts;
    this.joules[this.state]! += this.pending;
    this.watts = watts;
    this.since = this.kernel.now;
    if (state !== ENERGY_STATES[this.state]) this.state = ENERGY_STATES.indexOf(state);
    this.meter.noteLoad(hasRisen);
  }

  /** Adds energy that was used in no time, by default in the present state. */
  add(joules: number, state?: EnergyState): void {
    this.joules[state ? ENERGY_STATES.indexOf(state) : this.state]! += joules;
  }

  private get pending(): number {
    return this.watts * (this.kernel.now - this.since);
  }
}
