import type { Kernel } from '../../kernel/kernel';
import { RowTable } from '../../kernel/tables';

export const ENERGY_STATES = ['transmit', 'receive', 'sleep', 'processor', 'sensing'] as const;
export type EnergyState = (typeof ENERGY_STATES)[number];

const WATTS = 0;
const SINCE = 1;
/** The meter needs to hear only of a load above this. */
const ALLOWANCE = 2;
/** Which of the accounts the present load goes to. */
const ACCOUNT = 3;
/** Joules used before `SINCE`, for each state in turn. */
const ACCOUNTS = 4;
/** With an account for each of the five states. */
const WIDTH = 9;

const accountOf = (state: EnergyState): number => ACCOUNTS + ENERGY_STATES.indexOf(state);

interface Meter {
  noteLoad(hasRisen: boolean): void;
}

/** A row for each steady load in the network, such as a radio's, with the energy that it has used. */
export class Draws extends RowTable {
  private readonly meters: Meter[] = [];

  constructor(private readonly kernel: Kernel) {
    super(WIDTH);
  }

  add(meter: Meter): number {
    const draw = this.meters.push(meter) - 1;
    this.setRow(draw, [0, 0, -Infinity, accountOf('sleep')]);
    return draw;
  }

  set(draw: number, state: EnergyState, watts: number): void {
    const { cells } = this;
    const { now } = this.kernel;
    const row = draw * WIDTH;
    const before = cells[row + WATTS]!;
    cells[row + (cells[row + ACCOUNT]! | 0)]! += before * (now - cells[row + SINCE]!);
    cells[row + WATTS] = watts;
    cells[row + SINCE] = now;
    cells[row + ACCOUNT] = accountOf(state);
    if (watts > cells[row + ALLOWANCE]!) this.meters[draw]!.noteLoad(watts > before);
  }

  wattsOf(draw: number): number {
    return this.cells[draw * WIDTH + WATTS]!;
  }

  allow(draw: number, watts: number): void {
    this.cells[draw * WIDTH + ALLOWANCE] = watts;
  }

  /** Adds a lump to an account, by default that of the present load. */
  book(draw: number, joules: number, state?: EnergyState): void {
    const row = draw * WIDTH;
    this.cells[row + (state ? accountOf(state) : this.cells[row + ACCOUNT]!)]! += joules;
  }

  consumed(draw: number): number {
    let joules = this.unbooked(draw);
    for (let account = ACCOUNTS; account < WIDTH; account++) joules += this.cells[draw * WIDTH + account]!;
    return joules;
  }

  get consumedByAll(): number {
    let joules = 0;
    for (let draw = 0; draw < this.meters.length; draw++) joules += this.consumed(draw);
    return joules;
  }

  consumedIn(draw: number, state: EnergyState): number {
    const account = accountOf(state);
    const row = draw * WIDTH;
    return this.cells[row + account]! + (this.cells[row + ACCOUNT] === account ? this.unbooked(draw) : 0);
  }

  private unbooked(draw: number): number {
    return this.wattsOf(draw) * (this.kernel.now - this.cells[draw * WIDTH + SINCE]!);
  }
}
