import { isAscii, isUtf8 } from 'node:buffer';
import type * as Chardet from 'chardet';
import type * as Iconv from 'iconv-lite';
import { InputError } from '../../kernel/errors';

// UTF-32LE comes before UTF-16LE, whose mark it starts with.
const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SAMPLE_BYTES = 4096;
/** Windows' `copy` leaves it at the end of files that it has joined. */
const DOS_END_OF_FILE = '\u001A';
const WESTERN = 'windows-1252';

/**
 * The text of a user's file, without its byte-order mark. A mark outranks `encoding`, which in turn outranks a guess.
 * Line ends are left as they are.
 */
export function decodeText(bytes: Uint8Array, encoding = ''): string {
  return decodeAndTell(bytes, encoding).text;
}

/** As `decodeText`, and names the encoding; as `guessed` too, if it is a legacy code page that had to be guessed. */
export function decodeAndTell(
  bytes: Uint8Array,
  encoding = '',
): { text: string; encoding: string; guessed: string | undefined } {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const known = markedEncoding(buffer) ?? chosenEncoding(encoding) ?? unmarkedUnicode(buffer);
  const used = known ?? guessCodePage(buffer);
  const text = decode(buffer, used).replace(/^\uFEFF+/, '');
  return {
    text: text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text,
    encoding: used,
    guessed: known ? undefined : used,
  };
}

function decode(buffer: Buffer, encoding: string): string {
  if (encoding === 'utf-8') return buffer.toString('utf8');
  if (encoding === 'utf-16le') return buffer.toString('utf16le');
  return iconv().decode(buffer, encoding);
}

function markedEncoding(buffer: Buffer): string | undefined {
  return BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => buffer[at] === byte))?.[0];
}

function chosenEncoding(setting: string): string | undefined {
  const name = setting.trim().toLowerCase();
  if (name === '' || name === 'auto') return undefined;
  if (name === 'utf-8' || iconv().encodingExists(name)) return name;
  throw new InputError(`encoding "${setting}" is not known. Use a name such as utf-8, utf-16le or windows-1252.`);
}

/** Digits, separators and line ends are ASCII, so wide encodings show as zero bytes at regular places. */
function unmarkedUnicode(buffer: Buffer): string | undefined {
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  const zeros = (place: number, step: number): number => {
    let count = 0;
    for (let at = place; at < sample.length; at += step) if (sample[at] === 0) count++;
    return (count * step) / sample.length;
  };
  if (zeros(3, 4) === 1 && zeros(2, 4) > 0.8 && zeros(0, 4) < 0.2) return 'utf-32le';
  if (zeros(0, 4) === 1 && zeros(1, 4) > 0.8 && zeros(3, 4) < 0.2) return 'utf-32be';
  const [even, odd] = [zeros(0, 2), zeros(1, 2)];
  if (odd > 0.2 && even < odd / 4) return 'utf-16le';
  if (even > 0.2 && odd < even / 4) return 'utf-16be';
  return isUtf8(buffer) ? 'utf-8' : undefined;
}

function guessCodePage(buffer: Buffer): string {
  // Only the words outside ASCII tell code pages apart; columns of digits would drown them.
  const start = Math.max(0, firstHighByte(buffer) - 32);
  const sample = buffer.toString('latin1', start, start + 16 * SAMPLE_BYTES);
  // UTF-8 with a stray byte, as when a line was added in another editor.
  const asUtf8 = Buffer.from(sample, 'latin1').toString('utf8');
  if ((asUtf8.match(/[^\p{ASCII}\uFFFD]/gu)?.length ?? 0) > 2 * (asUtf8.match(/\uFFFD/g)?.length ?? 0)) return 'utf-8';
  // Other scripts fill whole words with high bytes. Lone ones are accents and signs such as ° and µ.
  if (!/[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}/.test(sample)) return WESTERN;
  const words = sample.split(/[\t\r\n ,;"]+/).filter((word) => /[\x80-\xff]/.test(word));
  const matches = chardet().analyse(Buffer.from(words.join(' '), 'latin1'));
  return matches.find(({ name }) => !name.startsWith('UTF') && iconv().encodingExists(name))?.name ?? WESTERN;
}

function firstHighByte(buffer: Buffer): number {
  let start = 0;
  while (start < buffer.length && isAscii(buffer.subarray(start, start + SAMPLE_BYTES))) start += SAMPLE_BYTES;
  return start;
}

// Their tables are large, and most files are UTF-8.
const iconv = (): typeof Iconv => require('iconv-lite');
const chardet = (): typeof Chardet => require('chardet');
