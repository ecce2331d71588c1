import { isAscii } from 'node:buffer';
import { InputError, messageOf } from '../../../kernel/errors';
import { listed } from '../../../scenario/table-text';
import type { ColumnSummary, TableOptions, TableSummary } from '../../../scenario/tables';
import { decodeAndTell } from '../../text/decode';
import { Diagnostics, quote } from '../cells/diagnostics';
import { isKnownHeading, namesQuantity } from '../cells/headings';
import { checkRoom } from '../cells/limits';
import type { TableText } from '../cells/lines';
import { inspectArchive } from './archive';
import { fromLineProtocol, isLineProtocol } from './line-protocol';
import { fromGeoJson, fromKml } from './maps';
import { sheetsOf } from './workbook';

export interface TableFile {
  readonly bytes: Uint8Array;
  /** How messages call the file. */
  readonly name: string;
  readonly options: TableOptions;
  /** What the table is of. A sheet with this name is preferred. */
  readonly subject: string;
  /** Whether GeoJSON and KML are of use. */
  readonly takesMaps?: boolean;
}

type Reader<Table> = (source: TableText) => Promise<Table>;

/** Tells the kind of a file by its content, and hands its table to `read` as text. */
export async function readTableFile<Table extends { summary: TableSummary }>(
  file: TableFile,
  read: Reader<Table>,
): Promise<Table> {
  const { bytes, name } = file;
  const diagnostics = new Diagnostics(name);
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature === 'd0cf11e0')
    throw diagnostics.error(
      'this is an old .xls workbook, or one with a password. Save it as .xlsx or CSV, with no password.',
    );
  if (signature.startsWith('1f8b')) throw diagnostics.error('this is a gzip archive, not a table. Unpack it first.');
  if (signature !== '504b0304') return read(await textOf(file, bytes, diagnostics));

  const { isWorkbook, kml } = await inspectArchive(bytes, diagnostics);
  if (isWorkbook) return readWorkbook(file, read);
  if (kml) return read(await textOf(file, kml, diagnostics));
  throw diagnostics.error(
    'this is a zip archive, and not an .xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.',
  );
}

async function textOf(
  { name, options, takesMaps }: TableFile,
  bytes: Uint8Array,
  diagnostics: Diagnostics,
): Promise<TableText> {
  // The text, with up to two bytes a character, and then its cells.
  checkRoom(bytes.length * (isAscii(bytes) ? 2 : 3), diagnostics);
  const { text: padded, encoding, guessed } = decode(bytes, options.encoding, diagnostics);
  // Loggers pad a file with zeros, and DOS ends it with Ctrl-Z.
  let end = padded.length;
  while (padded[end - 1] === '\0' || padded[end - 1] === '\x1a') end--;
  const text = padded.slice(0, end);
  const start = text.slice(0, 4096);
  // oxlint-disable-next-line no-control-regex
  if (/[\0-\x08\x0e-\x19]/.test(start) || start.startsWith('%PDF'))
    throw diagnostics.error('this is a binary file, not a text table. Save it as CSV or, if it is text, set encoding.');
  const [isJson, isXml] = [/^\s*(?:\{\s*"|\[\s*[[{])/.test(start), /^\s*<[?!a-z]/i.test(start)];
  if (takesMaps && isJson) return fromGeoJson(text, name);
  if (takesMaps && isXml && /<(?:\w+:)?kml[\s>]/.test(start)) return fromKml(text, name);
  if (isJson || isXml)
    throw diagnostics.error(
      `this is JSON, XML or HTML, not a table. Save it as ${takesMaps ? 'CSV, .xlsx, GeoJSON or KML' : 'CSV or .xlsx'}.`,
    );
  const source = { text, format: `text in ${encoding}`, guessedEncoding: guessed, diagnostics };
  return isLineProtocol(start) ? fromLineProtocol(source) : source;
}

function decode(bytes: Uint8Array, encoding: string, diagnostics: Diagnostics): ReturnType<typeof decodeAndTell> {
  try {
    return decodeAndTell(bytes, encoding);
  } catch (error) {
    throw diagnostics.error(messageOf(error));
  }
}

/** Reads the sheet that the setting names, or else the one that holds such a table. */
async function readWorkbook<Table extends { summary: TableSummary }>(
  { bytes, name, options, subject }: TableFile,
  read: Reader<Table>,
): Promise<Table> {
  const sheets = await sheetsOf(bytes, name);
  const diagnostics = new Diagnostics(name);
  const names = (list: readonly TableText[]): string => listed(list, ({ sheet }) => quote(sheet!));
  if (options.sheet) {
    const chosen =
      sheets.find(({ sheet }) => sheet!.toLowerCase() === options.sheet.toLowerCase()) ??
      sheets[Number(options.sheet) - 1];
    if (chosen) return read(chosen);
    throw diagnostics.error(`sheet: ${quote(options.sheet)} is not among the sheets: ${names(sheets)}.`);
  }

  const filled = sheets.filter(({ text }) => text.trim() !== '');
  const named = filled.filter(({ sheet }) => namesQuantity(sheet!, subject));
  const tables: { source: TableText; table: Table }[] = [];
  const failures: { source: TableText; error: InputError }[] = [];
  for (const source of named.length > 0 ? named : filled) {
    try {
      tables.push({ source, table: await read(source) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push({ source, error });
    }
  }
  const [chosen] = tables.toSorted((a, b) => clarityOf(b.table.summary) - clarityOf(a.table.summary));
  // The longest sheet is the likeliest to be the one that was meant.
  const [longest] = failures.toSorted((a, b) => b.source.text.length - a.source.text.length);
  if (!chosen) throw longest?.error ?? diagnostics.error('the workbook is empty.');

  const header = (source: TableText): string => source.text.trimStart().split('\n', 1)[0]!;
  const clarity = clarityOf(chosen.table.summary);
  const rivals = [
    ...tables.filter((each) => each !== chosen && clarityOf(each.table.summary) === clarity),
    ...failures.filter(({ source }) => clarity < 2 || header(source) === header(chosen.source)),
  ].map(({ source }) => source);
  if (rivals.length === 0) return chosen.table;
  diagnostics.unused(
    `only the sheet ${names([chosen.source])} was read, and not ${names(rivals)}; set sheet to the one that is meant`,
  );
  const { summary } = chosen.table;
  return { ...chosen.table, summary: { ...summary, notes: [...diagnostics.notes, ...summary.notes] } };
}

/** How many of the columns in use have a known heading, up to the two that tell a table from a sheet of remarks. */
function clarityOf({ columns }: TableSummary): number {
  const isTelling = ({ role, heading }: ColumnSummary): boolean =>
    role !== null && (isKnownHeading(heading) || (role === 'value' && heading !== ''));
  return Math.min(2, columns.filter(isTelling).length);
}
