import { counted } from '../../../observe/counted';
import type { Shape } from '../../../observe/shapes';
import { createVariant, defineElement, type Variant } from '../../../scenario/element';
import { variantChoice } from '../../../scenario/params';
import { formatValue } from '../../../scenario/units';
import { cars } from './cars';
import { constantField } from './constant';
import type { Field } from './field';
import { movingSources } from './moving-sources';

const LAYER = 'Process';
const MAX_DRAWN = 200;

const fields: readonly Variant<Field>[] = [constantField, movingSources, cars];

export const processElement = defineElement({
  type: 'wsn-process',
  summary: 'A physical quantity over the field, for generators to sample.',
  params: { model: variantChoice(fields, { label: 'Model', help: 'How the quantity varies in space and time.' }) },
  variants: { selector: 'model', list: fields },
  outputs: [{ label: 'to generators', carries: 'field' }],
  commands: {},
  create(values, context) {
    const field = createVariant(fields, values.model, values, context);
    return {
      offers: [field],
      start: () => field.start(),
      outputs: (sheet) => field.outputs(sheet),
      shapes: (request) =>
        (request.wants(LAYER) ? field.sources().slice(0, MAX_DRAWN) : []).map(({ x, y, value }): Shape => ({
          layer: LAYER,
          tone: 'warning',
          kind: 'marker',
          x,
          y,
          label: formatValue(value, '', 3),
        })),
      status() {
        if (context.takers(0, 'field').length === 0) return { level: 'idle', text: 'not wired to a generator' };
        const { length } = field.sources();
        return { level: 'ok', text: counted(length, 'source') };
      },
    };
  },
});
