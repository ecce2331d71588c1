import { InputError } from '../kernel/errors';
import type { Catalogue } from './element';
import { inRunOrder } from './order';
import { paramNames, quoted, readParams, readValues } from './read-params';
import { ownerOf, type ElementSpec, type Scenario } from './scenario';
import { whyUnused } from './setting-findings';
import { typeOf } from './validate';
import { versionParam } from './versions';

/** One `NAME.PARAM=VALUE`. */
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

export function applyOverrides(scenario: Scenario, overrides: readonly Override[], catalogue: Catalogue): Scenario {
  const changes = new Map<ElementSpec, Record<string, string>>();
  for (const { element, param, value } of overrides) {
    const spec = findElement(scenario, element);
    const known = paramNames(typeOf(catalogue, spec));
    if (param === 'version') readValues({ params: { version: versionParam } }, { version: value });
    else if (!known.includes(param)) {
      throw new InputError(
        `${ownerOf(spec).label}: there is no parameter ${quoted(param)}; it has ${known.join(', ')}`,
      );
    }
    changes.set(spec, { ...changes.get(spec), [param]: value });
  }
  function changed(spec: ElementSpec): ElementSpec {
    const values = changes.get(spec);
    if (!values) return spec;
    const overridden = [...(spec.overridden ?? []), ...Object.keys(values)];
    return { ...spec, params: { ...spec.params, ...values }, overridden };
  }
  const elements = scenario.elements.map(changed);
  // Any other override leaves the order alone, so that the points of a sweep share their addresses and random streams.
  const reorders = overrides.some(({ param }) => param === 'version');
  return {
    ...scenario,
    settings: changed(scenario.settings),
    elements: reorders ? inRunOrder(elements, catalogue) : elements,
  };
}

/** The overrides that change nothing, because another setting rules their parameter out. */
export function idleOverrides(scenario: Scenario, overrides: readonly Override[], catalogue: Catalogue): Override[] {
  return overrides.filter(({ element, param }) => {
    if (param === 'version') return false;
    const spec = findElement(scenario, element);
    return !readParams(typeOf(catalogue, spec), spec.params).some(({ name, inUse }) => name === param && inUse);
  });
}

/** Such as `mac.dutyCycle changes nothing, because protocol is csma; set that to tunable`. */
export function describeIdle(scenario: Scenario, { element, param }: Override, catalogue: Catalogue): string {
  const spec = findElement(scenario, element);
  return `${element}.${param} changes nothing, because ${whyUnused(typeOf(catalogue, spec), spec.params, param)}`;
}
