import { InputError } from '../../kernel/errors';
import { quoted } from '../../scenario/read-params';
import { decodeText } from '../text/decode';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A line of a parameter file, which can name itself in an error. */
export class DataLine {
  constructor(
    readonly text: string,
    private readonly file: string,
    private readonly line: number,
  ) {}

  fault(cause: string): InputError {
    return new InputError(`${this.file}, line ${this.line}: ${cause}`);
  }

  number(field: string | undefined, what: string, min = -Infinity): number {
    const text = field?.trim() ?? '';
    const value = NUMBER.test(text) ? Number(text) : NaN;
    if (!Number.isFinite(value)) throw this.fault(`${what} must be a number, not ${quoted(text)}`);
    if (value < min) throw this.fault(`${what} must be ${min} or more, not ${text}`);
    return value;
  }
}

/** The lines that hold more than blanks and a comment. */
export function dataLines(bytes: Uint8Array, file: string, comment: RegExp): DataLine[] {
  return decodeText(bytes)
    .split(/\r\n?|\n/)
    .map((text, index) => new DataLine(text.split(comment, 1)[0]!.trim(), file, index + 1))
    .filter(({ text }) => text !== '');
}
