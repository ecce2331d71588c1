import { DurationHistogram } from '../observe/statistics';
import type { Lateness } from '../scenario/run-controls';

const wallSeconds = (): number => performance.now() / 1000;
const SPEED_WINDOW = 0.5;

/** Ties simulated time to the wall clock, and measures how well the run keeps up. */
export class Pacer {
  /** Simulated seconds per wall second, as last measured. */
  speed = 0;

  private readonly delays = new DurationHistogram();
  private latestDelay = 0;
  private anchor = { wall: 0, time: 0 };
  private sample = this.anchor;

  /** Without a factor the run goes at full speed. */
  constructor(public factor: number | undefined) {}

  /** Starts counting from here, so that a pause is not made up for afterwards. */
  resumeAt(time: number): void {
    this.sample = this.anchor = { wall: wallSeconds(), time };
    this.latestDelay = 0;
  }

  /** How far the simulation may run now. It is read from the clock each time, because timeouts fire early and late. */
  get allowed(): number {
    return this.factor === undefined ? Infinity : this.anchor.time + (wallSeconds() - this.anchor.wall) * this.factor;
  }

  secondsUntil(time: number): number {
    return this.factor === undefined ? Infinity : (time - this.allowed) / this.factor;
  }

  /** Call just before running an event of this time. */
  noteEvent(time: number): void {
    if (this.factor === undefined) return;
    const delay = -this.secondsUntil(time);
    this.latestDelay = Math.max(0, delay);
    if (delay >= 0) this.delays.add(delay);
  }

  measureSpeed(time: number): void {
    const wall = wallSeconds();
    if (wall - this.sample.wall < SPEED_WINDOW) return;
    this.speed = (time - this.sample.time) / (wall - this.sample.wall);
    this.sample = { wall, time };
  }

  get lateness(): Lateness | null {
    if (this.factor === undefined) return null;
    const { delays } = this;
    return {
      now: this.latestDelay,
      median: delays.quantile(0.5) ?? 0,
      p99: delays.quantile(0.99) ?? 0,
      max: delays.max ?? 0,
    };
  }
}
