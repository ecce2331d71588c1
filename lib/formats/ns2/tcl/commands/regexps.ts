import { chargedBySize, type CommandTable, takeOptions } from '../core/command';
import { checkSize, wrongArgs } from '../core/errors';
import type { Interp } from '../core/interp';
import { search } from '../core/patterns';
import { List, str, toIndex, type Value } from '../core/values';

const SEARCH_STEPS = 20;

function matchesOf([pattern, subject]: Value[], options: Map<string, Value>, interp: Interp): RegExpExecArray[] {
  const text = str(subject);
  const matches = search(str(pattern), text, {
    ignoreCase: options.has('-nocase'),
    byLine: options.has('-line'),
    all: options.has('-all'),
    start: Math.max(0, toIndex(options.get('-start') ?? 0, text.length)),
  });
  interp.budget.spend(SEARCH_STEPS * (matches.length + 1));
  return matches;
}

function regexp(args: Value[], interp: Interp): Value {
  const options = takeOptions(args, 2, '-all -indices -inline -line -nocase -start= --');
  const { length } = str(args[1]);
  // Tcl does not try again once it has reached the end of the text.
  const matches = matchesOf(args, options, interp).filter((match, at) => at === 0 || match.index < length);
  const group = (match: RegExpExecArray, at: number): Value => {
    if (!options.has('-indices')) return match[at] ?? '';
    const [start, end] = match.indices?.[at] ?? [-1, 0];
    return new List([start, end - 1]);
  };
  if (options.has('-inline')) return new List(matches.flatMap((match) => match.map((_, at) => group(match, at))));
  const last = matches.at(-1);
  if (last) args.slice(2).forEach((name, at) => interp.frame.set(str(name), group(last, at)));
  return matches.length;
}

function regsub(args: Value[], interp: Interp): Value {
  const options = takeOptions(args, 3, '-all -line -nocase -start= --');
  if (args.length > 4) throw wrongArgs('regsub ?-option ...? exp string subSpec ?varName?');
  const text = str(args[1]);
  const pieces = str(args[2]).split(/(&|\\[\d&\\])/);
  const matches = matchesOf(args, options, interp);
  interp.budget.spend(matches.length * pieces.length);
  let [result, copied] = ['', 0];
  for (const match of matches) {
    result += text.slice(copied, match.index);
    pieces.forEach((piece, at) => {
      if (at % 2 === 0) result += piece;
      else if (piece === '&') result += match[0];
      else result += /\d/.test(piece) ? (match[Number(piece[1])] ?? '') : piece.slice(1);
      checkSize(result.length);
    });
    copied = match.index + match[0].length;
  }
  result += text.slice(copied);
  if (args.length === 3) return result;
  interp.frame.set(str(args[3]), result);
  return matches.length;
}

export const regexpCommands: CommandTable = chargedBySize({
  'regexp ?-option ...? exp string ?matchVar ...?': regexp,
  'regsub ?-option ...? exp string subSpec ?varName?': regsub,
});
