import { toRatio } from '../../core/decibels';
import type { Mote } from '../../core/mote';
import type { Position } from '../../core/position';
import { LIGHT_SPEED, type Antenna } from '../propagation/propagation';
import type { RadioSpec } from './radio-spec';

/** An antenna that goes where its mote goes. */
export class MoteAntenna implements Antenna {
  readonly address: number;
  readonly gain: number;
  readonly height: number;
  readonly wavelength: number;

  constructor(
    private readonly mote: Mote,
    { antennaGain, antennaHeight, frequency }: RadioSpec,
  ) {
    this.address = mote.address;
    this.gain = toRatio(antennaGain);
    this.height = antennaHeight;
    this.wavelength = LIGHT_SPEED / frequency;
  }

  get position(): Position {
    return this.mote.position;
  }
}
