import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Fifo } from '../../lib/kernel/fifo';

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
