import { RowTable } from '../../kernel/tables';
import type { Transmission } from './frame';

const NO_FRAME = -1;

const SERIAL = 0;
const SIGNAL = 1;
const START = 2;
const WIDTH = 3;

/** By seat, the frame that a `LockingReceiver` is locked on to. */
export class Locks extends RowTable {
  constructor() {
    super(WIDTH);
  }

  addSeat(seat: number): void {
    this.setRow(seat, [NO_FRAME]);
  }

  lock(seat: number, { serial, start }: Transmission, signal: number): void {
    const { cells } = this;
    cells[seat * WIDTH + SERIAL] = serial;
    cells[seat * WIDTH + SIGNAL] = signal;
    cells[seat * WIDTH + START] = start;
  }

  unlock(seat: number): void {
    this.cells[seat * WIDTH + SERIAL] = NO_FRAME;
  }

  isLocked(seat: number): boolean {
    return this.cells[seat * WIDTH + SERIAL] !== NO_FRAME;
  }

  isLockedOn(seat: number, { serial }: Transmission): boolean {
    return this.cells[seat * WIDTH + SERIAL] === serial;
  }

  signalAt(seat: number): number {
    return this.cells[seat * WIDTH + SIGNAL]!;
  }

  startAt(seat: number): number {
    return this.cells[seat * WIDTH + START]!;
  }
}
