import type { FindingWarning } from '../observe/findings';
import type { Parameterised, RawValues } from './params';
import { isBlank, paramNames, readParams, type ParamReading } from './read-params';
import type { ElementSpec } from './scenario';

/** The names of the parameters in use that hold another value than their default. */
export function changedParams(declaration: Parameterised, raw: RawValues): string[] {
  return readParams(declaration, raw)
    .filter(({ name, inUse }) => inUse && differsFromDefault(declaration, raw, name))
    .map(({ name }) => name);
}

function differsFromDefault(declaration: Parameterised, raw: RawValues, name: string): boolean {
  if (isBlank(raw[name])) return false;
  const valueWith = (given: unknown): string | undefined =>
    JSON.stringify(readParams(declaration, { ...raw, [name]: given }).find((each) => each.name === name)?.value);
  return valueWith(raw[name]) !== valueWith(undefined);
}

/** A setting that rules a parameter out, and those of its values that would not. */
type Obstacle = readonly [setting: string, values: readonly string[]];

/** The settings that would each, changed alone, bring a parameter into use. */
function obstaclesTo(type: Parameterised, raw: RawValues, name: string): Obstacle[] {
  const own = readParams(type, raw).find((each) => each.name === name);
  const { when = {}, needs } = own?.param ?? {};
  const { selector = '', list = [] } = type.variants ?? {};
  const candidates: Obstacle[] = own
    ? [...Object.entries(when), ...(needs ? [[needs, ['some value']] as const] : [])]
    : [[selector, list.filter(({ params }) => name in params).map((variant) => variant.name)]];
  const isUsedWith = (setting: string, value: string): boolean =>
    readParams(type, { ...raw, [setting]: value }).some((each) => each.name === name && each.inUse);
  return candidates
    .map(([setting, values]): Obstacle => [setting, values.filter((value) => isUsedWith(setting, value))])
    .filter(([, values]) => values.length > 0);
}

function textOf(readings: readonly ParamReading[], name: string): string {
  const value = readings.find((each) => each.name === name)?.value;
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** Such as `protocol is csma; set that to tunable`. */
function describe(type: Parameterised, raw: RawValues, [setting, values]: Obstacle): string {
  const present = raw[setting] === undefined ? '' : textOf(readParams(type, raw), setting);
  const remedy = values.includes('') ? 'leave that blank' : `set that to ${values.join(' or ')}`;
  return `${setting} is ${present || 'not set'}; ${remedy}`;
}

/** Why a parameter is out of use, and how to bring it into use. */
export function whyUnused(type: Parameterised, raw: RawValues, name: string): string {
  const [obstacle] = obstaclesTo(type, raw, name);
  return obstacle ? describe(type, raw, obstacle) : "the node's other settings leave it unused";
}

/**
 * A value that is out of use may merely linger from another choice. It is a mistake if that choice was never made, or if
 * it belongs to another model than the one that was written beside it by hand. Only the form saves blank fields.
 */
function ignoredSettings({ params, overridden }: ElementSpec, type: Parameterised, readings: ParamReading[]): string[] {
  const isFromForm = paramNames(type).some((name) => params[name] === '' && !overridden?.includes(name));
  return Object.keys(params).flatMap((name) => {
    const own = readings.find((each) => each.name === name);
    if (own?.inUse || isBlank(params[name]) || overridden?.includes(name)) return [];
    const matters = (setting: string, value: string): boolean => {
      const tried = { ...params, [setting]: value };
      const { problem } = readParams(type, tried).find((each) => each.name === name)!;
      return problem !== undefined || differsFromDefault(type, tried, name);
    };
    const obstacle = obstaclesTo(type, params, name)
      .filter(([setting]) => params[setting] === undefined || (!own && !isFromForm && !overridden?.includes(setting)))
      .map(([setting, values]): Obstacle => [setting, values.filter((value) => matters(setting, value))])
      .find(([, values]) => values.length > 0);
    return obstacle ? [`${name} is ignored, because ${describe(type, params, obstacle)}`] : [];
  });
}

/** The user can see these values, so they do not linger. Only an override may have made them idle unawares. */
function overruledSettings(
  { params, overridden }: ElementSpec,
  type: Parameterised,
  readings: ParamReading[],
): string[] {
  const holds = ([deciding, values]: [string, readonly string[]]): boolean =>
    !overridden?.includes(deciding) &&
    (values.includes(textOf(readings, deciding)) || (values.includes('*') && textOf(readings, deciding) !== ''));
  return readings.flatMap(({ name, param, inUse }) => {
    const found = inUse && param.ignoredWhen?.map((each) => Object.entries(each)).find((each) => each.every(holds));
    if (!found || !differsFromDefault(type, params, name)) return [];
    const causes = found.map(
      ([deciding, values]) => `${deciding} is ${values.includes('*') ? 'set' : textOf(readings, deciding)}`,
    );
    return [`${name} is ignored while ${causes.join(' and ')}; change that, or leave ${name} blank`];
  });
}

/** The findings that follow from a node's own values. */
export function settingFindings(spec: ElementSpec, type: Parameterised): Omit<FindingWarning, 'owner'>[] {
  const readings = readParams(type, spec.params);
  // A number that is not text comes from a program or another simulator's file, where SI units are the rule.
  const typed = readings.filter(({ name }) => typeof spec.params[name] === 'string');
  return [
    ...[...ignoredSettings(spec, type, readings), ...overruledSettings(spec, type, readings)].map(
      (text) => ({ code: 'ignored-setting', text }) as const,
    ),
    ...typed.flatMap(({ name, doubt }) =>
      doubt ? [{ code: 'doubtful-value', text: `${name} ${doubt}` } as const] : [],
    ),
  ];
}
