import { param, type Values } from '../../scenario/params';
import { RADIANS } from '../../scenario/units';
import { FULL_SCALE } from './stream';

const COUNTS = { quantity: 'number', min: '0', max: String(FULL_SCALE) } as const;
const ANGLE = { quantity: 'angle', min: '-180 deg', max: '180 deg', advanced: true } as const;

export const beamParams = {
  distance: param.number({
    label: 'Distance',
    help: 'Distance between the faces of the two modules.',
    quantity: 'length',
    default: '9 in',
    min: '1 mm',
    max: '1000 km',
  }),
  offset: param.number({
    label: 'Offset',
    help: 'How far the receiver lies to the side of the axis of the emitter.',
    quantity: 'length',
    default: '0 m',
    min: '-1000 km',
    max: '1000 km',
  }),
  threshold: param.number({
    label: 'Threshold',
    help: "The receiver sees light from this reading on. The board's long links fit 55.",
    ...COUNTS,
    default: '100',
    unit: 'counts',
  }),
  ambient: param.number({
    label: 'Ambient light',
    help: 'Adds to the reading: 0 in the dark, 23.2 in half light, 78.4 in a bright room.',
    ...COUNTS,
    default: '23.2',
    unit: 'counts',
  }),
  noise: param.number({
    label: 'Noise',
    help: 'Standard deviation of each reading, taken once a millisecond.',
    ...COUNTS,
    default: '0',
    unit: 'counts',
  }),
  visibility: param.optionalNumber({
    label: 'Visibility',
    help: 'How far one can see in the fog or haze.',
    quantity: 'length',
    blank: 'clear air',
    min: '1 mm',
  }),
  fogModel: param.choice({
    label: 'Fog model',
    help: 'How scattering depends on the wavelength.',
    choices: { kim: 'Kim', kruse: 'Kruse' },
    default: 'kim',
    advanced: true,
  }),
  emitterTilt: param.number({
    label: 'Emitter tilt',
    help: 'Turn of the emitter toward a positive offset.',
    ...ANGLE,
    default: '0 deg',
  }),
  receiverTilt: param.number({
    label: 'Receiver tilt',
    help: 'Turn of the receiver toward the emitter, for a positive offset.',
    ...ANGLE,
    default: '0 deg',
  }),
  halfAngle: param.number({
    label: 'Half angle',
    help: 'Where the emitter is half as bright as on its axis.',
    ...ANGLE,
    default: '10 deg',
    min: '0.001 deg',
    max: '89 deg',
  }),
  gain: param.number({
    label: 'Gain',
    help: "The reading at 1 m on the axis, in the dark. The default is fitted to the MOWE board's ranges.",
    quantity: 'number',
    default: '24.532209',
    min: '0',
    advanced: true,
  }),
  wavelength: param.number({
    label: 'Wavelength',
    help: 'Matters only in fog.',
    quantity: 'length',
    default: '850 nm',
    min: '100 nm',
    max: '100 um',
    advanced: true,
  }),
};

export type BeamConfig = Values<typeof beamParams>;

function sizeExponent(model: BeamConfig['fogModel'], km: number): number {
  if (km > 50) return 1.6;
  if (km > 6) return 1.3;
  if (model === 'kruse') return 0.585 * Math.cbrt(km);
  return km > 1 ? 0.16 * km + 0.34 : Math.max(0, km - 0.5);
}

/** Extinction per metre. */
export function fogExtinction({
  visibility,
  wavelength,
  fogModel,
}: Pick<BeamConfig, 'visibility' | 'wavelength' | 'fogModel'>): number {
  return visibility === undefined
    ? 0
    : (3.91 / visibility) * (wavelength / 550e-9) ** -sizeExponent(fogModel, visibility / 1000);
}

/** What one lit emitter adds to the reading over a clear path: a Lambertian source and a cosine detector. */
export function signalCounts(beam: BeamConfig): number {
  const range = Math.hypot(beam.distance, beam.offset);
  const bearing = Math.atan2(beam.offset, beam.distance);
  const facing = (tilt: number): number => Math.max(0, Math.cos(bearing - tilt * RADIANS));
  const order = -Math.LN2 / Math.log(Math.cos(beam.halfAngle * RADIANS));
  return (
    ((beam.gain * facing(beam.emitterTilt) ** order * facing(beam.receiverTilt)) / range ** 2) *
    Math.exp(-fogExtinction(beam) * range)
  );
}

export function toReading(counts: number): number {
  return Math.min(FULL_SCALE, Math.max(0, Math.round(counts)));
}
