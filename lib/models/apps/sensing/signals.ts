import type { Random } from '../../../kernel/random';
import { defineVariant, type Variant } from '../../../scenario/element';
import { param, type NumberParam } from '../../../scenario/params';
import type { Mote } from '../../core/mote';
import { valueParam } from '../../world/process/physical-process';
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

const spread = (label: string, help: string, initial: string): NumberParam => ({
  ...valueParam(label, help, initial),
  min: '0',
});

function gaussian<Name extends string>(
  name: Name,
  label: string,
  usualMean: string,
  usualDeviation: string,
): Variant<Signal, Record<'mean' | 'deviation', NumberParam>, Name> {
  return defineVariant({
    name,
    label,
    help: 'Independent Gaussian draws.',
    params: {
      mean: valueParam('Mean', 'Mean of the readings.', usualMean),
      deviation: spread('Deviation', 'Standard deviation of the readings.', usualDeviation),
    },
    create: ({ mean, deviation }): Signal => ({
      kind: name,
      level: { mean, reach: PLAUSIBLE_DEVIATIONS * deviation },
      sampler: (random) => () => random.normal(mean, deviation),
    }),
  });
}

export const signals = [
  gaussian('temperature', 'Temperature', '25', '5'),
  gaussian('carbon-monoxide', 'Carbon monoxide', '3000', '100'),
  defineVariant({
    name: 'constant',
    label: 'Constant',
    help: 'The same value every time.',
    params: { value: valueParam('Value', 'Value of every reading.', '0') },
    create: ({ value }): Signal => ({ kind: 'value', level: { mean: value, reach: 0 }, sampler: () => () => value }),
  }),
  defineVariant({
    name: 'sine',
    label: 'Sine',
    help: 'mean + amplitude × sin(2π time / period), plus Gaussian noise.',
    params: {
      mean: valueParam('Mean', 'The middle of the wave.', '20'),
      amplitude: spread('Amplitude', 'Height of a peak above the mean.', '5'),
      period: param.number({
        label: 'Period',
        help: 'Duration of one whole wave.',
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
      value: valueParam('Start', 'The value before the first step.', '20'),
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
] as const satisfies Variant<Signal>[];
