import { InputError } from '../kernel/errors';
import { MAX_MODULES, PARTS, PORTS } from '../models/optical/array/topology';
import type { Joint, ModuleRow } from '../scenario/inputs';
import { quoted } from '../scenario/read-params';
import { decodeText } from './text/decode';

const MAX_BYTES = 1e6;

interface Token {
  readonly text: string;
  readonly line: number;
}

interface PlacedRow extends ModuleRow {
  readonly line: number;
}

/** Reads the table of a MOWE topology header. It is no C compiler: only `_N`, `_modK` and `array` count. */
class HeaderReader {
  private readonly tokens: Token[] = [];
  private readonly defines = new Map<string, Token>();
  private next = 0;

  constructor(
    text: string,
    private readonly name: string,
  ) {
    for (const [index, code] of this.withoutComments(text.replace(/\r\n?/g, '\n')).split('\n').entries()) {
      const line = index + 1;
      const [, macro, value = ''] = /^#\s*define\s+(\w+)(.*)/.exec(code.trim()) ?? [];
      if (macro) this.defines.set(macro, { text: value.replace(/[\s()]/g, ''), line });
      if (code.trimStart().startsWith('#')) continue;
      for (const [word] of code.matchAll(/\w+|\S/g)) this.tokens.push({ text: word, line });
    }
  }

  read(): ModuleRow[] {
    const start = this.findTable();
    const rows = this.list(() => this.row());
    const count = this.defines.get('_N');
    if (!count) throw this.fault(start, 'the number of modules is not defined; add a line such as #define _N 7');
    if (Number(count.text) !== rows.length)
      throw this.fault(count.line, `_N is ${quoted(count.text)}, but the table has ${rows.length} rows`);
    if (rows.length > MAX_MODULES)
      throw this.fault(rows[MAX_MODULES]!.line, `an id is one byte, so ${MAX_MODULES} modules are the most`);
    for (const index of rows.keys()) this.checkJoints(rows, index + 1);
    return rows.map(({ part, joints }) => ({ part, joints }));
  }

  private fault(line: number, cause: string): InputError {
    return new InputError(`${this.name}, line ${line}: ${cause}`);
  }

  private withoutComments(text: string): string {
    return text.replace(/\/\/[^\n]*|\/\*[^]*?(\*\/|$)/g, (comment: string, end: string | undefined, at: number) => {
      if (end === '') throw this.fault(text.slice(0, at).split('\n').length, 'this comment is never closed');
      return comment.replace(/[^\n]+/g, ' ');
    });
  }

  /** Moves past `array[...][...] =`, and gives its line. */
  private findTable(): number {
    const { tokens } = this;
    this.next = tokens.findIndex(({ text }, at) => text === 'array' && tokens[at + 1]?.text === '[') + 1;
    if (this.next === 0)
      throw this.fault(
        tokens.at(-1)?.line ?? 1,
        'the text ends with no table: static uint16_t array[_N][7] = { ... };',
      );
    const { line } = tokens[this.next]!;
    while (this.skip('[')) {
      if (this.skip(']')) continue;
      this.take(/^\w+$/, 'a size');
      this.take(/^]$/, '"]"');
    }
    this.take(/^=$/, '"="');
    return line;
  }

  private skip(text: string): boolean {
    const found = this.tokens[this.next]?.text === text;
    if (found) this.next++;
    return found;
  }

  private take(pattern: RegExp, expected: string): Token {
    const token = this.tokens[this.next++];
    if (!token) throw this.fault(this.tokens.at(-1)!.line, `the text ends where ${expected} should follow`);
    if (!pattern.test(token.text)) throw this.fault(token.line, `expected ${expected}, not ${quoted(token.text)}`);
    return token;
  }

  /** Items between braces; C allows a comma after the last. */
  private list<T>(item: () => T): T[] {
    this.take(/^\{$/, '"{"');
    return [item(), ...this.restOfList(item)];
  }

  private restOfList<T>(item: () => T): T[] {
    const items: T[] = [];
    while (this.take(/^[,}]$/, '"," or "}"').text === ',' && !this.skip('}')) items.push(item());
    return items;
  }

  private row(): PlacedRow {
    this.take(/^\{$/, 'a row that starts with "{"');
    const { text, line } = this.take(/^\w+$/, 'a part number');
    const part = text.replace(/^_/, '');
    if (!PARTS.has(part))
      throw this.fault(line, `${quoted(text)} is not one of the parts _${[...PARTS.keys()].join(', _')}`);
    const joints = this.restOfList(() => this.cell());
    if (joints.length !== PORTS.length)
      throw this.fault(line, `a row has a part and 6 ports, and this one has ${joints.length} ports`);
    return { part, joints, line };
  }

  private cell(): Joint | undefined {
    const { text, line } = this.take(/^(0|_mod[1-9]\d{0,5})$/, '0 or a joint such as _mod2|_P5');
    if (text === '0') return undefined;
    const module = Number(text.slice('_mod'.length));
    const defined = this.defines.get(text);
    if (defined && ![`${module}<<3`, `${module}<<8`].includes(defined.text))
      throw this.fault(defined.line, `${text} must be ${module}<<3, not ${quoted(defined.text)}`);
    if (!this.skip('|')) throw this.fault(line, `${text} needs a port, as in ${text}|_P5`);
    return { module, port: Number(this.take(/^_?P[1-6]$/, 'a port from _P1 to _P6').text.at(-1)) };
  }

  private checkJoints(rows: readonly PlacedRow[], id: number): void {
    const { part, joints, line } = rows[id - 1]!;
    for (const [index, joint] of joints.entries()) {
      if (!joint) continue;
      const here = `P${index + 1} of module ${id}`;
      const other = rows[joint.module - 1];
      if (index >= PARTS.get(part)!.ports) throw this.fault(line, `${here} is joined, but a pentagon has five ports`);
      if (!other) throw this.fault(line, `${here} leads to module ${joint.module}, but there are only ${rows.length}`);
      if (joint.module === id) throw this.fault(line, `${here} leads to the same module`);
      const back = other.joints[joint.port - 1];
      if (back?.module === id && back.port === index + 1) continue;
      const there = `P${joint.port} of module ${joint.module}`;
      throw this.fault(line, `${here} leads to ${there}, which does not lead back (line ${other.line})`);
    }
  }
}

export function readTopology(bytes: Uint8Array, name: string): ModuleRow[] {
  if (bytes.length > MAX_BYTES) throw new InputError(`${name}: over ${MAX_BYTES / 1e6} MB is too much for a header`);
  return new HeaderReader(decodeText(bytes), name).read();
}
