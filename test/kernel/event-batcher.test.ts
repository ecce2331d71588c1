import assert from 'node:assert/strict';
import { EventBatcher } from '../../lib/kernel/event-batcher';
import { Kernel } from '../../lib/kernel/kernel';

const OWNER = { id: 'test', label: 'test' };

describe('the event batcher', () => {
  it('runs in one event, and in order, what one event set off for the same time', () => {
    const kernel = new Kernel();
    const batcher = new EventBatcher(kernel);
    const seen: string[] = [];
    for (const [name, delay] of Object.entries({ a: 2, b: 1, c: 2, d: 1 }))
      batcher.after(delay, OWNER, () => seen.push(`${name} at ${kernel.now}`));
    kernel.run(3);
    assert.deepEqual([seen, kernel.events], [['b at 1', 'd at 1', 'a at 2', 'c at 2'], 2]);
  });

  it('lets no action overtake a timer by joining the batch of an earlier event', () => {
    const kernel = new Kernel();
    const batcher = new EventBatcher(kernel);
    const seen: string[] = [];
    batcher.after(1, OWNER, () => seen.push('first'));
    kernel.timer(OWNER, () => seen.push('timer')).start(1);
    kernel.timer(OWNER, () => batcher.after(1, OWNER, () => seen.push('last'))).start(0);
    kernel.run(1);
    assert.deepEqual(seen, ['first', 'timer', 'last']);
  });
});
