import { deflateRawSync } from 'node:zlib';
import { crc32 } from 'crc';

/** A zip archive. `statedSize` lets it lie about how large its files are. */
export function zip(files: Record<string, string | Buffer>, statedSize?: number): Buffer {
  const [entries, directory]: Buffer[][] = [[], []];
  const numbers = (...fields: [bytes: number, value: number][]) =>
    Buffer.concat(fields.map(([bytes, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, bytes)));
  const sizeOf = (parts: Buffer[]) => parts.reduce((sum, { length }) => sum + length, 0);
  for (const [path, content] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.isBuffer(content) ? content : Buffer.from(content)];
    const packed = deflateRawSync(plain, { level: 1 });
    const check = statedSize === undefined ? crc32(plain) : 0;
    const sizes = numbers([4, check], [4, packed.length], [4, statedSize ?? plain.length], [2, name.length], [2, 0]);
    const common = Buffer.concat([numbers([2, 20], [2, 0], [2, 8], [4, 0]), sizes]);
    directory.push(numbers([4, 0x02014b50], [2, 20]), common, Buffer.alloc(10), numbers([4, sizeOf(entries)]), name);
    entries.push(numbers([4, 0x04034b50]), common, name, packed);
  }
  const count = Object.keys(files).length;
  const end = numbers(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, sizeOf(directory)],
    [4, sizeOf(entries)],
    [2, 0],
  );
  return Buffer.concat([...entries, ...directory, end]);
}

/** A date cell holds days after 30 December 1899, and is a date only by its style. */
export type Cell = string | number | null | { days: number };
export const dateCell = (iso: string) => ({ days: Date.parse(iso) / 86_400_000 + 25_569 });

function cellXml(cell: Cell, address: string): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === 'object') return `<c r="${address}" s="1"><v>${cell.days}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${cell.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</t></is></c>`;
}

function rowsXml(rows: Cell[][]): string {
  const row = (cells: Cell[], number: number) =>
    `<row r="${number}">${cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + number)).join('')}</row>`;
  return rows.map((cells, at) => row(cells, at + 1)).join('');
}

/** The parts of an .xlsx workbook. A sheet is given as its rows, or as their XML. */
export function workbookParts(sheets: Record<string, Cell[][] | string>): Record<string, string> {
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const names = Object.keys(sheets);
  const relation = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="${relations}/${type}" Target="${target}"/>`;
  const listed = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`);
  const related = names.map((_, at) => relation(`s${at}`, 'worksheet', `worksheets/sheet${at}.xml`));
  const contents = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<worksheet><sheetData>${typeof rows === 'string' ? rows : rowsXml(rows)}</sheetData></worksheet>`,
  ]);
  return {
    'xl/workbook.xml': `<workbook xmlns:r="${relations}"><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related.join('')}${relation('styles', 'styles', 'styles.xml')}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(contents),
  };
}

export const workbook = (sheets: Record<string, Cell[][] | string>) => zip(workbookParts(sheets));
