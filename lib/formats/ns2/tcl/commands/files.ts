import { posix } from 'node:path';
import { type CommandTable, ensemble, type Handler, takeOptions } from '../core/command';
import { choose, TclError, wrongArgs } from '../core/errors';
import type { Interp } from '../core/interp';
import { List, str, toInt, type Value } from '../core/values';

/** A command with an effect and an empty result. */
const effect =
  (run: (args: Value[], interp: Interp) => void): Handler =>
  (args, interp) => {
    run(args, interp);
    return '';
  };

const refused =
  (reason: string): Handler =>
  () => {
    throw new TclError(reason);
  };

const millis = ({ options }: Interp): number => (options.now ?? Date.now)();
const extensionOf = (path: string): string => /\.[^./]*$/.exec(path)?.[0] ?? '';
const exists: Handler = ([path], { options }) => Number(options.io.stat(str(path)) !== undefined);

function sizeOf({ options }: Interp, path: string): number {
  const stats = options.io.stat(path);
  if (!stats) throw new TclError(`could not read "${path}": no such file or directory`);
  return stats.size;
}

function joinPath(parts: string[]): string {
  const start = parts.findLastIndex((part) => part.startsWith('/'));
  const kept = parts.slice(Math.max(0, start)).filter((part) => part !== '');
  return kept
    .join('/')
    .replace(/\/+/g, '/')
    .replace(/(.)\/$/, '$1');
}

export const fileCommands: CommandTable = {
  'puts ?-nonewline? ?channelId? string': (args, interp) => {
    const isBare = args.length > 1 && args[0] === '-nonewline';
    if (isBare) args.shift();
    if (args.length > 2) throw wrongArgs('puts ?-nonewline? ?channelId? string');
    const text = str(args.pop());
    interp.budget.spendOn(text.length);
    interp.channel(str(args[0] ?? 'stdout')).write(isBare ? text : `${text}\n`);
    return '';
  },
  'open fileName ?access? ?permissions?': ([path, access = 'r'], { channels, budget }) => {
    budget.spend(100);
    return channels.openFile(str(path), str(access)).name;
  },
  'close channelId': effect(([name], { channels }) => channels.close(str(name))),
  'flush channelId': effect(([name], { channels }) => channels.get(str(name)).flush()),
  'eof channelId': ([name], { channels }) => Number(channels.get(str(name)).atEnd),
  'tell channelId': ([name], { channels }) => channels.get(str(name)).tell(),
  'seek channelId offset ?origin?': effect(([name, offset, from = 'start'], interp) => {
    const channel = interp.channel(str(name));
    const origin = choose('origin', str(from), ['start', 'current', 'end']);
    const here = channel.tell();
    channel.seek(toInt(offset) + (origin === 'start' ? 0 : origin === 'end' ? sizeOf(interp, channel.path) : here));
  }),
  'gets channelId ?varName?': ([name, target], { channels, frame }) => {
    const line = channels.get(str(name)).readLine();
    if (target === undefined) return line ?? '';
    frame.set(str(target), line ?? '');
    return line?.length ?? -1;
  },
  'read ?-nonewline? channelId ?numChars?': (args, { channels }) => {
    const isBare = takeOptions(args, 1, '-nonewline').size > 0;
    const text = channels.get(str(args[0])).read(args.length > 1 ? Math.max(0, toInt(args[1])) : Infinity);
    return isBare && text.endsWith('\n') ? text.slice(0, -1) : text;
  },
  'fconfigure channelId ?-option value ...?': effect(([name], interp) => {
    interp.channel(str(name));
    interp.noticeOnce('fconfigure has no effect: files are buffered, and their encoding and line ends are detected');
  }),
  'source ?-encoding name? fileName': (args, interp) => {
    const encoding = takeOptions(args, 1, '-encoding=').get('-encoding');
    return interp.source(str(args[0]), str(encoding));
  },
  pwd: (_, { options }) => options.io.cwd,
  'exec arg ?arg ...?': effect((args, interp) => {
    const [program] = str(args.find((arg) => !str(arg).startsWith('-'))).split(' ');
    interp.noticeOnce(`"exec ${program}" was passed over: a script cannot start programs`);
  }),
  'socket ?arg ...?': refused('a script cannot open sockets'),
  'load ?arg ...?': refused('a script cannot load compiled libraries'),
  ...ensemble('file', {
    'exists name': exists,
    'readable name': exists,
    'writable name': exists,
    'isfile name': ([path], { options }) => Number(options.io.stat(str(path))?.isDirectory === false),
    'isdirectory name': ([path], { options }) => Number(options.io.stat(str(path))?.isDirectory === true),
    'size name': ([path], interp) => sizeOf(interp, str(path)),
    'mkdir ?dir ...?': effect((paths, { options }) => paths.forEach((path) => options.io.makeDirectory(str(path)))),
    'delete ?-force? ?path ...?': effect((paths, { options }) => {
      takeOptions(paths, 0, '-force --');
      for (const path of paths) options.io.remove(str(path));
    }),
    'dirname name': ([path]) => posix.dirname(str(path)),
    'tail name': ([path]) => posix.basename(str(path)),
    'extension name': ([path]) => extensionOf(str(path)),
    'rootname name': ([path]) => str(path).slice(0, str(path).length - extensionOf(str(path)).length),
    'join name ?name ...?': (parts) => joinPath(parts.map(str)),
    'split name': ([path]) => new List(str(path).match(/^\/|[^/]+/g) ?? []),
    'normalize name': ([path], { options }) => posix.normalize(joinPath([options.io.cwd, str(path)])),
  }),
  ...ensemble('clock', {
    seconds: (_, interp) => Math.floor(millis(interp) / 1000),
    milliseconds: (_, interp) => Math.floor(millis(interp)),
    microseconds: (_, interp) => Math.floor(millis(interp) * 1000),
    'clicks ?-unit?': ([unit], interp) => Math.floor(millis(interp) * (str(unit).startsWith('-mil') ? 1 : 1000)),
  }),
};
