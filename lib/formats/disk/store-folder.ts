import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

/* For the folders in which runs, sweeps and uploads are kept. Another process may be tidying the same one. */

/** A folder that cannot be read has none. */
export const namesIn = (folder: string, recursive = false): Promise<string[]> =>
  readdir(folder, { recursive }).catch(() => []);

/** A file that has gone has 0. */
export const bytesOf = async (path: string): Promise<number> => (await stat(path).catch(() => undefined))?.size ?? 0;

export const removeFolder = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true });

/** Removes the drafts that nobody has written to for so long, which a process that was killed has left. */
export async function removeAbandoned(
  folder: string,
  isDraft: (name: string) => boolean,
  afterMs: number,
): Promise<void> {
  for (const path of (await namesIn(folder)).filter(isDraft).map((name) => join(folder, name))) {
    const facts = await stat(path).catch(() => undefined);
    if (facts && Date.now() - facts.mtimeMs > afterMs) await rm(path, { recursive: true, force: true });
  }
}
