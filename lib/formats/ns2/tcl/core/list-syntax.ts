import { TclError } from './errors';

const CONTROLS: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const LETTERS: Record<string, string> = { '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v' };
const ESCAPE = /\\(?:\n[ \t]*|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|[0-3][0-7]{2}|[0-7]{1,2}|[^])?/y;
const ESCAPES = new RegExp(ESCAPE.source, 'g');

export const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);

/** The backslash sequence that starts at `at`. */
export function escapeAt(text: string, at: number): string {
  ESCAPE.lastIndex = at;
  return ESCAPE.exec(text)![0];
}

export function decodeEscape(sequence: string): string {
  const kind = sequence.charAt(1);
  if (kind === '') return '\\';
  if (kind === '\n') return ' ';
  if (kind >= '0' && kind <= '7') return String.fromCharCode(parseInt(sequence.slice(1), 8));
  if (sequence.length > 2) return String.fromCharCode(parseInt(sequence.slice(2), 16));
  return CONTROLS[kind] ?? kind;
}

/** Where the brace at `open` closes, or -1. */
export function closingBrace(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 92) at++;
    else if (code === 123) depth++;
    else if (code === 125 && --depth === 0) return at;
  }
  return -1;
}

/** The elements of a Tcl list. `starts` is filled with the offset of each. */
export function parseList(text: string, starts?: number[]): string[] {
  const items: string[] = [];
  for (let at = 0; at < text.length; at++) {
    if (isSpace(text.charCodeAt(at))) continue;
    const start = at;
    const opener = text[at];
    starts?.push(at);
    if (opener === '{') {
      at = closingBrace(text, at) + 1;
      if (at === 0) throw new TclError('unmatched open brace in list');
      items.push(text.slice(start + 1, at - 1));
    } else {
      const quoted = opener === '"';
      if (quoted) at++;
      while (at < text.length && (quoted ? text[at] !== '"' : !isSpace(text.charCodeAt(at)))) {
        at += text[at] === '\\' ? escapeAt(text, at).length : 1;
      }
      if (quoted && at >= text.length) throw new TclError('unmatched open quote in list');
      const item = quoted ? text.slice(start + 1, at++) : text.slice(start, at);
      items.push(item.includes('\\') ? item.replace(ESCAPES, decodeEscape) : item);
    }
    if (at < text.length && !isSpace(text.charCodeAt(at))) {
      const rest = text.slice(at, at + 20).split(/\s/)[0];
      const kind = opener === '{' ? 'braces' : 'quotes';
      throw new TclError(`list element in ${kind} followed by "${rest}" instead of space`);
    }
  }
  return items;
}

export function formatList(items: readonly string[]): string {
  return items.map((item, index) => quoteElement(item, index === 0)).join(' ');
}

function quoteElement(item: string, isFirst: boolean): string {
  if (item === '') return '{}';
  const looksLikeComment = isFirst && item.startsWith('#');
  if (!looksLikeComment && !/[ \t-\r{}[\]$;"\\]/.test(item)) return item;
  const canBrace = closingBrace(`{${item}}`, 0) === item.length + 1 && !item.replaceAll('\\\\', '').includes('\\\n');
  if (!canBrace) {
    const escaped = item.replace(/[ \t-\r{}[\]$;"\\]/g, (char) => `\\${LETTERS[char] ?? char}`);
    return looksLikeComment ? `\\${escaped}` : escaped;
  }
  return looksLikeComment || /^[{"]|[ \t-\r[$;\\]/.test(item) ? `{${item}}` : item.replace(/[\]"]/g, '\\$&');
}
