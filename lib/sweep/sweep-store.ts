import { mkdirSync } from 'node:fs';
import { readFile, rename, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from '../formats/disk/output-file';
import { bytesOf, namesIn, removeFolder } from '../formats/disk/store-folder';
import { InputError } from '../kernel/errors';
import { isRecord } from '../scenario/read-params';
import { digestOf } from './job';
import { RECORD_VERSION, type SweepRecord } from './sweep-record';

export const KEPT = { ofOneNode: 5, inAll: 50, bytes: 500e6 } as const;

const RECORD_FILE = /^(\d{13})\.json$/;

const idsIn = async (folder: string): Promise<string[]> =>
  (await namesIn(folder))
    .flatMap((name) => RECORD_FILE.exec(name)?.[1] ?? [])
    .toSorted()
    .toReversed();

async function bytesIn(folder: string): Promise<number> {
  const sizes = (await namesIn(folder, true)).map((name) => bytesOf(join(folder, name)));
  return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
}

async function remove(folder: string, id: string): Promise<void> {
  await removeFolder(join(folder, id));
  await rm(join(folder, `${id}.json`), { force: true });
}

const isSweepRecord = (value: unknown): value is SweepRecord =>
  isRecord(value) &&
  value['version'] === RECORD_VERSION &&
  (value['folder'] === null || typeof value['folder'] === 'string');

/** The records of one sweep node, and the files of those that have no folder of the user's. It deletes nothing elsewhere. */
export class SweepStore {
  private readonly folder: string;

  constructor(
    private readonly root: string,
    node: string,
  ) {
    this.folder = join(root, digestOf(node));
  }

  /** Newest first. */
  ids(): Promise<string[]> {
    return idsIn(this.folder);
  }

  async newId(): Promise<string> {
    const [newest = 0] = await this.ids();
    return String(Math.max(Date.now(), Number(newest) + 1));
  }

  /** Undefined if there is none with this id. */
  async read(id: string): Promise<SweepRecord | undefined> {
    if (!(await this.ids()).includes(id)) return undefined;
    const record: unknown = await readFile(join(this.folder, `${id}.json`), 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
    if (isSweepRecord(record)) return record;
    const isNewer = isRecord(record) && Number(record['version']) > RECORD_VERSION;
    throw new InputError(
      isNewer
        ? 'this sweep was kept by a newer release; update Motewire'
        : 'the record of this sweep is damaged; run it again',
    );
  }

  write(id: string, record: Omit<SweepRecord, 'version'>): void {
    // The folder for temporary files is everyone's.
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    replaceFile(join(this.folder, `${id}.json`), JSON.stringify({ version: RECORD_VERSION, ...record }));
  }

  filesOf(id: string, { folder }: Pick<SweepRecord, 'folder'>): string {
    return folder ?? join(this.folder, id);
  }

  /** A sweep that is resumed takes over the files of its earlier start. */
  async takeOver(earlier: string, id: string): Promise<void> {
    await rename(join(this.folder, earlier), join(this.folder, id));
    await this.remove(earlier);
  }

  remove(id: string): Promise<void> {
    return remove(this.folder, id);
  }

  /** Removes the oldest records of all nodes, down to the limits. One that is being written to stays, as does `keep`. */
  async prune(keep: string | undefined, isBusy: (files: string) => boolean): Promise<void> {
    const folders = (await namesIn(this.root))
      .filter((name) => /^[\da-f]{20}$/.test(name))
      .map((name) => join(this.root, name));
    const lists = await Promise.all(
      folders.map(async (folder) => (await idsIn(folder)).map((id, rank) => ({ folder, id, rank }))),
    );
    let [count, bytes] = [0, 0];
    for (const { folder, id, rank } of lists.flat().toSorted((a, b) => Number(b.id) - Number(a.id))) {
      const size = await bytesIn(join(folder, id));
      const fits = rank < KEPT.ofOneNode && count < KEPT.inAll && bytes + size <= KEPT.bytes;
      if (fits || (folder === this.folder && id === keep) || isBusy(join(folder, id)))
        [count, bytes] = [count + 1, bytes + size];
      else {
        await remove(folder, id);
        // It fails, as it should, while the node has other records.
        await rmdir(folder).catch(() => {});
      }
    }
  }
}
