import { createVariant, defineElement, type Variant } from '../../../scenario/element';
import { param, variantChoice } from '../../../scenario/params';
import { PartTemplate } from '../../core/layers';
import { Network } from '../../core/network';
import { aggregation } from './aggregation';
import type { AppFactory, AppHost } from './base-application';
import { bridge } from './bridge-test';
import { connectivity } from './connectivity-map';
import { propagation } from './value-propagation';
import { reporting } from './value-reporting';
import { throughput } from './throughput-test';

const models = [
  throughput,
  connectivity,
  propagation,
  reporting,
  aggregation,
  bridge,
] as const satisfies Variant<AppFactory>[];

export const appElement = defineElement({
  type: 'wsn-app',
  label: 'application',
  labelledBy: 'model',
  summary: 'Runs a test or a sensing application on each mote it is wired to.',
  params: {
    model: variantChoice(models, { label: 'Application', help: 'What the motes do.' }),
    overhead: param.number({
      label: 'Header',
      help: 'Added to every packet.',
      quantity: 'size',
      default: '8 B',
      min: '0 B',
      max: '65535 B',
      advanced: true,
    }),
    group: param.text({
      label: 'Group',
      help: 'It takes only the packets of the same application and group.',
      default: '',
      blank: 'none',
      advanced: true,
    }),
  },
  variants: { selector: 'model', list: models },
  outputs: [
    { label: 'to a node', carries: 'part' },
    { label: 'results', carries: 'messages' },
  ],
  commands: {},
  create(values, context) {
    const createApplication = createVariant(models, values.model, values, context);
    const host: AppHost = {
      context,
      flow: context.simulation.shared(Network).flow(context.spec.name || values.model),
      tag: `${values.model} ${values.group}`,
      overhead: values.overhead,
      counts: { sent: 0, received: 0 },
    };
    let isFitted = false;
    return {
      offers: [
        new PartTemplate((mote) => {
          mote.addApplication(createApplication(mote, host));
          isFitted = true;
        }),
      ],
      status: () =>
        isFitted
          ? { level: 'ok', text: `${host.counts.sent} sent, ${host.counts.received} received` }
          : { level: 'idle', text: 'not wired to a node' },
    };
  },
});
