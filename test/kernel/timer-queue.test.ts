import assert from 'node:assert/strict';
import { Random } from '../../lib/kernel/random';
import { NOT_QUEUED, TimerQueue } from '../../lib/kernel/timer-queue';

const DELAYS = {
  even: (random) => random.uniform(0, 1),
  'over many magnitudes': (random) => 10 ** random.uniform(-9, 9),
  'with a few values': (random) => random.below(3),
  'all the same': () => 1,
  'in bursts, some never due': (random) =>
    random.below(50) === 0 ? Infinity : random.below(4) + random.below(2) * random.uniform(0, 1e-6),
};

const byTurn = (a, b) => (a.time === b.time ? a.order - b.order : a.time - b.time);

describe('the queue of timers', () => {
  for (const [name, delayOf] of Object.entries(DELAYS)) {
    it(`gives thousands by time and order, as they are added, moved and removed: ${name}`, () => {
      const random = new Random(1, 0, name);
      const queue = new TimerQueue<any>();
      const entries = Array.from({ length: 2000 }, () => ({ slot: NOT_QUEUED, time: 0, order: 0 }));
      let [now, orders, taken] = [0, 0, 0];
      for (let round = 0; round < 40; round++) {
        for (let changes = random.below(2500); changes > 0; changes--) {
          const entry = entries[random.below(entries.length)]!;
          if (entry.slot !== NOT_QUEUED) queue.remove(entry);
          if (random.below(5) > 0) queue.add(entry, (entry.time = now + delayOf(random)), (entry.order = orders++));
        }
        const due = entries.filter(({ slot, time }) => slot !== NOT_QUEUED && time < Infinity).toSorted(byTurn);
        const count = Math.floor(due.length * Math.min(1, random.uniform(0, 1.2) ** 3));
        for (const expected of due.slice(0, count)) {
          assert.deepEqual([queue.firstTime, queue.timeOf(expected)], [expected.time, expected.time]);
          assert.equal(queue.firstOrder, expected.order);
          assert.equal(queue.takeFirst(), expected);
          now = expected.time;
        }
        assert.equal(queue.firstTime, due[count]?.time ?? Infinity);
        taken += count;
      }
      assert.ok(taken > 10_000);
    });
  }

  it('does not grow while one entry is moved again and again', () => {
    const queue = new TimerQueue<any>();
    const [near, moved] = [{ slot: NOT_QUEUED }, { slot: NOT_QUEUED }];
    queue.add(near, 1, 0);
    for (let order = 1; order < 100_000; order++) {
      queue.add(moved, 1000 + order, order);
      assert.ok(moved.slot < 2000);
      queue.remove(moved);
    }
    assert.deepEqual([queue.firstTime, queue.takeFirst() === near, queue.firstTime], [1, true, Infinity]);
  });
});
