import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Fifo } from '../../lib/kernel/fifo';
import { Counters, wholeWithRoom, withRoom } from '../../lib/kernel/tables';

describe('tables and lists', () => {
  it('keep their numbers as they grow past a megabyte, and fill the rest with 0', () => {
    for (const grown of [withRoom(Float64Array.of(1, 2), 200_000), wholeWithRoom(Int32Array.of(1, 2), 200_000)])
      assert.deepEqual([grown[0], grown[1], grown[199_999]], [1, 2, 0]);
  });
});

describe('counters', () => {
  it('lose no count, however many wait and whenever they are read', () => {
    const steps = fc.array(fc.tuple(fc.nat(20), fc.nat(600), fc.boolean()));
    fc.assert(
      fc.property(steps, (all) => {
        const counters = new Counters();
        const expected = new Map();
        for (const [counter, times, isRead] of all) {
          counters.reserve(counter + 1);
          for (let left = times; left > 0; left--) counters.increment(counter);
          expected.set(counter, (expected.get(counter) ?? 0) + times);
          if (isRead) assert.equal(counters.totalOf(counter), expected.get(counter));
        }
        for (const [counter, total] of expected) assert.equal(counters.totalOf(counter), total);
      }),
      { seed: 1 },
    );
  });
});

describe('a FIFO', () => {
  it('acts as an array does, and leaves an unused one empty', () => {
    const steps = fc.array(fc.constantFrom('push', 'push', 'shift', 'pop'), { size: 'large' });
    fc.assert(
      fc.property(steps, (all) => {
        const [fifo, array] = [new Fifo(), [] as number[]];
        for (const [index, step] of all.entries()) {
          if (step === 'push') for (const each of [fifo, array]) each.push(index);
          else assert.equal(fifo[step](), array[step]());
          assert.deepEqual([fifo.first, new Fifo().first], [array[0], undefined]);
        }
        assert.deepEqual([...fifo], array);
      }),
      { seed: 1 },
    );
  });
});
