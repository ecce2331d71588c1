import { InputError, messageOf } from '../../../kernel/errors';
import { quoted } from '../../../scenario/read-params';
import type { IniFiles, NamedText } from './files';

export const GENERAL = 'General';
const MAX_INCLUDE_DEPTH = 20;
const MAX_INCLUDES = 1000;

/** One `key = value`. */
export interface Entry {
  readonly key: string;
  readonly value: string;
  /** `file:line`. */
  readonly place: string;
}

/** The entries of each section, in the order written. */
export type Sections = ReadonlyMap<string, readonly Entry[]>;

export const faultAt = ({ place, key }: Entry, cause: string): InputError =>
  new InputError(`${place}: ${key}: ${cause}`);

/** Runs work on an entry's value, so that a fault names the entry. */
export function within<T>(entry: Entry, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? faultAt(entry, error.message) : error;
  }
}

/** Cuts a text at each separator outside strings and parentheses. */
export function splitOutside(text: string, separator: string): string[] {
  const parts: string[] = [];
  let [start, depth, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at]!;
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === '\\');
    else if (character === separator && (depth === 0 || separator === '#')) {
      parts.push(text.slice(start, at));
      start = at + 1;
    } else if ('(['.includes(character)) depth++;
    else if (')]'.includes(character)) depth--;
  }
  return [...parts, text.slice(start)].map((part) => part.trim());
}

/** Without comments and blank lines, and joined where one ends in a backslash. */
function* linesOf({ name, text }: NamedText): Generator<{ line: string; place: string }> {
  const lines = text.split(/\r\n?|\n/);
  for (let index = 0; index < lines.length; index++) {
    const place = `${name}:${index + 1}`;
    const pieces = [lines[index]!];
    if (pieces[0]!.trimStart().startsWith('#')) continue;
    while (pieces.at(-1)!.endsWith('\\')) pieces.push(pieces.pop()!.slice(0, -1), lines[++index] ?? '');
    const line = splitOutside(pieces.join(''), '#')[0]!;
    if (line !== '') yield { line, place };
  }
}

export function parseIni(files: IniFiles): Sections {
  const sections = new Map<string, Entry[]>([[GENERAL, []]]);
  let includes = 0;

  function include(path: string, place: string, chain: readonly string[]): NamedText {
    try {
      const file = files.included(path, chain.at(-1)!);
      if (chain.includes(file.name)) throw new InputError(`${file.name} includes itself`);
      if (chain.length > MAX_INCLUDE_DEPTH || ++includes > MAX_INCLUDES) throw new InputError('too many includes');
      return file;
    } catch (error) {
      throw new InputError(`${place}: ${messageOf(error)}`);
    }
  }

  function read(file: NamedText, first: Entry[], chain: readonly string[]): void {
    const headings = new Set<string>();
    let entries = first;
    for (const { line, place } of linesOf(file)) {
      const equals = line.indexOf('=');
      if (line.startsWith('[')) {
        const name = /^\[\s*(?:Config\s+)?([^\s[\],=]+)\s*\]$/.exec(line)?.[1];
        if (name === undefined) throw new InputError(`${place}: ${quoted(line)} is not [General] or [Config Name]`);
        if (headings.has(name)) throw new InputError(`${place}: this file already has a section ${name}`);
        headings.add(name);
        sections.set(name, (entries = sections.get(name) ?? []));
      } else if (/^include\s+[^\s=]/.test(line)) {
        const path = line.slice('include'.length).trim();
        const inner = include(path.replace(/^"(.*)"$/, '$1'), place, chain);
        read(inner, entries, [...chain, inner.name]);
      } else if (equals > 0) {
        entries.push({ key: line.slice(0, equals).trim(), value: line.slice(equals + 1).trim(), place });
      } else throw new InputError(`${place}: ${quoted(line)} is not key = value, a [section] or an include`);
    }
  }

  read(files.main, sections.get(GENERAL)!, [files.main.name]);
  return sections;
}
