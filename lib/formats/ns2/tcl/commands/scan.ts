import { chargedBySize, type CommandTable } from '../core/command';
import { TclError } from '../core/errors';
import type { Interp } from '../core/interp';
import { globMatch } from '../core/patterns';
import { Double, List, str, toInteger, type Value } from '../core/values';

const DIRECTIVE = /%(\*?)(\d*)(?:ll|[lLh])?(\[\^?\]?[^\]]*\]|[^]?)|[^]/g;
const REAL = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;
const INTEGERS: Record<string, [pattern: RegExp, prefix: string]> = {
  d: [/^([-+]?)(?=\d)0*(\d*)/, ''],
  u: [/^([-+]?)(?=\d)0*(\d*)/, ''],
  i: [/^([-+]?)(0x[\da-f]+|0[0-7]*|\d+)/i, ''],
  o: [/^([-+]?)([0-7]+)/, '0o'],
  x: [/^([-+]?)(?:0x)?([\da-f]+)/i, '0x'],
  X: [/^([-+]?)(?:0x)?([\da-f]+)/i, '0x'],
  b: [/^([-+]?)(?:0b)?([01]+)/, '0b'],
};

/** The value at the start of `text`, and how many characters it took. */
function convert(kind: string, text: string, precision: number): [Value, number] | undefined {
  if (kind === 'c') return [text.charCodeAt(0), 1];
  if (kind.startsWith('[')) {
    const isNegated = kind[1] === '^';
    const members = kind.slice(isNegated ? 2 : 1, -1);
    const listed = members.replace(/^\]|^-|-$/g, '');
    const has = (char: string): boolean =>
      ((char === ']' || char === '-') && (members.startsWith(char) || members.endsWith(char))) ||
      globMatch(`[${listed}]`, char);
    let length = 0;
    while (length < text.length && has(text[length]!) !== isNegated) length++;
    return length > 0 ? [text.slice(0, length), length] : undefined;
  }
  const [pattern, prefix] = INTEGERS[kind] ?? [kind === 's' ? /^\S+/ : REAL];
  const [found, sign, digits] = pattern.exec(text) ?? [];
  if (found === undefined) return undefined;
  if (prefix !== undefined) return [toInteger(`${sign}${prefix}${digits || '0'}`), found.length];
  return [kind === 's' ? found : new Double(Number(found), precision), found.length];
}

function scan([input, template, ...names]: Value[], { frame, precision }: Interp): Value {
  const text = str(input);
  const directives = [...str(template).matchAll(DIRECTIVE)];
  const fields = directives.filter(([, , , kind]) => kind !== undefined && kind !== '%');
  const bad = fields.find(([, , , kind]) => !/^(?:[duioxXbcsfeEgGn]$|\[.)/s.test(kind!));
  if (bad) throw new TclError(`bad scan conversion character "${bad[3]}"`);
  const wanted = fields.filter(([, skipped]) => !skipped).length;
  if (names.length > 0 && names.length !== wanted) {
    throw new TclError('different numbers of variable names and field specifiers');
  }
  const values: Value[] = [];
  let [at, converted, ranOut] = [0, 0, false];
  for (const [whole, skipped, width, kind] of directives) {
    const isBlank = kind === undefined && /\s/.test(whole);
    if (isBlank || /^[^cn[%]/.test(kind ?? '')) while (/\s/.test(text.charAt(at))) at++;
    if (isBlank) continue;
    ranOut = at >= text.length && kind !== 'n';
    if (ranOut) break;
    if (kind === undefined || kind === '%') {
      if (text[at++] !== whole[0]) break;
      continue;
    }
    const rest = text.slice(at, at + (Number(width) || text.length));
    const found = kind === 'n' ? ([at, 0] as const) : convert(kind, rest, precision);
    if (!found) break;
    if (!skipped) values.push(found[0]);
    at += found[1];
    converted++;
  }
  if (ranOut && converted === 0) return names.length > 0 ? -1 : '';
  if (names.length === 0) return new List(Array.from({ length: wanted }, (_, index) => values[index] ?? ''));
  values.forEach((value, index) => frame.set(str(names[index]), value));
  return values.length;
}

export const scanCommands: CommandTable = chargedBySize({ 'scan string format ?varName ...?': scan });
