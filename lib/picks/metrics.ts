import { METRIC_LABELS, metricLabel } from '../models/core/metric-labels';
import type { MetricFacts } from '../scenario/element';
import { quoted, readParams } from '../scenario/read-params';
import type { ElementSpec } from '../scenario/scenario';
import {
  isScriptMetric,
  metricsOfScripts,
  noScriptMetric,
  splitMetricNames,
  type ScriptMetric,
} from '../scenario/script-metrics';
import { readPrecision } from '../sweep/precision-text';
import { blankOf, blankOption, control, typed, type Control, type Field, type Option, type Picker } from './offer';
import type { Surroundings } from './surroundings';

/** The metrics that have a value only in a simulation with a node of this type. */
const NEEDS: Readonly<Record<string, string>> = { Cameras: 'wsn-camera', Gateways: 'wsn-gateway' };

/** What decides the metrics on offer: a node's own simulation, and those that it is compared with. */
interface Scope extends Pick<Surroundings, 'declarations' | 'specs'> {
  /** Undefined while their code has not been read. Unless `isComplete`, the scripts may have others too. */
  readonly scriptMetrics: { readonly known: readonly ScriptMetric[]; readonly isComplete: boolean } | undefined;
}

function scopeOf({ flow, compared = [] }: Field): Scope {
  const { declarations } = flow;
  const flows = [flow, ...compared.map((each) => each.flow)];
  const scripts = flows.flatMap((each) =>
    each.specs.filter(({ type }) => type === 'wsn-script').map((spec) => ({ spec, node: each.titleOf(spec) })),
  );
  const names = scripts.length === 0 ? [] : declarations.scriptNames?.(scripts.map(({ spec }) => spec));
  const scriptMetrics = names && {
    known: metricsOfScripts(names.map((each, index) => ({ ...each, node: scripts[index]!.node }))),
    isComplete: names.every(({ isComplete }) => isComplete),
  };
  return { declarations, specs: flows.flatMap(({ specs }) => specs), scriptMetrics };
}

function metricOptions({ declarations, specs, scriptMetrics }: Scope, picked: readonly string[]): Option[] {
  const order = [...METRIC_LABELS.keys()];
  const ofScripts = (scriptMetrics?.known ?? []).map(({ name }) => ({
    value: name,
    label: metricLabel(name),
    group: 'Scripts',
  }));
  const builtIn = declarations.metrics
    .toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name))
    .map(({ name }) => ({ value: name, label: name, ...METRIC_LABELS.get(name) }))
    .filter(
      ({ value, group = '' }) =>
        !NEEDS[group] || picked.includes(value) || specs.some(({ type }) => type === NEEDS[group]),
    );
  return [...ofScripts, ...builtIn];
}

const metricIn = ({ declarations, scriptMetrics }: Scope, name: string): MetricFacts | undefined =>
  [...declarations.metrics, ...(scriptMetrics?.known ?? [])].find((each) => each.name === name);

const whyUnknown = (scope: Scope, name: string): string | undefined =>
  isScriptMetric(name) || metricIn(scope, name) ? undefined : `there is no metric ${quoted(name)}; pick another`;

/** For a sweep that is only a doubt, since it may vary the file of a script. It checks the name as it starts. */
function whyNoScriptHas(scope: Scope, name: string): string | undefined {
  const { known = [], isComplete = false } = scope.scriptMetrics ?? {};
  return isScriptMetric(name) && isComplete && !metricIn(scope, name) ? noScriptMetric(name, known) : undefined;
}

/** Whether a script may have metrics that no list can offer, so that a name must be typed. */
const isOpen = ({ scriptMetrics }: Scope): boolean => scriptMetrics?.isComplete === false;

const oneMetric = (scope: Scope, label: string, name: string, first: readonly Option[] = []): Control =>
  control(isOpen(scope) ? 'text' : 'list', label, name, [...first, ...metricOptions(scope, [name])]);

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
export const metric: Picker = (field) => {
  const { flow, param, text, beside } = field;
  const reference = beside['measured-node'] ?? '';
  if (reference === '') {
    const scope = scopeOf(field);
    const controls = [oneMetric(scope, param.label, text)];
    const isGauge = flow.declarations.elements.some(({ gauges = {} }) => Object.hasOwn(gauges, text));
    const problem = isGauge ? `${text} is measured on one traffic or link node; pick that` : whyUnknown(scope, text);
    return { controls, problem: problem ?? whyNoScriptHas(scope, text), note: metricIn(scope, text)?.help };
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

export const metrics: Picker = (field) => {
  const { param, text } = field;
  const scope = scopeOf(field);
  const names = [...new Set(splitMetricNames(text, (word) => metricIn(scope, word) !== undefined))];
  const faults = {
    problem: names.map((name) => whyUnknown(scope, name)).find(Boolean),
    doubt: names.map((name) => whyNoScriptHas(scope, name)).find(Boolean),
  };
  // Tags are parted at commas, so a name that has one is typed, in quotes.
  const hasComma = (name: string): boolean => name.includes(',');
  const options = metricOptions(scope, names);
  const isTyped = (name: string): boolean => hasComma(name) || (isOpen(scope) && !metricIn(scope, name));
  const picked = names.filter((name) => !isTyped(name));
  const tags = {
    ...control(
      'tags',
      param.label,
      picked.join(),
      options.filter(({ value }) => !hasComma(value)),
    ),
    blank: blankOf(param),
  };
  if (!isOpen(scope) && !names.some(hasComma) && !options.some(({ value }) => hasComma(value)))
    return { controls: [tags], ...faults };
  const others = names.filter(isTyped).map((name) => (hasComma(name) ? `"${name}"` : name));
  return {
    controls: [
      tags,
      { ...control('text', 'Other metrics of scripts', others.join(', '), []), blank: 'or type script.NAME' },
    ],
    join: (parts) => parts.filter(Boolean).join(),
    ...faults,
  };
};

/** A metric and a width, stored as `delay.mean=5%`. */
export const precision: Picker = (field) => {
  const { param, text } = field;
  const scope = scopeOf(field);
  const [name = '', width = ''] = text.split(/=(.*)/s).map((part) => part.trim());
  const list = oneMetric(scope, 'Metric', name, blankOption(param));
  const join = ([picked = '', given = '5 %']: readonly string[]): string => picked && `${picked}=${given}`;
  if (text === '') return { controls: [list], join };
  const controls = [list, { ...typed({ param, text: width }), label: 'Width', blank: 'such as 5 %' }];
  const known = metricIn(scope, name);
  if (!known && !isScriptMetric(name)) return { controls, join, problem: whyUnknown(scope, name) };
  try {
    readPrecision(text, () => known?.unit);
    return { controls, join, doubt: whyNoScriptHas(scope, name) };
  } catch {
    const own = !known || known.unit === '' || known.unit === '%' ? '' : `, or in ${known.unit}`;
    return { controls, join, problem: `${quoted(width)} is not a width above 0; give it as a share such as 5 %${own}` };
  }
};
