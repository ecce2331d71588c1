import { BREAK, caughtJump, CODES, type CommandTable, CONTINUE, ERROR, Jump, OK } from '../core/command';
import { type Outcome, RETURN, takeOptions } from '../core/command';
import { InputError } from '../../../../kernel/errors';
import { TclError, TclExit, TclLimitError, wrongArgs } from '../core/errors';
import type { Interp } from '../core/interp';
import { parseList } from '../core/list-syntax';
import { Parser, type Script } from '../core/parser';
import { globMatch, search } from '../core/patterns';
import { Procedure } from '../core/procedure';
import {
  asNumeric,
  concat,
  Double,
  itemsOf,
  join,
  List,
  Literal,
  str,
  toBoolean,
  toInt,
  type Value,
} from '../core/values';
import { takeLevel } from './variables';

/** One iteration of a loop. Gives what the loop should end with, or undefined to go on. */
export function iterate(interp: Interp, body: Script): Outcome | undefined {
  interp.budget.spend();
  let outcome: Outcome;
  try {
    outcome = interp.run(body);
  } catch (thrown) {
    outcome = caughtJump(thrown);
  }
  if (!(outcome instanceof Jump) || outcome.code === CONTINUE) return undefined;
  return outcome.code === BREAK ? '' : outcome;
}

function loop(interp: Interp, test: Value, body: Value, next?: Value): Outcome {
  const condition = interp.expressionOf(test);
  const script = interp.scriptOf(body);
  const step = next === undefined ? undefined : interp.scriptOf(next);
  while (toBoolean(condition(interp))) {
    const end = iterate(interp, script) ?? (step && iterate(interp, step));
    if (end !== undefined) return end;
  }
  return '';
}

function each(args: Value[], interp: Interp, collected?: Value[]): Outcome {
  if (args.length % 2 === 0) throw wrongArgs('foreach varList list ?varList list ...? command');
  const body = interp.scriptOf(args.pop()!);
  const walks = Array.from({ length: args.length / 2 }, (_, at) => ({
    names: itemsOf(args[2 * at]).map(str),
    items: [...itemsOf(args[2 * at + 1])],
  }));
  if (walks.some(({ names }) => names.length === 0)) throw new TclError('foreach varlist is empty');
  const turns = Math.max(...walks.map(({ names, items }) => Math.ceil(items.length / names.length)));
  for (let count = 0; count < turns; count++) {
    for (const { names, items } of walks) {
      names.forEach((name, at) => interp.frame.set(name, items[count * names.length + at] ?? ''));
    }
    if (collected) {
      interp.budget.spend();
      const outcome = interp.run(body);
      if (!(outcome instanceof Jump)) collected.push(outcome);
      else if (outcome.code === BREAK) break;
      else if (outcome.code !== CONTINUE) return outcome;
    } else {
      const end = iterate(interp, body);
      if (end !== undefined) return end;
    }
  }
  return collected ? new List(collected) : '';
}

function conditional(args: Value[], interp: Interp): Outcome {
  const need = (at: number): Value => {
    if (at < args.length) return args[at]!;
    throw new TclError(`wrong # args: no script or expression following "${str(args[at - 1])}" argument`);
  };
  for (let at = 0; ; at++) {
    const holds = toBoolean(interp.expressionOf(need(at++))(interp));
    if (args[at] === 'then') at++;
    const body = need(at++);
    if (holds) return interp.run(interp.scriptOf(body));
    if (at === args.length) return '';
    if (args[at] === 'elseif') continue;
    if (args[at] === 'else') at++;
    if (at < args.length - 1) throw new TclError('wrong # args: extra words after "else" clause in "if" command');
    return interp.run(interp.scriptOf(need(at)));
  }
}

const armsCache = new WeakMap<Literal, Value[]>();

/** The patterns and bodies of a braced `switch`, each knowing its line. */
function armsOf(block: Value): readonly Value[] {
  if (!(block instanceof Literal)) return itemsOf(block);
  let arms = armsCache.get(block);
  if (!arms) {
    const starts: number[] = [];
    // The same length as a backslash-newline, so that offsets still hold.
    const items = parseList(
      block.source.replace(/\\[\\\n]/g, (found) => (found[1] === '\n' ? '  ' : found)),
      starts,
    );
    let { line } = block;
    arms = items.map((item, at) => {
      const start = starts[at]!;
      line += block.source.slice(starts[at - 1] ?? 0, start).split('\n').length - 1;
      const source = block.source[start] === '{' ? block.source.slice(start + 1, start + 1 + item.length) : item;
      return new Literal(source, block.file, line);
    });
    armsCache.set(block, arms);
  }
  return arms;
}

function select(args: Value[], interp: Interp): Outcome {
  const options = takeOptions(args, 2, '-exact -glob -regexp -nocase --');
  const subject = str(args.shift());
  const arms = args.length === 1 ? armsOf(args[0]!) : args;
  if (arms.length % 2 === 1) throw new TclError('extra switch pattern with no body');
  const ignoreCase = options.has('-nocase');
  const matches = (pattern: string): boolean => {
    if (options.has('-glob')) return globMatch(pattern, subject, ignoreCase);
    if (options.has('-regexp')) return search(pattern, subject, { ignoreCase }).length > 0;
    return ignoreCase ? pattern.toLowerCase() === subject.toLowerCase() : pattern === subject;
  };
  for (let at = 0; at < arms.length; at += 2) {
    const pattern = str(arms[at]);
    if (!(pattern === 'default' && at === arms.length - 2) && !matches(pattern)) continue;
    while (str(arms[at + 1]) === '-') at += 2;
    if (at >= arms.length) throw new TclError(`no body specified for pattern "${pattern}"`);
    return interp.run(interp.scriptOf(arms[at + 1]!));
  }
  return '';
}

