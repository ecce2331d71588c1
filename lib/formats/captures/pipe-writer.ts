import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { pcapHeader, pcapRecord } from '../../codecs/pcap';
import { Fifo } from '../../kernel/fifo';
import { counted } from '../../observe/counted';
import type { CapturedFrame, CaptureWriter } from '../../scenario/inputs';
import { codeOf } from '../disk/file-error';

export const MAX_WAITING_BYTES = 1_000_000;
const RETRY_EVERY_MS = 50;

/** Feeds a named pipe, and never waits for it. Readers may come and go: each gets a header and whole records. */
export class CapturePipe implements CaptureWriter {
  lost = 0;

  private descriptor: number | undefined;
  private readonly waiting = new Fifo<Buffer>();
  private waitingBytes = 0;
  /** What is left to write of the header, or of the first waiting record. */
  private rest: { readonly isHeader: boolean; bytes: Buffer } | undefined;
  /** After a refusal only the timer tries again, so that a stalled pipe costs no system call for each frame. */
  private stalled = false;
  private readonly timer = setInterval(() => this.drain(), RETRY_EVERY_MS).unref();

  constructor(
    private readonly path: string,
    private readonly warn: (text: string) => void,
  ) {}

  get trouble(): string | undefined {
    return this.descriptor === undefined ? 'nobody reads the pipe' : undefined;
  }

  write({ time, bytes }: CapturedFrame): void {
    const record = pcapRecord(time, bytes);
    if (this.waitingBytes + record.length > MAX_WAITING_BYTES) {
      if (this.lost++ === 0) this.warn(`${this.path} is not read, or too slowly; frames are left out of the capture`);
      return;
    }
    this.waiting.push(record);
    this.waitingBytes += record.length;
    if (!this.stalled) this.drain();
  }

  close(): void {
    clearInterval(this.timer);
    this.drain();
    this.hangUp();
    this.lost += this.waiting.drain().length;
    if (this.lost > 0) this.warn(`${counted(this.lost, 'frame')} never reached a reader of ${this.path}`);
  }

  private drain(): void {
    try {
      this.descriptor ??= this.connect();
      while (this.rest || this.waiting.length > 0) {
        const rest = (this.rest ??= { isHeader: false, bytes: this.waiting.first! });
        rest.bytes = rest.bytes.subarray(writeSync(this.descriptor, rest.bytes));
        if (rest.bytes.length > 0) continue;
        if (!rest.isHeader) this.waitingBytes -= this.waiting.shift()!.length;
        this.rest = undefined;
      }
      this.stalled = false;
    } catch (error) {
      this.stalled = true;
      if (codeOf(error) !== 'EAGAIN') this.hangUp();
    }
  }

  /** Throws at once while there is no reader. */
  private connect(): number {
    const descriptor = openSync(this.path, constants.O_WRONLY | constants.O_NONBLOCK);
    this.rest = { isHeader: true, bytes: pcapHeader() };
    return descriptor;
  }

  private hangUp(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = this.rest = undefined;
  }
}
