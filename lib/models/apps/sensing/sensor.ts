import type { Mote } from '../../core/mote';
import type { FaultModel } from './interference';
import type { Sample } from './readings';
import type { Sensor, Reporter } from './reporter';
import type { Signal } from './signals';

/** What the sensors of one generator have in common. */
export interface SensorConfig {
  readonly kind: string;
  readonly level: Signal['level'];
  readonly threshold: number | undefined;
  readonly priority: number;
  readonly roundTo: number;
  /** The generator's status shows these. */
  readonly tally: { count: number; last: number; highest: number };
}

/** Cutting to 15 digits makes three steps of 0.1 read 0.3. */
const rounded = (value: number, step: number): number => Number((Math.round(value / step) * step).toPrecision(15)) + 0;

/** One generator on one mote: turns a true value into what the mote reads. */
export class MoteSensor implements Sensor {
  readonly kind: string;
  threshold: number | undefined;
  /** Replaces the model's mean, once a command has set it. */
  mean: number | undefined;
  faultModel: FaultModel | undefined;

  private latest: Sample | undefined;

  /** Without `draw`, values come from a file or from msgs, and a request gets the latest. */
  constructor(
    readonly mote: Mote,
    readonly reporter: Reporter,
    private readonly design: SensorConfig,
    private readonly draw: ((time: number) => number) | undefined,
  ) {
    this.kind = design.kind;
    this.threshold = design.threshold;
  }

  /** Hands a value to the mote as a reading. */
  take(value: number): void {
    const sample = this.measure(value);
    if (sample) this.reporter.take(this.kind, sample.value, sample.tags);
  }

  read(): Sample | undefined {
    return this.draw ? this.measure(this.draw(this.mote.kernel.now)) : this.latest;
  }

  isPlausible(value: number): boolean {
    const { level, roundTo } = this.design;
    if (!level) return Number.isFinite(value);
    return Math.abs(value - (this.mean ?? level.mean)) <= level.reach + roundTo / 2 + Math.abs(value) * 1e-12;
  }

  private measure(drawn: number): Sample | undefined {
    const { level, priority, roundTo, tally } = this.design;
    const clean = this.mean === undefined ? drawn : drawn - level!.mean + this.mean;
    const raw = this.faultModel ? this.faultModel(clean, this.mote.kernel.now) : { value: clean };
    if (!raw) {
      this.reporter.spendSensingEnergy();
      return undefined;
    }
    const value = roundTo > 0 ? rounded(raw.value, roundTo) : raw.value;
    let { tags } = raw;
    if (priority > 0) tags = { ...tags, priority };
    if (this.threshold !== undefined && value >= this.threshold) tags = { ...tags, event: true };
    tally.count++;
    tally.last = value;
    tally.highest = Math.max(tally.highest, value);
    const sample = { value, tags };
    if (!this.draw) this.latest = sample;
    return sample;
  }
}
