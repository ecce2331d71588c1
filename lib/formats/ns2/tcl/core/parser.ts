import { type Location, TclError } from './errors';
import { closingBrace, decodeEscape, escapeAt, isSpace } from './list-syntax';
import { Literal } from './values';

export type Word =
  | string
  | { readonly kind: 'literal'; readonly value: Literal | number }
  | { readonly kind: 'variable'; readonly name: string; readonly index: Word | undefined }
  | { readonly kind: 'script'; readonly script: Script }
  | { readonly kind: 'joined'; readonly parts: readonly Word[] }
  | { readonly kind: 'expanded'; readonly word: Word };

export interface Command extends Location {
  readonly words: readonly Word[];
}

export interface Script {
  readonly commands: readonly Command[];
  /** As in Tcl, the commands before a syntax error run. */
  readonly fault?: Location & { readonly reason: string };
}

/** What ends a run of text: a word's end (inside brackets or not), a quote, a parenthesis, or nothing. */
type Ending = 'word' | 'nested word' | '"' | ')' | 'text';

const VARIABLE_NAME = /(?:\w|::+)*/y;

export function parseScript(text: string, where: Location): Script {
  const parser = new Parser(text, where);
  const commands: Command[] = [];
  try {
    parser.commands(commands, false);
    return { commands };
  } catch (error) {
    if (!(error instanceof TclError)) throw error;
    return { commands, fault: { reason: error.reason, file: error.file, line: error.line } };
  }
}

export class Parser {
  at = 0;
  protected readonly file: string;
  private line: number;
  private nextNewline: number;

  constructor(
    protected readonly text: string,
    where: Location,
  ) {
    this.file = where.file;
    this.line = where.line;
    this.nextNewline = text.indexOf('\n');
  }

  commands(into: Command[], nested: boolean): void {
    const opened = this.lineHere();
    for (;;) {
      this.skipBlanks();
      const char = this.text[this.at];
      if (char === undefined) {
        if (nested) throw this.fault('missing close-bracket', opened);
        return;
      }
      if (nested && char === ']') return;
      if (char === '\n' || char === ';') this.at++;
      else if (char === '#') this.skipComment();
      else into.push(this.command(nested));
    }
  }

  /** Text with substitutions, up to its ending. `active` holds the characters that substitute. */
  substituted(ending: Ending, active = '\\$['): Word {
    const { text } = this;
    const parts: Word[] = [];
    const isWord = ending === 'word' || ending === 'nested word';
    let plain = '';
    let start = this.at;
    while (this.at < text.length) {
      const char = text[this.at]!;
      if (isWord ? this.endsWord(ending === 'nested word') : char === ending) break;
      if ((char !== '\\' && char !== '$' && char !== '[') || !active.includes(char)) {
        this.at++;
        continue;
      }
      plain += text.slice(start, this.at);
      const part = char === '\\' ? this.escape() : char === '$' ? this.variable() : this.bracketed();
      if (typeof part === 'string') plain += part;
      else {
        if (plain !== '') parts.push(plain);
        parts.push(part);
        plain = '';
      }
      start = this.at;
    }
    plain += text.slice(start, this.at);
    if (parts.length === 0) return plain;
    if (plain !== '') parts.push(plain);
    return parts.length === 1 ? parts[0]! : { kind: 'joined', parts };
  }

  protected variable(): Word {
    const { text } = this;
    if (text[++this.at] === '{') {
      const close = text.indexOf('}', this.at);
      if (close < 0) throw this.fault('missing close-brace for variable name');
      const [name, index] = splitName(text.slice(this.at + 1, close));
      this.at = close + 1;
      return { kind: 'variable', name, index };
    }
    VARIABLE_NAME.lastIndex = this.at;
    VARIABLE_NAME.test(text);
    const name = text.slice(this.at, VARIABLE_NAME.lastIndex);
    this.at += name.length;
    if (text[this.at] === '(') return { kind: 'variable', name, index: this.enclosed(')') };
    return name === '' ? '$' : { kind: 'variable', name, index: undefined };
  }

  protected bracketed(): Word {
    const commands: Command[] = [];
    this.at++;
    this.commands(commands, true);
    this.at++;
    return { kind: 'script', script: { commands } };
  }

  protected enclosed(closer: '"' | ')'): Word {
    const opened = this.lineHere();
    this.at++;
    const word = this.substituted(closer);
    if (this.text[this.at++] !== closer) throw this.fault(`missing ${closer}`, opened);
    return word;
  }

  protected braced(): Word {
    const close = closingBrace(this.text, this.at);
    if (close < 0) throw this.fault('missing close-brace');
    const value = new Literal(this.text.slice(this.at + 1, close), this.file, this.lineHere());
    this.at = close + 1;
    return { kind: 'literal', value };
  }

  protected fault(reason: string, line = this.lineHere()): TclError {
    return new TclError(reason).at({ file: this.file, line });
  }

  private command(nested: boolean): Command {
    const line = this.lineHere();
    const words: Word[] = [];
    do {
      words.push(this.word(nested));
      this.skipBlanks();
    } while (!this.endsWord(nested));
    return { words, file: this.file, line };
  }

  private word(nested: boolean, mayExpand = true): Word {
    const opener = this.text[this.at];
    if (opener !== '{' && opener !== '"') {
      const bare = this.substituted(nested ? 'nested word' : 'word');
      const isInteger = typeof bare === 'string' && bare.charCodeAt(0) < 58 && /^(?:0|-?[1-9]\d{0,14})$/.test(bare);
      return isInteger ? { kind: 'literal', value: Number(bare) } : bare;
    }
    const expands = mayExpand && this.text.startsWith('{*}', this.at);
    const word = opener === '{' ? this.braced() : this.enclosed('"');
    if (this.endsWord(nested)) return word;
    if (expands) return { kind: 'expanded', word: this.word(nested, false) };
    throw this.fault(`extra characters after close-${opener === '{' ? 'brace' : 'quote'}`);
  }

  private escape(): string {
    const sequence = escapeAt(this.text, this.at);
    this.at += sequence.length;
    return decodeEscape(sequence);
  }

  private endsWord(nested: boolean): boolean {
    if (this.at >= this.text.length) return true;
    const code = this.text.charCodeAt(this.at);
    return isSpace(code) || code === 59 || (nested && code === 93) || (code === 92 && this.text[this.at + 1] === '\n');
  }

  private skipBlanks(): void {
    while (this.at < this.text.length) {
      const code = this.text.charCodeAt(this.at);
      if (code !== 10 && isSpace(code)) this.at++;
      else if (code === 92 && this.text[this.at + 1] === '\n') this.at += 2;
      else return;
    }
  }

  private skipComment(): void {
    while (this.at < this.text.length && this.text[this.at] !== '\n') this.at += this.text[this.at] === '\\' ? 2 : 1;
  }

  private lineHere(): number {
    while (this.nextNewline >= 0 && this.nextNewline < this.at) {
      this.line++;
      this.nextNewline = this.text.indexOf('\n', this.nextNewline + 1);
    }
    return this.line;
  }
}

/** `a(b)` as its array and its index. */
export function splitName(full: string): [name: string, index: string | undefined] {
  const open = full.endsWith(')') ? full.indexOf('(') : -1;
  return open < 0 ? [full, undefined] : [full.slice(0, open), full.slice(open + 1, -1)];
}
