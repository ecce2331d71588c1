import { gridSlack, type Kernel } from '../../../kernel/kernel';
import { toRatio } from '../../core/decibels';
import type { ReceiverSettings } from './reception-model';

/** As in Castalia, the RSSI crosses the threshold after this share of the CCA time, by how far a signal is over it. */
const RISE_TIMES = [
  { over: toRatio(9), share: 1 / 8 },
  { over: toRatio(6), share: 1 / 4 },
  { over: toRatio(3), share: 1 / 2 },
  { over: toRatio(1.25), share: 3 / 4 },
  { over: 0, share: 1 },
];

/** Sums the signals in a radio's band, in mW, and from that gives the RSSI and the CCA. */
export class EnergyDetector {
  signals = 0;
  power = 0;
  /** The sum is at the CCA threshold or above. */
  isBusy = false;
  /** Otherwise the RSSI is the present power. */
  averages = true;

  /** Infinity while it does not listen. */
  private listeningSince = Infinity;
  private busySince = -Infinity;
  private clearSince = -Infinity;
  /** The changes of the last CCA time, oldest first: the time of each, then the sum before it. */
  private readonly changes: number[] = [];
  private changesEnd = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly settings: ReceiverSettings,
  ) {}

  /** The mean power over the last CCA time, noise included; undefined until it has listened for that long. */
  get rssi(): number | undefined {
    const { changes } = this;
    const { ccaTime, noise } = this.settings;
    const { now } = this.kernel;
    if (now - this.listeningSince < ccaTime - gridSlack(now)) return undefined;
    const from = now - ccaTime;
    let [until, power, energy] = [now, this.power, 0];
    for (let index = this.changesEnd - 2; index >= 0 && changes[index]! > from; index -= 2) {
      energy += power * (until - changes[index]!);
      until = changes[index]!;
      power = changes[index + 1]!;
    }
    return noise + (energy + power * (until - from)) / ccaTime;
  }

  /** A signal that starts at this very instant has not been sensed yet. */
  wasClearFor(duration: number): boolean {
    const { now } = this.kernel;
    // Half a step of the clock's grid, so that rounding cannot move an edge into the window.
    const from = now - duration + gridSlack(now);
    return this.listeningSince <= from && this.clearSince <= from && (!this.isBusy || this.busySince >= now);
  }

  /** Seconds until a signal that begins now lifts the RSSI over the threshold; undefined if that is not what it does. */
  riseTime(signal: number): number | undefined {
    const { ccaThreshold, ccaTime, noise } = this.settings;
    if (signal <= ccaThreshold || (this.rssi ?? Infinity) > ccaThreshold) return undefined;
    const excess = (noise + this.power + signal) / ccaThreshold;
    return ccaTime * RISE_TIMES.find(({ over }) => excess > over)!.share;
  }

  setListening(isListening: boolean): void {
    this.listeningSince = isListening ? this.kernel.now : Infinity;
  }

  add(signal: number): void {
    this.signals++;
    this.setPower(this.power + signal);
  }

  remove(signal: number): void {
    // Starting again from exactly 0 keeps rounding errors from piling up.
    this.setPower(--this.signals === 0 ? 0 : this.power - signal);
  }

  clear(): void {
    this.signals = this.power = this.changesEnd = 0;
    this.isBusy = false;
  }

  private setPower(power: number): void {
    const { now } = this.kernel;
    if (this.averages && this.listeningSince !== Infinity) this.noteChange(now);
    this.power = power;
    if (power >= this.settings.ccaThreshold === this.isBusy) return;
    this.isBusy = !this.isBusy;
    if (this.isBusy) this.busySince = now;
    else this.clearSince = now;
  }

  private noteChange(now: number): void {
    const { changes } = this;
    let stale = 0;
    while (stale < this.changesEnd && changes[stale]! <= now - this.settings.ccaTime) stale += 2;
    for (let index = stale; index < this.changesEnd; index++) changes[index - stale] = changes[index]!;
    this.changesEnd -= stale;
    changes[this.changesEnd++] = now;
    changes[this.changesEnd++] = this.power;
  }
}
