import * as fs from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { messageOf } from '../../../../kernel/errors';
import type { FileRegister } from '../../../disk/file-register';
import { pathBelow, realPath } from '../../../disk/paths';
import { TclError } from './errors';

export interface FileWriter {
  /** Writes at the end, or at a byte position. */
  write(bytes: Uint8Array, position?: number): void;
  close(): void;
}

export type WriteMode = 'replace' | 'append' | 'update';

/** All that a script can do to files. Faults are TclErrors. */
export interface Io {
  readonly cwd: string;
  read(path: string): Uint8Array;
  openWriter(path: string, mode: WriteMode): FileWriter;
  stat(path: string): { readonly isDirectory: boolean; readonly size: number } | undefined;
  makeDirectory(path: string): void;
  /** Removes a file or an empty folder, if it is there. */
  remove(path: string): void;
}

export interface DiskOptions {
  readonly scriptPath: string;
  readonly cwd?: string;
  /** Further folders that the script may read and write. */
  readonly allow?: readonly string[];
  readonly register?: FileRegister | undefined;
}

const NULL_DEVICE = '/dev/null';
const MAX_READ_BYTES = 2 ** 28;
const SCRIPT = { id: 'script', label: 'the script' };
const DISCARD: FileWriter = { write: () => undefined, close: () => undefined };

/** Real files, below the script's folder, the working directory and the allowed folders. */
export function diskIo({ scriptPath, cwd = process.cwd(), allow = [], register }: DiskOptions): Io {
  const scriptFile = realPath(resolve(cwd, scriptPath));
  const scriptFolder = dirname(resolve(cwd, scriptPath));
  const roots = [scriptFolder, cwd, ...allow].map((folder) => realPath(resolve(cwd, folder)));

  function permitted(path: string, isRead = false): string {
    const real = realPath(resolve(cwd, path));
    if (roots.some((root) => pathBelow(root, real) !== undefined) || (isRead && real === scriptFile)) return real;
    const cause = `it is outside the script's folder and the working directory`;
    throw new Error(`${cause}. Allow its folder with --allow DIR (here ${dirname(real)})`);
  }

  /** A relative name that the working directory lacks is looked for beside the script. */
  function existing(path: string): string {
    const beside = resolve(scriptFolder, path);
    return permitted(!fs.existsSync(resolve(cwd, path)) && fs.existsSync(beside) ? beside : path, true);
  }

  function read(path: string): Uint8Array {
    const real = existing(path);
    const stats = fs.statSync(real);
    if (!stats.isFile()) throw new Error('it is not a plain file');
    if (stats.size > MAX_READ_BYTES) throw new Error(`it is larger than ${MAX_READ_BYTES} bytes`);
    register?.addInput(real);
    return fs.readFileSync(real);
  }

  function openWriter(path: string, mode: WriteMode): FileWriter {
    const real = permitted(path);
    if (fs.statSync(real, { throwIfNoEntry: false })?.isFile() === false) throw new Error('it is not a plain file');
    register?.addOwnOutput(real, SCRIPT, scriptFile);
    const file = fs.openSync(real, { replace: 'w', append: 'a', update: 'r+' }[mode]);
    return {
      write: (bytes, position) =>
        attempt('write', path, () => {
          for (let done = 0; done < bytes.length;) {
            done += fs.writeSync(
              file,
              bytes,
              done,
              bytes.length - done,
              position === undefined ? null : position + done,
            );
          }
        }),
      close: () => attempt('close', path, () => fs.closeSync(file)),
    };
  }

  function remove(path: string): void {
    // A link is removed itself, not what it points to.
    const full = resolve(cwd, path);
    const entry = join(permitted(dirname(full)), basename(full));
    if (fs.lstatSync(entry, { throwIfNoEntry: false })?.isDirectory()) fs.rmdirSync(entry);
    else fs.rmSync(entry, { force: true });
  }

  function stat(path: string): ReturnType<Io['stat']> {
    const stats = fs.statSync(existing(path), { throwIfNoEntry: false });
    return stats && { isDirectory: stats.isDirectory(), size: stats.size };
  }

  return {
    cwd,
    read: (path) => (path === NULL_DEVICE ? new Uint8Array() : attempt('open', path, () => read(path))),
    openWriter: (path, mode) => (path === NULL_DEVICE ? DISCARD : attempt('open', path, () => openWriter(path, mode))),
    stat: (path) =>
      path === NULL_DEVICE ? { isDirectory: false, size: 0 } : attempt('look at', path, () => stat(path)),
    makeDirectory: (path) => attempt('create', path, () => void fs.mkdirSync(permitted(path), { recursive: true })),
    remove: (path) => attempt('delete', path, () => remove(path)),
  };
}

/** Touches no file: reads come from `files`, found by path or else by bare name, and writes are discarded. */
export function memoryIo(files: ReadonlyMap<string, string | Uint8Array> = new Map()): Io {
  const known = new Map([...files].map(([path, content]) => [posix.normalize(path), Buffer.from(content)]));
  known.set(NULL_DEVICE, Buffer.alloc(0));
  const find = (path: string): Buffer | undefined =>
    known.get(posix.normalize(path)) ?? known.get(posix.basename(path));
  return {
    cwd: '.',
    read(path) {
      const content = find(path);
      if (!content) throw new TclError(`couldn't open "${path}": it is not among the files given`);
      return content;
    },
    openWriter(path) {
      if (!find(path)) known.set(posix.normalize(path), Buffer.alloc(0));
      return DISCARD;
    },
    stat(path) {
      const content = find(path);
      return content && { isDirectory: false, size: content.length };
    },
    makeDirectory: () => undefined,
    remove: () => undefined,
  };
}

function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new TclError(`couldn't ${verb} "${path}": ${messageOf(error).replace(/^E[A-Z]+: ([^,]*),.*/s, '$1')}`);
  }
}
