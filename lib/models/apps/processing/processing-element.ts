import { counted } from '../../../observe/counted';
import { createVariant, defineElement, defineVariant, type Variant } from '../../../scenario/element';
import { param, variantChoice, type NumberParam } from '../../../scenario/params';
import { PartTemplate } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { kindParam, type Aggregate, type Reading } from '../sensing/readings';
import { Reporter } from '../sensing/reporter';
import type { Processor } from '../sensing/processors';
import { summaries } from './summaries';

type Operation = (mote: Mote) => Omit<Processor, 'counts'>;

const cost = (usual: string): NumberParam =>
  param.number({
    label: 'Instructions',
    help: "For each reading handled, beyond the 200 that taking it costs. The node's processor sets their energy.",
    quantity: 'count',
    default: usual,
    min: '0',
    max: '1e12',
  });

function summarising<Name extends Aggregate>(
  name: Name,
  label: string,
  help: string,
): Variant<Operation, { instructions: NumberParam }, Name> {
  return defineVariant({
    name,
    label,
    help,
    params: { instructions: cost('200') },
    create({ instructions }): Operation {
      return (mote) => ({
        instructions,
        handles: ({ aggregate = name }) => aggregate === name,
        reduce: (readings) => summaries(name, readings, mote),
      });
    },
  });
}

function changeFilter(deadband: number): (reading: Reading) => boolean {
  const lastPassed = new Map<string, number>();
  return ({ origin, kind, aggregate, value }) => {
    const key = `${origin}/${kind}/${aggregate}`;
    const last = lastPassed.get(key);
    if (last !== undefined && Math.abs(value - last) <= deadband) return false;
    lastPassed.set(key, value);
    return true;
  };
}

const operations = [
  defineVariant({
    name: 'concatenate',
    label: 'Concatenate',
    help: 'Every reading is reported, as with no processing.',
    params: { instructions: cost('0') },
    create({ instructions }): Operation {
      return () => ({ instructions, handles: () => true, reduce: (readings) => readings });
    },
  }),
  summarising('mean', 'Mean', 'A report holds the mean of each quantity.'),
  summarising('min', 'Minimum', 'A report holds the least reading of each quantity.'),
  summarising('max', 'Maximum', 'A report holds the greatest reading of each quantity.'),
  summarising('count', 'Count', 'A report holds the number of readings of each quantity, as <quantity>-count.'),
  defineVariant({
    name: 'change',
    label: 'Report on change',
    help: 'A reading is kept only if it differs from the last one kept.',
    params: {
      deadband: param.number({
        label: 'By more than',
        help: 'A change up to this size is none.',
        quantity: 'number',
        default: '0',
        min: '0',
      }),
      instructions: cost('200'),
    },
    create({ deadband, instructions }): Operation {
      return () => ({ instructions, handles: () => true, admits: changeFilter(deadband) });
    },
  }),
] as const satisfies Variant<Operation>[];

export const processingElement = defineElement({
  type: 'wsn-processing',
  label: 'aggregation',
  labelledBy: 'operation',
  summary: 'Reduces the readings of each mote it is wired to, before they are sent.',
  params: {
    operation: variantChoice(operations, { label: 'Operation', help: 'What is done to the readings.' }),
    kind: kindParam('Only readings of this name are processed.', 'all'),
  },
  variants: { selector: 'operation', list: operations },
  outputs: [{ label: 'to a node', carries: 'part' }],
  commands: {},
  create(values, context) {
    const operation = createVariant(operations, values.operation, values, context);
    const counts = { motes: 0, taken: 0, given: 0 };
    const isChosen = ({ kind, aggregate }: Reading): boolean =>
      values.kind === '' || kind === (aggregate === 'count' ? `${values.kind}-count` : values.kind);
    function fit(mote: Mote): void {
      const processor = operation(mote);
      counts.motes++;
      const handles = (reading: Reading): boolean => isChosen(reading) && processor.handles(reading);
      Reporter.of(mote).processors.add({ ...processor, handles, counts });
    }

    return {
      offers: [new PartTemplate(fit)],
      status() {
        if (counts.taken > 0)
          return { level: 'ok', text: `${counted(counts.taken, 'reading')} in, ${counts.given} out` };
        return { level: 'idle', text: counts.motes > 0 ? 'no readings yet' : 'not wired to a node' };
      },
    };
  },
});
