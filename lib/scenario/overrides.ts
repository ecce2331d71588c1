import { InputError } from '../kernel/errors';
import type { Catalogue } from './element';
import { paramNames, quoted, readParams } from './read-params';
import { ownerOf, type ElementSpec, type Scenario } from './scenario';
import { typeOf } from './validate';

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

/** The one element with this id or name. */
export function findElement({ settings, elements }: Scenario, name: string): ElementSpec {
  const all = [settings, ...elements];
  const [found, ...others] = all.some(({ id }) => id === name)
    ? all.filter(({ id }) => id === name)
    : all.filter((spec) => spec.name === name);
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
    if (!known.includes(param)) {
      throw new InputError(
        `${ownerOf(spec).label}: there is no parameter ${quoted(param)}; it has ${known.join(', ')}`,
      );
    }
    changes.set(spec, { ...changes.get(spec), [param]: value });
  }
  const changed = (spec: ElementSpec): ElementSpec => ({ ...spec, params: { ...spec.params, ...changes.get(spec) } });
  return { ...scenario, settings: changed(scenario.settings), elements: scenario.elements.map(changed) };
}

/** The overrides that change nothing, because another setting rules their parameter out. */
export function idleOverrides(scenario: Scenario, overrides: readonly Override[], catalogue: Catalogue): Override[] {
  return overrides.filter(({ element, param }) => {
    const spec = findElement(scenario, element);
    return !readParams(typeOf(catalogue, spec), spec.params).some(({ name, inUse }) => name === param && inUse);
  });
}
