import { InputError, messageOf } from '../kernel/errors';
import type { Catalogue, ElementDeclaration } from './element';
import { holdsJson, keyReading, keysText, withAddedKeys, withKey } from './json-keys';
import { inRunOrder } from './order';
import type { RawValues } from './params';
import { paramNames, quoted, readParams, readValues, type ParamReading } from './read-params';
import { ownerOf, type ElementSpec, type Scenario } from './scenario';
import { whyUnused } from './setting-findings';
import { typeOf } from './validate';
import { versionParam } from './versions';

/** One `NAME.PARAM=VALUE`. It is parted at its last dot, and only `targetOf` can tell whether that is a setting's key. */
export interface Override {
  /** A node's name, or its id. */
  readonly element: string;
  readonly param: string;
  readonly value: string;
}

export function parseOverride(text: string): Override {
  const equals = text.indexOf('=');
  const dot = text.lastIndexOf('.', equals);
  if (equals < 0 || dot < 1 || dot === equals - 1)
    throw new InputError(`${quoted(text)} is not of the form NAME.PARAM=VALUE`);
  return { element: text.slice(0, dot), param: text.slice(dot + 1, equals), value: text.slice(equals + 1) };
}

/** The one element with this id or name. `sim` is the simulation, whatever it is called, unless a node has that name. */
export function findElement({ settings, elements }: Scenario, name: string): ElementSpec {
  const all = [settings, ...elements];
  const [found, ...others] = all.some(({ id }) => id === name)
    ? all.filter(({ id }) => id === name)
    : all.filter((spec) => spec.name === name);
  if (!found && name === 'sim') return settings;
  if (!found) {
    const names = all.slice(0, 30).map((spec) => spec.name || spec.id);
    throw new InputError(`no node is named ${quoted(name)}; there are ${names.join(', ')}`);
  }
  if (others.length > 0) {
    const ids = [found, ...others].map(({ id }) => id);
    throw new InputError(`several nodes are named ${quoted(name)}; rename one, or use an id: ${ids.join(', ')}`);
  }
  return found;
}

/**
 * Parts `NAME.PARAM` after the longest beginning that names a node, since a node's name and a setting's key may both
 * hold dots. If none does, the name is what comes before `.settings.`, or else before the last dot.
 */
export function splitTarget(text: string, isNode: (name: string) => boolean): [element: string, rest: string] {
  const dots = [...text.matchAll(/\./g)].map(({ index }) => index).toReversed();
  const dot = dots.find((at) => isNode(text.slice(0, at))) ?? /\.settings\./.exec(text)?.index ?? dots[0];
  return dot === undefined ? [text, ''] : [text.slice(0, dot), text.slice(dot + 1)];
}

export const hasNode = ({ settings, elements }: Scenario, name: string): boolean =>
  name === 'sim' || [settings, ...elements].some((spec) => spec.id === name || (spec.name === name && name !== ''));

/** The name or id of the node that an override is meant for. */
export const nodeOf = (scenario: Scenario, { element, param }: Omit<Override, 'value'>): string =>
  splitTarget(`${element}.${param}`, (name) => hasNode(scenario, name))[0];

/** What an override changes in its node. */
export interface Setting {
  readonly param: string;
  /** The key within it, if it holds JSON and only that is changed. */
  readonly key?: string | undefined;
  /** It was written as `PARAM+=`, which adds keys to the JSON. */
  readonly adds?: boolean;
}

const jsonReading = (type: ElementDeclaration, params: RawValues): ParamReading | undefined =>
  readParams(type, params).find(({ param }) => holdsJson(param));

/** What `PARAM`, `PARAM.KEY` or `KEY` stands for in a node with these values. Throws if there is no such thing. */
export function settingIn(type: ElementDeclaration, params: RawValues, name: string): Setting {
  const known = paramNames(type);
  if (name === 'version' || known.includes(name)) return { param: name };
  const json = jsonReading(type, params);
  const noParameter = `there is no parameter ${quoted(name)}; it has ${known.join(', ')}`;
  if (!json) throw new InputError(noParameter);
  if (json.problem !== undefined) throw new InputError(`${json.name}: ${json.problem}`);
  if (name === `${json.name}+`) return { param: json.name, adds: true };
  const inFull = name.startsWith(`${json.name}.`) ? name.slice(json.name.length + 1) : undefined;
  const key = [inFull, name].find((each) => each !== undefined && keyReading(json, each));
  if (key !== undefined) return { param: json.name, key };
  const hint = `. To add a setting, write it in the node, or set ${json.name}+=${JSON.stringify({ [inFull ?? name]: 1 })}`;
  throw new InputError(
    inFull === undefined
      ? `there is no parameter or setting ${quoted(name)}; ${keysText(json)}; it has ${known.join(', ')}${hint}`
      : `there is no setting ${quoted(inFull)}; ${keysText(json)}${hint}`,
  );
}

