import { InputError, messageOf } from '../kernel/errors';
import { clipped } from '../observe/clipped';
import { doubtAbout, mayBeMeant } from './bare-numbers';
import { whyNotJson } from './json-fault';
import type {
  NumberParam,
  OptionalNumberParam,
  Param,
  Parameterised,
  Params,
  RawValues,
  RowsParam,
  TextParam,
  Values,
} from './params';
import { parseQuantity, QUANTITIES } from './units';
import { atVersion, versionOf } from './versions';

export interface ParamReading {
  readonly name: string;
  /** Its `default` is that of the node's version. */
  readonly param: Param;
  /** False when another setting rules it out. It then holds its default, whatever was given. */
  readonly inUse: boolean;
  readonly value: unknown;
  /** What is wrong with the given value; the default stands in for it. */
  readonly problem?: string;
  /** How a given number was read, if it has no unit and is implausible without one. */
  readonly doubt?: string;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function isBlank(raw: unknown): boolean {
  return raw === undefined || raw === null || (typeof raw === 'string' && raw.trim() === '');
}

/** Node-RED puts the variable's value in its place at deploy, so only the runtime can judge it. */
export const isVariable = (raw: unknown): boolean => typeof raw === 'string' && /^\$\{[^}]+\}$/.test(raw);

/** User text inside a message, cut short so that a huge value cannot flood it. */
export function quoted(text: string): string {
  return JSON.stringify(clipped(text, 60));
}

function asText(raw: unknown): string {
  if (typeof raw === 'string') return raw;
  if (typeof raw === 'number' || typeof raw === 'boolean') return String(raw);
  throw new InputError('it must be a single value, not a list or an object');
}

/** Such as `from 1 ms to 1 h`; empty when there are no bounds. */
export function rangeOf({ min, max }: NumberParam | OptionalNumberParam): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  if (min !== undefined) return `of ${min} or more`;
  return max === undefined ? '' : `of ${max} or less`;
}

/** A large network reads the same few declarations thousands of times. */
const bounds = new WeakMap<Param, { readonly least: number; readonly most: number }>();

function boundsOf(declared: NumberParam | OptionalNumberParam): { readonly least: number; readonly most: number } {
  const { quantity, min, max } = declared;
  if (!bounds.has(declared)) {
    const least = min === undefined ? -Infinity : parseQuantity(quantity, min);
    bounds.set(declared, { least, most: max === undefined ? Infinity : parseQuantity(quantity, max) });
  }
  return bounds.get(declared)!;
}

function readNumber(declared: NumberParam | OptionalNumberParam, text: string, volts: number): number {
  const { quantity } = declared;
  const value = parseQuantity(quantity, text, volts);
  const { least, most } = boundsOf(declared);
  if (value >= least && value <= most) return value;
  const expected = `${QUANTITIES[quantity].noun} ${rangeOf(declared)}`.trim();
  const example = declared.kind === 'number' ? `, such as ${declared.default}` : '';
  const hint = /\d,\d/.test(text) ? ' (write decimals with a point, and no thousands separator)' : '';
  const meant = mayBeMeant(declared, text, volts, [least, most]);
  throw new InputError(`${quoted(text)} is not ${expected}${example}${hint}${meant && `; ${meant} may be meant`}`);
}

function doubtOf(declared: Param, raw: unknown, volts: number): { doubt: string } | undefined {
  if (!('quantity' in declared) || isBlank(raw)) return undefined;
  const { least, most } = boundsOf(declared);
  const doubt = doubtAbout(declared, asText(raw), volts, [least, most]);
  return doubt === undefined ? undefined : { doubt };
}

function readText({ format, verbatim, json }: TextParam, given: string): string {
  const fault = json ? whyNotJson(given) : undefined;
  if (fault !== undefined) throw new InputError(fault);
  const text = verbatim ? given : given.trim();
  if (text === '' || !format || new RegExp(`^(?:${format.pattern})$`).test(text)) return text;
  throw new InputError(`${quoted(text)} is not ${format.description}`);
}

