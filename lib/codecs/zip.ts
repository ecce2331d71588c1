import crc32 from 'crc/calculators/crc32';

/* A ZIP archive whose files are stored as they are (PKWARE's APPNOTE, 4.3). It holds up to 65,535 files and 4 GB. */

const SIGNATURES = { file: 0x04034b50, directory: 0x02014b50, end: 0x06054b50 } as const;
const VERSION = 20;
const UTF8_NAMES = 1 << 11;
const STORED = 0;
/** 1 January 1980, the earliest that the format has, so that the same files give the same bytes. */
const DATE = (1 << 5) | 1;

const u16 = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
const u32 = (value: number): number[] => [...u16(value), ...u16(value >>> 16)];

/** The parts of the archive, in order. The files are given by their paths, with `/` between folders. */
export function zipOf(files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>): Uint8Array<ArrayBuffer>[] {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const directory: number[] = [];
  let offset = 0;
  for (const [path, content] of files) {
    const name = [...new TextEncoder().encode(path)];
    const [time, extraLength, commentLength, disk] = [u16(0), u16(0), u16(0), u16(0)];
    const [size, attributes] = [u32(content.length), [...u16(0), ...u32(0)]];
    const format = [u16(VERSION), u16(UTF8_NAMES), u16(STORED)].flat();
    const facts = [format, time, u16(DATE), u32(crc32(content)), size, size, u16(name.length), extraLength].flat();
    const header = Uint8Array.from([u32(SIGNATURES.file), facts, name].flat());
    directory.push(
      ...[u32(SIGNATURES.directory), u16(VERSION), facts, commentLength, disk, attributes, u32(offset), name].flat(),
    );
    parts.push(header, content);
    offset += header.length + content.length;
  }
  const [disks, count, commentLength] = [u32(0), u16(files.size), u16(0)];
  const end = [u32(SIGNATURES.end), disks, count, count, u32(directory.length), u32(offset), commentLength].flat();
  return [...parts, Uint8Array.from([...directory, ...end])];
}
