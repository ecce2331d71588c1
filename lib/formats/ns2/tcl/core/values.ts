import { formatDouble } from './decimal';
import { checkSize, type Location, TclError, TclLimitError } from './errors';
import type { Expression } from './expression';
import { formatList, isSpace, parseList } from './list-syntax';
import type { Script } from './parser';

/** Every value is a string to the script. A `number` is a safe integer, and a `bigint` any other integer. */
export type Value = string | Numeric | List | Literal;
export type Numeric = number | bigint | Double;

export class Double {
  constructor(
    readonly value: number,
    private readonly precision = 17,
  ) {}

  toString(): string {
    return formatDouble(this.value, this.precision);
  }
}

/** Text written in a script. It knows its place and keeps what it was last parsed into. */
export class Literal implements Location {
  script: Script | undefined = undefined;
  expression: Expression | undefined = undefined;
  numeric: Numeric | undefined = undefined;
  private text: string | undefined = undefined;

  /** `source` still holds its backslash-newlines, so that lines can be counted. */
  constructor(
    readonly source: string,
    readonly file: string,
    readonly line: number,
  ) {}

  toString(): string {
    this.text ??= !this.source.includes('\\\n')
      ? this.source
      : this.source.replace(/\\\n[ \t]*|\\\\/g, (found) => (found[1] === '\n' ? ' ' : found));
    return this.text;
  }
}

/** Immutable. Longer lists share the storage of the one they grew from, so `lappend` takes constant time. */
export class List {
  readonly length: number;
  private text: string | undefined = undefined;

  constructor(
    private readonly storage: Value[],
    readonly size = totalSize(storage),
  ) {
    checkSize(size);
    this.length = storage.length;
  }

  get items(): readonly Value[] {
    return this.storage.length === this.length ? this.storage : this.storage.slice(0, this.length);
  }

  at(index: number): Value | undefined {
    return index < this.length ? this.storage[index] : undefined;
  }

  plus(more: readonly Value[]): List {
    const storage = this.storage.length === this.length ? this.storage : this.storage.slice(0, this.length);
    for (const item of more) storage.push(item);
    return new List(storage, this.size + totalSize(more));
  }

  toString(): string {
    this.text ??= formatList(this.items.map(str));
    return this.text;
  }
}

/** About how many characters the values take. */
export function totalSize(values: readonly Value[]): number {
  let size = 0;
  for (const value of values) {
    if (typeof value === 'string') size += value.length + 3;
    else if (value instanceof Literal) size += value.source.length + 3;
    else size += value instanceof List ? value.size + 3 : 8;
  }
  return size;
}

export function str(value: Value | undefined): string {
  return typeof value === 'string' ? value : (value?.toString() ?? '');
}

/** A loop of `lindex` over one long text would otherwise parse it in every iteration. */
const recentLists: { text: string; list: List }[] = [];

export function toList(value: Value | undefined): List {
  if (value instanceof List) return value;
  const text = str(value);
  const known = recentLists.find((recent) => recent.text === text);
  if (known) return known.list;
  const list = new List(parseList(text));
  if (list.length > 16 && text.length < 2 ** 20 && recentLists.unshift({ text, list }) > 4) recentLists.pop();
  return list;
}

export const itemsOf = (value: Value | undefined): readonly Value[] => toList(value).items;

export function join(values: readonly Value[], separator: string): string {
  checkSize(totalSize(values) + (separator.length - 3) * values.length);
  return values.map(str).join(separator);
}

export function concat(values: readonly Value[]): string {
  checkSize(totalSize(values));
  const trimmed = values.map(str).map((text) => {
    let [start, end] = [0, text.length];
    while (isSpace(text.charCodeAt(start))) start++;
    while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
    return text.slice(start, text[end - 1] === '\\' ? end + 1 : end);
  });
  return trimmed.filter((text) => text !== '').join(' ');
}

export const MAX_INTEGER_BITS = 65_536;
const TOO_LARGE = 1n << BigInt(MAX_INTEGER_BITS);
export const integerTooLarge = (): TclError => new TclLimitError(`an integer grew beyond ${MAX_INTEGER_BITS} bits`);

export function integer(value: bigint): number | bigint {
  const near = Number(value);
  if (Number.isSafeInteger(near)) return near;
  if ((value < 0n ? -value : value) > TOO_LARGE) throw integerTooLarge();
  return value;
}

export function asNumeric(value: Value | undefined): Numeric | undefined {
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof Double) return value;
  if (value instanceof Literal) return (value.numeric ??= parseNumeric(value.toString()));
  return parseNumeric(str(value));
}

function parseNumeric(padded: string): Numeric | undefined {
  if (/^(?:0|-?[1-9]\d{0,14})$/.test(padded)) return Number(padded);
  const text = padded.trim();
  if (/^[-+]?(?:(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+)$/i.test(text)) return new Double(Number(text));
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits !== undefined) {
    if (digits.length > MAX_INTEGER_BITS) throw integerTooLarge();
    const magnitude = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
    return integer(sign === '-' ? -magnitude : magnitude);
  }
  return /^[-+]?inf(?:inity)?$/i.test(text) ? new Double(text.startsWith('-') ? -Infinity : Infinity) : undefined;
}

export const magnitudeOf = (value: Numeric): number => (value instanceof Double ? value.value : Number(value));

export function toDouble(value: Value | undefined): number {
  const numeric = asNumeric(value);
  if (numeric === undefined) throw new TclError(`expected floating-point number but got "${str(value)}"`);
  return magnitudeOf(numeric);
}

export function toInteger(value: Value | undefined): number | bigint {
  const numeric = asNumeric(value);
  if (numeric === undefined || numeric instanceof Double)
    throw new TclError(`expected integer but got "${str(value)}"`);
  return numeric;
}

export const toInt = (value: Value | undefined): number => Number(toInteger(value));

export function booleanWord(text: string): boolean | undefined {
  if (/^(?:t|tr|tru|true|y|ye|yes|on)$/i.test(text)) return true;
  return /^(?:f|fa|fal|fals|false|n|no|of|off)$/i.test(text) ? false : undefined;
}

export function toBoolean(value: Value | undefined): boolean {
  if (typeof value === 'number') return value !== 0;
  const numeric = asNumeric(value);
  const truth = numeric === undefined ? booleanWord(str(value)) : magnitudeOf(numeric) !== 0;
  if (truth === undefined) throw new TclError(`expected boolean value but got "${str(value)}"`);
  return truth;
}

/** An index such as 3, end, end-1 or 2+1, where `last` is what end stands for. */
export function toIndex(value: Value | undefined, last: number): number {
  if (typeof value === 'number') return value;
  const [, base, step = '0'] = /^\s*(end|[-+]?\w+)([-+]-?\w+)?\s*$/.exec(str(value)) ?? [];
  const from = base === 'end' ? last : asNumeric(base);
  const offset = asNumeric(step.replace(/^--/, '').replace(/^\+/, ''));
  if (typeof from === 'number' && typeof offset === 'number') return from + offset;
  throw new TclError(`bad index "${str(value)}": must be integer?[+-]integer? or end?[+-]integer?`);
}

export function pairsOf(items: readonly Value[], oddReason: string): [string, Value][] {
  if (items.length % 2 === 1) throw new TclError(oddReason);
  return Array.from({ length: items.length / 2 }, (_, at) => [str(items[2 * at]), items[2 * at + 1]!]);
}

export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