/** The reading of the key that a setting names, if it names one. */
export const readingOfKey = (type: ElementDeclaration, params: RawValues, { key }: Setting): ParamReading | undefined =>
  key === undefined ? undefined : keyReading(jsonReading(type, params)!, key);

/** The new text of a setting's parameter. Throws if the value does not suit a key. */
export function textAfter(type: ElementDeclaration, params: RawValues, { key, adds }: Setting, value: string): string {
  if (adds) return withAddedKeys(jsonReading(type, params)!, value);
  return key === undefined ? value : withKey(jsonReading(type, params)!, key, value);
}

/** The node that an override names, and what it names there. Throws if either is missing. */
export function targetOf(
  scenario: Scenario,
  override: Omit<Override, 'value'>,
  catalogue: Catalogue,
  paramsOf = (spec: ElementSpec): RawValues => spec.params,
): Setting & { readonly spec: ElementSpec } {
  const node = nodeOf(scenario, override);
  const spec = findElement(scenario, node);
  const name = `${override.element}.${override.param}`.slice(node.length + 1);
  return { spec, ...inNode(spec, '', () => settingIn(typeOf(catalogue, spec), paramsOf(spec), name)) };
}

function inNode<T>(spec: ElementSpec, place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new InputError(`${ownerOf(spec).label}: ${place}${messageOf(error)}`);
  }
}

export function applyOverrides(scenario: Scenario, overrides: readonly Override[], catalogue: Catalogue): Scenario {
  const changes = new Map<ElementSpec, Record<string, string>>();
  const paramsOf = (spec: ElementSpec): RawValues => ({ ...spec.params, ...changes.get(spec) });
  for (const override of overrides) {
    const { spec, ...setting } = targetOf(scenario, override, catalogue, paramsOf);
    const { param, key } = setting;
    if (param === 'version') readValues({ params: { version: versionParam } }, { version: override.value });
    const text = inNode(spec, key === undefined ? `${param}: ` : `${param}.${key}: `, () =>
      textAfter(typeOf(catalogue, spec), paramsOf(spec), setting, override.value),
    );
    changes.set(spec, { ...changes.get(spec), [param]: text });
  }
  function changed(spec: ElementSpec): ElementSpec {
    const values = changes.get(spec);
    if (!values) return spec;
    const overridden = [...(spec.overridden ?? []), ...Object.keys(values)];
    return { ...spec, params: { ...spec.params, ...values }, overridden };
  }
  const elements = scenario.elements.map(changed);
  // Any other override leaves the order alone, so that the points of a sweep share their addresses and random streams.
  const reorders = [...changes.values()].some((values) => 'version' in values);
  return {
    ...scenario,
    settings: changed(scenario.settings),
    elements: reorders ? inRunOrder(elements, catalogue) : elements,
  };
}

/** The overrides that change nothing, because another setting rules their parameter out. */
export function idleOverrides(scenario: Scenario, overrides: readonly Override[], catalogue: Catalogue): Override[] {
  return overrides.filter((override) => {
    const { element, param } = override;
    if (param === 'version' || nodeOf(scenario, override) !== element) return false;
    const spec = findElement(scenario, element);
    // It is the key of a setting, and those are always in use.
    if (!paramNames(typeOf(catalogue, spec)).includes(param)) return false;
    return !readParams(typeOf(catalogue, spec), spec.params).some(({ name, inUse }) => name === param && inUse);
  });
}

/** Such as `mac.dutyCycle changes nothing, because protocol is csma; set that to tunable`. */
export function describeIdle(scenario: Scenario, { element, param }: Override, catalogue: Catalogue): string {
  const spec = findElement(scenario, element);
  return `${element}.${param} changes nothing, because ${whyUnused(typeOf(catalogue, spec), spec.params, param)}`;
}
