import { Readable } from 'node:stream';
import type * as Unzipper from 'unzipper-esm';
import { InputError, messageOf } from '../../../kernel/errors';
import type { Diagnostics } from '../cells/diagnostics';
import { checkRoom } from '../cells/limits';

const MOST_UNPACKED_BYTES = 200e6;
/** The workbook's reader fills every cell up to the last that holds something, so one far corner could exhaust memory. */
const MOST_CELLS = 20e6;
/** No cell is nearly as long, and the reader's time grows with the square of such a stretch. */
const LONGEST_TEXT = 1e6;
const MOST_ROWS = 2 ** 20;
const CELL_OR_ROW = /\sr\s*=\s*["']([A-Z]*)(\d+)["']([^<>]{0,200})>/g;

const unzipper = (): typeof Unzipper => require('unzipper-esm');

export interface Archive {
  readonly isWorkbook: boolean;
  /** The map in a KMZ file. */
  readonly kml: Buffer | undefined;
}

/** Unpacks a zip archive without keeping it, to see what it holds and that this is not too much. The sizes that it states may lie. */
export function inspectArchive(bytes: Uint8Array, diagnostics: Diagnostics): Promise<Archive> {
  const parser = unzipper().Parse();
  const kml: Buffer[] = [];
  let [isWorkbook, hasKml, unpacked, stated, cells] = [false, false, 0, 0, 0];
  const tooLarge = (what: string): Error =>
    diagnostics.error(`it unpacks to more than ${what}. Save the table alone as CSV.`);

  return new Promise<Archive>((resolve, reject) => {
    const read: Promise<void>[] = [];
    async function inspect(entry: Unzipper.Entry): Promise<void> {
      isWorkbook ||= entry.path === 'xl/workbook.xml';
      const isMap = !hasKml && /\.kml$/i.test(entry.path);
      hasKml ||= isMap;
      const extent = new SheetExtent();
      // A size of 2^32 - 1 stands for one that is given elsewhere.
      const size = 'uncompressedSize' in entry.vars ? Number(entry.vars.uncompressedSize) : 0;
      const isStated = size > 0 && size < 0xff_ff_ff_ff;
      if (isStated) stated += size;
      let [length, untagged] = [0, 0];
      for await (const chunk of entry as AsyncIterable<Buffer>) {
        unpacked += chunk.length;
        length += chunk.length;
        untagged = chunk.includes('<') ? 0 : untagged + chunk.length;
        if (untagged > LONGEST_TEXT && /\.(?:xml|rels)$/.test(entry.path))
          throw tooLarge(`${LONGEST_TEXT / 1e6} MB of text in one place`);
        if (Math.max(unpacked, stated) > MOST_UNPACKED_BYTES) throw tooLarge(`${MOST_UNPACKED_BYTES / 1e6} MB`);
        if (isMap) kml.push(chunk);
        else if (entry.path.endsWith('.xml')) extent.add(chunk);
      }
      if (isStated && length !== size) throw new Error(`${entry.path} is not of its stated size`);
      cells += extent.cells;
      if (cells > MOST_CELLS) throw tooLarge(`${MOST_CELLS / 1e6} million cells, counting empty ones`);
      // The workbook's reader holds all of the XML as text, and an array for each row.
      if (extent.cells > 0 || isWorkbook) checkRoom(3 * unpacked + 40 * cells, diagnostics);
    }
    parser.on('entry', (entry: Unzipper.Entry) => read.push(inspect(entry).catch(reject)));
    parser.on('error', reject);
    parser.on(
      'finish',
      () => void Promise.all(read).then(() => resolve({ isWorkbook, kml: hasKml ? Buffer.concat(kml) : undefined })),
    );
    Readable.from([Buffer.from(bytes)]).pipe(parser);
  }).catch((error: unknown) => {
    parser.destroy();
    throw error instanceof InputError
      ? error
      : diagnostics.error(`the workbook or archive is damaged (${messageOf(error)}). Save it again.`);
  });
}

/** How far the cells of a sheet reach, from the addresses in its XML. */
class SheetExtent {
  private rows = 0;
  private columns = 0;
  private rest = '';

  add(chunk: Buffer): void {
    const text = this.rest + chunk.toString('latin1');
    for (const [, letters = '', row, attributes = ''] of text.matchAll(CELL_OR_ROW)) {
      if (Number(row) > MOST_ROWS) this.rows = Infinity;
      // A cell that closes at once has a style and no value.
      if (letters === '' || attributes.endsWith('/')) continue;
      this.rows = Math.max(this.rows, Number(row));
      this.columns = Math.max(
        this.columns,
        letters.split('').reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0),
      );
    }
    this.rest = text.slice(-256);
  }

  get cells(): number {
    return this.rows * Math.max(1, this.columns);
  }
}
