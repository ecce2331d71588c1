import assert from 'node:assert/strict';
import fc from 'fast-check';
import { catalogue } from '../../lib/models/catalogue';
import { param } from '../../lib/scenario/params';
import { paramNames, readParams, readValues } from '../../lib/scenario/read-params';
import { formatValue, parseQuantity } from '../../lib/scenario/units';

describe('units', () => {
  const known = [
    ['time', '20 ms', 0.02],
    ['time', '0.32ms', 0.00032],
    ['time', '320 µs', 0.00032],
    ['time', '1.5 h', 5400],
    ['time', '600', 600],
    ['bitRate', '1 Mb/s', 1e6],
    ['level', '−95 dBm', -95],
    ['length', '9 in', 0.2286],
    ['ratio', '30 %', 0.3],
    ['count', '1e3', 1000],
  ] as const;
  for (const [quantity, text, value] of known)
    it(`${text} is ${value}`, () => assert.equal(parseQuantity(quantity, text), value));

  it('2400 mAh at 3 V is 25,920 J, and means nothing without a voltage', () => {
    assert.equal(parseQuantity('energy', '2400 mAh', 3), 25_920);
    assert.equal(parseQuantity('energy', '2400 mAh'), NaN);
  });

  it('refuses what is not the quantity', () => {
    for (const text of ['', 'ms', '5 m', '1,5', '0x10', 'Infinity', '1e999', '5 constructor', '1 2'])
      assert.equal(parseQuantity('time', text), NaN, text);
    assert.equal(parseQuantity('count', '1.5'), NaN);
  });

  it('reads back what it prints', () => {
    const quantity = fc.constantFrom(['time', 's'], ['energy', 'J'], ['power', 'W'], ['bitRate', 'b/s'] as any);
    fc.assert(
      fc.property(quantity, fc.double({ min: 1e-12, max: 1e12, noNaN: true }), ([name, unit], value) => {
        assert.ok(Math.abs(parseQuantity(name, formatValue(value, unit, 9)) / value - 1) < 1e-8);
      }),
      { seed: 1 },
    );
  });
});

describe('parameters', () => {
  const slot = param.number({ label: '', help: '', quantity: 'time', default: '320 us', min: '1 us', max: '1 s' });

  it('take the default when blank or missing, never 0', () => {
    for (const raw of [{}, { slot: '' }, { slot: ' ' }, { slot: null }])
      assert.equal(readValues({ params: { slot } }, raw).slot, 0.00032);
  });

  it('are refused with the name, the range and a valid value', () => {
    assert.throws(() => readValues({ params: { slot } }, { slot: '320' }), {
      message: 'slot: "320" is not a time from 1 us to 1 s, such as 320 us; 320 us may be meant',
    });
  });

  for (const type of catalogue.elements) {
    it(`of ${type.type} have valid defaults, take any junk without a throw, and avoid Node-RED's own names`, () => {
      for (const { name } of type.variants?.list ?? [{ name: '' }])
        readValues(type, { [type.variants?.selector ?? '']: name });
      const names = paramNames(type);
      const reserved = [
        'id',
        'type',
        'name',
        'x',
        'y',
        'z',
        'w',
        'h',
        'd',
        'g',
        'l',
        'wires',
        'inputs',

        'icon',
        'info',
        'version',
        'sim',
      ];
      assert.deepEqual(
        names.filter((name) => reserved.includes(name)),
        [],
      );
      const junk = fc.dictionary(fc.constantFrom('other', ...names), fc.jsonValue());
      fc.assert(
        fc.property(junk, (raw) => Array.isArray(readParams(type, raw))),
        { seed: 1, numRuns: 50 },
      );
    });
  }
});
