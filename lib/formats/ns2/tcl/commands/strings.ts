import { chargedBySize, type CommandTable, ensemble, type Handler, takeOptions } from '../core/command';
import { checkSize, choose, TclError } from '../core/errors';
import { parseList } from '../core/list-syntax';
import { CHARACTER_CLASSES, globMatch } from '../core/patterns';
import {
  asNumeric,
  booleanWord,
  compareText,
  Double,
  itemsOf,
  join,
  pairsOf,
  str,
  toIndex,
  toInt,
  type Value,
} from '../core/values';
import { spanOf } from './lists';

function operands(args: Value[], spec: string): { texts: string[]; fold: (text: string) => string } {
  const options = takeOptions(args, 2, spec);
  if (args.length > 2) throw new TclError(`bad option "${str(args[0])}"`);
  const length = toInt(options.get('-length') ?? -1);
  const texts = args.map((arg) => (length < 0 ? str(arg) : str(arg).slice(0, length)));
  return { texts, fold: (text) => (options.has('-nocase') ? text.toLowerCase() : text) };
}

function compare(args: Value[]): number {
  const { texts, fold } = operands(args, '-nocase -length=');
  return compareText(fold(texts[0]!), fold(texts[1]!));
}

const trim =
  (left: boolean, right: boolean): Handler =>
  ([value, characters = ' \t\n\v\f\r\0\u00a0\ufeff']) => {
    const [text, unwanted] = [str(value), str(characters)];
    let [start, end] = [0, text.length];
    if (left) while (start < end && unwanted.includes(text[start]!)) start++;
    if (right) while (end > start && unwanted.includes(text[end - 1]!)) end--;
    return text.slice(start, end);
  };

const recase =
  (change: (text: string) => string): Handler =>
  ([value, first, last]) => {
    const text = str(value);
    const [start, end] = spanOf(text.length, first ?? 0, last ?? first ?? 'end');
    return text.slice(0, start) + change(text.slice(start, end)) + text.slice(end);
  };

const map: Handler = (args, { budget }) => {
  const { texts, fold } = operands(args, '-nocase');
  const pairs = pairsOf(itemsOf(args[0]), 'char map list unbalanced').filter(([key]) => key !== '');
  const [text, folded, keys] = [texts[1]!, fold(texts[1]!), pairs.map(([key]) => fold(key))];
  budget.spendOn(text.length * keys.length);
  let [result, copied] = ['', 0];
  for (let at = 0; at < text.length; at++) {
    const pair = pairs[keys.findIndex((key) => folded.startsWith(key, at))];
    if (!pair) continue;
    result += text.slice(copied, at) + str(pair[1]);
    checkSize(result.length);
    copied = at + pair[0].length;
    at = copied - 1;
  }
  return result + text.slice(copied);
};

const isIntegerBelow =
  (limit: number) =>
  (text: string): boolean => {
    const numeric = asNumeric(text);
    return numeric !== undefined && !(numeric instanceof Double) && numeric < limit && -numeric < limit;
  };

const truthOf = (text: string): boolean | undefined =>
  text === '0' || text === '1' ? text === '1' : booleanWord(text);

const KINDS: Record<string, (text: string) => boolean> = {
  integer: isIntegerBelow(2 ** 32),
  wideinteger: isIntegerBelow(2 ** 64),
  entier: isIntegerBelow(Infinity),
  double: (text) => asNumeric(text) !== undefined,
  boolean: (text) => truthOf(text) !== undefined,
  true: (text) => truthOf(text) === true,
  false: (text) => truthOf(text) === false,
  ascii: (text) => !/\P{ASCII}/u.test(text),
  wordchar: (text) => !/[^\p{L}\p{Nd}_]/u.test(text),
  list(text) {
    try {
      parseList(text);
      return true;
    } catch {
      return false;
    }
  },
};

const is: Handler = ([given, ...args]) => {
  const kind = choose('class', str(given), [...Object.keys(KINDS), ...Object.keys(CHARACTER_CLASSES)]);
  const isStrict = takeOptions(args, 1, '-strict').size > 0;
  const text = str(args[0]);
  if (text === '') return Number(!isStrict || kind === 'list');
  return Number(KINDS[kind]?.(text) ?? !new RegExp(`[^${CHARACTER_CLASSES[kind]}]`, 'u').test(text));
};

export const stringCommands: CommandTable = ensemble('string', {
  'length string': ([text]) => str(text).length,
  'index string charIndex': ([text, index]) => str(text).charAt(toIndex(index, str(text).length - 1)),
  'range string first last': ([text, first, last]) => str(text).slice(...spanOf(str(text).length, first, last)),
  ...chargedBySize({
    'cat ?string ...?': (texts) => join(texts, ''),
    'compare ?-nocase? ?-length int? string1 string2': compare,
    'equal ?-nocase? ?-length int? string1 string2': (args) => Number(compare(args) === 0),
    'first needleString haystackString ?startIndex?': ([needle, text, start = 0]) =>
      str(needle) === '' ? -1 : str(text).indexOf(str(needle), toIndex(start, str(text).length - 1)),
    'last needleString haystackString ?lastIndex?': ([needle, text, last = 'end']) =>
      str(needle) === ''
        ? -1
        : str(text)
            .slice(...spanOf(str(text).length, 0, last))
            .lastIndexOf(str(needle)),
    'is class ?-strict? string': is,
    'map ?-nocase? charMap string': map,
    'match ?-nocase? pattern string': (args) => {
      const { texts, fold } = operands(args, '-nocase');
      return Number(globMatch(fold(texts[0]!), fold(texts[1]!)));
    },
    'repeat string count': ([value, given]) => {
      const [text, count] = [str(value), Math.max(0, toInt(given))];
      checkSize(text.length * count);
      return text && text.repeat(count);
    },
    'replace string first last ?string?': ([value, first, last, inserted]) => {
      const text = str(value);
      const [start, end] = spanOf(text.length, first, last);
      return start === end ? text : text.slice(0, start) + str(inserted) + text.slice(end);
    },
    'reverse string': ([text]) => Array.from(str(text)).toReversed().join(''),
    'tolower string ?first? ?last?': recase((text) => text.toLowerCase()),
    'toupper string ?first? ?last?': recase((text) => text.toUpperCase()),
    'totitle string ?first? ?last?': recase((text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()),
    'trim string ?chars?': trim(true, true),
    'trimleft string ?chars?': trim(true, false),
    'trimright string ?chars?': trim(false, true),
  }),
});
