import { counted } from '../../../observe/counted';
import type { Shape } from '../../../observe/shapes';
import { createVariant, defineElement, type Variant } from '../../../scenario/element';
import { variantChoice } from '../../../scenario/params';
import { formatValue } from '../../../scenario/units';
import { cars } from './cars';
import { constantProcess } from './constant';
import type { PhysicalProcess } from './physical-process';
import { movingSources } from './moving-sources';

const LAYER = 'Process';
const MAX_DRAWN = 200;

const models = [constantProcess, movingSources, cars] as const satisfies Variant<PhysicalProcess>[];

export const processElement = defineElement({
  type: 'wsn-process',
  label: 'physical process',
  labelledBy: 'model',
  summary: 'A physical quantity over the field, for generators to sample.',
  params: { model: variantChoice(models, { label: 'Model', help: 'How the quantity varies in space and time.' }) },
  variants: { selector: 'model', list: models },
  outputs: [{ label: 'to generators', carries: 'field' }],
  commands: {},
  create(values, context) {
    const physicalProcess = createVariant(models, values.model, values, context);
    return {
      offers: [physicalProcess],
      start: () => physicalProcess.start(),
      outputs: (sheet) => physicalProcess.outputs(sheet),
      shapes: (request) =>
        (request.wants(LAYER) ? physicalProcess.sources().slice(0, MAX_DRAWN) : []).map(({ x, y, value }): Shape => ({
          layer: LAYER,
          tone: 'warning',
          kind: 'marker',
          x,
          y,
          label: `${context.spec.name || 'source'}: ${formatValue(value, '', 3)}`,
        })),
      status() {
        if (context.takers(0, 'field').length === 0) return { level: 'idle', text: 'not wired to a generator' };
        const { length } = physicalProcess.sources();
        return { level: 'ok', text: counted(length, 'source') };
      },
    };
  },
});
