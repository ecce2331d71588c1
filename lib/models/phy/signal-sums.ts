import type { Kernel } from '../../kernel/kernel';
import { RowTable } from '../../kernel/tables';
import type { Figures } from './figures';
import { SignalMeters } from './signal-meters';

/** A `PARKED` radio sleeps, and leaves every signal to the sums. One that is `OFF` does not even count them. */
export const OFF = 0;
export const DEAF = 1;
export const LISTENING = 2;
const PARKED = 3;
type Mode = typeof OFF | typeof DEAF | typeof LISTENING;

/** A receiver that is `HOLDING` a frame must know when its radio stops listening; one `JUDGING` it, of every signal too. */
export const IDLE = 0;
export const HOLDING = 1;
export const JUDGING = 2;
type Attention = typeof IDLE | typeof HOLDING | typeof JUDGING;

/** A receiver's excuses, as flags. One that `PARKS` need see no signal while its radio sleeps. */
export const PARKS = 1;
/** One of the `Bystanders` either `OVERHEARS` frames for others or `FILTERS` them out. If it `SENSES`, it wants interrupts. */
export const OVERHEARS = 2;
export const FILTERS = 4;
export const SENSES = 8;
/** A bystander that `LOCKS` is a `LockingReceiver`. Any other is one of the `Followers`. */
export const LOCKS = 16;

const MODE = 0;
const ATTENTION = 1;
/** A signal under this level is faint: it counts only as interference. */
const FAINT_BELOW = 2;
const ADDRESS = 3;
const SIGNALS = 4;
const POWER = 5;
const MISSED = 6;
const FAINT = 7;
const BUSY_THRESHOLD = 8;
const BUSY_SINCE = 9;
/** No earlier than it began to listen. */
const CLEAR_SINCE = 10;
const EXCUSES = 11;
const WIDTH = 12;

/**
 * Sums the signals at every radio of a medium, in mW, and knows since when each finds the channel busy or clear.
 * Most signals are faint or meet a sleeping radio, and those it takes in without troubling the receiver.
 */
export class SignalSums extends RowTable {
  /** Whether it was ever allowed to absorb a signal. */
  absorbs = false;
  readonly meters: SignalMeters;

  private seats = 0;

  constructor(private readonly kernel: Kernel) {
    super(WIDTH);
    this.meters = new SignalMeters(kernel);
  }

  addSeat(address: number, figures: Figures): number {
    this.setRow(this.seats, [OFF, HOLDING, 0, address, 0, 0, 0, 0, figures.ccaThreshold, Infinity, -Infinity]);
    this.meters.fit(this.seats, figures);
    return this.seats++;
  }

  addressAt(seat: number): number {
    return this.cells[seat * WIDTH + ADDRESS]!;
  }

  excusesAt(seat: number): number {
    return this.cells[seat * WIDTH + EXCUSES]!;
  }

  signalsAt(seat: number): number {
    return this.cells[seat * WIDTH + SIGNALS]!;
  }

  powerAt(seat: number): number {
    return this.cells[seat * WIDTH + POWER]!;
  }

  /** How many signals were absorbed for it while it was on, but not listening. */
  missedAt(seat: number): number {
    return this.cells[seat * WIDTH + MISSED]!;
  }

  /** How many faint signals were absorbed for it while it listened. */
  faintAt(seat: number): number {
    return this.cells[seat * WIDTH + FAINT]!;
  }

  isBusy(seat: number): boolean {
    return this.cells[seat * WIDTH + BUSY_SINCE] !== Infinity;
  }

  makesBusy(seat: number, power: number): boolean {
    return power >= this.cells[seat * WIDTH + BUSY_THRESHOLD]!;
  }

  /** A signal that starts at this very instant has not been sensed yet. */
  wasClearSince(seat: number, time: number): boolean {
    const { cells } = this;
    return cells[seat * WIDTH + CLEAR_SINCE]! <= time && cells[seat * WIDTH + BUSY_SINCE]! >= this.kernel.now;
  }

