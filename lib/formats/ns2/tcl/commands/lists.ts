import { chargedBySize, type CommandTable, Jump, takeOptions } from '../core/command';
import { checkSize, TclError } from '../core/errors';
import type { Interp } from '../core/interp';
import { globMatch, search } from '../core/patterns';
import {
  compareText,
  concat,
  itemsOf,
  join,
  List,
  str,
  toDouble,
  toIndex,
  toInt,
  toList,
  totalSize,
  type Value,
} from '../core/values';

/** Indices come one an argument, or as one list. */
const pathOf = (indices: readonly Value[]): readonly Value[] =>
  indices.length === 1 && typeof indices[0] !== 'number' ? itemsOf(indices[0]) : indices;

function elementAt(value: Value, path: readonly Value[]): Value | undefined {
  let element: Value | undefined = value;
  for (const index of path) {
    const list = toList(element);
    element = list.at(toIndex(index, list.length - 1));
  }
  return element;
}

function withElement(list: Value | undefined, [index, ...deeper]: readonly Value[], element: Value): Value {
  if (index === undefined) return element;
  const items = [...itemsOf(list)];
  const at = toIndex(index, items.length - 1);
  if (at < 0 || at > items.length) throw new TclError('list index out of range');
  items[at] = withElement(items[at], deeper, element);
  return new List(items);
}

/** The half-open span of an inclusive range, clamped to `length`. */
export function spanOf(length: number, first: Value | undefined, last: Value | undefined): [number, number] {
  const start = Math.max(0, toIndex(first, length - 1));
  return [start, Math.max(start, Math.min(length, toIndex(last, length - 1) + 1))];
}

/** Numbers within the text count by value, and case only breaks ties. */
function compareDictionary(a: string, b: string): number {
  const [left, right] = [a.match(/\d+|[^]/g) ?? [], b.match(/\d+|[^]/g) ?? []];
  let tie = 0;
  for (let at = 0; at < Math.min(left.length, right.length); at++) {
    const [x, y] = [left[at]!, right[at]!];
    const areNumbers = /\d/.test(x) && /\d/.test(y);
    const order = areNumbers ? Number(BigInt(x) - BigInt(y)) : compareText(x.toLowerCase(), y.toLowerCase());
    if (order !== 0) return order;
    tie ||= areNumbers ? x.length - y.length : compareText(x, y);
  }
  return left.length - right.length || tie;
}

function comparison(options: Map<string, Value>, interp: Interp): (a: Value, b: Value) => number {
  if (options.has('-integer')) return (a, b) => toInt(a) - toInt(b);
  if (options.has('-real')) return (a, b) => toDouble(a) - toDouble(b) || 0;
  if (options.has('-dictionary')) return (a, b) => compareDictionary(str(a), str(b));
  if (options.has('-nocase')) return (a, b) => compareText(str(a).toLowerCase(), str(b).toLowerCase());
  if (!options.has('-command')) return (a, b) => compareText(str(a), str(b));
  const [name, ...leading] = itemsOf(options.get('-command'));
  return (a, b) => {
    const outcome = interp.invoke(str(name), [...leading, a, b]);
    if (outcome instanceof Jump) throw outcome;
    return toInt(outcome);
  };
}

function keyOf(item: Value, options: Map<string, Value>): Value {
  const index = options.get('-index');
  const key = index === undefined ? item : elementAt(item, pathOf([index]));
  if (key === undefined) throw new TclError(`element ${str(index)} missing from sublist "${str(item)}"`);
  return key;
}

function sort(args: Value[], interp: Interp): Value {
  const spec = '-ascii -command= -decreasing -dictionary -increasing -index= -indices -integer -nocase -real -unique';
  const options = takeOptions(args, 1, spec);
  if (args.length > 1) throw new TclError(`bad option "${str(args[0])}"`);
  const compare = comparison(options, interp);
  const sign = options.has('-decreasing') ? -1 : 1;
  const sorted = itemsOf(args[0])
    .map((item, at) => ({ item, at, key: keyOf(item, options) }))
    .toSorted((a, b) => (interp.budget.spend(), sign * compare(a.key, b.key)));
  const isRepeated = (at: number): boolean =>
    at + 1 < sorted.length && compare(sorted[at]!.key, sorted[at + 1]!.key) === 0;
  const kept = options.has('-unique') ? sorted.filter((_, at) => !isRepeated(at)) : sorted;
  return new List(kept.map(({ item, at }) => (options.has('-indices') ? at : item)));
}

