import { closeSync, existsSync, openSync, readSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { pcapHeader, pcapRecord, startsAsPcap } from '../../codecs/pcap';
import type { CapturedFrame, CaptureWriter } from '../../scenario/inputs';
import { fileError } from '../disk/file-error';

const FLUSH_AT_RECORDS = 1000;
const FLUSH_AFTER_MS = 200;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** A mistyped name must not displace a flow or a table. */
export function refuseOtherContent(path: string): void {
  if (sizeOf(path) === 0) return;
  const start = Buffer.alloc(4);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  if (!startsAsPcap(start)) throw new Error('it holds something other than a pcap capture');
}

function freeNameBeside(path: string): string {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  let number = 1;
  while (existsSync(`${stem}.${number}${extension}`)) number++;
  return `${stem}.${number}${extension}`;
}

/** Writes a capture to an ordinary file. It touches the disk only once it has a frame, so a mere check leaves no trace. */
export class CaptureFile implements CaptureWriter {
  lost = 0;
  trouble: string | undefined;

  private descriptor: number | undefined;
  private readonly waiting: Buffer[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly warn: (text: string) => void,
  ) {}

  /** Starts the file now, in place of whatever capture is there. */
  replace(): void {
    this.open();
  }

  write({ time, bytes }: CapturedFrame): void {
    if (this.trouble) this.lost++;
    else if (this.waiting.push(pcapRecord(time, bytes)) >= FLUSH_AT_RECORDS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), FLUSH_AFTER_MS).unref();
  }

  close(): void {
    this.flush();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private open(): number {
    this.descriptor = openSync(this.path, 'w');
    writeFileSync(this.descriptor, pcapHeader());
    return this.descriptor;
  }

  private openKeepingEarlier(): number {
    if (sizeOf(this.path) > 0) {
      const kept = freeNameBeside(this.path);
      renameSync(this.path, kept);
      this.warn(`the earlier capture is kept as ${kept}`);
    }
    return this.open();
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const records = this.waiting.splice(0);
    if (records.length === 0) return;
    try {
      writeFileSync(this.descriptor ?? this.openKeepingEarlier(), Buffer.concat(records));
    } catch (error) {
      this.lost += records.length;
      this.trouble = fileError('write', this.path, error).message;
      this.warn(this.trouble);
    }
  }
}
