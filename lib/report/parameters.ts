import type { Catalogue } from '../scenario/element';
import { readParams, type ParamReading } from '../scenario/read-params';
import type { Scenario } from '../scenario/scenario';
import { QUANTITIES } from '../scenario/units';
import { typeOf } from '../scenario/validate';

export interface NodeSettings {
  readonly name: string;
  readonly type: string;
  readonly values: readonly (readonly [name: string, text: string])[];
}

const MAX_NODES = 200;
const MAX_CHARACTERS = 200;
/** These have no bearing on the results, and the seeds are listed apart. */
const UNLISTED_SETTINGS = new Set(['seed', 'clock', 'factor', 'autostart', 'record', 'tabs']);

export const unitOf = ({ param }: ParamReading): string => ('quantity' in param ? QUANTITIES[param.quantity].unit : '');

/** The elements that decide the results, each with its parameters in effect. */
export function effectiveParameters(
  { settings, elements }: Scenario,
  catalogue: Catalogue,
): { spec: Scenario['settings']; readings: ParamReading[] }[] {
  return [settings, ...elements.filter(({ type }) => type !== 'wsn-sweep')].map((spec) => ({
    spec,
    readings: readParams(typeOf(catalogue, spec), spec.params).filter(
      ({ name, inUse }) => inUse && name !== 'sim' && !(spec === settings && UNLISTED_SETTINGS.has(name)),
    ),
  }));
}

function textOf(reading: ParamReading): string {
  const { value } = reading;
  const text = `${typeof value === 'string' ? value : JSON.stringify(value)} ${unitOf(reading)}`.trim();
  return text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text;
}

export function listParameters(scenario: Scenario, catalogue: Catalogue): NodeSettings[] {
  const all = effectiveParameters(scenario, catalogue).map(({ spec, readings }) => ({
    name: spec.name || spec.id,
    type: spec.type,
    values: readings
      .filter(({ param, value }) => param.kind !== 'config' && value !== undefined && value !== '')
      .map((reading) => [reading.name, textOf(reading)] as const),
  }));
  const listed = all.filter(({ values }) => values.length > 0);
  const rest = { name: `and ${listed.length - MAX_NODES} more`, type: '', values: [] };
  return listed.length > MAX_NODES ? [...listed.slice(0, MAX_NODES), rest] : listed;
}
