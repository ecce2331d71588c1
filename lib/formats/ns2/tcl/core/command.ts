import { choose, TclError, wrongArgs } from './errors';
import type { Interp } from './interp';
import { str, totalSize, type Value } from './values';

export const CODES = ['ok', 'error', 'return', 'break', 'continue'];
export const [OK, ERROR, RETURN, BREAK, CONTINUE] = [0, 1, 2, 3, 4];

/** A return, break or continue on its way out. Throwing is slow, so it is thrown only out of a substitution. */
export class Jump {
  constructor(
    readonly code: number,
    readonly value: Value = '',
    /** What a `return -code` turns into once it has left its procedure. */
    readonly next = OK,
  ) {}
}

export type Outcome = Value | Jump;
export type Handler = (args: Value[], interp: Interp) => Outcome;
/** Commands by their usage, such as `lrange list first last`, which also gives the number of arguments. */
export type CommandTable = Record<string, Handler>;

export function caughtJump(thrown: unknown): Jump {
  if (thrown instanceof Jump) return thrown;
  throw thrown;
}

/** What a procedure, a file or a deferred script hands to its caller. */
export function leave(outcome: Outcome): Outcome {
  if (!(outcome instanceof Jump)) return outcome;
  if (outcome.code === BREAK || outcome.code === CONTINUE) {
    throw new TclError(`invoked "${CODES[outcome.code]}" outside of a loop`);
  }
  if (outcome.code !== RETURN) return outcome;
  if (outcome.next === ERROR) throw new TclError(str(outcome.value));
  return outcome.next === OK ? outcome.value : new Jump(outcome.next, outcome.value);
}

export function handlersOf(table: CommandTable, prefix = ''): Map<string, Handler> {
  const handlers = new Map<string, Handler>();
  for (const [usage, run] of Object.entries(table)) {
    const [name = '', ...required] = usage.replace(/ \?[^?]*\?/g, '').split(' ');
    const least = required.length;
    const most = usage.includes('...') ? Infinity : usage.split(' ').length - 1;
    handlers.set(name, (args, interp) => {
      if (args.length < least || args.length > most) throw wrongArgs(prefix + usage);
      return run(args, interp);
    });
  }
  return handlers;
}

/** A command with subcommands, such as `string`. */
export function ensemble(name: string, table: CommandTable): CommandTable {
  let handlers: Map<string, Handler> | undefined;
  return {
    [`${name} subcommand ?arg ...?`]: (args, interp) => {
      handlers ??= handlersOf(table, `${name} `);
      const given = str(args[0]);
      const run = handlers.get(given) ?? handlers.get(choose(`${name} subcommand`, given, [...handlers.keys()]))!;
      return run(args.slice(1), interp);
    },
  };
}

/** Takes leading options off `args`, leaving at least `keep`. A name that ends in `=` takes a value. */
export function takeOptions(args: Value[], keep: number, spec: string): Map<string, Value> {
  const found = new Map<string, Value>();
  while (args.length > keep && str(args[0]).startsWith('-')) {
    const name = choose('option', str(args.shift()), spec.replaceAll('=', '').split(' '));
    if (name === '--') break;
    const takesValue = spec.includes(`${name}=`);
    if (takesValue && args.length <= keep) throw new TclError(`option "${name}" needs a value`);
    found.delete(name);
    found.set(name, takesValue ? args.shift()! : 1);
  }
  return found;
}

/** Commands whose time grows with their arguments or their result, and which the budget charges for it. */
export function chargedBySize(table: CommandTable): CommandTable {
  const charged =
    (run: Handler): Handler =>
    (args, interp) => {
      interp.budget.spendOn(totalSize(args));
      const outcome = run(args, interp);
      if (!(outcome instanceof Jump)) interp.budget.spendOn(totalSize([outcome]));
      return outcome;
    };
  return Object.fromEntries(Object.entries(table).map(([usage, run]) => [usage, charged(run)]));
}
