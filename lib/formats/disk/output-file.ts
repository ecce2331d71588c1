import * as fs from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { codeOf, fileError } from './file-error';
import { factsOf, isSameInode, realPath, unusedPath } from './paths';

/** Leaves room for a suffix within the 255 bytes of a file's name. */
const MAX_STEM_CHARACTERS = 50;
const STANDARD_STREAMS = [1, 2];
const RETRY_AFTER_MS = 2;

/** Temporary files that an exit in the middle of a run would leave behind. */
const temporaries = new Set<string>();

function removeTemporaries(): void {
  for (const path of temporaries) fs.rmSync(path, { force: true });
}

function standardStreamAt(facts: fs.BigIntStats): number | undefined {
  return STANDARD_STREAMS.find((descriptor) => {
    try {
      return isSameInode(facts, fs.fstatSync(descriptor, { bigint: true }));
    } catch {
      return false;
    }
  });
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(descriptor, bytes, done);
    } catch (error) {
      // Node.js makes a standard stream that is a pipe non-blocking.
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_AFTER_MS);
    }
  }
}

/**
 * `atomic` is written beside its place, and takes that place at `commit`. `live` is written in its place, where it can
 * be read meanwhile and outlasts a crash; an earlier file waits beside it, as NAME.earlier.EXT, until `commit`.
 */
export type OutputMode = 'atomic' | 'live';

/**
 * A file of results, which costs no earlier one until it is whole. Devices, pipes and the standard streams are simply
 * written to. Writes block, so a slow disk holds the run back.
 */
export class OutputFile {
  private descriptor: number | undefined;
  private hasOpened = false;
  /** Where the path leads, past any symbolic link. */
  private target = '';
  private temporary: string | undefined;
  private earlier: string | undefined;

  constructor(
    readonly path: string,
    private readonly mode: OutputMode = 'atomic',
  ) {}

  /** The first write does this too. Until then the disk is not touched. */
  open(): void {
    if (this.hasOpened) return;
    this.descriptor = this.attempt(() => this.openDescriptor());
    this.hasOpened = true;
  }

  write(content: string | Uint8Array): void {
    this.open();
    this.attempt(() => writeAll(this.descriptor!, typeof content === 'string' ? Buffer.from(content) : content));
  }

  /** Ends the writing. `commit` or `abandon` must follow. */
  close(): void {
    this.open();
    this.release();
  }

  commit(): void {
    this.close();
    const { temporary, earlier } = this;
    this.attempt(() => {
      if (temporary) this.moveIn(temporary);
      if (earlier) fs.rmSync(earlier, { force: true });
    });
    this.earlier = undefined;
    this.removeTemporary();
  }

  /**
   * Call after a failure, or in any case: after `commit` it does nothing. A live file stays, unless `isWorthless`.
   * Gives the name under which an earlier file is then kept.
   */
  abandon(isWorthless = false): string | undefined {
    const { earlier } = this;
    this.release();
    this.removeTemporary();
    this.earlier = undefined;
    if (!earlier || !isWorthless) return earlier;
    this.attempt(() => fs.renameSync(earlier, this.target));
    return undefined;
  }

  /** Whether what is written now stays, even if the file is abandoned. */
  protected get isDirect(): boolean {
    return this.descriptor !== undefined && this.temporary === undefined;
  }

  private openDescriptor(): number {
    const facts = factsOf(this.path);
    const standard = facts && standardStreamAt(facts);
    if (standard !== undefined) return standard;
    if ((facts && !facts.isFile()) || this.path.startsWith('/dev/fd/')) return fs.openSync(this.path, 'w');
    this.target = realPath(this.path);
    // A rename would get past a file's being read-only.
    if (facts) fs.accessSync(this.target, fs.constants.W_OK);
    try {
      const permissions = facts && Number(facts.mode) & 0o777;
      if (this.mode === 'atomic') return this.openTemporary(permissions);
      if (facts?.size) this.setEarlierAside();
      return fs.openSync(this.target, 'w', permissions);
    } catch (error) {
      // The file may be written where its folder may not, or be mounted by itself.
      if (!facts || !['EACCES', 'EROFS', 'EBUSY'].includes(codeOf(error))) throw error;
      return fs.openSync(this.target, 'w');
    }
  }

  private openTemporary(permissions: number | undefined): number {
    const suffix = Math.random().toString(36).slice(2, 8);
    const path = join(dirname(this.target), `${basename(this.target).slice(0, MAX_STEM_CHARACTERS)}.${suffix}.part`);
    const descriptor = fs.openSync(path, 'wx', permissions);
    if (temporaries.size === 0) process.on('exit', removeTemporaries);
    temporaries.add((this.temporary = path));
    return descriptor;
  }

  private setEarlierAside(): void {
    const { target } = this;
    const extension = extname(target);
    const earlier = unusedPath(`${target.slice(0, target.length - extension.length)}.earlier${extension}`);
    fs.renameSync(target, earlier);
    this.earlier = earlier;
  }

  private moveIn(temporary: string): void {
    try {
      fs.renameSync(temporary, this.target);
    } catch (error) {
      // A file that is mounted by itself, as into a container, cannot be replaced.
      if (codeOf(error) !== 'EBUSY') throw error;
      fs.copyFileSync(temporary, this.target);
    }
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined && !STANDARD_STREAMS.includes(descriptor))
      this.attempt(() => fs.closeSync(descriptor));
  }

  private removeTemporary(): void {
    if (this.temporary === undefined) return;
    fs.rmSync(this.temporary, { force: true });
    temporaries.delete(this.temporary);
    if (temporaries.size === 0) process.off('exit', removeTemporaries);
    this.temporary = undefined;
  }

  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }
}

export function makeFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

/** The file is whole or as it was before, even if the disk fills or the process is killed. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  makeFolder(dirname(path));
  const file = new OutputFile(path);
  try {
    file.write(content);
    file.commit();
  } finally {
    file.abandon();
  }
}
