import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../run/release';

/** PDFs hold the first. The others have the same widths, so an SVG keeps its layout with any of them. */
export const FONT_FAMILY = 'Liberation Sans, Arial, Helvetica, sans-serif';

interface Font {
  readonly bytes: Buffer;
  /** The advance of each character that it has, in ems. */
  readonly widths: ReadonlyMap<number, number>;
}

/** Reads TrueType's `hmtx` table through the `cmap` of format 4, since layout cannot count on an optional package. */
function widthsIn(bytes: Buffer): Map<number, number> {
  const short = (at: number): number => bytes.readUInt16BE(at);
  const table = (tag: string): number => bytes.readUInt32BE(bytes.indexOf(tag) + 8);
  const [cmap, hmtx] = [table('cmap'), table('hmtx')];
  const [unitsPerEm, lastMetric] = [short(table('head') + 18), short(table('hhea') + 34) - 1];
  const unicode = cmap + bytes.readUInt32BE(cmap + 8);
  const stride = short(unicode + 6);
  const widths = new Map<number, number>();
  for (let ends = unicode + 14; ends < unicode + 14 + stride; ends += 2) {
    const [starts, deltas, offsets] = [ends + stride + 2, ends + 2 * stride + 2, ends + 3 * stride + 2];
    for (let code = short(starts); code <= short(ends); code++) {
      const index = short(offsets) === 0 ? code : short(offsets + short(offsets) + 2 * (code - short(starts)));
      const glyph = index === 0 ? 0 : (index + short(deltas)) & 0xffff;
      if (glyph !== 0) widths.set(code, short(hmtx + 4 * Math.min(glyph, lastMetric)) / unitsPerEm);
    }
  }
  return widths;
}

/** Hides tables from a reader of the font, by changing their names in its directory. */
function without(bytes: Buffer, tags: readonly string[]): Buffer {
  for (const tag of tags) bytes.write('-', bytes.indexOf(tag));
  return bytes;
}

let loaded: Font | undefined;

export function font(): Font {
  if (loaded) return loaded;
  const bytes = readFileSync(join(packageRoot(), 'fonts', 'LiberationSans-Regular.ttf'));
  // Layout counts on no kerning or ligatures, and reading their tables took most of the time of each PDF.
  return (loaded = { widths: widthsIn(bytes), bytes: without(bytes, ['GPOS', 'GSUB', 'kern']) });
}
