import type { Owner } from '../../kernel/errors';
import type { Kernel } from '../../kernel/kernel';
import type { Simulation } from '../../scenario/simulation';
import { isEnergyForecast } from '../core/energy-meter';
import type { Mote } from '../core/mote';

const FIRST_SAMPLE = 0.25;
/** Each sample is taken this much later than the last. No period of the traffic can keep in step with such times. */
const SPACING = 2 ** (1 / 8);
const SAMPLES_KEPT = 13;
/** The samples that are kept go back to between this share of the run, and 9 % less. */
export const START_UP_SHARE = SPACING ** (1 - SAMPLES_KEPT);

/** A mean load, and the steady loads between which the rest of its battery will be spent, in watts. */
export interface Load {
  readonly mean: number;
  readonly least: number;
  readonly most: number;
}

/**
 * What the motes with batteries consumed over the last two thirds of the run, and how far ahead each element has set
 * its timers. It adds no event to the run, and its memory does not grow. Reach it by `simulation.shared(LoadHistory)`.
 */
export class LoadHistory {
  private readonly kernel: Kernel;
  private readonly known = new Set<Mote>();
  private samples: { readonly time: number; readonly consumed: Float64Array }[] = [];
  /** For each element, the longest wait between each two powers of 2. */
  private readonly waits = new Map<Owner, Map<number, number>>();

  constructor(simulation: Simulation) {
    this.kernel = simulation.kernel;
  }

  get motes(): Mote[] {
    return [...this.known];
  }

  /** The time before which it cannot give a load. */
  get readyAt(): number {
    return FIRST_SAMPLE / START_UP_SHARE;
  }

  /** Only before the run begins. */
  add(mote: Mote): void {
    if (this.known.size === 0) this.sampleAt(FIRST_SAMPLE);
    this.known.add(mote);
  }

  /**
   * The load of the mote at this place in `motes`. Its consumption strays from a straight line by about one burst if it
   * is periodic, by more than the standard error of its sum if it is random, and by much if it has not settled. Twice
   * that range covers all three. The last burst may also come early or late, which counts where few are left.
   */
  loadOf(mote: Mote, index: number): Load {
    const first = this.samples[0]!;
    const window = this.kernel.now - first.time;
    const mean = (mote.energy.consumed - first.consumed[index]!) / window;
    let [least, most] = [0, 0];
    for (const { time, consumed } of this.samples) {
      const excess = consumed[index]! - first.consumed[index]! - mean * (time - first.time);
      least = Math.min(least, excess);
      most = Math.max(most, excess);
    }
    const range = most - least;
    const margin = (2 * range) / window;
    // A burst cannot draw on charge that earlier ones have put out of reach.
    const rest = Math.max(0, mote.energy.remaining - (mote.energy.charge?.stranded ?? 0));
    const shareOfRest = range === 0 ? 0 : range / rest;
    return {
      mean,
      least: Math.max(0, mean - margin) / (1 + shareOfRest),
      most: (mean + margin) / Math.max(0, 1 - shareOfRest),
    };
  }

  /** For each element, the longest that one of its timers has had to wait, leaving out waits of `limit` or more. */
  longestWaits(limit: number): Map<Owner, number> {
    const longest = [...this.waits].map(([owner, waits]): [Owner, number] => [
      owner,
      Math.max(0, ...[...waits.values()].filter((wait) => wait < limit)),
    ]);
    return new Map(longest);
  }

  private sampleAt(time: number): void {
    this.kernel.readAt(time, () => {
      const reused = this.samples.length === SAMPLES_KEPT ? this.samples.shift() : undefined;
      const consumed = reused?.consumed ?? new Float64Array(this.known.size);
      let index = 0;
      for (const { energy } of this.known) consumed[index++] = energy.consumed;
      this.samples.push({ time, consumed });
      this.noteWaits();
      this.sampleAt(time * SPACING);
    });
  }

  private noteWaits(): void {
    const { kernel, waits } = this;
    for (const timer of kernel.pendingTimers()) {
      const wait = timer.due - kernel.now;
      if (wait === 0 || isEnergyForecast(timer)) continue;
      let own = waits.get(timer.owner);
      if (!own) waits.set(timer.owner, (own = new Map()));
      const power = Math.ceil(Math.log2(wait));
      if (wait > (own.get(power) ?? 0)) own.set(power, wait);
    }
  }
}
