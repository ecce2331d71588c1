import { quoted } from '../scenario/read-params';
import { isGeneratedId, type ElementSpec } from '../scenario/scenario';
import { mote } from './motes';
import { blankOption, control, listed, type Control, type Field, type Offer, type Option, type Picker } from './offer';
import type { Surroundings } from './surroundings';

/** The option of the node that `reference` stands for has that as its value, be it the node's name or its id. */
export function nodeOptions(
  flow: Surroundings,
  specs: readonly ElementSpec[],
  references: readonly string[],
  reserved: readonly string[] = [],
): Option[] {
  const given = new Map(references.filter((each) => !reserved.includes(each)).map((each) => [flow.find(each), each]));
  return specs
    .map((spec) => ({ value: given.get(spec) ?? flow.referenceTo(spec, reserved), label: flow.titleOf(spec) }))
    .toSorted((a, b) => a.label.localeCompare(b.label, 'en', { numeric: true }));
}

/** A saved node that cannot be picked is shown by its title too, and never by its id. */
export function nodeControl(
  { flow }: Field,
  kind: 'list' | 'tags',
  label: string,
  text: string,
  options: readonly Option[],
): Control {
  const made = control(kind, label, text, options);
  function titled(option: Option): Option {
    if (options.includes(option)) return option;
    const spec = flow.find(option.value);
    if (spec) return { ...option, label: flow.titleOf(spec) };
    return isGeneratedId(option.value) ? { ...option, label: 'A node that is gone' } : option;
  }
  return { ...made, options: made.options.map(titled) };
}

function oneNode(field: Field, fits: (spec: ElementSpec) => boolean, unfit: string): Offer {
  const { flow, text, param } = field;
  const options = [...blankOption(param), ...nodeOptions(flow, flow.specs.filter(fits), [text])];
  const found = flow.find(text);
  const problem = !found ? flow.whyNotFound(text) : fits(found) ? undefined : `${flow.titleOf(found)} ${unfit}`;
  return {
    controls: [nodeControl(field, 'list', param.label, text, options)],
    problem: text === '' ? undefined : problem,
  };
}

export const measuredNode: Picker = (field) => {
  const hasGauges = (spec: ElementSpec): boolean => field.flow.typeOf(spec).gauges !== undefined;
  const note = field.flow.specs.some(hasGauges)
    ? undefined
    : 'only traffic and wired links are measured alone, and this simulation has none';
  return { ...oneNode(field, hasGauges, 'has no measurements of its own'), note };
};

export const commandedNode: Picker = (field) =>
  oneNode(
    field,
    (spec) => {
      const { commands, input } = field.flow.typeOf(spec);
      return Object.keys(commands).length > 0 || input?.accepts.includes('messages') === true;
    },
    'takes no commands',
  );

function amongWired(field: Field, kind: 'list' | 'tags', wired: readonly ElementSpec[]): Offer {
  const { flow, text, param } = field;
  const references = kind === 'list' ? [text].filter(Boolean) : listed(text);
  const specs = flow.hasAllWires ? wired : flow.specs.filter((spec) => !flow.typeOf(spec).isConfig);
  const missing = references.find((each) => !specs.some(({ id, name }) => each === id || each === name));
  const picks = nodeControl(field, kind, param.label, text, nodeOptions(flow, specs, references));
  const found = flow.find(missing ?? '');
  return {
    controls: [{ ...picks, blank: 'blank' in param ? param.blank : undefined }],
    problem: missing && (found ? `${flow.titleOf(found)} is not wired to this node` : flow.whyNotFound(missing)),
  };
}

export const wiredNode: Picker = (field) =>
  amongWired(field, 'list', [
    ...new Set([...field.flow.wiredInto(field.subject!), ...field.flow.wiredFrom(field.subject!)]),
  ]);

export const feedingNodes: Picker = (field) => amongWired(field, 'tags', field.flow.wiredInto(field.subject!));

export const isAddress = (text: string): boolean => /^(\d+|0x[\da-f]+)$/i.test(text);

/** Where traffic goes: the nearest sink, the motes of a node in turn, or one mote. */
export const nodeOrMote: Picker = (field) => {
  const { flow, text, param } = field;
  const nodes = flow.specs.filter(({ type }) => type === 'wsn-node');
  const address = String(flow.motes?.[0]?.address ?? 0);
  const options = [
    { value: 'sink', label: 'The nearest sink' },
    ...nodeOptions(flow, nodes, [text], ['sink']),
    { value: address, label: 'One mote' },
  ];
  if (isAddress(text)) {
    const { controls, problem } = mote(field);
    return {
      controls: [control('list', param.label, address, options), { ...controls[0]!, label: 'Mote' }],
      join: ([first = '', second = '']) => (first === address ? second || address : first),
      problem,
    };
  }
  // The motes of a node without a name go by its role.
  const named = nodes.filter(({ id, name, params }) =>
    [id, name || `${typeof params['role'] === 'string' && params['role'] ? params['role'] : 'sensor'}s`].includes(text),
  );
  const problem = named.length > 1 || !flow.find(text) ? flow.whyNotFound(text) : `${quoted(text)} has no motes`;
  return {
    controls: [nodeControl(field, 'list', param.label, text, options)],
    problem: text === 'sink' || named.length === 1 ? undefined : problem,
  };
};
