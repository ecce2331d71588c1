import { InputError } from '../../../../kernel/errors';

export interface Location {
  readonly file: string;
  readonly line: number;
}

/** A fault in a script. `catch` sees `reason`; the message adds the place and the hint. */
export class TclError extends InputError {
  file = '';
  line = 0;
  errorCode = 'NONE';

  constructor(
    readonly reason: string,
    readonly hint = '',
  ) {
    super(reason);
  }

  /** The innermost place wins. */
  at({ file, line }: Location): this {
    if (this.line > 0) return this;
    this.file = file;
    this.line = line;
    this.message = `${file}, line ${line}: ${this.reason}${this.hint && `. ${this.hint}`}`;
    return this;
  }
}

/** A runaway script. `catch` lets it through, or a loop could swallow it for ever. */
export class TclLimitError extends TclError {}

/** Thrown by `exit`. */
export class TclExit extends Error {
  constructor(readonly code: number) {
    super(`the script exited with code ${code}`);
  }
}

export function wrongArgs(usage: string): TclError {
  return new TclError(`wrong # args: should be "${usage.trim()}"`);
}

export function supported(what: string, names: Iterable<string>): string {
  return `Supported ${what}: ${[...new Set(names)].toSorted().join(', ')}`;
}

/** The one of `names` that `given` spells or, as Tcl allows, abbreviates. */
export function choose(what: string, given: string, names: readonly string[]): string {
  if (names.includes(given)) return given;
  const [match, rival] = names.filter((name) => name.startsWith(given));
  if (match !== undefined && rival === undefined) return match;
  throw new TclError(`bad ${what} "${given}": must be ${names.join(', ')}`);
}

const MAX_VALUE_SIZE = 2 ** 25;

export function checkSize(characters: number): void {
  if (characters > MAX_VALUE_SIZE) {
    throw new TclLimitError(`a value grew beyond ${MAX_VALUE_SIZE} characters`, 'Look for a loop that keeps adding');
  }
}
