import { effectiveParameters } from '../report/parameters';
import type { Loaded } from '../run/kinds/kind';
import type { ElementType } from '../scenario/element';
import { isBlank, readParams, type ParamReading } from '../scenario/read-params';
import type { ElementSpec } from '../scenario/scenario';
import { typeOf } from '../scenario/validate';
import { HOSTING_SETTINGS } from '../scenario/settings';
import { FIRST_RELEASE_PARAMS } from './first-release-params';

const NO_BEARING_ON_RESULTS = new Set(['sim', 'version', 'seed', ...HOSTING_SETTINGS]);

type Setting = readonly [name: string, value: unknown];

const namesAt = (key: string): string[] => FIRST_RELEASE_PARAMS[key]?.split(/\s+/) ?? [];

/** The settings with these names in this order, and then the others by name, unless they are at their default. */
function inStableOrder(settings: Setting[], names: readonly string[], isDefault: (of: Setting) => boolean): Setting[] {
  const added = settings.filter((setting) => !names.includes(setting[0]) && !isDefault(setting));
  return [
    ...[...new Set(names)].flatMap((name) => settings.filter(([each]) => each === name)),
    ...added.toSorted(([a], [b]) => (a < b ? -1 : 1)),
  ];
}

/** The values in use, and those given but not in use. A parameter added after 0.1.0 counts only once it is changed. */
function settingsOf(spec: ElementSpec, type: ElementType, readings: readonly ParamReading[]): [Setting[], Setting[]] {
  const selector = type.variants?.selector ?? '';
  const variant = readings.find(({ name }) => name === selector)?.value;
  const defaults = new Map(
    readParams(type, { [selector]: variant }).map(({ name, param, value }) => [
      name,
      param.kind === 'config' ? undefined : value,
    ]),
  );
  const inUse = inStableOrder(
    readings.map(({ name, value }) => [name, value]),
    namesAt(type.type).flatMap((name) =>
      name === selector ? [name, ...namesAt(`${type.type} ${String(variant)}`)] : name,
    ),
    ([name, value]) => name !== selector && JSON.stringify(value) === JSON.stringify(defaults.get(name)),
  );
  // A parameter out of use comes into use when another is varied.
  const unused = inStableOrder(
    Object.entries(spec.params).filter(
      ([name, raw]) =>
        !isBlank(raw) && !NO_BEARING_ON_RESULTS.has(name) && !readings.some((each) => each.name === name),
    ),
    Object.keys(FIRST_RELEASE_PARAMS).flatMap((key) => (key.split(' ')[0] === type.type ? namesAt(key) : [])),
    () => false,
  );
  return [inUse, unused];
}

/**
 * What the digest of a flow is made from. It leaves out ids and places on the canvas, so that importing or tidying a
 * flow keeps its results, and it stays the same from release to release.
 */
export function canonicalForm({ scenario, catalogue, flow }: Loaded): unknown {
  const elements = effectiveParameters(scenario, catalogue);
  const ranks = new Map(elements.map(({ spec }, rank) => [spec.id, rank]));
  const ordinary = new Set(
    flow?.ordinaryNodes.filter(({ type }) => !/^(debug|comment|tab|group)$/.test(type)).map(({ id }) => id),
  );
  const outletsOf = (id: string): string[] =>
    (flow?.outlets.get(id) ?? []).flatMap((nodes, port) =>
      nodes.filter((node) => ordinary.has(node.id)).map((node) => `${port} ${node.id}`),
    );
  const withRank = (reading: ParamReading): ParamReading =>
    reading.param.kind === 'config' ? { ...reading, value: ranks.get(String(reading.value)) } : reading;
  return [
    elements.map(({ spec, readings }) => [
      spec.type,
      spec.name,
      ...settingsOf(spec, typeOf(catalogue, spec), readings.map(withRank)),
      spec.outputs.map((output) => output.elements.flatMap((id) => ranks.get(id) ?? [])),
      outletsOf(spec.id),
    ]),
    flow?.saved
      .filter((node) => ordinary.has(String(node['id'])))
      .map(({ x: _x, y: _y, g: _g, info: _info, ...rest }) => rest),
  ];
}

/** What else decides how the ordinary nodes behave: those within subflows, and the variables of subflows, groups and tabs. */
export function surroundingsOf({ flow }: Loaded): unknown {
  const saved = flow?.saved ?? [];
  const subflows = new Set(saved.filter(({ type }) => type === 'subflow').map(({ id }) => id));
  return saved.flatMap(({ x: _x, y: _y, g: _g, info: _info, ...node }): unknown[] => {
    const { type, z, env } = node;
    if (/^(tab|group|subflow)$/.test(String(type))) return Array.isArray(env) ? env : [];
    return subflows.has(z) && !/^(debug|comment|wsn-.*)$/.test(String(type)) ? [node] : [];
  });
}
