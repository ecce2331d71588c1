import { toRatio } from '../../core/decibels';
import type { Mote } from '../../core/mote';
import type { Position } from '../../core/position';
import { LIGHT_SPEED, type Antenna } from '../propagation/propagation';
import type { RadioSpec } from './radio-spec';

/** An antenna that goes where its mote goes. */
export class MoteAntenna implements Antenna {
  readonly address: number;

  constructor(
    private readonly mote: Mote,
    { antennaGain, antennaHeight, frequency }: RadioSpec,
    readonly gain = toRatio(antennaGain),
    readonly height = antennaHeight,
    readonly wavelength = LIGHT_SPEED / frequency,
  ) {
    this.address = mote.address;
  }

  get position(): Position {
    return this.mote.position;
  }
}
