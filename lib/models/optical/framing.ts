import { isUtf8 } from 'node:buffer';
import type { Timer } from '../../kernel/kernel';
import type { ElementContext } from '../../scenario/element';
import { param, type Values } from '../../scenario/params';

export const MAX_TEXT_BYTES = 4096;
/** The closing NUL loses its last bit to the return to idle. */
const TERMINATOR = 0x80;
const IDLE = 0xff;

export const framingParams = {
  bitTime: param.number({
    label: 'Bit time',
    help: 'The same at the source and the switch (MSDATARATE).',
    quantity: 'time',
    default: '100 ms',
    min: '1 us',
    max: '1 h',
  }),
  messageLength: param.number({
    label: 'Message length',
    help: 'The switch reads this many bytes of each frame, and the source waits for it (MESSAGE_LENGTH).',
    quantity: 'size',
    default: '10 B',
    min: '1 B',
    max: `${MAX_TEXT_BYTES} B`,
    advanced: true,
  }),
};

/** Start bits 0 and 1, then each byte from its lowest bit, with nothing between. Idle is high. */
export function frameBits(bytes: Uint8Array): boolean[] {
  const bitsOf = (byte: number): boolean[] => Array.from({ length: 8 }, (_, bit) => ((byte >> bit) & 1) === 1);
  return [false, true, ...[...bytes, TERMINATOR].flatMap(bitsOf)];
}

/** In UTF-8, 0x80 can also be the tail of a character. */
function endsWithTerminator(bytes: Buffer): boolean {
  return bytes.at(-1) === 0 || (bytes.at(-1) === TERMINATOR && !isUtf8(bytes));
}

export function frameText(frame: Buffer): string {
  const bytes = frame.subarray(0, frame.findLastIndex((byte) => byte !== IDLE) + 1);
  return (endsWithTerminator(bytes) ? bytes.subarray(0, -1) : bytes).toString();
}

export interface DecoderConfig extends Values<typeof framingParams> {
  readonly samplePhase: number;
  readonly longTexts: boolean;
}

/** The switch's bit timer and its three states. */
export class Decoder {
  private state: 'start' | 'noise' | 'data' = 'start';
  private bytes: number[] = [];
  private byte = 0;
  private bits = 0;
  private readonly timer: Timer;

  constructor(
    private readonly config: DecoderConfig,
    context: ElementContext,
    private readonly ports: { level(): boolean; byteStored(): void; frameDone(frame: Buffer): void },
  ) {
    this.timer = context.timer(() => this.tick());
  }

  get bytesStored(): number {
    return this.bytes.length;
  }

  /** Call when the level may have changed. The first tick reads the second start bit. */
  onLightChange(): void {
    if (!this.ports.level() && !this.timer.running)
      this.timer.start(this.config.bitTime * (1 + this.config.samplePhase));
  }

  private tick(): void {
    const high = this.ports.level();
    this.timer.start(this.config.bitTime);
    if (this.state === 'data') this.store(high);
    else if (this.state === 'start') this.state = high ? 'data' : 'noise';
    else if (high) this.rest();
  }

  private store(high: boolean): void {
    this.byte |= Number(high) << this.bits;
    if (++this.bits < 8) return;
    this.bytes.push(this.byte);
    this.byte = this.bits = 0;
    this.ports.byteStored();
    if (this.bytes.length < this.config.messageLength) return;
    const frame = Buffer.from(this.bytes);
    const goesOn = frame.at(-1) !== IDLE && !endsWithTerminator(frame) && frame.length <= MAX_TEXT_BYTES;
    if (goesOn && this.config.longTexts) return;
    this.bytes = [];
    this.rest();
    this.ports.frameDone(frame);
  }

  private rest(): void {
    this.state = 'start';
    this.timer.cancel();
    this.onLightChange();
  }
}
