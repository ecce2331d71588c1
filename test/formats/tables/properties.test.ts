import assert from 'node:assert/strict';
import fc from 'fast-check';
import { encode } from 'iconv-lite';
import { positions, readings, readsOrRefuses } from './read';

const RUNS = { seed: 1, numRuns: 200 };

const hundredths = fc.integer({ min: -500_000, max: 500_000 }).map((count) => count / 100);
const dialects = fc.record({
  separator: fc.constantFrom(',', ', ', ';', '\t', '|', ' ', '   '),
  mark: fc.constantFrom('.', ','),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'windows-1252'),
  addBOM: fc.boolean(),
  quoteAll: fc.boolean(),
  title: fc.boolean(),
  header: fc.boolean(),
});
type Dialect = typeof dialects extends fc.Arbitrary<infer T> ? T : never;

function save(headings: string[], rows: (string | number)[][], dialect: Dialect): Uint8Array {
  const spell = (cell: string | number): string => {
    const text = typeof cell === 'number' ? String(cell).replace('.', dialect.mark) : cell;
    return dialect.quoteAll || (text.includes(',') && dialect.separator.includes(',')) ? `"${text}"` : text;
  };
  const lines = [...(dialect.header ? [headings] : []), ...rows].map((cells) =>
    cells.map(spell).join(dialect.separator),
  );
  const text = [...(dialect.title ? ['Relevé du site'] : []), ...lines].join(dialect.lineEnd);
  return encode(text, dialect.encoding, { addBOM: dialect.addBOM });
}

describe('tables in any dialect', () => {
  it('give back the positions that were saved', async () => {
    const places = fc.array(fc.tuple(hundredths, hundredths, hundredths), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(places, dialects, async (points, dialect) => {
      const motes = points.map(([x, y, z], index) => ({ id: String(index + 1), x, y, z }));
      const file = save(
        ['id', 'x', 'y', 'z'],
        motes.map(({ id, x, y, z }) => [id, x, y, z]),
        dialect,
      );
      assert.deepEqual((await positions(file)).rows, motes);
    });
    await fc.assert(property, RUNS);
  });

  it('give back the readings that were saved', async () => {
    const clocks = fc.constantFrom<(ms: number) => string>(
      (ms) => String(ms),
      (ms) => String(ms / 1000),
      (ms) => new Date(ms).toISOString(),
      (ms) => new Date(ms).toISOString().replace('T', ' ').slice(0, 19),
    );
    const series = fc.array(hundredths, { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(series, clocks, dialects, async (values, clock, dialect) => {
      const log = values.map((value, index) => ({ time: index * 40_000, node: `m${index % 3}`, value }));
      const rows = log.map(({ time, node, value }) => [clock((1_700_000_000 + time) * 1000), node, value]);
      assert.deepEqual((await readings(save(['time', 'node', 'value'], rows, dialect))).rows, log);
    });
    await fc.assert(property, RUNS);
  });

  it('give finite rows or an InputError, whatever the bytes', async () => {
    const pieces = fc.constantFrom(
      ...'\n~\n~\n~,~,~;~ ~\t~"~#~-~.~1~25~1e400~x~y~time~value~NaN~10:30~1/2/2024'.split('~'),
    );
    const files = fc.oneof(
      fc.uint8Array(),
      fc.array(pieces, { maxLength: 40, size: 'max' }).map((parts) => parts.join('')),
    );
    await fc.assert(fc.asyncProperty(files, readsOrRefuses), { ...RUNS, numRuns: 500 });
  });
});
