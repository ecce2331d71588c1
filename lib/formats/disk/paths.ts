import { existsSync, lstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, relative, sep } from 'node:path';

const MAX_LINKS = 40;

/** Resolves every link, also where the path, or the target of a link in it, does not exist yet. */
export function realPath(path: string, linksLeft = MAX_LINKS): string {
  if (existsSync(path)) return realpathSync.native(path);
  if (dirname(path) === path) return path;
  const entry = join(realPath(dirname(path), linksLeft), basename(path));
  if (!lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()) return entry;
  if (linksLeft === 0) throw new Error('too many levels of symbolic links');
  const target = readlinkSync(entry);
  // Not `resolve`, which would take `link/..` for the folder that the link lies in.
  return realPath(isAbsolute(target) ? target : `${dirname(entry)}${sep}${target}`, linksLeft - 1);
}

/** The way from a folder down to a path, with forward slashes. Undefined if the path lies outside. */
export function pathBelow(folder: string, path: string): string | undefined {
  const parts = relative(folder, path).split(sep);
  return parts[0] === '..' || isAbsolute(parts.join(sep)) ? undefined : parts.join('/');
}

/** Undefined where there is nothing, or nothing that may be looked at. */
export function factsOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** As `realPath`, but a path that leads nowhere is left for its reader or writer to refuse. */
export function placeOf(path: string): string {
  try {
    return realPath(path);
  } catch {
    return path;
  }
}

/** Some file systems number no file, and give 0 for all. */
export const isSameInode = (a: BigIntStats, b: BigIntStats): boolean =>
  a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;

/** Whether writing to one path would change what the other holds. Devices and pipes hold nothing. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [factsOf(a), factsOf(b)];
  if (first && !first.isFile() && !first.isDirectory()) return false;
  return (first !== undefined && second !== undefined && isSameInode(first, second)) || placeOf(a) === placeOf(b);
}

/** `run.jsonl`, or else `run-2.jsonl` and so on. */
export function unusedPath(path: string): string {
  const stem = path.slice(0, path.length - extname(path).length);
  let free = path;
  for (let number = 2; existsSync(free); number++) free = `${stem}-${number}${extname(path)}`;
  return free;
}
