import assert from 'node:assert/strict';
import fc from 'fast-check';
import { sheetOf } from '../../lib/report/mote-table';
import { decodeMotes, encodeMotes, pageOfMotes } from '../../lib/results/motes';
import { MOTES_PER_PAGE } from '../../lib/results/record';

const heads = ['address', 'node', 'hops', 'retries'];
const tableOf = (rows) => ({ heads, length: rows.length, cell: (row, column) => rows[row][column] });
const cells = fc.tuple(fc.string({ unit: 'grapheme' }), fc.option(fc.double({ noNaN: true, noDefaultInfinity: true })));
const tables = fc
  .array(cells, { maxLength: 70, size: 'max' })
  .map((rows) => rows.map((row, address) => [address, ...row, 0]));

describe('the kept table of motes', () => {
  it('comes back from its bytes as it was', () => {
    const survives = (rows) => assert.deepEqual(sheetOf(decodeMotes(encodeMotes(tableOf(rows)))), { heads, rows });
    fc.assert(fc.property(tables, survives), { seed: 1, numRuns: 50 });
  });

  it('has each mote on one page, in order, with blank cells last in either direction', () => {
    const isSorted = (rows, descending) => {
      const pages = Array.from({ length: Math.ceil(rows.length / MOTES_PER_PAGE) }, (_, page) =>
        pageOfMotes(tableOf(rows), { sort: 'hops', descending, page }),
      );
      const shown: any[] = pages.flatMap((page) => page.rows);
      assert.equal(new Set(shown.map(([address]) => address)).size, rows.length);
      for (const [index, [, , hops]] of shown.slice(1).entries()) {
        const before = shown[index][2];
        assert.ok(hops === null || (before !== null && (descending ? before >= hops : before <= hops)));
      }
    };
    fc.assert(fc.property(tables, fc.boolean(), isSorted), { seed: 1, numRuns: 50 });
  });

  it('finds the page of a mote, keeps within its pages, and names the columns that hold nothing', () => {
    const table = tableOf(Array.from({ length: 45 }, (_, address) => [address, `room ${address}`, null, 0]));
    const pageFor = (query) => pageOfMotes(table, query).page;
    assert.deepEqual(
      [{ find: 44 }, { find: 44, descending: true }, { page: 99 }, { page: -3 }].map(pageFor),
      [2, 0, 2, 0],
    );
    const { rows, unused } = pageOfMotes(table, { sort: 'node' });
    assert.deepEqual([rows[2]![1], rows[10]![1], unused], ['room 2', 'room 10', ['hops', 'retries']]);
  });
});
