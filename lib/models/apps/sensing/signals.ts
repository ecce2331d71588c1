import type { Random } from '../../../kernel/random';
import { defineVariant, type Variant } from '../../../scenario/element';
import { param, type NumberParam } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { processSignal } from './process-signal';

export interface Signal {
  /** What its readings are called, unless the user names them. */
  readonly kind: string;
  /** If its values keep to a mean: that, and the furthest that a sound sensor strays from it. */
  readonly level?: { readonly mean: number; readonly reach: number };
  /** Makes one mote's sampler. A signal without one is fed by msgs. */
  readonly sampler?: (random: Random, mote: Mote) => (time: number) => number;
}

const PLAUSIBLE_DEVIATIONS = 6;
const VALUE = { quantity: 'number', min: '-1e15', max: '1e15' } as const;
const level = (label: string, help: string, initial: string): NumberParam =>
  param.number({ label, help, ...VALUE, default: initial });
const spread = (label: string, help: string, initial: string): NumberParam => ({
  ...level(label, help, initial),
  min: '0',
});

function gaussian(name: string, label: string, usualMean: string, usualDeviation: string): Variant<Signal> {
  return defineVariant({
    name,
    label,
    help: 'Independent Gaussian draws.',
    params: {
      mean: level('Mean', 'Of the readings.', usualMean),
      deviation: spread('Deviation', 'Standard deviation of the readings.', usualDeviation),
    },
    create: ({ mean, deviation }): Signal => ({
      kind: name,
      level: { mean, reach: PLAUSIBLE_DEVIATIONS * deviation },
      sampler: (random) => () => random.normal(mean, deviation),
    }),
  });
}

export const signals: readonly Variant<Signal>[] = [
  gaussian('temperature', 'Temperature', '25', '5'),
  gaussian('carbon-monoxide', 'Carbon monoxide', '3000', '100'),
  defineVariant({
    name: 'constant',
    label: 'Constant',
    help: 'The same value every time.',
    params: { value: level('Value', 'Of every reading.', '0') },
    create: ({ value }): Signal => ({ kind: 'value', level: { mean: value, reach: 0 }, sampler: () => () => value }),
  }),
  defineVariant({
    name: 'sine',
    label: 'Sine',
    help: 'mean + amplitude × sin(2π time / period), plus Gaussian noise.',
    params: {
      mean: level('Mean', 'The middle of the wave.', '20'),
      amplitude: spread('Amplitude', 'From the mean to a peak.', '5'),
      period: param.number({
        label: 'Period',
        help: 'Of one whole wave.',
        quantity: 'time',
        default: '24 h',
        min: '1 us',
      }),
      deviation: spread('Noise', 'Standard deviation of the added noise.', '0'),
    },
    create: ({ mean, amplitude, period, deviation }): Signal => ({
      kind: 'value',
      level: { mean, reach: amplitude + PLAUSIBLE_DEVIATIONS * deviation },
      sampler: (random) => (time) =>
        random.normal(mean + amplitude * Math.sin((2 * Math.PI * time) / period), deviation),
    }),
  }),
  defineVariant({
    name: 'random-walk',
    label: 'Random walk',
    help: 'Each reading is the last one plus a Gaussian step.',
    params: {
      value: level('Start', 'The value before the first step.', '20'),
      step: spread('Step', 'Standard deviation of one step.', '0.1'),
    },
    create: ({ value, step }): Signal => ({
      kind: 'value',
      sampler(random) {
        let last = value;
        return () => (last = random.normal(last, step));
      },
    }),
  }),
  processSignal,
  defineVariant({
    name: 'messages',
    label: 'Incoming msgs',
    help: 'Each msg is a reading: msg.payload is the value, and msg.mote says where (every mote, if left out).',
    params: {},
    create: (): Signal => ({ kind: 'value' }),
  }),
];
