import { Fifo } from '../../../kernel/fifo';
import type { Timer } from '../../../kernel/kernel';
import type { ElementContext } from '../../../scenario/element';

/** With its start and stop bits. */
const BITS_PER_BYTE = 10;
const CAPACITY = 256;

type Encode = () => Buffer | undefined;

export const serialTime = (bytes: number, baud: number): number => (bytes * BITS_PER_BYTE) / baud;

/** The way to the device. It keeps to the baud rate, because the stock serial node would queue without limit. */
export class SerialLine {
  private readonly waiting = new Fifo<Encode>();
  private readonly timer: Timer;
  private busy = false;

  constructor(
    context: ElementContext,
    private readonly baud: number,
    private readonly emit: (bytes: Buffer) => void,
  ) {
    this.timer = context.timer(() => this.writeNext());
  }

  get queued(): number {
    return this.waiting.length;
  }

  /** False if there is no room. */
  write(encode: Encode): boolean {
    if (this.waiting.length >= CAPACITY) return false;
    this.waiting.push(encode);
    if (!this.busy) this.writeNext();
    return true;
  }

  private writeNext(): void {
    this.busy = false;
    while (!this.busy && this.waiting.length > 0) {
      const bytes = this.waiting.shift()!();
      if (!bytes) continue;
      this.emit(bytes);
      this.busy = true;
      this.timer.start(serialTime(bytes.length, this.baud));
    }
  }
}
