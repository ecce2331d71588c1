import type { LinkAddress } from '../../core/packet';

const PREFIX = '/@';
/** Counted from the prefix. */
const MAX_LINE_BYTES = 59;

export const LINK_ADDRESS_PATTERN = '[0-9a-fA-F]{4}|[0-9a-fA-F]{16}';

/** Four hexadecimal digits are a 16-bit address, and sixteen a 64-bit one. */
export function parseLinkAddress(text: string): LinkAddress | undefined {
  if (!new RegExp(`^(?:${LINK_ADDRESS_PATTERN})$`).test(text)) return undefined;
  return text.length === 4 ? Number(`0x${text}`) : BigInt(`0x${text}`);
}

export function linkAddressText(address: LinkAddress): string {
  return address
    .toString(16)
    .toUpperCase()
    .padStart(typeof address === 'number' ? 4 : 16, '0');
}

export const isCommandLine = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 2)) === PREFIX;

/** Finds the commands in lines such as `/@R1#D0050#`, however the bytes are split. A line ends at CR, LF or `/@`. */
export class CommandReader {
  private previous = '';
  /** Undefined outside a line. */
  private command: string | undefined;
  private lineBytes = 0;

  constructor(
    private readonly execute: (command: string) => void,
    private readonly print: (text: string) => void,
  ) {}

  push(bytes: Uint8Array): void {
    for (const byte of bytes) {
      const character = String.fromCharCode(byte);
      if (this.previous + character === PREFIX) [this.command, this.lineBytes] = ['', PREFIX.length];
      else if (character === '\r' || character === '\n') this.command = undefined;
      else if (this.command !== undefined) this.extend(this.command, character);
      this.previous = character;
    }
  }

  private extend(command: string, character: string): void {
    this.lineBytes++;
    if (character !== '#') this.command = this.lineBytes > MAX_LINE_BYTES ? command : command + character;
    else if (this.lineBytes > MAX_LINE_BYTES) {
      this.command = undefined;
      this.print(`Skipped the rest of a line of more than ${MAX_LINE_BYTES} bytes`);
    } else {
      this.command = '';
      this.execute(command);
    }
  }
}
