import { type CommandTable, ensemble } from '../core/command';
import { TclError, wrongArgs } from '../core/errors';
import type { Interp } from '../core/interp';
import { add } from '../core/operators';
import { globMatch, matching } from '../core/patterns';
import { itemsOf, join, List, pairsOf, str, toInteger, toList, type Value } from '../core/values';
import { iterate } from './control';
import { valueIfSet } from './variables';

type Dict = ReadonlyMap<string, Value>;

const known = new WeakMap<List, Dict>();

function dictOf(value: Value | undefined): Dict {
  const list = toList(value);
  let dict = known.get(list);
  if (!dict) known.set(list, (dict = new Map(pairsOf(list.items, 'missing value to go with key'))));
  return dict;
}

function listOf(dict: Dict, { budget }: Interp): List {
  budget.spend(dict.size);
  const items: Value[] = [];
  for (const [key, value] of dict) items.push(key, value);
  const list = new List(items);
  known.set(list, dict);
  return list;
}

function valueAt(dict: Value, keys: readonly Value[]): Value {
  return keys.reduce((inner, key) => {
    const value = dictOf(inner).get(str(key));
    if (value === undefined) throw new TclError(`key "${str(key)}" not known in dictionary`);
    return value;
  }, dict);
}

/** Changes the entry at `keys` of the dictionary in a variable. A change to undefined removes it. */
function update(
  interp: Interp,
  [name, ...keys]: Value[],
  change: (old: Value | undefined) => Value | undefined,
): Value {
  const changed = (value: Value | undefined, depth: number): Value => {
    const dict = new Map(dictOf(value));
    const key = str(keys[depth]);
    const entry = depth === keys.length - 1 ? change(dict.get(key)) : changed(dict.get(key), depth + 1);
    if (entry === undefined) dict.delete(key);
    else dict.set(key, entry);
    return listOf(dict, interp);
  };
  return interp.frame.set(str(name), changed(valueIfSet(interp, name), 0));
}

export const dictCommands: CommandTable = ensemble('dict', {
  'create ?key value ...?': (args, interp) => listOf(dictOf(new List(args)), interp),
  'get dictionary ?key ...?': ([dict, ...keys], interp) =>
    keys.length > 0 ? valueAt(dict!, keys) : listOf(dictOf(dict), interp),
  'exists dictionary key ?key ...?': ([dict, ...keys]) => {
    let inner = dict;
    for (const key of keys) inner = toList(inner).length % 2 === 0 ? dictOf(inner).get(str(key)) : undefined;
    return Number(inner !== undefined);
  },
  'size dictionary': ([dict]) => dictOf(dict).size,
  'keys dictionary ?pattern?': ([dict, pattern]) => new List(matching(dictOf(dict).keys(), pattern)),
  'values dictionary ?pattern?': ([dict, pattern = '*']) =>
    new List([...dictOf(dict).values()].filter((value) => globMatch(str(pattern), str(value)))),
  'merge ?dictionary ...?': (dicts, interp) => listOf(new Map(dicts.flatMap((dict) => [...dictOf(dict)])), interp),
  'replace dictionary ?key value ...?': ([dict, ...more], interp) =>
    listOf(new Map([...dictOf(dict), ...dictOf(new List(more))]), interp),
  'remove dictionary ?key ...?': ([dict, ...keys], interp) => {
    const rest = new Map(dictOf(dict));
    for (const key of keys) rest.delete(str(key));
    return listOf(rest, interp);
  },
  'set dictVarName key ?key ...? value': (args, interp) => update(interp, args.slice(0, -1), () => args.at(-1)),
  'unset dictVarName key ?key ...?': (args, interp) => update(interp, args, () => undefined),
  'incr dictVarName key ?increment?': (args, interp) =>
    update(interp, args.slice(0, 2), (old) => add(toInteger(old ?? 0), toInteger(args[2] ?? 1), 0)),
  'append dictVarName key ?value ...?': (args, interp) =>
    update(interp, args.slice(0, 2), (old) => join([old ?? '', ...args.slice(2)], '')),
  'lappend dictVarName key ?value ...?': (args, interp) =>
    update(interp, args.slice(0, 2), (old) => toList(old).plus(args.slice(2))),
  'for varNames dictionary script': ([names, dict, body], interp) => {
    const [keyName, valueName, extra] = itemsOf(names);
    if (valueName === undefined || extra !== undefined) throw wrongArgs('dict for {keyVar valueVar} dictionary script');
    for (const [key, value] of dictOf(dict)) {
      interp.frame.set(str(keyName), key);
      interp.frame.set(str(valueName), value);
      const end = iterate(interp, interp.scriptOf(body!));
      if (end !== undefined) return end;
    }
    return '';
  },
});
