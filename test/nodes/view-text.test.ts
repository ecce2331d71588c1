import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { svgAddress } from '../../nodes/editor/http/files';
import { clockText, csvOf } from '../../nodes/editor/ui/text';

const table = (name, unit = '') => parse(csvOf([{ name, times: [0, 1.5], values: [null, -2] }], unit));

describe("the live view's text", () => {
  it('writes a chart as CSV, with gaps empty and negative numbers as numbers', () => {
    assert.deepEqual(table('a, "b"', 'J'), [
      ['time (s)', 'a, "b" (J)'],
      ['0', ''],
      ['1.5', '-2'],
    ]);
  });

  it('keeps any name in one cell that no spreadsheet runs', () => {
    const names = fc.string({ unit: fc.constantFrom(...'=+-@＝＋－＠",\t\r\n a'.split('')) });
    fc.assert(
      fc.property(names, (name) => {
        const cell = table(name)[0]![1]!;
        assert.equal(cell.replace(/^'/, ''), name);
        assert.doesNotMatch(cell, /^\s*[=+\-@＝＋－＠]/);
      }),
      { seed: 1 },
    );
  });

  it("shows a stored picture by an address that lacks the editor's origin", async () => {
    const picture = '<svg xmlns="http://www.w3.org/2000/svg"><text fill="#123">5 µs, 50 %</text></svg>';
    const address = await svgAddress(new Blob([picture]));
    assert.match(address, /^data:image\/svg\+xml/);
    assert.equal(await (await fetch(address)).text(), picture);
  });

  it('carries a rounded clock into minutes, hours and days', () => {
    assert.deepEqual(
      [59.9996, 3599.9999, 90_061.25].map((time) => clockText(time)),
      ['1:00.000', '1:00:00.000', '1 d 1:01:01.250'],
    );
  });
});