/** An error costs far more time than a command, and is charged so. */
const ERROR_STEPS = 200;

function attempt([script, resultName, optionsName]: Value[], interp: Interp): Value {
  let outcome: Outcome;
  try {
    outcome = interp.run(interp.scriptOf(script!));
  } catch (thrown) {
    if (thrown instanceof InputError && !(thrown instanceof TclLimitError)) {
      interp.budget.spend(ERROR_STEPS);
      interp.globals.obtain('errorInfo').value = thrown.message;
      interp.globals.obtain('errorCode').value = thrown instanceof TclError ? thrown.errorCode : 'NONE';
      outcome = new Jump(ERROR, thrown instanceof TclError ? thrown.reason : thrown.message);
    } else outcome = caughtJump(thrown);
  }
  const { code, value } = outcome instanceof Jump ? outcome : { code: OK, value: outcome };
  if (resultName !== undefined) interp.frame.set(str(resultName), value);
  if (optionsName !== undefined) interp.frame.set(str(optionsName), new List(['-code', code, '-level', 0]));
  return code;
}

function returnCommand(args: Value[]): Outcome {
  let code = OK;
  let isImmediate = false;
  while (args.length > 1) {
    const [option, value] = args.splice(0, 2).map(str);
    if (option === '-code') code = CODES.includes(value!) ? CODES.indexOf(value!) : toInt(value);
    if (option === '-level') isImmediate = value === '0';
  }
  const [value = ''] = args;
  if (!isImmediate) return new Jump(RETURN, value, code);
  if (code === ERROR) throw new TclError(str(value));
  return code === OK ? value : new Jump(code, value);
}

function rename(args: Value[], { commands, procedures }: Interp): string {
  const [from = '', to = ''] = args.map(str);
  const [handler, procedure] = [commands.get(from), procedures.get(from)];
  if (!handler) throw new TclError(`can't ${to === '' ? 'delete' : 'rename'} "${from}": command doesn't exist`);
  if (commands.has(to)) throw new TclError(`can't rename to "${to}": command already exists`);
  commands.delete(from);
  procedures.delete(from);
  if (to !== '') commands.set(to, handler);
  if (to !== '' && procedure) procedures.set(to, procedure);
  return '';
}

const scriptFrom = (args: Value[]): Value => (args.length === 1 ? args[0]! : concat(args));

export const controlCommands: CommandTable = {
  'if expression ?arg ...?': conditional,
  'while test command': ([test, body], interp) => loop(interp, test!, body!),
  'for start test next command': ([start, test, next, body], interp) => {
    const outcome = interp.run(interp.scriptOf(start!));
    return outcome instanceof Jump ? outcome : loop(interp, test!, body!, next);
  },
  'foreach varList list ?varList list ...? command': (args, interp) => each(args, interp),
  'lmap varList list ?varList list ...? command': (args, interp) => each(args, interp, []),
  'switch ?-option ...? string body': select,
  break: () => new Jump(BREAK),
  continue: () => new Jump(CONTINUE),
  'return ?-option value ...? ?result?': returnCommand,
  'catch script ?resultVarName? ?optionVarName?': attempt,
  'error message ?errorInfo? ?errorCode?': ([message, , code = 'NONE']) => {
    throw Object.assign(new TclError(str(message)), { errorCode: str(code) });
  },
  'exit ?returnCode?': ([code = 0]) => {
    throw new TclExit(toInt(code));
  },
  'proc name args body': ([given, parameters, body], interp) => {
    const name = str(given).replace(/^::/, '');
    const procedure = new Procedure(interp, name, parameters!, body!);
    interp.procedures.set(name, procedure);
    interp.commands.set(name, (args) => procedure.call(args));
    return '';
  },
  'apply lambdaExpr ?arg ...?': ([lambda, ...args], interp) => {
    const [parameters = '', body = ''] = itemsOf(lambda);
    return new Procedure(interp, 'apply lambdaExpr', parameters, body).call(args);
  },
  'rename oldName newName': rename,
  'eval arg ?arg ...?': (args, interp) => interp.run(interp.scriptOf(scriptFrom(args))),
  'uplevel ?level? command ?arg ...?': (args, interp) => {
    const frame = takeLevel(args, interp, args.length > 1 && /^#?\d+$/.test(str(args[0])));
    return interp.runIn(frame, scriptFrom(args));
  },
  'expr arg ?arg ...?': (args, interp) => {
    const value = interp.expressionOf(args.length === 1 ? args[0]! : join(args, ' '))(interp);
    const numeric = asNumeric(value);
    return numeric instanceof Double ? new Double(numeric.value, interp.precision) : (numeric ?? value);
  },
  'subst ?-nobackslashes? ?-nocommands? ?-novariables? string': (args, interp) => {
    const off = takeOptions(args, 1, '-nobackslashes -nocommands -novariables');
    const marks = Object.entries({ '-nobackslashes': '\\', '-nocommands': '[', '-novariables': '$' });
    const active = marks.map(([option, mark]) => (off.has(option) ? '' : mark)).join('');
    return interp.substitute(new Parser(str(args[0]), interp.location).substituted('text', active));
  },
};
