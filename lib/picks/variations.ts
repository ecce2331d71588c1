import { messageOf } from '../kernel/errors';
import { counted } from '../observe/counted';
import { holdsJson, keyByKey } from '../scenario/json-keys';
import { paletteLabel } from '../scenario/labels';
import { readingOfKey, settingIn, splitTarget, textAfter } from '../scenario/overrides';
import type { Param, PickList, RawValues } from '../scenario/params';
import { paramNames, quoted, readParams, type ParamReading } from '../scenario/read-params';
import type { ElementSpec } from '../scenario/scenario';
import { QUANTITIES } from '../scenario/units';
import { valueText } from '../scenario/value-text';
import { versionParam } from '../scenario/versions';
import { HOSTING_SETTINGS } from '../scenario/settings';
import { readVariation } from '../sweep/grid';
import { destination, mote, ownMotes } from './motes';
import { feedingNodes, nodeControl, nodeOptions, nodeOrMote, wiredNode } from './nodes';
import { control, typed, type Field, type Offer, type Option, type Picker } from './offer';
import type { Surroundings } from './surroundings';

/** Of one node's varied choices. More are checked when the sweep starts. */
const MAX_COMBINATIONS = 50;
/** Of a long range, whose ends are the likeliest to be at fault. */
const MAX_CHECKED = 40;
const MAX_SHOWN = 8;
/** Settings of the simulation that have no bearing on its results, and its seed, which is the same at every point. */
const FIXED = new Set(['seed', 'replay', ...HOSTING_SETTINGS]);
/** These take no part in a run's results. */
const ONLOOKERS = /^wsn-(sweep|control|probe)$/;
/** The settings of motes that decide which addresses there are. */
const ADDRESSING = /^(role|count|address|placement|places|positions|version)$/;
/** The lists whose entries are motes or nodes, which must be there. */
const REFERENCES: Partial<Record<PickList, Picker>> = {
  mote,
  'own-motes': ownMotes,
  destination,
  'node-or-mote': nodeOrMote,
  'wired-node': wiredNode,
  'feeding-nodes': feedingNodes,
};

/** Parts `NAME.PARAM`. With the flow, a name with dots is told from a setting's key with dots. */
export const splitParameter = (text: string, flow?: Surroundings): [reference: string, name: string] =>
  splitTarget(text, (name) => flow?.find(name) !== undefined);

/** The key of a script's settings that a name stands for, if it does. */
function keyIn({ flow }: Field, spec: ElementSpec, name: string): ParamReading | undefined {
  try {
    const type = flow.typeOf(spec);
    return readingOfKey(type, spec.params, settingIn(type, spec.params, name));
  } catch {
    return undefined;
  }
}

