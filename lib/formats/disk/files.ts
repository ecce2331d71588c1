import { existsSync, readFileSync, statSync, type Stats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileError } from './file-error';

export const MAX_FILE_BYTES = 200e6;

/** Stands in for the disk, as the files that travel with a sweep's job do. */
export interface Disk {
  /** Where relative paths start. */
  readonly cwd: string;
  exists(path: string): boolean;
  /** Throws an InputError that names the file. */
  read(path: string): Buffer;
}

function checkReadable(facts: Stats, maxBytes: number): void {
  // Reading a pipe or a device might never end.
  if (!facts.isFile()) throw new Error(facts.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
  if (facts.size > maxBytes) throw new Error(`it is larger than ${maxBytes / 1e6} MB`);
}

export function readUserFileSync(path: string, maxBytes = MAX_FILE_BYTES): Buffer {
  try {
    checkReadable(statSync(path), maxBytes);
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export async function readUserFile(path: string, disk?: Disk): Promise<Buffer> {
  if (disk) return disk.read(path);
  try {
    checkReadable(await stat(path), MAX_FILE_BYTES);
    return await readFile(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export const folderOf = (file: string, disk?: Disk): string => dirname(resolve(disk?.cwd ?? '', file));

/** A relative path is looked for in each folder in turn. */
export function findFile(folders: readonly string[], file: string, disk?: Disk): string {
  const paths = folders.map((folder) => resolve(folder, file));
  return paths.find((path) => (disk ? disk.exists(path) : existsSync(path))) ?? paths[0]!;
}
