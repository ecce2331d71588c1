import { InputError } from '../../../kernel/errors';
import type { Random } from '../../../kernel/random';
import { param, type Values } from '../../../scenario/params';
import { moteListParam } from '../../core/addressing';
import type { Sample } from './readings';

const SHOWN = { advanced: true, when: { interference: ['true'] } } as const;
const AMOUNT = { quantity: 'number', min: '-1e15', max: '1e15', ...SHOWN } as const;
const CHANCE = { quantity: 'ratio', default: '0 %', min: '0 %', max: '100 %', ...SHOWN } as const;
const MOMENT = { quantity: 'time', min: '0 s', ...SHOWN } as const;

export const interferenceParams = {
  interference: param.flag({
    label: 'Interference',
    help: 'Spoils readings as a faulty sensor would, and marks them in msg.wsn.interference.',
    default: false,
    advanced: true,
  }),
  faultBias: param.number({ label: 'Bias', help: 'Added to each reading.', ...AMOUNT, default: '0' }),
  faultDrift: param.number({
    label: 'Drift per second',
    help: 'Added for each second since the interference began.',
    ...AMOUNT,
    default: '0',
  }),
  faultNoise: param.number({
    label: 'Added noise',
    help: 'Standard deviation of Gaussian noise.',
    ...AMOUNT,
    min: '0',
    default: '0',
  }),
  spikeChance: param.number({ label: 'Spikes', help: 'The share of readings with a spike.', ...CHANCE }),
  spikeSize: param.number({ label: 'Spike size', help: 'What a spike adds.', ...AMOUNT, default: '100' }),
  stuckAt: param.optionalNumber({ label: 'Stuck at', help: 'Replaces each reading.', ...AMOUNT, blank: 'not stuck' }),
  dropoutChance: param.number({ label: 'Dropouts', help: 'The share of samples that give no reading.', ...CHANCE }),
  faultStart: param.number({ label: 'From', help: 'When the interference begins.', ...MOMENT, default: '0 s' }),
  faultEnd: param.optionalNumber({ label: 'Until', help: 'When it ends.', ...MOMENT, blank: 'the end' }),
  faultyMotes: { ...moteListParam, label: 'On motes', ...SHOWN },
};

type Settings = Values<typeof interferenceParams>;

/** Applies the faults to one sample. Returns undefined for a dropout. */
export type FaultModel = (value: number, time: number) => Sample | undefined;

export function checkInterference({ faultStart, faultEnd = Infinity }: Settings): void {
  if (faultEnd <= faultStart) throw new InputError('faultEnd: the interference must end after it begins');
}

export function createFaultModel(settings: Settings, random: Random): FaultModel {
  const { faultBias, faultDrift, faultNoise, spikeChance, spikeSize, stuckAt, dropoutChance } = settings;
  const { faultStart, faultEnd = Infinity } = settings;
  return (clean, time) => {
    if (time < faultStart || time >= faultEnd) return { value: clean };
    // Drawn whether used or not, so that switching one kind on does not move another's.
    const [dropout, spike, noise] = [random.uniform(), random.uniform(), random.normal(0, faultNoise)];
    if (dropout < dropoutChance) return undefined;
    if (stuckAt !== undefined) return { value: stuckAt, tags: { interference: ['stuck'] } };
    const errors = Object.entries({
      bias: faultBias,
      drift: faultDrift * (time - faultStart),
      noise,
      spike: spike < spikeChance ? spikeSize : 0,
    }).filter(([, error]) => error !== 0);
    if (errors.length === 0) return { value: clean };
    const value = errors.reduce((sum, [, error]) => sum + error, clean);
    return { value, tags: { interference: errors.map(([name]) => name) } };
  };
}
