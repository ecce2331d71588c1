import { gridSlack, type Kernel } from '../../kernel/kernel';
import { RowTable } from '../../kernel/tables';
import type { Figures } from './figures';

/** `not-valid` outside RX, and `not-valid-yet` until RSSI has a whole window to go by. */
export type ChannelCheck = 'clear' | 'busy' | 'not-valid' | 'not-valid-yet';

/** When the radio entered RX; Infinity outside it. */
const SINCE = 0;
const WINDOW = 1;
const NOISE = 2;
/** The number of its last change in the log. */
const LAST = 3;
/** The channel counts as busy from this level. */
const THRESHOLD = 4;
/** When the mean is next taken to cross it. */
const CROSSING = 5;
const WIDTH = 6;

/** A change in the log: its time, the summed signals before it, and the number of that radio's change before. */
const TIME = 0;
const POWER_BEFORE = 1;
const PREVIOUS = 2;
const CHANGE_WIDTH = 3;

/** RSSI: the mean power at each receiver over its last few symbols. A meter is fed only while its radio is in RX. */
export class SignalMeters extends RowTable {
  /** Whether any meter has ever run. */
  inUse = false;

  /** The recent changes at all radios: a ring with a power of two of places. */
  private log = new Float64Array(64 * CHANGE_WIDTH);
  private places = 64;
  private oldest = 0;
  private logged = 0;
  private longestWindow = 0;

  constructor(private readonly kernel: Kernel) {
    super(WIDTH);
  }

  fit(seat: number, { rssiWindow, noise, ccaThreshold }: Figures): void {
    this.longestWindow = Math.max(this.longestWindow, rssiWindow);
    this.setRow(seat, [Infinity, rssiWindow, noise, -1, ccaThreshold, -Infinity]);
  }

  windowOf(seat: number): number {
    return this.cells[seat * WIDTH + WINDOW]!;
  }

  noiseOf(seat: number): number {
    return this.cells[seat * WIDTH + NOISE]!;
  }

  thresholdOf(seat: number): number {
    return this.cells[seat * WIDTH + THRESHOLD]!;
  }

  setThreshold(seat: number, milliwatts: number): void {
    this.cells[seat * WIDTH + THRESHOLD] = milliwatts;
  }

  setCrossing(seat: number, time: number): void {
    this.cells[seat * WIDTH + CROSSING] = time;
  }

  /** True once, at the time last set. */
  takeCrossing(seat: number): boolean {
    if (this.cells[seat * WIDTH + CROSSING] !== this.kernel.now) return false;
    this.setCrossing(seat, -Infinity);
    return true;
  }

  check(seat: number, present: number): ChannelCheck {
    if (!this.isRunning(seat)) return 'not-valid';
    if (!this.isValid(seat)) return 'not-valid-yet';
    return this.read(seat, present) < this.thresholdOf(seat) ? 'clear' : 'busy';
  }

  start(seat: number): void {
    this.inUse = true;
    if (!this.isRunning(seat)) this.cells[seat * WIDTH + SINCE] = this.kernel.now;
  }

  stop(seat: number): void {
    this.cells[seat * WIDTH + SINCE] = Infinity;
  }

  isRunning(seat: number): boolean {
    return this.cells[seat * WIDTH + SINCE] !== Infinity;
  }

  isValid(seat: number): boolean {
    const { cells } = this;
    return this.kernel.now - cells[seat * WIDTH + SINCE]! >= cells[seat * WIDTH + WINDOW]! - gridSlack(this.kernel.now);
  }

  noteChange(seat: number, powerBefore: number): void {
    if (!this.isRunning(seat)) return;
    if (this.logged - this.oldest === this.places) this.makeRoom();
    const { cells, log } = this;
    const at = this.placeOf(this.logged);
    log[at + TIME] = this.kernel.now;
    log[at + POWER_BEFORE] = powerBefore;
    log[at + PREVIOUS] = cells[seat * WIDTH + LAST]!;
    cells[seat * WIDTH + LAST] = this.logged++;
  }

  /** In mW, noise included, given the sum of the signals now present. */
  read(seat: number, present: number): number {
    const { cells, log } = this;
    const row = seat * WIDTH;
    const window = cells[row + WINDOW]!;
    const from = this.kernel.now - window;
    let until = this.kernel.now;
    let power = present;
    let energy = 0;
    for (let change = cells[row + LAST]!; change >= this.oldest;) {
      const at = this.placeOf(change);
      const time = log[at + TIME]!;
      if (time <= from) break;
      energy += power * (until - time);
      until = time;
      power = log[at + POWER_BEFORE]!;
      change = log[at + PREVIOUS]!;
    }
    return cells[row + NOISE]! + (energy + power * (until - from)) / window;
  }

  private placeOf(change: number): number {
    return (change & (this.places - 1)) * CHANGE_WIDTH;
  }

  /** Forgets the older half, unless a window still reaches into it. */
  private makeRoom(): void {
    const { log, places } = this;
    if (log[this.placeOf(this.oldest + places / 2) + TIME]! <= this.kernel.now - this.longestWindow) {
      this.oldest += places / 2;
      return;
    }
    // With the ring twice over, every change is where the wider mask looks for it.
    this.log = new Float64Array(2 * log.length);
    this.log.set(log);
    this.log.set(log, log.length);
    this.places *= 2;
  }
}
