import { closeSync, openSync, writeFileSync } from 'node:fs';
import { fileError } from './file-error';

const FLUSH_AT_CHARACTERS = 65_536;

/** A file that is written piece by piece. Writes block, so a slow disk holds the run back. */
export class TextFile {
  private readonly descriptor: number;
  private pending = '';

  constructor(private readonly path: string) {
    this.descriptor = this.attempt(() => openSync(path, 'w'));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_AT_CHARACTERS) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    const text = this.pending;
    this.pending = '';
    this.attempt(() => writeFileSync(this.descriptor, text));
  }

  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }
}
