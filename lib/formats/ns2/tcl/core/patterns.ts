import type * as Vm from 'node:vm';
import { messageOf } from '../../../../kernel/errors';
import { TclError, TclLimitError } from './errors';
import { str, type Value } from './values';

const MAX_STEPS = 5e7;
const REGEXP_TIME_MS = 2000;
const MAX_PATTERN_LENGTH = 10_000;

/** Implements `string match`. Only the last star is ever tried again, so time stays polynomial. */
export function globMatch(pattern: string, text: string, ignoreCase = false): boolean {
  if (ignoreCase) return globMatch(pattern.toLowerCase(), text.toLowerCase());
  let [place, star, resume] = [0, -1, 0];
  for (let at = 0, steps = 0; at < text.length; steps++) {
    if (steps > MAX_STEPS) throw new TclLimitError('a pattern took too long to match');
    if (pattern[place] === '*') {
      [star, resume] = [++place, at];
      continue;
    }
    place = matchOne(pattern, place, text[at++]!);
    if (place >= 0) continue;
    if (star < 0) return false;
    [place, at] = [star, ++resume];
  }
  while (pattern[place] === '*') place++;
  return place >= pattern.length;
}

/** The place after the pattern's item if it matches `char`, or -1. */
function matchOne(pattern: string, place: number, char: string): number {
  const item = pattern[place];
  if (item === '\\') return pattern[place + 1] === char ? place + 2 : -1;
  if (item !== '[') return item === '?' || item === char ? place + 1 : -1;
  for (let at = place + 1; at < pattern.length && pattern[at] !== ']'; at++) {
    const from = pattern[at]!;
    const to = pattern[at + 1] === '-' ? (pattern[(at += 2)] ?? from) : from;
    if ((from <= char && char <= to) || (to <= char && char <= from))
      return pattern.indexOf(']', at) + 1 || pattern.length;
  }
  return -1;
}

export function matching(names: Iterable<string>, pattern: Value | undefined): string[] {
  return [...names].filter((name) => pattern === undefined || globMatch(str(pattern), name));
}

export const CHARACTER_CLASSES: Record<string, string> = {
  alpha: '\\p{L}',
  alnum: '\\p{L}\\p{Nd}',
  digit: '\\p{Nd}',
  xdigit: '0-9a-fA-F',
  upper: '\\p{Lu}',
  lower: '\\p{Ll}',
  space: '\\s',
  blank: ' \\t',
  punct: '\\p{P}',
  cntrl: '\\p{Cc}',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  print: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Zs}',
};

const ANCHORS: Record<string, string> = {
  m: '\\b(?=\\w)',
  M: '\\b(?<=\\w)',
  y: '\\b',
  Y: '\\B',
  A: '(?<![^])',
  Z: '(?![^])',
};
const TOKEN = /\\[^]|\[\^?\]?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]|\{\d+(?:,\d*)?\}|[\]{}]/g;
const codeOf = (char: string): string => `\\u{${char.charCodeAt(0).toString(16)}}`;
const escaped = (char: string): string => (/[a-z\d]/i.test(char) ? `\\${char}` : codeOf(char));

function translateToken(token: string): string {
  if (token.length === 1) return codeOf(token);
  if (token.startsWith('\\')) return ANCHORS[token[1]!] ?? escaped(token[1]!);
  if (token.startsWith('{')) return token;
  const members = token.slice(1, -1).replace(/\[:(\w+):\]|\\([^])|[[\]]/g, (found, name?: string, char?: string) => {
    if (name === undefined) return char === undefined ? codeOf(found) : escaped(char);
    if (!Object.hasOwn(CHARACTER_CLASSES, name)) throw new Error('invalid character class');
    return CHARACTER_CLASSES[name]!;
  });
  return `[${members}]`;
}

const compiled = new Map<string, RegExp>();

function compile(pattern: string, flags: string): RegExp {
  const key = `${flags}/${pattern}`;
  let regexp = compiled.get(key);
  if (regexp) return regexp;
  if (pattern.length > MAX_PATTERN_LENGTH) throw new TclLimitError('a regular expression is too long');
  if (pattern.startsWith('(?i)')) return compile(pattern.slice(4), `${flags.replace('i', '')}i`);
  try {
    regexp = new RegExp(pattern.replace(TOKEN, translateToken), flags);
  } catch (error) {
    throw new TclError(`couldn't compile regular expression pattern: ${messageOf(error).split(': ').at(-1)}`);
  }
  if (compiled.size >= 200) compiled.clear();
  compiled.set(key, regexp);
  return regexp;
}

export interface SearchOptions {
  readonly ignoreCase?: boolean;
  readonly byLine?: boolean;
  readonly all?: boolean;
  readonly start?: number;
}

/** The first match of a Tcl regular expression, or all of them. */
export function search(pattern: string, text: string, options: SearchOptions = {}): RegExpExecArray[] {
  const regexp = compile(pattern, `dgu${options.byLine ? 'm' : 's'}${options.ignoreCase ? 'i' : ''}`);
  const collect = (): RegExpExecArray[] => {
    const found: RegExpExecArray[] = [];
    regexp.lastIndex = options.start ?? 0;
    for (let match; (match = regexp.exec(text));) {
      if (found.push(match) > 500_000) throw new TclLimitError('a regular expression matched too often');
      if (!options.all) break;
      if (match[0] === '') regexp.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
    }
    return found;
  };
  return isSurelyQuick(pattern, text.length) ? collect() : underWatchdog(collect);
}

/** Bounds the backtracking: a repeated group can take exponential time, and each other choice multiplies it. */
function isSurelyQuick(pattern: string, length: number): boolean {
  if (/\)[*+{]/.test(pattern)) return false;
  const count = (choice: RegExp): number => pattern.match(choice)?.length ?? 0;
  return (length + 1) ** (count(/[*+{]/g) + 1) * 2 ** count(/[?|]/g) < MAX_STEPS;
}

let watchdog: { script: Vm.Script; context: Vm.Context } | undefined;

/** Only a vm timeout can interrupt a running match. The script here is fixed; no user text is run as JavaScript. */
function underWatchdog<T>(action: () => T[]): T[] {
  const vm: typeof Vm = require('node:vm');
  watchdog ??= { script: new vm.Script('action()'), context: vm.createContext() };
  let result: T[] = [];
  watchdog.context['action'] = () => void (result = action());
  try {
    watchdog.script.runInContext(watchdog.context, { timeout: REGEXP_TIME_MS });
  } catch (error) {
    throw error instanceof TclError ? error : new TclLimitError('a regular expression took too long to match');
  }
  return result;
}
