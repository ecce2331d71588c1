import { toMilliwatts } from './bit-errors';
import type { RadioSpec } from './radio-element';

export const LIGHT_SPEED = 3e8;

const bySpec = new WeakMap<RadioSpec, Antenna>();

/** A radio's figures in linear units, so that the loop over listeners needs no power or logarithm. */
export class Antenna {
  readonly gain: number;
  /** The output times the gain, in mW. */
  readonly radiated: number;
  /** The square of wavelength over 4 pi, in square metres. */
  readonly spreading: number;
  readonly heightSquared: number;
  /** The weakest signal that it senses or receives, in mW. */
  readonly floor: number;

  private constructor(spec: RadioSpec) {
    this.gain = 10 ** (spec.antennaGain / 10);
    this.radiated = toMilliwatts(spec.outputPower) * this.gain;
    this.spreading = (LIGHT_SPEED / spec.frequency / (4 * Math.PI)) ** 2;
    this.heightSquared = spec.antennaHeight ** 2;
    this.floor = toMilliwatts(Math.min(spec.ccaThreshold, spec.sensitivity));
  }

  static of(spec: RadioSpec): Antenna {
    let antenna = bySpec.get(spec);
    if (!antenna) bySpec.set(spec, (antenna = new Antenna(spec)));
    return antenna;
  }
}
