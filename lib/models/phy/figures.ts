import { bitErrorRate, toMilliwatts, type BitErrorRate } from './bit-errors';
import type { RadioSpec } from './radio-element';

/** Error rates are tabled at this many points to each unit of SINR. As they only fall, two bound those between. */
const STEPS = 8;
const POINTS = 64 * STEPS;

const bySpec = new WeakMap<RadioSpec, Figures>();

/** What reception needs of a kind of radio, with levels in mW. Like radios share one, so it stays in the cache. */
export class Figures {
  readonly noise: number;
  readonly sensitivity: number;
  readonly ccaThreshold: number;
  /** The seconds over which RSSI is taken. */
  readonly rssiWindow: number;
  readonly bitErrorRate: BitErrorRate;
  readonly bitRate: number;
  readonly modulation: RadioSpec['modulation'];
  readonly collisions: RadioSpec['collisions'];

  private table: Float64Array | undefined = undefined;

  private constructor(spec: RadioSpec) {
    this.noise = toMilliwatts(spec.noiseFloor);
    this.sensitivity = toMilliwatts(spec.sensitivity);
    this.ccaThreshold = toMilliwatts(spec.ccaThreshold);
    this.rssiWindow = spec.rssiSymbols * (spec.bitsPerSymbol / spec.bitRate);
    this.bitErrorRate = bitErrorRate(spec.modulation, spec.noiseBandwidth, spec.bitRate);
    ({ bitRate: this.bitRate, modulation: this.modulation, collisions: this.collisions } = spec);
  }

  static of(spec: RadioSpec): Figures {
    let figures = bySpec.get(spec);
    if (!figures) bySpec.set(spec, (figures = new Figures(spec)));
    return figures;
  }

  /** No less than the bit error rate, and far cheaper. */
  errorRateAtMost(sinr: number): number {
    return this.tabled(sinr * STEPS < POINTS ? (sinr * STEPS) | 0 : POINTS - 1);
  }

  /** No more than the bit error rate. */
  errorRateAtLeast(sinr: number): number {
    return sinr * STEPS < POINTS - 1 ? this.tabled(((sinr * STEPS) | 0) + 1) : 0;
  }

  private tabled(point: number): number {
    return (this.table ??= this.tabulate())[point]!;
  }

  private tabulate(): Float64Array {
    return Float64Array.from({ length: POINTS }, (_, point) => this.bitErrorRate(point / STEPS));
  }
}
