import { dirname, isAbsolute, join, resolve, win32 } from 'node:path';
import { InputError } from '../../../kernel/errors';
import type { FileRegister } from '../../disk/file-register';
import { findFile, readUserFileSync, type Disk } from '../../disk/files';
import { decodeText } from '../../text/decode';

const MAX_FILE_BYTES = 50e6;

export interface NamedText {
  /** For messages. */
  readonly name: string;
  readonly text: string;
}

/** Where an ini file and all that it names come from. */
export interface IniFiles {
  readonly main: NamedText;
  included(path: string, by: string): NamedText;
  /** A file that a parameter's value names. */
  named(path: string): NamedText;
}

function readText(name: string, disk: Disk | undefined): NamedText {
  return { name, text: decodeText(disk ? disk.read(name) : readUserFileSync(name, MAX_FILE_BYTES)) };
}

/** Castalia looks for parameter files from the working directory, which by custom is the ini file's folder. */
export function filesOnDisk(file: string, disk?: Disk, register?: FileRegister): IniFiles {
  const cwd = disk?.cwd ?? process.cwd();
  const read = new Map<string, NamedText>();
  function once(name: string): NamedText {
    register?.addInput(resolve(cwd, name));
    return read.get(name) ?? read.set(name, readText(name, disk)).get(name)!;
  }
  return {
    main: once(file),
    included: (path, by) => once(isAbsolute(path) ? path : join(dirname(by), path)),
    named: (path) => once(findFile([dirname(resolve(cwd, file)), cwd], path, disk)),
  };
}

const MENTION = /^[ \t]*(?:include[ \t]+([^\s#]+)|[^\s#=]+File[ \t]*=[ \t]*"([^"\n]+)")/gm;

/** The files that a text includes or names, without their folders. */
const mentionedIn = (text: string): string[] =>
  [...text.matchAll(MENTION)].map(([, included, named]) => win32.basename(included ?? named!));

/** Uploaded files come without their folders, so they are found by their last name. The disk is not touched. */
export function filesGiven(file: string, texts: ReadonlyMap<string, string>): IniFiles {
  const byName = new Map([...texts].map(([name, text]) => [win32.basename(name), { name, text }]));
  function find(path: string): NamedText {
    const found = byName.get(win32.basename(path));
    if (found) return found;
    const wanted = new Set([win32.basename(path), ...[...texts.values()].flatMap(mentionedIn)]);
    const missing = [...wanted].filter((name) => !byName.has(name));
    throw new InputError(`it needs files that were not given; choose these too: ${missing.join(', ')}`);
  }
  return { main: find(file), included: find, named: find };
}

/** Whether a text sets up a simulation, and is not just included by another. */
export function isMainIni(text: string, name: string, texts: ReadonlyMap<string, string>): boolean {
  if (!/^[ \t]*((sim-time-limit|[\w*]+\.numNodes)[ \t]*=|include[ \t]+\S+\.ini\b)/m.test(text)) return false;
  return ![...texts].some(([other, content]) => other !== name && mentionedIn(content).includes(win32.basename(name)));
}