function readFlag(text: string): boolean {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  throw new InputError(`${quoted(text)} is not true or false`);
}

function readRows({ columns }: RowsParam, raw: unknown, version: number): RawValues[] {
  const rows: unknown = typeof raw === 'string' ? JSON.parse(raw) : raw;
  if (!Array.isArray(rows) || !rows.every(isRecord)) {
    throw new InputError(`it must be a list of rows, each with ${Object.keys(columns).join(', ')}`);
  }
  return rows.map((row, index) => {
    try {
      return readValues({ params: columns }, { ...row, version });
    } catch (error) {
      throw new InputError(`row ${index + 1}, ${messageOf(error)}`);
    }
  });
}

/** A blank value is the default, so a flow saved before a parameter existed still opens. */
function readValue(declared: Param, raw: unknown, volts: number, version: number): unknown {
  const blank = isBlank(raw);
  switch (declared.kind) {
    case 'number':
      return readNumber(declared, blank ? declared.default : asText(raw), volts);
    case 'optional-number': {
      const text = blank ? declared.since && declared.default : asText(raw);
      return text ? readNumber(declared, text, volts) : undefined;
    }
    case 'flag':
      return blank ? declared.default : readFlag(asText(raw).trim());
    case 'text':
      return blank ? declared.default : readText(declared, asText(raw));
    case 'config':
      return blank ? '' : asText(raw);
    case 'rows':
      return blank ? [] : readRows(declared, raw, version);
    default: {
      const name = blank ? declared.default : asText(raw).trim();
      if (Object.hasOwn(declared.choices, name)) return name;
      throw new InputError(`${quoted(name)} is not one of ${Object.keys(declared.choices).join(', ')}`);
    }
  }
}

/** Reads every parameter in order, the chosen variant's included. It never throws. */
export function readParams({ params, variants }: Parameterised, raw: RawValues): ParamReading[] {
  const readings: ParamReading[] = [];
  const version = versionOf(raw);
  const values = new Map<string, unknown>();
  const valueOf = (name: string): unknown => values.get(name);
  const textOf = (name: string): string => asText(valueOf(name) ?? '');
  const applies = ({ when, needs }: Param): boolean =>
    (when === undefined || Object.entries(when).every(([name, allowed]) => allowed.includes(textOf(name)))) &&
    (needs === undefined || textOf(needs) !== '');

  function readAll(group: Params, groupInUse: boolean): void {
    for (const [name, original] of Object.entries(group)) {
      const declared = atVersion(original, version);
      const inUse = groupInUse && applies(declared);
      const volts = Number(valueOf('voltage'));
      try {
        const given = inUse ? raw[name] : undefined;
        const value = readValue(declared, given, volts, version);
        readings.push({ name, param: declared, inUse, value, ...doubtOf(declared, given, volts) });
      } catch (error) {
        const value = readValue(declared, undefined, volts, version);
        readings.push({ name, param: declared, inUse, value, problem: messageOf(error) });
      }
      if (!values.has(name)) values.set(name, readings.at(-1)!.value);
      if (name === variants?.selector) {
        readAll(variants.list.find((variant) => variant.name === valueOf(name))!.params, inUse);
      }
    }
  }
  readAll(params, true);
  return readings;
}

/** Checked values, or an error that names each parameter at fault. */
export function readValues<P extends Params>(declaration: Parameterised & { params: P }, raw: RawValues): Values<P> {
  const readings = readParams(declaration, raw);
  const problems = readings.flatMap(({ name, problem }) => (problem === undefined ? [] : [`${name}: ${problem}`]));
  if (problems.length > 0) throw new InputError(problems.join('; '));
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- each value was just read by its declared kind
  return Object.fromEntries(readings.map(({ name, value }) => [name, value])) as Values<P>;
}

/** The names that any variant of the declaration can take. */
export function paramNames({ params, variants }: Parameterised): string[] {
  const groups = [params, ...(variants?.list ?? []).map((variant) => variant.params)];
  return [...new Set(groups.flatMap((group) => Object.keys(group)))];
}