function find(args: Value[], interp: Interp): Value {
  const spec = '-all -ascii -exact -glob -index= -inline -integer -nocase -not -real -regexp -sorted -start=';
  const options = takeOptions(args, 2, spec);
  if (args.length > 2) throw new TclError(`bad option "${str(args[0])}"`);
  const [items, pattern, ignoreCase] = [itemsOf(args[0]), str(args[1]), options.has('-nocase')];
  const compare = comparison(options, interp);
  const matches = (key: Value): boolean => {
    if (options.has('-exact') || options.has('-sorted')) return compare(key, pattern) === 0;
    if (!options.has('-regexp')) return globMatch(pattern, str(key), ignoreCase);
    interp.budget.spend(10);
    return search(pattern, str(key), { ignoreCase }).length > 0;
  };
  const found: Value[] = [];
  for (let at = Math.max(0, toIndex(options.get('-start') ?? 0, items.length - 1)); at < items.length; at++) {
    if (matches(keyOf(items[at]!, options)) === options.has('-not')) continue;
    found.push(options.has('-inline') ? items[at]! : at);
    if (!options.has('-all')) break;
  }
  return options.has('-all') ? new List(found) : (found[0] ?? (options.has('-inline') ? '' : -1));
}

function split(text: string, separators: string): string[] {
  if (text === '') return [];
  if (separators.length <= 1) return text.split(separators);
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    if (at < text.length && !separators.includes(text[at]!)) continue;
    parts.push(text.slice(start, at));
    start = at + 1;
  }
  return parts;
}

export const listCommands: CommandTable = {
  'list ?arg ...?': (items) => new List(items),
  'llength list': ([list]) => toList(list).length,
  'lindex list ?index ...?': ([list, ...indices]) => elementAt(list!, pathOf(indices)) ?? '',
  'lset listVar ?index ...? value': ([name, ...indices], { frame, budget }) => {
    const element = indices.pop()!;
    const list = frame.get(str(name));
    budget.spendOn(totalSize([list]) >> 2);
    return frame.set(str(name), withElement(list, pathOf(indices), element));
  },
  ...chargedBySize({
    'lrange list first last': ([list, first, last]) => {
      const items = itemsOf(list);
      return new List(items.slice(...spanOf(items.length, first, last)));
    },
    'linsert list index ?element ...?': ([list, index, ...added]) => {
      const items = itemsOf(list);
      const at = Math.max(0, toIndex(index, items.length));
      return new List([...items.slice(0, at), ...added, ...items.slice(at)]);
    },
    'lreplace list first last ?element ...?': ([list, first, last, ...added]) => {
      const items = itemsOf(list);
      const [start, end] = spanOf(items.length, first, last);
      return new List([...items.slice(0, start), ...added, ...items.slice(end)]);
    },
    'lassign list ?varName ...?': ([list, ...names], { frame }) => {
      const items = itemsOf(list);
      names.forEach((name, at) => frame.set(str(name), items[at] ?? ''));
      return new List(items.slice(names.length));
    },
    'lrepeat count ?value ...?': ([given, ...items]) => {
      const count = toInt(given);
      if (count < 0) throw new TclError(`bad count "${count}": must be integer >= 0`);
      checkSize(count * totalSize(items));
      return new List(Array.from({ length: count * items.length }, (_, at) => items[at % items.length]!));
    },
    'lreverse list': ([list]) => new List(itemsOf(list).toReversed()),
    'lsort ?-option value ...? list': sort,
    'lsearch ?-option value ...? list pattern': find,
    'concat ?arg ...?': concat,
    'join list ?joinString?': ([list, separator = ' ']) => join(itemsOf(list), str(separator)),
    'split string ?splitChars?': ([text, separators = ' \t\n\r']) => new List(split(str(text), str(separators))),
  }),
};
