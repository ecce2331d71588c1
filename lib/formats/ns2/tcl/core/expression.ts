import type { Location, TclError } from './errors';
import type { Interp } from './interp';
import { isSpace } from './list-syntax';
import { callFunction } from './math-functions';
import { negate, operand, OPERATORS, wholeOperand } from './operators';
import { Parser, type Word } from './parser';
import { asNumeric, booleanWord, integer, Literal, magnitudeOf, str, toBoolean, type Value } from './values';

export type Expression = (interp: Interp) => Value;

const BINARY = /\*\*|<<|>>|[<>=!]=|&&|\|\||[-+*/%<>&^|]|(?:eq|ne|in|ni)(?![a-zA-Z])/y;
const NUMBER = /0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy;
const NAME = /[a-z]\w*/iy;
const [OR, AND] = [2, 3];

const UNARY: Record<string, (value: Value, precision: number) => Value> = {
  '-': (value, precision) => negate(operand(value, '-'), precision),
  '+': (value) => operand(value, '+'),
  '~': (value) => integer(~BigInt(wholeOperand(value, '~'))),
  '!': (value) => {
    const word = typeof value === 'number' ? undefined : booleanWord(str(value));
    return Number(word === undefined ? magnitudeOf(operand(value, '!')) === 0 : !word);
  },
};

export function compileExpression(text: string, where: Location): Expression {
  return new ExpressionParser(text, where).whole();
}

class ExpressionParser extends Parser {
  whole(): Expression {
    const expression = this.conditional();
    if (this.peek() !== undefined)
      throw this.syntax(this.peek() === ')' ? 'unbalanced close paren' : 'missing operator');
    return expression;
  }

  private conditional(): Expression {
    const test = this.binary(OR);
    if (!this.take('?')) return test;
    const yes = this.conditional();
    if (!this.take(':')) throw this.syntax('missing ":"');
    const no = this.conditional();
    return (interp) => (toBoolean(test(interp)) ? yes(interp) : no(interp));
  }

  private binary(lowest: number): Expression {
    let left = this.unary();
    for (;;) {
      const symbol = this.match(BINARY);
      if (symbol === undefined) return left;
      const [precedence, apply] = OPERATORS[symbol] ?? [symbol === '&&' ? AND : OR];
      if (precedence < lowest) {
        this.at -= symbol.length;
        return left;
      }
      const a = left;
      const b = this.binary(symbol === '**' ? precedence : precedence + 1);
      if (apply) left = (interp) => apply(a(interp), b(interp), interp.precision);
      else if (symbol === '&&') left = (interp) => Number(toBoolean(a(interp)) && toBoolean(b(interp)));
      else left = (interp) => Number(toBoolean(a(interp)) || toBoolean(b(interp)));
    }
  }

  private unary(): Expression {
    const apply = UNARY[this.peek() ?? ''];
    if (!apply) return this.primary();
    this.at++;
    const inner = this.unary();
    return (interp) => apply(inner(interp), interp.precision);
  }

  private primary(): Expression {
    if (this.take('(')) {
      const inner = this.conditional();
      if (!this.take(')')) throw this.syntax('unbalanced open paren');
      return inner;
    }
    const word = this.substitution();
    if (word !== undefined) return (interp) => interp.substitute(word);
    const digits = this.match(NUMBER);
    const token = digits ?? this.match(NAME);
    if (token === undefined) throw this.syntax('missing operand');
    if (digits === undefined && this.take('(')) return this.call(token);
    const literal = new Literal(token, this.file, 1);
    const numeric = asNumeric(literal);
    if (numeric === undefined && booleanWord(token) === undefined) throw this.syntax(`invalid bareword "${token}"`);
    // `eq` sees a number as it was written.
    const value = typeof numeric === 'number' && String(numeric) === token ? numeric : literal;
    return () => value;
  }

  private substitution(): Word | undefined {
    const opener = this.peek();
    if (opener === '[') return this.bracketed();
    if (opener === '"') return this.enclosed('"');
    if (opener === '{') return this.braced();
    if (opener !== '$') return undefined;
    const word = this.variable();
    if (word === '$') throw this.syntax('invalid character "$"');
    return word;
  }

  private call(name: string): Expression {
    const parameters: Expression[] = [];
    while (!this.take(')')) {
      if (parameters.length > 0 && !this.take(',')) throw this.syntax('unbalanced open paren');
      parameters.push(this.conditional());
    }
    return (interp) => {
      const args = parameters.map((parameter) => parameter(interp));
      return callFunction(name, args, interp);
    };
  }

  private peek(): string | undefined {
    while (isSpace(this.text.charCodeAt(this.at)) || this.text.startsWith('\\\n', this.at)) this.at++;
    return this.text[this.at];
  }

  private take(char: string): boolean {
    const found = this.peek() === char;
    if (found) this.at++;
    return found;
  }

  private match(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.at;
    const token = pattern.exec(this.text)?.[0];
    this.at += token?.length ?? 0;
    return token;
  }

  private syntax(cause: string): TclError {
    return this.fault(`${cause} in expression "${this.text.slice(0, 200)}"`);
  }
}
