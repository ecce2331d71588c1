import { closeSync, existsSync, openSync, readSync, renameSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { pcapHeader, pcapRecord, startsAsPcap } from '../../codecs/pcap';
import { InputError } from '../../kernel/errors';
import type { CapturedFrame, CaptureWriter } from '../../scenario/inputs';
import { fileError } from '../disk/file-error';
import { OutputFile } from '../disk/output-file';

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

  private file: OutputFile | undefined;
  private readonly waiting: Buffer[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly warn: (text: string) => void,
  ) {}

  start(file: OutputFile): OutputFile {
    file.write(pcapHeader());
    return (this.file = file);
  }

  write({ time, bytes }: CapturedFrame): void {
    if (this.trouble) this.lost++;
    else if (this.waiting.push(pcapRecord(time, bytes)) >= FLUSH_AT_RECORDS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), FLUSH_AFTER_MS).unref();
  }

  close(): void {
    this.flush();
    this.file?.close();
  }

  private startKeepingEarlier(): OutputFile {
    if (sizeOf(this.path) > 0) {
      const kept = freeNameBeside(this.path);
      renameSync(this.path, kept);
      this.warn(`the earlier capture is kept as ${kept}`);
    }
    return this.start(new OutputFile(this.path, 'live'));
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const records = this.waiting.splice(0);
    if (records.length === 0) return;
    try {
      (this.file ?? this.startKeepingEarlier()).write(Buffer.concat(records));
    } catch (error) {
      this.lost += records.length;
      this.trouble = (error instanceof InputError ? error : fileError('write', this.path, error)).message;
      this.warn(this.trouble);
    }
  }
}
