import { gridSlack } from '../../../kernel/kernel';
import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { param, type NumberParam, type OptionalNumberParam } from '../../../scenario/params';
import type { Signal } from './signals';
import { PhysicalProcess } from '../../world/process/physical-process';

const amount = (label: string, help: string): NumberParam =>
  param.number({ label, help, quantity: 'number', default: '0', min: '0', max: '1e15' });
const limit = (label: string, help: string): OptionalNumberParam =>
  param.optionalNumber({ label, help, quantity: 'number', blank: 'no limit', advanced: true });

/** The model of `wsn-generator` that samples a `wsn-process` through an imperfect sensor. */
export const processSignal = defineVariant({
  name: 'process',
  label: 'Physical process',
  help: 'Samples the physical process wired into it, where the mote stands. Several add up.',
  params: {
    bias: amount('Bias', "Standard deviation of each sensor's fixed error."),
    noise: amount('Noise', 'Standard deviation of the error of each reading.'),
    resolution: {
      ...amount('Resolution', 'Readings are rounded to a multiple of this, unless it is 0.'),
      advanced: true,
    },
    lowest: limit('Lowest reading', 'The sensitivity: anything less reads as this.'),
    highest: limit('Highest reading', 'The saturation: anything more reads as this.'),
    maxRate: { ...limit('Samples/s', 'A request that comes sooner gets the last reading again.'), min: '1e-9' },
  },
  create({ bias, noise, resolution, lowest = -Infinity, highest = Infinity, maxRate = Infinity }, context): Signal {
    if (lowest > highest) throw new InputError('lowest: it is above the highest reading');
    let processes: PhysicalProcess[] | undefined;
    return {
      kind: 'value',
      sampler(random, mote) {
        const sampled = (processes ??= context.upstream(PhysicalProcess));
        if (sampled.length === 0) context.warn('it reads 0 everywhere: wire a wsn-process into it', 'not-wired');
        const offset = random.normal(0, bias);
        let [last, lastAt] = [0, -Infinity];
        return (time) => {
          if (time - lastAt + gridSlack(time) < 1 / maxRate) return last;
          const exact = sampled.reduce((sum, each) => sum + each.valueAt(mote), 0);
          last = Math.min(highest, Math.max(lowest, random.normal(exact + offset, noise)));
          if (resolution > 0) last = Number((Math.round(last / resolution) * resolution).toPrecision(15));
          lastAt = time;
          return last;
        };
      },
    };
  },
});
