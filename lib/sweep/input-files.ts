import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, isAbsolute, join, posix, resolve, win32 } from 'node:path';
import { openCapture } from '../formats/captures/open';
import { fileError } from '../formats/disk/file-error';
import { FileRegister } from '../formats/disk/file-register';
import { findFile, readUserFileSync, type Disk } from '../formats/disk/files';
import { makeFolder, OutputFile } from '../formats/disk/output-file';
import { pathBelow } from '../formats/disk/paths';
import { diskInputs } from '../formats/inputs';
import { TclError } from '../formats/ns2/tcl/core/errors';
import { diskIo, type Io } from '../formats/ns2/tcl/core/io';
import { InputError } from '../kernel/errors';
import type { Inputs } from '../scenario/inputs';
import { sha256, type InputFiles } from './job';

/** Where a run's input files come from. A script asks by rules of its own. */
export interface FileSource extends Disk {
  readonly script: Pick<Io, 'read' | 'stat'>;
}

const NOT_SENT = 'it was not read before the run began, so the job does not carry it; name it with --input';

/** Offers the files that came with a job and no others, so that a run is the same on every machine. */
export function fileSourceOf({ files, seen }: InputFiles, cwd: string, whyMissing = NOT_SENT): FileSource {
  const find = (path: string): Buffer | undefined => {
    const bytes = files[resolve(cwd, path)];
    // A copy, because threads share the original and some decoders refuse shared memory.
    return bytes && Buffer.from(bytes);
  };
  const refuse = (error: Error): never => {
    throw error;
  };
  return {
    cwd,
    exists: (path) => resolve(cwd, path) in files,
    read: (path) => find(path) ?? refuse(new InputError(`cannot read ${path}: ${whyMissing}`)),
    script: {
      read: (path) => find(path) ?? refuse(new TclError(`couldn't open "${path}": ${whyMissing}`)),
      stat(path) {
        const bytes = files[resolve(cwd, path)];
        return bytes ? { isDirectory: false, size: bytes.length } : seen[resolve(cwd, path)];
      },
    },
  };
}

/** Memory that every thread can read, so that a job copies no file. */
export function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

/** The inputs of a result folder, laid out below `root` as they once lay below the folder that held them all. */
export interface StoredInputs extends InputFiles {
  readonly root: string;
}

/** A flow may name a file by its full path on another machine. That ends in the file's path below the root. */
function storedSource({ root, files, seen }: StoredInputs, cwd: string): FileSource {
  const source = fileSourceOf({ files, seen }, cwd, 'the result folder does not hold it');
  function placeOf(path: string): string {
    const parts = path.split(/[\\/]/);
    const isFull = posix.isAbsolute(path) || win32.isAbsolute(path);
    if (!isFull || pathBelow(root, path) !== undefined) return path;
    return (
      parts.map((_, index) => join(root, ...parts.slice(index))).find((each) => each in files || each in seen) ?? path
    );
  }
  return {
    cwd,
    exists: (path) => source.exists(placeOf(path)),
    read: (path) => source.read(placeOf(path)),
    script: { read: (path) => source.script.read(placeOf(path)), stat: (path) => source.script.stat(placeOf(path)) },
  };
}

/** Reads the real disk or a result folder, each file once, and keeps what was read for the jobs. */
export class InputCollector implements FileSource {
  readonly files: Record<string, Uint8Array> = {};
  readonly seen: Record<string, InputFiles['seen'][string]> = {};
  /** The full paths read since this was last emptied. */
  readonly used = new Set<string>();
  readonly script: FileSource['script'];
  hasMissed = false;

  private readonly origin: FileSource;

  constructor(
    readonly cwd: string,
    scriptPath: string,
    allow: readonly string[],
    stored?: StoredInputs,
  ) {
    this.origin = stored
      ? storedSource(stored, cwd)
      : { cwd, exists: existsSync, read: readUserFileSync, script: diskIo({ scriptPath, cwd, allow }) };
    const io = this.origin.script;
    this.script = {
      read: (path) => this.keep(path, () => io.read(path)),
      stat: (path) => {
        const facts = io.stat(path);
        if (facts) this.seen[resolve(cwd, path)] = facts;
        return facts;
      },
    };
  }

  exists(path: string): boolean {
    return this.origin.exists(path);
  }

  read(path: string): Buffer {
    try {
      return this.keep(path, () => this.origin.read(path));
    } catch (error) {
      this.hasMissed = true;
      throw error;
    }
  }

  private keep(path: string, read: () => Uint8Array): Buffer {
    const full = resolve(this.cwd, path);
    const bytes = (this.files[full] ??= shared(read()));
    this.used.add(full);
    return Buffer.from(bytes);
  }
}

/** Any path that a run writes to leads into its own folder. */
export const within = (outputs: string, path: string): string =>
  join(outputs, ...path.split(/[\\/:]/).filter((part) => part !== '..'));

export function scriptIo({ cwd, script }: FileSource, outputs: string): Io {
  const own = diskIo({ scriptPath: join(outputs, 'script'), cwd: outputs });
  const place = (path: string): string => (path === '/dev/null' ? path : within(outputs, path));
  return {
    cwd,
    read: (path) => (own.stat(place(path)) ? own.read(place(path)) : script.read(path)),
    stat: (path) => own.stat(place(path)) ?? script.stat(path),
    openWriter(path, mode) {
      if (path !== '/dev/null') own.makeDirectory(join(place(path), '..'));
      return own.openWriter(place(path), mode);
    },
    makeDirectory: (path) => own.makeDirectory(place(path)),
    remove(path) {
      if (own.stat(place(path))) own.remove(place(path));
    },
  };
}

const copies = new Map<string, string>();

/** A module must be a real file. Its own place is best, since what it requires lies around it. */
function moduleFile(path: string, bytes: Buffer): string {
  if (existsSync(path) && readFileSync(path).equals(bytes)) return path;
  const digest = sha256(bytes);
  if (copies.has(digest)) return copies.get(digest)!;
  const copy = join(mkdtempSync(join(tmpdir(), 'module-')), basename(path));
  try {
    writeFileSync(copy, bytes);
  } catch (error) {
    throw fileError('write', copy, error);
  }
  copies.set(digest, copy);
  return copy;
}

/** `loaded` is told of the files of every module that is loaded. */
export function inputsFrom(
  fileSource: FileSource,
  folders: readonly string[],
  outputs: string,
  loaded = new FileRegister(),
): Inputs {
  const inputs = diskInputs(folders, fileSource);
  const modules = diskInputs([...folders, process.cwd()], undefined, loaded);
  return {
    ...inputs,
    module(name) {
      const names =
        name.startsWith('.') || isAbsolute(name) ? [name, `${name}.js`].filter((each) => /\.[cm]?js$/.test(each)) : [];
      const path = names.map((each) => findFile(folders, each, fileSource)).find((each) => fileSource.exists(each));
      return modules.module(path === undefined ? name : moduleFile(path, fileSource.read(path)));
    },
    captureWriter(file, warn, writer) {
      const path = join(outputs, basename(file));
      inputs.claims?.addOutput(path, writer);
      makeFolder(outputs);
      return openCapture(path, new OutputFile(path, 'live'), warn);
    },
  };
}
