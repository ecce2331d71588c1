import assert from 'node:assert/strict';
import fc from 'fast-check';
import { general } from '../../../lib/formats/text/printf';
import { readBandwidth, readInteger, readTime, realText } from '../../../lib/formats/ns2/numbers/conversions';
import { traceTime } from '../../../lib/formats/ns2/trace/ns-trace';

describe("ns-2's numbers", () => {
  it('reads units as ns-2 does, oddities included', () => {
    assert.deepEqual(
      ['1.7Mb', '1mb', '100k', '2e6', '1MB', '1000B', '1 Mb'].map(readBandwidth),
      [1.7e6, 1e6, 1e5, 2e6, 8e6, 1000, 1],
    );
    assert.deepEqual(['10ms', '10Ms', '1min', '2'].map(readTime), [0.01, 10, 0.001, 2]);
    assert.deepEqual(['500Mb', '1.5', '010', '0x10', 'x'].map(readInteger), [500, 1, 8, 16, 0]);
  });

  it('prints reals as %.17g, which reads back exactly', () => {
    assert.deepEqual([0.1, 1, 100, 1e-5].map(realText), ['0.10000000000000001', '1', '100', '1.0000000000000001e-05']);
    fc.assert(
      fc.property(fc.double({ min: 1e-30, max: 1e30, noNaN: true }), (x) => Number(realText(x)) === x),
      { seed: 1 },
    );
  });

  it('prints trace times as %.15g of whole microseconds', () => {
    fc.assert(
      fc.property(fc.nat(), (micros) => traceTime(micros / 1e6) === general(micros / 1e6, 15)),
      { seed: 1 },
    );
  });
});
