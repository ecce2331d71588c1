import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readTopology } from '../../lib/formats/mowe-topology';
import { InputError } from '../../lib/kernel/errors';
import { shapeRows } from '../../lib/models/optical/array/shapes';
import { bench } from '../models/array/bench';
import { scratchFile } from '../support/system';

const HEADER = `/* Two modules; array[1] = { is only a comment
   over two lines. */
#define _N 2 // modules
#define _mod1 1<<3
#define _mod2 (2 << 8)
static uint16_t array[_N][7] = {
{ _HO02R0, 0, 0, 0, 0, _mod2|_P2, 0}, // Module 1
{ _PO01R0, 0, _mod1 | _P5, 0, /* free */ 0, 0, 0},
};
#ifdef _module_1
  #define _P1pol_normal 1
#endif
`;
const read = (text) => readTopology(Buffer.from(text), 'topology.h');

const ENCODINGS = {
  plain: (text) => Buffer.from(text),
  'BOM and CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
};

describe('a topology header', () => {
  it('gives parts and joints in any encoding', () => {
    const [none, expected] = [undefined, { module: 2, port: 2 }];
    for (const encode of Object.values(ENCODINGS)) {
      assert.deepEqual(read(encode(HEADER)), [
        { part: 'HO02R0', joints: [none, none, none, none, expected, none] },
        { part: 'PO01R0', joints: [none, { module: 1, port: 5 }, none, none, none, none] },
      ]);
    }
  });

  for (const [from, to, line, cause] of [
    ['_N 2', '_N 3', 3, 'the table has 2 rows'],
    ['#define _N', '//', 6, 'not defined'],
    ['1<<3', '2<<3', 4, '_mod1 must be 1<<3'],
    ['_PO01R0', '_PO09', 8, 'not one of the parts'],
    ['_mod2|_P2', '_mod3|_P2', 7, 'there are only 2'],
    ['_mod2|_P2', '_mod1|_P2', 7, 'the same module'],
    ['_mod2|_P2', '_mod2|_P7', 7, 'a port from _P1 to _P6'],
    ['_mod2|_P2', '_mod2', 7, 'needs a port'],
    ['| _P5', '| _P4', 7, 'does not lead back (line 8)'],
    ['_P2, 0}', '_P2}', 7, 'has 5 ports'],
    ['0, 0, 0},\n}', '0, 0, _mod1|_P1},\n}', 8, 'pentagon'],
    ['free */', 'free', 8, 'never closed'],
    ['};', '', 8, 'the text ends'],
    ['array[_N]', 'table[_N]', 9, 'no table'],
  ] as const) {
    it(`names line ${line}: ${cause}`, () => {
      for (const encode of Object.values(ENCODINGS)) {
        assert.throws(
          () => read(encode(HEADER.replace(from, to))),
          ({ message }) => message.startsWith(`topology.h, line ${line}: `) && message.includes(cause),
        );
      }
    });
  }

  it('reads back every generated shape', () => {
    fc.assert(
      fc.property(fc.constantFrom('chain', 'ring', 'sheet'), fc.integer({ min: 1, max: 255 }), (shape, size) => {
        const rows = shapeRows(shape, size, (id) => id % 3 === 0);
        const lines = rows.map(
          ({ part, joints }) =>
            `{_${part},${joints.map((joint) => (joint ? `_mod${joint.module}|_P${joint.port}` : 0)).join()}}`,
        );
        assert.deepEqual(read(`#define _N ${size}\narray[_N][7] = {${lines.join(',\n')}};`), rows);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('is read or names a line, however it is damaged', () => {
    fc.assert(
      fc.property(fc.nat(HEADER.length), fc.nat(HEADER.length), fc.string({ maxLength: 4 }), (at, cut, put) => {
        try {
          assert.equal(read(HEADER.slice(0, at) + put + HEADER.slice(at + (cut % 2 ? cut : cut % 5))).length, 2);
        } catch (error) {
          assert.ok(error instanceof InputError && /^topology.h, line \d+: /.test(error.message), String(error));
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('makes an array from a file or from pasted text', async () => {
    for (const properties of [{ file: scratchFile('topology.h', ENCODINGS['UTF-16'](HEADER)) }, { header: HEADER }])
      assert.match((await bench(properties)).type('sample #002'), /#002: 23/);
    await assert.rejects(bench({ header: `\n${HEADER.replace('_N 2', '_N 1')}` }), /header, line 4: /);
  });
});
