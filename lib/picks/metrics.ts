import { METRIC_LABELS } from '../models/core/metric-labels';
import type { MetricFacts } from '../scenario/element';
import { quoted, readParams } from '../scenario/read-params';
import type { ElementSpec } from '../scenario/scenario';
import { readPrecision } from '../sweep/precision-text';
import { blankOf, blankOption, control, typed, type Option, type Picker } from './offer';
import type { Surroundings } from './surroundings';

/** The metrics that have a value only in a simulation with a node of this type. */
const NEEDS: Readonly<Record<string, string>> = { Cameras: 'wsn-camera', Gateways: 'wsn-gateway' };

function metricOptions({ declarations, specs }: Surroundings, picked: readonly string[]): Option[] {
  const order = [...METRIC_LABELS.keys()];
  return declarations.metrics
    .toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name))
    .map(({ name }) => ({ value: name, label: name, ...METRIC_LABELS.get(name) }))
    .filter(
      ({ value, group = '' }) =>
        !NEEDS[group] || picked.includes(value) || specs.some(({ type }) => type === NEEDS[group]),
    );
}

const metricIn = ({ declarations }: Surroundings, name: string): MetricFacts | undefined =>
  declarations.metrics.find((each) => each.name === name);

const whyUnknown = (flow: Surroundings, name: string): string | undefined =>
  metricIn(flow, name) ? undefined : `there is no metric ${quoted(name)}; pick another`;

/** The gauges that a node has with its present settings. */
export function gaugeOptions(flow: Surroundings, spec: ElementSpec): Option[] {
  const type = flow.typeOf(spec);
  const values = new Map(readParams(type, spec.params).map(({ name, value }) => [name, value]));
  const holds = (each: Readonly<Record<string, readonly unknown[]>>): boolean =>
    Object.entries(each).every(([name, allowed]) => allowed.includes(values.get(name)));
  return Object.entries(type.gauges ?? {}).flatMap(([value, { label, cases }]) =>
    cases?.some(holds) === false ? [] : [{ value, label }],
  );
}

/** One of the network, or of the node that is picked beside it. */
export const metric: Picker = ({ flow, param, text, beside: { 'measured-node': reference = '' } }) => {
  if (reference === '') {
    const controls = [control('list', param.label, text, metricOptions(flow, [text]))];
    const isGauge = flow.declarations.elements.some(({ gauges = {} }) => Object.hasOwn(gauges, text));
    const problem = isGauge ? `${text} is measured on one traffic or link node; pick that` : whyUnknown(flow, text);
    return { controls, problem, note: metricIn(flow, text)?.help };
  }
  const node = flow.find(reference);
  const options = node ? gaugeOptions(flow, node) : [];
  const isMissing = node && options.length > 0 && !options.some(({ value }) => value === text);
  return {
    controls: [control('list', param.label, text, options)],
    problem: isMissing ? `${flow.titleOf(node)} has no ${quoted(text)}; pick one of its own metrics` : undefined,
    fallback: options[0]?.value,
  };
};

export const metrics: Picker = ({ flow, param, text }) => {
  const names = [...new Set(text.split(/[\s,]+/).filter(Boolean))];
  return {
    controls: [{ ...control('tags', param.label, names.join(), metricOptions(flow, names)), blank: blankOf(param) }],
    problem: names.map((name) => whyUnknown(flow, name)).find(Boolean),
  };
};

/** A metric and a width, stored as `delay.mean=5%`. */
export const precision: Picker = ({ flow, param, text }) => {
  const [name = '', width = ''] = text.split(/=(.*)/s).map((part) => part.trim());
  const list = control('list', 'Metric', name, [...blankOption(param), ...metricOptions(flow, [name])]);
  const join = ([picked = '', given = '5 %']: readonly string[]): string => picked && `${picked}=${given}`;
  if (text === '') return { controls: [list], join };
  const controls = [list, { ...typed({ param, text: width }), label: 'Width', blank: 'such as 5 %' }];
  const known = metricIn(flow, name);
  if (!known) return { controls, join, problem: whyUnknown(flow, name) };
  try {
    readPrecision(text, () => known.unit);
    return { controls, join };
  } catch {
    const own = known.unit === '' || known.unit === '%' ? '' : `, or in ${known.unit}`;
    return { controls, join, problem: `${quoted(width)} is not a width above 0; give it as a share such as 5 %${own}` };
  }
};
