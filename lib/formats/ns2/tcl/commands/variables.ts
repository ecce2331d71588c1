import { type CommandTable, ensemble } from '../core/command';
import { TclError, wrongArgs } from '../core/errors';
import type { Interp } from '../core/interp';
import { add } from '../core/operators';
import { splitName } from '../core/parser';
import { matching } from '../core/patterns';
import type { Procedure } from '../core/procedure';
import { itemsOf, List, pairsOf, str, toInt, toInteger, toList, type Value } from '../core/values';
import type { Frame } from '../core/variables';

function frameAt(interp: Interp, level: number, given: string): Frame {
  let frame: Frame | undefined = interp.frame;
  while (frame && frame.level !== level) frame = frame.caller;
  if (!frame) throw new TclError(`bad level "${given}"`);
  return frame;
}

/** The frame that `upvar` or `uplevel` means, taking the level off `args` if they hold one. */
export function takeLevel(args: Value[], interp: Interp, isGiven: boolean): Frame {
  const given = isGiven ? str(args.shift()) : '1';
  return frameAt(interp, given.startsWith('#') ? toInt(given.slice(1)) : interp.frame.level - toInt(given), given);
}

export const valueIfSet = ({ frame }: Interp, name: Value | undefined): Value | undefined =>
  frame.lookup(str(name))?.read();

function keysOf({ frame, budget }: Interp, array: Value | undefined, pattern?: Value): string[] {
  const elements = [...(frame.find(str(array))?.elements ?? [])];
  budget.spend(elements.length >> 3);
  const keys = elements.filter(([, element]) => element.exists).map(([key]) => key);
  return matching(keys, pattern);
}

function procedureNamed({ procedures }: Interp, name: Value | undefined): Procedure {
  const procedure = procedures.get(str(name));
  if (!procedure) throw new TclError(`"${str(name)}" isn't a procedure`);
  return procedure;
}

export const variableCommands: CommandTable = {
  'set varName ?newValue?': ([name, value], { frame }) =>
    value === undefined ? frame.get(str(name)) : frame.set(str(name), value),
  'unset ?-nocomplain? ?--? ?name ...?': (args, { frame }) => {
    const isQuiet = args[0] === '-nocomplain';
    if (isQuiet) args.shift();
    if (args[0] === '--') args.shift();
    for (const name of args.map(str)) if (!isQuiet || frame.lookup(name)?.exists) frame.unset(name);
    return '';
  },
  'incr varName ?increment?': ([name, step = 1], interp) =>
    interp.frame.set(str(name), add(toInteger(valueIfSet(interp, name) ?? 0), toInteger(step), 0)),
  'append varName ?value ...?': ([name, ...more], interp) => {
    if (more.length === 0) return interp.frame.get(str(name));
    const text = more.reduce<string>((sum, each) => sum + str(each), str(valueIfSet(interp, name)));
    return interp.frame.set(str(name), text);
  },
  'lappend varName ?value ...?': ([name, ...more], interp) =>
    interp.frame.set(str(name), toList(valueIfSet(interp, name)).plus(more)),
  'global ?varName ...?': (names, { frame, globals }) => {
    if (frame === globals) return '';
    for (const name of names.map(str)) frame.link(name.startsWith('::') ? name.slice(2) : name, globals.obtain(name));
    return '';
  },
  'upvar ?level? otherVar localVar ?otherVar localVar ...?': (args, interp) => {
    const frame = takeLevel(args, interp, args.length % 2 === 1);
    for (const [other, local] of pairsOf(args, '')) interp.frame.link(str(local), frame.obtain(...splitName(other)));
    return '';
  },
  'parray arrayName ?pattern?': ([name, pattern], interp) => {
    const labels = keysOf(interp, name, pattern)
      .toSorted()
      .map((key) => `${str(name)}(${key})`);
    const width = labels.reduce((widest, label) => Math.max(widest, label.length), 0);
    for (const label of labels)
      interp.channel('stdout').write(`${label.padEnd(width)} = ${str(interp.frame.get(label))}\n`);
    return '';
  },
  ...ensemble('array', {
    'exists arrayName': ([name], { frame }) => Number(frame.find(str(name))?.elements !== undefined),
    'size arrayName': ([name], interp) => keysOf(interp, name).length,
    'names arrayName ?pattern?': ([name, pattern], interp) => new List(keysOf(interp, name, pattern)),
    'get arrayName ?pattern?': ([name, pattern], interp) =>
      new List(keysOf(interp, name, pattern).flatMap((key) => [key, interp.frame.read(str(name), key)])),
    'set arrayName list': ([name, list], { frame }) => {
      const pairs = pairsOf(itemsOf(list), 'list must have an even number of elements');
      for (const [key, value] of pairs) frame.obtain(str(name), key).value = value;
      const array = frame.obtain(str(name));
      if (array.read() !== undefined) throw new TclError(`can't array set "${str(name)}": variable isn't array`);
      array.elements ??= new Map();
      return '';
    },
    'unset arrayName ?pattern?': ([name, pattern], interp) => {
      const array = interp.frame.find(str(name));
      if (array && pattern === undefined) array.elements = undefined;
      for (const key of keysOf(interp, name, pattern)) array?.elements?.delete(key);
      return '';
    },
  }),
  ...ensemble('info', {
    'exists varName': ([name], { frame }) => Number(frame.lookup(str(name))?.exists ?? false),
    'vars ?pattern?': ([pattern], { frame }) => new List(matching(frame.names(), pattern)),
    'locals ?pattern?': ([pattern], { frame }) =>
      new List(matching(frame.names(), pattern).filter((name) => frame.level > 0 && !frame.isLink(name))),
    'globals ?pattern?': ([pattern], { globals }) => new List(matching(globals.names(), pattern)),
    'commands ?pattern?': ([pattern], { commands }) => new List(matching(commands.keys(), pattern)),
    'procs ?pattern?': ([pattern], { procedures }) => new List(matching(procedures.keys(), pattern)),
    'args procname': ([name], interp) => new List(procedureNamed(interp, name).parameters.map((each) => each.name)),
    'body procname': ([name], interp) => procedureNamed(interp, name).body,
    'default procname arg varname': ([name, parameter, target], interp) => {
      const found = procedureNamed(interp, name).parameters.find((each) => each.name === str(parameter));
      if (!found) throw wrongArgs('info default procname arg varname');
      interp.frame.set(str(target), found.fallback ?? '');
      return Number(found.fallback !== undefined);
    },
    'level ?number?': ([given], interp) => {
      if (given === undefined) return interp.frame.level;
      const level = toInt(given);
      const frame = frameAt(interp, (level > 0 ? level : interp.frame.level + level) || -1, str(given));
      return new List([frame.name, ...frame.args]);
    },
    script: (_, interp) => interp.currentFile,
    tclversion: () => '8.6',
    patchlevel: () => '8.6.0',
  }),
};