  /** Says which signals the receiver need not see. */
  excuse(seat: number, faintBelow: number, excuses: number): void {
    if (faintBelow > 0) this.absorbs = true;
    this.cells[seat * WIDTH + FAINT_BELOW] = faintBelow;
    this.cells[seat * WIDTH + EXCUSES] = excuses;
  }

  setAttention(seat: number, attention: Attention): void {
    this.cells[seat * WIDTH + ATTENTION] = attention;
  }

  isIdle(seat: number): boolean {
    return this.cells[seat * WIDTH + ATTENTION] === IDLE;
  }

  isJudging(seat: number): boolean {
    return this.cells[seat * WIDTH + ATTENTION] === JUDGING;
  }

  isOff(seat: number): boolean {
    return this.cells[seat * WIDTH + MODE] === OFF;
  }

  isListening(seat: number): boolean {
    return this.cells[seat * WIDTH + MODE] === LISTENING;
  }

  isParked(seat: number): boolean {
    return this.cells[seat * WIDTH + MODE] === PARKED;
  }

  setMode(seat: number, mode: Mode): void {
    const { cells } = this;
    if (this.isParked(seat))
      cells[seat * WIDTH + BUSY_SINCE] = this.makesBusy(seat, this.powerAt(seat)) ? this.kernel.now : Infinity;
    cells[seat * WIDTH + MODE] = mode;
    if (mode === LISTENING) cells[seat * WIDTH + CLEAR_SINCE] = this.kernel.now;
  }

  /** Does nothing unless the receiver allows it. */
  park(seat: number): void {
    if (!(this.excusesAt(seat) & PARKS)) return;
    this.absorbs = true;
    this.cells[seat * WIDTH + MODE] = PARKED;
  }

  /** False if the receiver has to see this signal. A parked addressee has to, so that the loss gets its reason. */
  absorbBegin(seat: number, signal: number, addressee: number): boolean {
    const { cells } = this;
    const row = seat * WIDTH;
    const mode = cells[row + MODE]!;
    if (mode === PARKED ? cells[row + ADDRESS] === addressee : this.matters(row, signal)) return false;
    if (mode === LISTENING) cells[row + FAINT]!++;
    else if (mode === DEAF) cells[row + MISSED]!++;
    this.add(seat, signal);
    return true;
  }

  absorbEnd(seat: number, signal: number): boolean {
    if (!this.isParked(seat) && this.matters(seat * WIDTH, signal)) return false;
    this.remove(seat, signal);
    return true;
  }

  private matters(row: number, signal: number): boolean {
    return signal >= this.cells[row + FAINT_BELOW]! || this.cells[row + ATTENTION] === JUDGING;
  }

  /** True if the channel has turned busy. */
  add(seat: number, signal: number): boolean {
    const { cells } = this;
    const row = seat * WIDTH;
    const before = cells[row + POWER]!;
    cells[row + POWER] = before + signal;
    cells[row + SIGNALS]!++;
    if (cells[row + MODE] === PARKED) {
      cells[row + MISSED]!++;
      return false;
    }
    if (this.meters.inUse) this.meters.noteChange(seat, before);
    if (before + signal < cells[row + BUSY_THRESHOLD]! || cells[row + BUSY_SINCE] !== Infinity) return false;
    cells[row + BUSY_SINCE] = this.kernel.now;
    return true;
  }

  /** True if the channel has cleared. */
  remove(seat: number, signal: number): boolean {
    const { cells } = this;
    const row = seat * WIDTH;
    const before = cells[row + POWER]!;
    // Starting again from exactly 0 keeps rounding errors from piling up.
    const power = (cells[row + POWER] = --cells[row + SIGNALS]! === 0 ? 0 : before - signal);
    if (cells[row + MODE] === PARKED) return false;
    if (this.meters.inUse) this.meters.noteChange(seat, before);
    if (cells[row + BUSY_SINCE] === Infinity || power >= cells[row + BUSY_THRESHOLD]!) return false;
    cells[row + BUSY_SINCE] = Infinity;
    cells[row + CLEAR_SINCE] = this.kernel.now;
    return true;
  }
}
