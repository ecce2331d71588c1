// A parameter that holds JSON, such as a script's settings, is set, varied and listed key by key.
import { InputError } from '../kernel/errors';
import { whyNotJson } from './json-fault';
import { param, type Param } from './params';
import { isRecord, quoted, readParams, type ParamReading } from './read-params';

/** What lies deeper is listed whole. */
const MAX_DEPTH = 8;
const MAX_KEYS_NAMED = 40;

export const holdsJson = (declared: Param | undefined): boolean => declared?.kind === 'text' && declared.json === true;

/** The values that are listed, each under its keys with dots between. A list is one value. */
function leavesOf(value: unknown, path: readonly string[] = []): [key: string, value: unknown][] {
  const entries = isRecord(value) && path.length < MAX_DEPTH ? Object.entries(value) : [];
  if (entries.length > 0) return entries.flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
  return path.length > 0 ? [[path.join('.'), value]] : [];
}

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Where the value of a key such as `radio.power` or `weights.0` is held. A key may have dots of its own. */
function holderOf(value: unknown, key: string): [holder: Record<string, unknown>, name: string] | undefined {
  if (!isContainer(value)) return undefined;
  const names = Object.keys(value);
  if (names.includes(key)) return [value, key];
  return names
    .filter((name) => key.startsWith(`${name}.`))
    .map((name) => holderOf(value[name], key.slice(name.length + 1)))
    .find(Boolean);
}

/** The parameter that a key would be, going by its value. */
function declarationOf(key: string, value: unknown): Param {
  const described = { label: key, help: '' };
  if (typeof value === 'number') return param.number({ ...described, quantity: 'number', default: String(value) });
  if (typeof value === 'boolean') return param.flag({ ...described, default: value });
  if (typeof value === 'string') return param.text({ ...described, default: value, blank: '""', verbatim: true });
  return param.text({ ...described, default: JSON.stringify(value) });
}

function readingOf({ name, inUse }: ParamReading, key: string, value: unknown): ParamReading {
  const shown = typeof value === 'object' ? JSON.stringify(value) : value;
  return { name: `${name}.${key}`, param: declarationOf(key, value), inUse, value: shown };
}

const contentOf = ({ value }: ParamReading): unknown => JSON.parse(String(value));

/** The same readings, with a reading named `PARAM.KEY` for each key in place of one that holds JSON. */
export function keyByKey(readings: readonly ParamReading[]): ParamReading[] {
  return readings.flatMap((reading) => {
    const content = holdsJson(reading.param) && reading.problem === undefined ? contentOf(reading) : undefined;
    return isRecord(content) ? leavesOf(content).map(([key, value]) => readingOf(reading, key, value)) : [reading];
  });
}

/** The reading of one key of a parameter that holds JSON, if it has that key. */
export function keyReading(reading: ParamReading, key: string): ParamReading | undefined {
  const [holder, name = ''] = holderOf(contentOf(reading), key) ?? [];
  return holder && readingOf(reading, key, holder[name]);
}

/** Such as `its settings have headShare, radio.power`. */
export function keysText(reading: ParamReading): string {
  const keys = leavesOf(contentOf(reading)).map(([key]) => key);
  if (keys.length === 0) return `its ${reading.name} have no keys, and only one that is there can be set`;
  return `its ${reading.name} have ${keys.slice(0, MAX_KEYS_NAMED).join(', ')}${keys.length > MAX_KEYS_NAMED ? ', …' : ''}`;
}

/** A value of the type of the one that it replaces. In place of null it is JSON if it can be, and text otherwise. */
function typedAs(old: unknown, text: string): unknown {
  if (typeof old === 'string') return text;
  if (old === null) return whyNotJson(text) === undefined ? JSON.parse(text) : text;
  if (typeof old === 'object') {
    const given: unknown = whyNotJson(text) === undefined ? JSON.parse(text) : undefined;
    if (Array.isArray(old) ? Array.isArray(given) : isRecord(given)) return given;
    throw new InputError(`${quoted(text)} is not ${Array.isArray(old) ? 'a list' : 'an object'} in JSON`);
  }
  if (text.trim() === '') throw new InputError(`it needs a value, such as ${JSON.stringify(old)}`);
  const { value, problem } = readParams({ params: { key: declarationOf('', old) } }, { key: text })[0]!;
  if (problem !== undefined) throw new InputError(problem);
  return value;
}

/** The JSON with the keys of another object added. Those that it has already are replaced. */
export function withAddedKeys(reading: ParamReading, text: string): string {
  const [content, added] = [contentOf(reading), typedAs({}, text)];
  if (!isRecord(content) || !isRecord(added)) throw new InputError('keys can be added only to an object');
  return JSON.stringify({ ...content, ...added });
}

/** The JSON with the value of one key replaced. That key must be there. */
export function withKey(reading: ParamReading, key: string, text: string): string {
  const content = contentOf(reading);
  const [holder, name] = holderOf(content, key)!;
  // It is an own property, so even `__proto__` is only a key.
  holder[name] = typedAs(holder[name], text);
  return JSON.stringify(content);
}
