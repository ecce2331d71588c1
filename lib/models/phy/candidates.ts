import { RowTable, wholeWithRoom } from '../../kernel/tables';
import type { Transmission } from './frame';

export const NO_CANDIDATE = -1;

/** How a candidate has fared: alone so far, among other signals, or jammed from its start. */
export const ALONE = 0;
export const INTERFERED = 1;
export const JAMMED = 2;

const NEXT = 0;
const COMPANY = 1;
const SIGNAL = 2;
const LUCK = 3;
const SURVIVAL = 4;
/** Only the first of a chain keeps it. */
const JUDGED_UNTIL = 5;
const WIDTH = 6;

/**
 * The frames that may yet be received, as a chain of rows for each seat. Rows are taken in a circle, so those
 * of one frame lie side by side.
 */
export class Candidates extends RowTable {
  private firsts: Int32Array = new Int32Array(0);
  private readonly transmissions: (Transmission | undefined)[] = [];
  private inUse = 0;
  private lastTaken = 0;

  constructor() {
    super(WIDTH);
  }

  addSeat(seat: number): void {
    if (seat >= this.firsts.length) this.firsts = wholeWithRoom(this.firsts, seat + 1);
    this.firsts[seat] = NO_CANDIDATE;
  }

  firstAt(seat: number): number {
    return this.firsts[seat]!;
  }

  after(candidate: number): number {
    return this.cells[candidate * WIDTH + NEXT]! | 0;
  }

  transmissionOf(candidate: number): Transmission {
    return this.transmissions[candidate]!;
  }

  signalOf(candidate: number): number {
    return this.cells[candidate * WIDTH + SIGNAL]!;
  }

  /** It is received if its chance of survival stays above this. */
  luckOf(candidate: number): number {
    return this.cells[candidate * WIDTH + LUCK]!;
  }

  survivalOf(candidate: number): number {
    return this.cells[candidate * WIDTH + SURVIVAL]!;
  }

  setSurvival(candidate: number, chance: number): void {
    this.cells[candidate * WIDTH + SURVIVAL] = chance;
  }

  companyOf(candidate: number): number {
    return this.cells[candidate * WIDTH + COMPANY]!;
  }

  noteInterference(candidate: number): void {
    if (this.companyOf(candidate) === ALONE) this.cells[candidate * WIDTH + COMPANY] = INTERFERED;
  }

  /** Up to when the bits of a whole chain have been accounted for. */
  judgedUntil(first: number): number {
    return this.cells[first * WIDTH + JUDGED_UNTIL]!;
  }

  setJudgedUntil(first: number, time: number): void {
    this.cells[first * WIDTH + JUDGED_UNTIL] = time;
  }

  /** Gives its row, which is now the seat's first. */
  add(seat: number, transmission: Transmission, signal: number, luck: number, company: number): number {
    const candidate = this.takeRow();
    const { cells } = this;
    const row = candidate * WIDTH;
    cells[row + NEXT] = this.firstAt(seat);
    cells[row + COMPANY] = company;
    cells[row + SIGNAL] = signal;
    cells[row + LUCK] = luck;
    cells[row + SURVIVAL] = 1;
    this.transmissions[candidate] = transmission;
    return (this.firsts[seat] = candidate);
  }

  /** Gives its row, which can be read until the next `add`; or NO_CANDIDATE. */
  takeOut(seat: number, transmission: Transmission): number {
    const { cells } = this;
    let previous = NO_CANDIDATE;
    let candidate = this.firstAt(seat);
    while (candidate !== NO_CANDIDATE && this.transmissions[candidate] !== transmission) {
      previous = candidate;
      candidate = this.after(candidate);
    }
    if (candidate === NO_CANDIDATE) return candidate;
    const next = this.after(candidate);
    if (previous !== NO_CANDIDATE) cells[previous * WIDTH + NEXT] = next;
    else {
      if (next !== NO_CANDIDATE) this.setJudgedUntil(next, this.judgedUntil(candidate));
      this.firsts[seat] = next;
    }
    this.transmissions[candidate] = undefined;
    this.inUse--;
    return candidate;
  }

  private takeRow(): number {
    const { transmissions } = this;
    if (2 * ++this.inUse > transmissions.length) this.grow();
    let row = this.lastTaken;
    do row = row + 1 < transmissions.length ? row + 1 : 0;
    while (transmissions[row] !== undefined);
    return (this.lastTaken = row);
  }

  private grow(): void {
    while (this.transmissions.length < 3 * this.inUse) this.setRow(this.transmissions.push(undefined) - 1, []);
  }
}
