import { DelayLine } from '../../../kernel/delay-line';
import { Fifo } from '../../../kernel/fifo';
import type { Timer } from '../../../kernel/kernel';
import type { ElementContext } from '../../../scenario/element';

// Bytes are held as strings of one character each (latin1).

const BITS_PER_BYTE = 10;
const MAX_BACKLOG_BYTES = 16_384;
const MAX_TYPED_AHEAD = 2 ** 20;

const byteTime = (baud: number): number => BITS_PER_BYTE / baud;

/** One direction of a serial line. What is sent arrives when its last byte has. */
export class SerialLine<T> {
  /** When the last byte sent so far will have arrived. */
  freeAt = 0;
  private readonly line: DelayLine<T>;

  constructor(
    private readonly context: ElementContext,
    private readonly baud: () => number,
    arrive: (value: T) => void,
  ) {
    this.line = new DelayLine(context.kernel, context.owner, arrive);
  }

  get isFull(): boolean {
    return this.freeAt - this.context.kernel.now > MAX_BACKLOG_BYTES * byteTime(this.baud());
  }

  send(value: T, bytes: number): void {
    const { now } = this.context.kernel;
    this.freeAt = Math.max(now, this.freeAt) + bytes * byteTime(this.baud());
    this.line.push(value, this.freeAt - now);
  }
}

export interface Listener {
  baud(): number;
  /** How many bytes it takes at once. */
  burst(): number;
  /** It takes nothing before this time. Call `TerminalInput.wake` when that moves closer. */
  readyAt(): number;
  receive(bytes: string): void;
}

/** What a terminal has sent. It is handed over at the line's rate, so the size of the chunks does not matter. */
export class TerminalInput {
  private readonly chunks = new Fifo<string>();
  private readonly timer: Timer;
  private offset = 0;
  private waiting = 0;
  private onTheLine = '';

  constructor(
    private readonly context: ElementContext,
    private readonly listener: Listener,
  ) {
    this.timer = context.timer(() => {
      listener.receive(this.onTheLine);
      this.wake();
    });
  }

  type(bytes: string): void {
    if (bytes === '') return;
    if (this.waiting >= MAX_TYPED_AHEAD)
      return this.context.warn(
        'terminal input was dropped: it comes faster than the port takes it, and 1 MB is waiting',
      );
    this.chunks.push(bytes);
    this.waiting += bytes.length;
    this.wake();
  }

  wake(): void {
    const { listener, chunks } = this;
    const start = Math.max(this.context.kernel.now, listener.readyAt());
    if (this.timer.running || chunks.first === undefined || start === Infinity) return;
    this.onTheLine = chunks.first.slice(this.offset, this.offset + listener.burst());
    this.offset += this.onTheLine.length;
    this.waiting -= this.onTheLine.length;
    if (this.offset === chunks.first.length) {
      chunks.shift();
      this.offset = 0;
    }
    this.timer.startAt(start + this.onTheLine.length * byteTime(listener.baud()));
  }
}
