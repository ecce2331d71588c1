import assert from 'node:assert/strict';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { gridOf, parseVariation } from '../../lib/sweep/grid';
import { keyOf } from '../../lib/sweep/job';
import { readRunLog } from '../../lib/sweep/run-log';
import { parsePrecision } from '../../lib/sweep/precision';
import { hostOf } from '../../lib/sweep/redis-link';
import { Schedule } from '../../lib/sweep/schedule';
import { InputError } from '../../lib/kernel/errors';
import { scratchFile, scratchFolder } from '../support/system';
import { textIn } from '../support/sweeps';

const valuesOf = (list) => parseVariation(`a.b=${list}`).values;

describe('the values of a sweep', () => {
  it('are lists, ranges with both ends, and quoted text', () => {
    assert.deepEqual(valuesOf('75..175:25'), ['75', '100', '125', '150', '175']);
    assert.deepEqual(valuesOf('-0.3..0.1:0.1'), ['-0.3', '-0.2', '-0.1', '0', '0.1']);
    assert.deepEqual(valuesOf('1..3, 10ms..25ms:10ms'), ['1', '2', '3', '10 ms', '20 ms']);
    assert.deepEqual(valuesOf('"1,2", ../a.csv'), ['1,2', '../a.csv']);
  });

  it('are refused with the cause', () => {
    const cases = {
      '5..1': /must rise/,
      '1..5:0': /must rise/,
      '1s..9ms': /one unit/,
      '1..1e9': /more than/,
      '1,,2': /missing/,
      '1,1': /twice/,
      '1..x': /not a range/,
    };
    for (const [list, cause] of Object.entries(cases)) assert.throws(() => valuesOf(list), cause);
  });

  it('never throw anything but an InputError', () => {
    const text = fc.array(fc.constantFrom('1', '0', '.', '..', ':', ',', '"', 'e9', '-', 'ms', ' '), { maxLength: 9 });
    const property = fc.property(text, (parts) => {
      try {
        return valuesOf(parts.join('')).length > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('give every combination, known by a key that ignores the order of the options', () => {
    const [a, b] = ['a.x=1,2', 'b.y=p,q,r'].map(parseVariation);
    assert.deepEqual(
      gridOf([a!, b!]).map(({ values }) => values.map(([, value]) => value).join('')),
      ['1p', '1q', '1r', '2p', '2q', '2r'],
    );
    assert.deepEqual(gridOf([a!, b!]).map(keyOf).toSorted(), gridOf([b!, a!]).map(keyOf).toSorted());
  });
});

describe('runs until an interval is narrow enough', () => {
  it('reads a share of the mean, or a width with its unit', () => {
    assert.deepEqual(parsePrecision('delay.mean=5%'), { metric: 'delay.mean', width: 0.05, isRelative: true });
    assert.deepEqual(parsePrecision('delay.mean=2ms'), { metric: 'delay.mean', width: 0.002, isRelative: false });
    assert.throws(() => parsePrecision('delay.mean=2 J'), /width above 0/);
  });

  it('end at the same seed in whatever order they finish', () => {
    // For 9, 11, 9, ... the half width is t / sqrt(n - 1) at even n: 2.571 / sqrt(5) = 1.15 at 6. At 7 it is
    // 2.447 x 1.069 / sqrt(7) = 0.989, the first within 1. The other point is constant.
    const extent = { runs: 3, maxRuns: 12, precision: parsePrecision('delay.mean=1') };
    const slots = [...new Schedule(2, extent).slots()];
    const property = fc.property(fc.shuffledSubarray(slots, { minLength: slots.length }), (order) => {
      const schedule = new Schedule(2, extent);
      for (const { point, round } of order)
        schedule.add(point, round, {
          seed: round,
          metrics: { 'delay.mean': point === 0 ? 5 : 9 + 2 * (round % 2) },
        } as any);
      assert.deepEqual(
        schedule.runsAt(0).map(({ seed }) => seed),
        [0, 1, 2, 3, 4, 5, 6],
      );
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('the address of a Redis', () => {
  it('must name its host, and is shown without its password', () => {
    for (const url of ['', 'redis://', '6379', 'host:6379', 'http://host'])
      assert.throws(() => hostOf(url), /give an address/);
    assert.equal(hostOf('rediss://:secret@host:7000/2'), 'host:7000');
  });
});

describe("a sweep's journal", () => {
  const fixture = join(__dirname, 'fixtures/sweep-version-1.jsonl');
  const text = () => textIn(fixture, '');

  it('of version 1 opens', async () => {
    const { header, entries } = await readRunLog(fixture);
    assert.equal(header!['release'], '0.1.0');
    const runs = entries.filter((entry) => 'result' in entry);
    assert.deepEqual(
      runs.map(({ point, result }) => [point, result.seed, result.metrics['nodes.count']]),
      [
        [keyOf({ values: [['sensors.count', '2']] }), 1, 3],
        [keyOf({ values: [['sensors.count', '2']] }), 2, 3],
      ],
    );
    assert.deepEqual(runs[0]!.field!.layout.addresses, [1, 2, 0]);
  });

  it('loses only a line that was cut short', async () => {
    const path = join(scratchFolder(), 'sweep.jsonl');
    copyFileSync(fixture, path);
    writeFileSync(path, '{"point":"[]","res', { flag: 'a' });
    assert.deepEqual(await readRunLog(path), await readRunLog(fixture));
  });

  it('is refused if it is newer, damaged or something else', async () => {
    const open = (content) => readRunLog(scratchFile('sweep.jsonl', content));
    await assert.rejects(open(text().replace('"version":1', '"version":2')), /newer release/);
    await assert.rejects(open(text().replace('"inputs"', '')), /line 2: it is damaged/);
    await assert.rejects(open('notes\n'), /not the record of a sweep/);
  });
});
