import { createHash, randomUUID } from 'node:crypto';
import { constants, createReadStream, existsSync } from 'node:fs';
import { copyFile, mkdir, open, readdir, rm } from 'node:fs/promises';
import { extname, join, resolve, win32 } from 'node:path';
import { codeOf, fileError } from '../../lib/formats/disk/file-error';
import { findFile } from '../../lib/formats/disk/files';
import { pathBelow } from '../../lib/formats/disk/paths';
import { bytesOf, removeAbandoned } from '../../lib/formats/disk/store-folder';
import { Turns } from '../../lib/isolation/turns';
import { formatSize, MAX_UPLOAD_BYTES, tooLarge, type ListedFile } from '../../lib/run/stored-files';
import { Refusal } from './admin-api';

const LIMITS = { fileBytes: MAX_UPLOAD_BYTES, totalBytes: 2e9, files: 500 };
/** No stored name begins with a dot. */
const DRAFT = '.upload-';
const ABANDONED_AFTER_MS = 86_400_000;
/** In characters, each of which may take four of the 255 bytes that a name can have. */
const [LONGEST_STEM, LONGEST_ENDING] = [48, 10];

/** A name that is no path, that every system takes, and that Node-RED does not take for a variable. */
export function storableName(given: string): string {
  const plain = win32
    .basename(given.normalize())
    .replace(/[^\p{L}\p{M}\p{N} ._()+,=@-]/gu, '_')
    .replace(/^[. ]+|[. ]+$/g, '');
  const ending = extname(plain).length <= LONGEST_ENDING ? extname(plain) : '';
  const stem = Array.from(plain.slice(0, plain.length - ending.length))
    .slice(0, LONGEST_STEM)
    .join('')
    .replace(/[. ]+$/, '');
  return `${/^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i.test(stem) ? '_' : ''}${stem || 'file'}${ending}`;
}

/** The ordinary files in a folder, by name. `pathOf` gives the path by which a node names one. */
export async function filesIn(folder: string, pathOf: (name: string) => string): Promise<ListedFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const names = entries.filter((entry) => entry.isFile() && !entry.name.startsWith('.')).map(({ name }) => name);
  return Promise.all(
    names
      .toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map(async (name) => ({ name, path: pathOf(name), size: await bytesOf(join(folder, name)) })),
  );
}

async function digestOf(file: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) hash.update(chunk);
  return hash.digest('hex');
}

/** The files that users have uploaded from the editor. A stored file never changes, since flows name it. */
export class Uploads {
  /** Uploads come in side by side, and are counted and named one at a time. */
  private readonly turns = new Turns();

  constructor(
    readonly folder: string,
    /** Where a run looks for a relative path. The last holds `folder`. */
    private readonly inputFolders: readonly string[],
    private readonly limits = LIMITS,
  ) {}

  list(): Promise<ListedFile[]> {
    return filesIn(this.folder, (name) => this.pathOf(name));
  }

  /** Stores a file under its name, or under a numbered one if a different file has that. */
  async add(givenName: string, content: AsyncIterable<Uint8Array>): Promise<ListedFile> {
    const draft = join(this.folder, `${DRAFT}${randomUUID()}`);
    try {
      await mkdir(this.folder, { recursive: true });
      await removeAbandoned(this.folder, (name) => name.startsWith(DRAFT), ABANDONED_AFTER_MS);
      const size = await this.receive(givenName, content, draft);
      const name = await this.turns.take(() => this.keep(storableName(givenName), draft, size));
      return { name, path: this.pathOf(name), size };
    } catch (error) {
      throw error instanceof Refusal ? error : fileError('write', join(this.folder, storableName(givenName)), error);
    } finally {
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  async remove(name: string): Promise<void> {
    if (!(await this.list()).some((file) => file.name === name))
      throw new Refusal(404, 'there is no such uploaded file');
    await rm(join(this.folder, name));
  }

  /** Relative, unless a run would find another file by that path first. */
  private pathOf(name: string): string {
    const file = resolve(this.folder, name);
    const relative = pathBelow(this.inputFolders.at(-1)!, file)!;
    return findFile(this.inputFolders, relative) === file ? relative : file;
  }

  private async receive(name: string, content: AsyncIterable<Uint8Array>, draft: string): Promise<number> {
    const { fileBytes } = this.limits;
    const file = await open(draft, 'wx');
    let size = 0;
    try {
      for await (const chunk of content) {
        size += chunk.length;
        if (size > fileBytes) throw new Refusal(413, tooLarge(name, fileBytes));
        await file.appendFile(chunk);
      }
    } finally {
      await file.close();
    }
    if (size === 0) throw new Refusal(400, `${name} is empty.`);
    return size;
  }

  private async keep(wanted: string, draft: string, size: number): Promise<string> {
    const { files: mostFiles, totalBytes } = this.limits;
    const stored = await this.list();
    const ending = extname(wanted);
    let digest: string | undefined;
    for (let number = 1; ; number++) {
      const name = number === 1 ? wanted : `${wanted.slice(0, wanted.length - ending.length)}-${number}${ending}`;
      const place = join(this.folder, name);
      const mayBeSame = stored.some((file) => file.name === name && file.size === size);
      if (mayBeSame && (await digestOf(place)) === (digest ??= await digestOf(draft))) return name;
      if (existsSync(place)) continue;
      if (stored.length >= mostFiles || stored.reduce((sum, file) => sum + file.size, size) > totalBytes)
        throw new Refusal(
          413,
          `There is room for ${mostFiles} uploaded files and ${formatSize(totalBytes)}. Delete some from the list.`,
        );
      try {
        await copyFile(draft, place, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
        return name;
      } catch (error) {
        if (codeOf(error) !== 'EEXIST') throw error;
      }
    }
  }
}
