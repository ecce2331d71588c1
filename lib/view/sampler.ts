import type { Network } from '../models/core/network';

/** About 0.1 ms. Multiples of a power of 2 are exact, so every other sample lies on the grid of the doubled step. */
const FIRST_STEP = 2 ** -13;
/** Each sample may visit this many motes, and one more for so many events. What it does not use is saved up. */
const VISITS_PER_SAMPLE = 40;
const EVENTS_PER_VISIT = 15;

export interface SampleTaker {
  /** Reads what is cheap to read, at each sample. */
  read(): void;
  /** Reads every mote, as often as that costs little beside the run's own work. */
  visit(): void;
  /** The step has doubled to this. */
  thin?(step: number): void;
  /** A sample is taken after the events of its time, and not before them. */
  readonly followsEvents?: boolean;
}

/** Too small to show in a result, and large enough to give a later time than the one that it multiplies. */
const JUST_AFTER = 1 + 2 ** -40;

/** Takes samples of a run at set times, which are no events, and doubles its step after every so many. */
export class Sampler {
  step = FIRST_STEP;

  private visitsSaved = 0;
  private workAtSample = 0;

  constructor(
    private readonly network: Network,
    private readonly mostSteps: number,
    private readonly taker: SampleTaker,
  ) {}

  /** The first sample visits no mote. */
  start(): void {
    this.sample(false);
  }

  private sample(mayVisit: boolean): void {
    const { network, taker } = this;
    const { kernel, motes, ledger } = network;
    taker.read();
    // A model that works in rounds sends many packets in one event.
    const work = Math.max(kernel.events, ledger.sent);
    this.visitsSaved += VISITS_PER_SAMPLE + (work - this.workAtSample) / EVENTS_PER_VISIT;
    this.workAtSample = work;
    if (mayVisit && this.visitsSaved >= motes.length) {
      this.visitsSaved = 0;
      taker.visit();
    }
    if (kernel.now >= this.mostSteps * this.step) {
      this.step *= 2;
      taker.thin?.(this.step);
    }
    const next = (Math.floor(kernel.now / this.step) + 1) * this.step;
    kernel.readAt(taker.followsEvents ? next * JUST_AFTER : next, () => this.sample(true));
  }
}
