import type { FindingWarning } from '../observe/findings';
import type { Parameterised, RawValues } from './params';
import { isBlank, readParams, type ParamReading } from './read-params';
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

/** The changes, each of one setting that the node leaves out altogether, that could bring a parameter into use. */
function missingChoices(type: Parameterised, raw: RawValues, name: string, own?: ParamReading): [string, string[]][] {
  const { when = {}, needs } = own?.param ?? {};
  const { selector = '', list = [] } = type.variants ?? {};
  const choices: [string, readonly string[]][] = own
    ? [...Object.entries(when), ...(needs ? [[needs, ['a value']] satisfies [string, string[]]] : [])]
    : [[selector, list.filter(({ params }) => name in params).map((variant) => variant.name)]];
  return choices
    .filter(([deciding]) => raw[deciding] === undefined)
    .map(([deciding, values]) => [
      deciding,
      values.filter((value) => {
        const tried = { ...raw, [deciding]: value };
        const reading = readParams(type, tried).find((each) => each.name === name);
        return reading?.inUse && (reading.problem !== undefined || differsFromDefault(type, tried, name));
      }),
    ]);
}

/**
 * A value that is out of use is a mistake if the setting that would bring it into use was never made. Where that was
 * made, by the form, an override or a sweep, the value merely lingers from another choice.
 */
function ignoredSettings({ params, overridden }: ElementSpec, type: Parameterised, readings: ParamReading[]): string[] {
  return Object.keys(params).flatMap((name) => {
    const own = readings.find((each) => each.name === name);
    if (own?.inUse || isBlank(params[name]) || overridden?.includes(name)) return [];
    const [deciding, values] = missingChoices(type, params, name, own).find(([, each]) => each.length > 0) ?? [];
    return values ? [`${name} is ignored, because ${deciding} is not set; set that to ${values.join(' or ')}`] : [];
  });
}

/** The user can see these values, so they do not linger. Only an override may have made them idle unawares. */
function overruledSettings(
  { params, overridden }: ElementSpec,
  type: Parameterised,
  readings: ParamReading[],
): string[] {
  const textOf = (name: string): string => {
    const value = readings.find((each) => each.name === name)?.value;
    return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
  };
  const holds = ([deciding, values]: [string, readonly string[]]): boolean =>
    !overridden?.includes(deciding) &&
    (values.includes(textOf(deciding)) || (values.includes('*') && textOf(deciding) !== ''));
  return readings.flatMap(({ name, param, inUse }) => {
    const found = inUse && param.ignoredWhen?.map((each) => Object.entries(each)).find((each) => each.every(holds));
    if (!found || !differsFromDefault(type, params, name)) return [];
    const causes = found.map(
      ([deciding, values]) => `${deciding} is ${values.includes('*') ? 'set' : textOf(deciding)}`,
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
