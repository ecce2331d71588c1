import assert from 'node:assert/strict';
import fc from 'fast-check';
import { interval, Subject, take, throwError } from 'rxjs';
import { Fifo } from '../../lib/kernel/fifo';
import { Kernel } from '../../lib/kernel/kernel';
import { connect, Port } from '../../lib/kernel/ports';
import { KernelScheduler } from '../../lib/kernel/scheduler';

const owner = { id: 'a', label: 'a' };
const other = { id: 'b', label: 'b' };

describe('the kernel', () => {
  it('fires timers by time, then in the order started, however they were moved or cancelled', () => {
    const operation = fc.tuple(fc.nat(30), fc.option(fc.nat(8), { freq: 4 }));
    fc.assert(
      fc.property(fc.array(operation, { maxLength: 150 }), (operations) => {
        const kernel = new Kernel();
        const fired: number[] = [];
        const timers = Array.from({ length: 31 }, (_, id) => kernel.timer(owner, () => fired.push(id)));
        const model = new Map<number, number>();
        for (const [id, delay] of operations) {
          model.delete(id);
          if (delay === null) timers[id]!.cancel();
          else timers[id]!.start(model.set(id, delay).get(id)!);
        }
        kernel.run(Infinity);
        assert.deepEqual(
          fired,
          [...model].toSorted((a, b) => a[1] - b[1]).map(([id]) => id),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('runs "later in this instant" after what was already due then', () => {
    const kernel = new Kernel();
    const order: string[] = [];
    const later = kernel.timer(owner, () => order.push('later'));
    kernel.timer(owner, () => later.start(0)).start(1);
    kernel.timer(owner, () => order.push('due')).start(1);
    kernel.run(1);
    assert.deepEqual(order, ['due', 'later']);
  });

  for (const days of [0, 11, 365]) {
    it(`keeps steps of 0.1 s and of 0.3 s together from day ${days}`, () => {
      const kernel = new Kernel();
      const times = [0.1, 0.3].map((step) => {
        const seen = new Set<number>();
        const timer = kernel.timer(owner, () => seen.add(kernel.now) && timer.start(step));
        timer.startAt(days * 86_400);
        return seen;
      });
      kernel.run(days * 86_400 + 300);
      assert.equal([...times[1]!].filter((time) => times[0]!.has(time)).length, 1001);
    });
  }

  it('adds times as plain doubles when the grid is off', () => {
    const kernel = new Kernel(false);
    kernel.run(0.1);
    kernel.timer(owner, () => {}).start(0.2);
    assert.equal(kernel.nextTime, 0.1 + 0.2);
  });

  it('stops at a throw and names the owner of the timer', () => {
    const kernel = new Kernel();
    kernel.timer(other, () => kernel.timer(owner, () => {}).start(NaN)).start(1);
    kernel.timer(owner, () => assert.fail('ran after the failure')).start(2);
    assert.equal(kernel.run(5), false);
    assert.match(kernel.failure!.message, /^b: a timer was set to NaN/);
    assert.equal(kernel.now, 1);
  });

  it('ends a loop in which time stands still', () => {
    const kernel = new Kernel();
    const timer = kernel.timer(owner, () => timer.start(0));
    timer.start(3);
    kernel.run(10);
    assert.match(kernel.failure!.message, /time stands still at 3 s/);
  });

  it('schedules RxJS operators in simulated milliseconds', () => {
    const kernel = new Kernel();
    const times: number[] = [];
    connect(kernel, interval(0.5, new KernelScheduler(kernel, owner)).pipe(take(3)), owner, () =>
      times.push(kernel.now),
    );
    kernel.run(Infinity);
    assert.deepEqual(times, [0.0005, 0.001, 0.0015]);
  });
});

describe('ports', () => {
  for (const Source of [Port, Subject]) {
    it(`pin a throw behind a ${Source.name} on the receiver`, () => {
      const kernel = new Kernel();
      const source = new Source<number>();
      connect(kernel, source, other, () => assert.fail('broken'));
      kernel.timer(owner, () => source.next(1)).start(1);
      kernel.run(2);
      assert.equal(kernel.failure!.message, 'b: broken');
    });
  }

  it('turn the error of a stream into a failure', () => {
    const kernel = new Kernel();
    connect(
      kernel,
      throwError(() => new Error('lost')),
      owner,
      () => {},
    );
    assert.equal(kernel.failure!.message, 'a: lost');
  });

  it('end a loop before the stack overflows', () => {
    const kernel = new Kernel();
    const port = new Port<number>();
    connect(kernel, port, owner, (value) => port.next(value));
    port.next(1);
    assert.match(kernel.failure!.message, /loop that takes no time/);
  });

  it('serve guarded and plain listeners in the order joined', () => {
    const port = new Port<number>();
    const got: string[] = [];
    const note = (value, name) => got.push(name + value);
    connect(new Kernel(), port, owner, (value) => note(value, 'a'));
    const stop = port.listen((value) => note(value, 'b'));
    port.next(1);
    stop();
    port.next(2);
    connect(new Kernel(), port, owner, (value) => note(value, 'c'));
    port.next(3);
    assert.deepEqual(got, ['a1', 'b1', 'a2', 'a3', 'c3']);
  });

  it('are Observables, observed only while subscribed', () => {
    const port = new Port<number>();
    const got: number[] = [];
    port.pipe(take(2)).subscribe((value) => got.push(value));
    assert.equal(port.observed, true);
    for (const value of [1, 2, 3]) port.next(value);
    assert.deepEqual([got, port.observed], [[1, 2], false]);
  });
});

describe('Fifo', () => {
  it('behaves as an array under push and shift', () => {
    fc.assert(
      fc.property(fc.array(fc.option(fc.nat(), { freq: 2 }), { minLength: 100, maxLength: 300 }), (operations) => {
        const [fifo, model] = [new Fifo<number>(), [] as number[]];
        for (const value of operations) {
          if (value === null) assert.equal(fifo.shift(), model.shift());
          else for (const queue of [fifo, model]) queue.push(value);
        }
        assert.deepEqual(fifo.drain(), model);
      }),
      { seed: 1 },
    );
  });
});