/** Why a name stands for nothing in a node, or a value does not suit the key that it stands for. */
function faultOfKey({ flow }: Field, spec: ElementSpec, name: string, value?: string): string | undefined {
  try {
    const type = flow.typeOf(spec);
    const setting = settingIn(type, spec.params, name);
    if (value !== undefined) textAfter(type, spec.params, setting, value);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Undefined if the text is no list of values. */
export function valuesIn(text = ''): readonly string[] | undefined {
  try {
    return readVariation('Values', text).values;
  } catch {
    return undefined;
  }
}

/** The node's settings at the points that the other rows make. A varied choice brings parameters of its own into use. */
function settingsAtPoints({ flow, rows }: Field, spec: ElementSpec, except: string): RawValues[] {
  let all: RawValues[] = [spec.params];
  for (const row of rows) {
    const [reference, name] = splitParameter(row.parameter ?? '', flow);
    if (name === except || flow.find(reference) !== spec) continue;
    const kind = readParams(flow.typeOf(spec), all[0]!).find((each) => each.name === name)?.param.kind;
    const values = kind === 'number' ? undefined : valuesIn(row.values);
    if (values)
      all = all
        .flatMap((params) => values.slice(0, MAX_COMBINATIONS).map((value) => ({ ...params, [name]: value })))
        .slice(0, MAX_COMBINATIONS);
  }
  return all;
}

function readingsInUse(field: Field, spec: ElementSpec, except: string): ParamReading[] {
  const type = field.flow.typeOf(spec);
  const all = settingsAtPoints(field, spec, except).flatMap((params) => readParams(type, params));
  const inUse = all.filter((reading) => reading.inUse);
  return inUse.filter(({ name }, index) => inUse.findIndex((other) => other.name === name) === index);
}

function declarationOf(field: Field, spec: ElementSpec, name: string): Param | undefined {
  const { params, variants } = field.flow.typeOf(spec);
  const groups = [params, ...(variants?.list ?? []).map((variant) => variant.params), { version: versionParam }];
  return (
    new Map(groups.toReversed().flatMap((group) => Object.entries(group))).get(name) ?? keyIn(field, spec, name)?.param
  );
}

function parameterOptions(field: Field, spec: ElementSpec, picked: string): Option[] {
  const isOffered = ({ name, param }: ParamReading): boolean =>
    !/config|rows/.test(param.kind) &&
    !(param.kind === 'text' && (param.code ?? param.multiline)) &&
    !(spec === field.flow.scenario.settings && FIXED.has(name));
  const readings = readingsInUse(field, spec, picked);
  const keys = keyByKey(readings)
    .filter((reading) => !readings.includes(reading))
    .map(({ name, param }) => ({ value: name, label: param.label, group: 'Settings' }));
  const own = readings
    .filter(isOffered)
    .toSorted((a, b) => Number(a.param.advanced === true) - Number(b.param.advanced === true))
    .map(({ name, param }) => ({
      value: name,
      label: param.label,
      group: param.advanced ? 'More settings' : undefined,
    }));
  return [...keys, ...own];
}

/** A configuration node that a node leaves at its defaults is not there to be varied. */
function absentConfigs({ flow }: Field): Option[] {
  const labels = flow.specs.flatMap((spec) =>
    readParams(flow.typeOf(spec), spec.params).flatMap(({ param, value, inUse }) => {
      const type = param.kind === 'config' && flow.declarations.elements.find((each) => each.type === param.type);
      return type && inUse && value === '' ? `${paletteLabel(type)} (first add one in ${flow.titleOf(spec)})` : [];
    }),
  );
  return labels.map((label) => ({ value: label, label, isDisabled: true }));
}

function faultOfParameter(field: Field, spec: ElementSpec, name: string): Omit<Offer, 'controls'> {
  const { flow, rows } = field;
  const title = flow.titleOf(spec);
  const label = declarationOf(field, spec, name)?.label;
  if (name === '') return { problem: `pick a parameter of ${title}`, isUnfinished: true };
  const key = keyIn(field, spec, name);
  if (!key && name !== 'version' && !paramNames(flow.typeOf(spec)).includes(name)) {
    const hasKeys = Object.values(flow.typeOf(spec).params).some(holdsJson);
    return {
      problem: hasKeys ? `in ${title}, ${faultOfKey(field, spec, name)}` : `${title} has no parameter ${quoted(name)}`,
    };
  }
  if (spec === flow.scenario.settings && name === 'seed')
    return { problem: 'the seed cannot be varied: every point gets the same seeds' };
  const same = rows
    .map((row) => splitParameter(row.parameter ?? '', flow))
    .filter(
      ([node, each]) => flow.find(node) === spec && (keyIn(field, spec, each)?.name ?? each) === (key?.name ?? name),
    );
  if (same.length > 1) return { problem: `${label} is varied twice; give all its values in one row` };
  if (key || name === 'version' || readingsInUse(field, spec, name).some((each) => each.name === name)) return {};
  return { doubt: `${label} changes nothing: the other settings of ${title} leave it unused` };
}

/** A node and one of its parameters, stored as `NAME.PARAM`. */
export const parameter: Picker = (field) => {
  const { flow, text } = field;
  const [reference, name] = splitParameter(text, flow);
  const spec = flow.find(reference);
  const nodes = flow.specs.filter((each) => each === spec || !ONLOOKERS.test(each.type));
  const inUse = spec ? parameterOptions(field, spec, name) : [];
  const saved = spec && !inUse.some(({ value }) => value === name) ? declarationOf(field, spec, name) : undefined;
  const controls = [
    nodeControl(field, 'list', 'Node', reference, [...nodeOptions(flow, nodes, [reference]), ...absentConfigs(field)]),
    control('list', 'Parameter', name, [...(saved ? [{ value: name, label: saved.label }] : []), ...inUse]),
  ];
  function join([node = '', picked = '']: readonly string[]): string {
    const other = node === reference ? undefined : flow.find(node);
    const isKept = !other || parameterOptions(field, other, picked).some(({ value }) => value === picked);
    return `${node}.${isKept ? picked : ''}`;
  }
  if (text === '')
    return { controls, join, problem: 'pick a node, and then one of its parameters', isUnfinished: true };
  return { controls, join, ...(spec ? faultOfParameter(field, spec, name) : { problem: flow.whyNotFound(reference) }) };
};

/** Reads each value in the node's place, at each point of the other rows. */
function readingsOf(field: Field, spec: ElementSpec, name: string, given: readonly string[]): ParamReading[][] {
  const type = field.flow.typeOf(spec);
  const points = settingsAtPoints(field, spec, name);
  return given.map((value) =>
    points.flatMap((params) =>
      readParams(type, { ...params, [name]: value }).filter((each) => each.name === name && each.inUse),
    ),
  );
}

/** Of the first value that names a mote or a node which is not there. Where the addresses vary too, only a run can tell. */
function whyMissing(field: Field, subject: ElementSpec, param: Param, given: readonly string[]): string | undefined {
  const picker = param.pick && REFERENCES[param.pick];
  const variesAddresses = field.rows
    .map((row) => splitParameter(row.parameter ?? ''))
    .some(([node, name]) => ADDRESSING.test(name) && field.flow.find(node)?.type === 'wsn-node');
  if (!picker || variesAddresses) return undefined;
  return given.map((text) => picker({ ...field, param, text, subject, beside: {} }).problem).find(Boolean);
}

function examplesFor(param: Param, now: ParamReading | undefined, given: unknown): string {
  if (!('quantity' in param)) return 'values with commas between';
  const [digits = '', unit = QUANTITIES[param.quantity].unit] =
    now && typeof now.value === 'number' && now.value !== 0 ? valueText(now, given).split(' ') : ['10'];
  const [first, last] = [Number(digits), Number((2 * Number(digits)).toPrecision(6))].toSorted((a, b) => a - b);
  return `such as ${[first, last].map((each) => `${each} ${unit}`.trim()).join(', ')}`;
}

/** The values of the parameter that is picked beside it. */
export const values: Picker = (field) => {
  const { flow, text, param: own } = field;
  const [reference, name] = splitParameter(field.beside.parameter ?? '', flow);
  const spec = flow.find(reference);
  const key = spec && keyIn(field, spec, name);
  const now = key ?? (spec && readingsInUse(field, spec, name).find((each) => each.name === name));
  const param = now?.param ?? (spec && declarationOf(field, spec, name));
  if (!spec || !param) return { controls: text === '' ? [] : [typed(field)] };
  const labels = param.kind === 'choice' ? param.choices : param.kind === 'flag' && { true: 'Yes', false: 'No' };
  const ticks = (list: readonly string[]): Offer['controls'] | false =>
    labels && [
      control(
        'ticks',
        own.label,
        list.join(),
        Object.entries(labels).map(([value, label]) => ({ value, label })),
      ),
    ];
  const plain = [{ ...typed(field), blank: examplesFor(param, now, spec.params[name]) }];
  if (text === '') {
    const range = 'quantity' in param ? ', or a range with its step such as 10..50:10' : '';
    const problem = labels ? 'tick the values to compare' : `type the values with commas between${range}`;
    return { controls: ticks([]) || plain, problem, isUnfinished: true };
  }
  let list: readonly string[];
  try {
    list = readVariation(param.label, text).values;
  } catch (error) {
    return { controls: plain, problem: messageOf(error) };
  }
  const checked =
    list.length > MAX_CHECKED ? [...list.slice(0, MAX_CHECKED / 2), ...list.slice(-MAX_CHECKED / 2)] : list;
  const readings = readingsOf(field, spec, name, checked);
  const texts = readings.map(([reading], index) => (reading ? valueText(reading, checked[index]) : checked[index]!));
  const shown = list.length > MAX_SHOWN ? [...texts.slice(0, 3), '…', texts.at(-1)] : texts;
  return {
    controls: ticks(list) || plain,
    problem:
      (key && checked.map((value) => faultOfKey(field, spec, name, value)).find(Boolean)) ??
      readings.flat().find(({ problem }) => problem)?.problem ??
      (now && whyMissing(field, spec, param, checked)),
    doubt: readings.flat().find(({ doubt }) => doubt)?.doubt,
    note: labels ? undefined : `${counted(list.length, 'value')}: ${shown.join(', ')}`,
  };
};
