import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { config, count, filter, lastValueFrom, map, merge, share, Subject, take, toArray } from 'rxjs';
import { createRun, InputError, loadFlow, runScenario, Trace } from '../../lib';
import { assertNear } from '../support/flows';
import { examplePath } from '../support/system';
import { all, ledgerOf, ONE_HOP, row } from './support';

const isDelivery = ({ type }) => type === 'delivered';
const boom = (): never => {
  throw new Error('boom');
};

describe('the streams of a run', () => {
  // RxJS throws from a timer. Mocha fails the test that is running when that happens.
  afterEach(() => sleep(5));

  it('give each packet, and complete', async () => {
    const run = createRun(row());
    const [deliveries, messages, steps] = await Promise.all([
      all(run.packets.pipe(filter(isDelivery))),
      all(run.messages),
      lastValueFrom(run.trace.links.pipe(count())),
      run.start(),
    ]);
    assert.equal(deliveries.length, 10);
    deliveries.forEach(({ time }, index) => assertNear(time, index + 1 + 2 * ONE_HOP));
    assert.equal(messages.length, 10);
    // Into the queue, out of it, and received, on each of two links.
    assert.equal(steps, 10 * 2 * 3);
    assert.deepEqual(Object.keys(run.trace), Object.keys(new Trace()));
  });

  it('complete for a late subscriber, and for one that came through onBuilt', async () => {
    let counted;
    const run = createRun(row(), {
      onBuilt: (simulation) => (counted = lastValueFrom(simulation.shared(Trace).packets.pipe(count(isDelivery)))),
    });
    await run.start();
    assert.equal(await counted, 10);
    for (const stream of [run.packets, run.metrics, run.messages, run.warnings, ...Object.values(run.trace)])
      assert.deepEqual(await all<unknown>(stream), []);
  });

  it('build no event without a subscriber', async () => {
    let trace;
    const run = createRun(row(), { onBuilt: (simulation) => (trace = simulation.shared(Trace)) });
    run.packets.pipe(take(1)).subscribe();
    run.messages.subscribe(() => assert.ok(Object.values<any>(trace).every(({ observed }) => !observed)));
    await run.start();
  });

  it('give the metrics at each interval and at the end', async () => {
    const run = createRun(row(), { metricsInterval: 2.5 });
    const [snapshots, result] = await Promise.all([all(run.metrics), run.start()]);
    assert.deepEqual(
      snapshots.map(({ simulatedTime, metrics }) => [
        simulatedTime,
        metrics['packets.sent'],
        metrics['packets.delivered'],
      ]),
      // The packets of 5 s and 10 s are sent in the instant of a snapshot.
      [
        [2.5, 2, 2],
        [5, 5, 4],
        [7.5, 7, 7],
        [10, 10, 9],
        [12, 10, 10],
      ],
    );
    assert.deepEqual(snapshots.at(-1)!.metrics, result.metrics);
  });

  it('give a hundred snapshots by default, and those still to come to one who joins late', async () => {
    const whole = createRun(row());
    assert.equal((await Promise.all([all(whole.metrics), whole.start()]))[0].length, 100);
    const run = createRun(row(), { metricsInterval: 1 });
    const times: number[] = [];
    run.packets
      .pipe(filter((event) => isDelivery(event) && event.packet.id === 8))
      .subscribe(() => run.metrics.subscribe(({ simulatedTime }) => times.push(simulatedTime)));
    await run.start();
    assert.deepEqual(times, [10, 11, 12]);
  });

  it('give snapshots in real time too', async () => {
    const run = createRun(row(), { realTime: true, until: 0.1, metricsInterval: 0.03 });
    const [snapshots] = await Promise.all([all(run.metrics), run.start()]);
    assert.deepEqual(
      snapshots.map(({ simulatedTime }) => simulatedTime),
      [0.03, 0.06, 0.09, 0.1],
    );
  });

  it('end at stop, after the event that called it', async () => {
    const run = createRun(row());
    run.packets.pipe(filter((event) => isDelivery(event) && event.packet.id === 2)).subscribe(() => run.stop());
    const [messages, result] = await Promise.all([all(run.messages), run.start()]);
    assertNear(result.simulatedTime, 3 + 2 * ONE_HOP);
    assert.deepEqual(ledgerOf(result), { sent: 3, delivered: 3, dropped: 0, pending: 0 });
    assert.equal(messages.length, 3);
    assert.equal(await run.start(), result);
  });

  it('end at a snapshot that calls stop, or at time 0 if stop came first', async () => {
    const run = createRun(row(), { metricsInterval: 2.5 });
    run.metrics.subscribe(() => run.stop());
    assert.equal((await run.start()).simulatedTime, 2.5);
    const early = createRun(row());
    early.stop();
    assert.equal((await early.start()).simulatedTime, 0);
  });

  const subscribers = {
    directly: (run) => run.packets.subscribe(boom),
    'behind pipe': (run) => run.packets.pipe(map(Boolean), filter(Boolean)).subscribe(boom),
    'in an operator, with no error callback': (run) => run.packets.pipe(map(boom)).subscribe(),
    'behind merge and share': (run) => merge(run.packets, run.warnings).pipe(share()).subscribe(boom),
    'behind a Subject': (run) => {
      const subject = new Subject();
      run.packets.subscribe(subject);
      subject.subscribe(boom);
    },
  };
  for (const [where, subscribe] of Object.entries(subscribers)) {
    it(`fail the run when a subscriber throws ${where}`, async () => {
      const run = createRun(row());
      subscribe(run);
      await assert.rejects(run.start(), (error: any) => {
        assert.equal(error.message, 'a subscriber of trace.packets threw at 1 s of simulated time: boom');
        return error instanceof InputError && (error.cause as Error).message === 'boom';
      });
      assert.deepEqual([config.useDeprecatedSynchronousErrorHandling, config.onUnhandledError], [false, null]);
    });
  }

  it('name the stream and the time, also of a throw on completion', async () => {
    for (const [subscribe, place] of [
      [(run) => run.messages.subscribe(boom), 'messages threw at 1.022 s'],
      [(run) => run.metrics.subscribe(boom), 'metrics threw at 0.12 s'],
      [(run) => run.trace.links.pipe(toArray()).subscribe(boom), 'trace.links threw at 12 s'],
    ] as const) {
      const run = createRun(row());
      subscribe(run);
      await assert.rejects(run.start(), { message: `a subscriber of ${place} of simulated time: boom` });
    }
    const onBuilt = (simulation) => simulation.shared(Trace).packets.pipe(take(1)).subscribe(boom);
    await assert.rejects(runScenario(row(), { onBuilt }), /trace.packets threw at 1 s/);
    await assert.rejects(runScenario(row(), { onProgress: boom }), /^Error: onProgress threw at 0 s/);
  });

  it('go on when a subscriber handles its own error', async () => {
    const run = createRun(row());
    const errors: string[] = [];
    run.packets.pipe(map(boom)).subscribe({ error: ({ message }) => errors.push(message) });
    assert.equal((await run.start()).metrics['packets.delivered'], 10);
    assert.deepEqual(errors, ['boom']);
  });

  it('error when the run fails, and bother nobody who has no error callback', async () => {
    const run = createRun(await loadFlow(examplePath('first-network'), { overrides: { 'sensors.count': -1 } }));
    run.packets.subscribe(() => {});
    await Promise.all(
      [all(run.metrics), run.start()].map((each) => assert.rejects(each, /sensors \(wsn-node\): count/)),
    );
    run.messages.subscribe(() => {});
    await assert.rejects(all(run.warnings), /sensors \(wsn-node\): count/);
  });

  it('refuse bad options', async () => {
    await assert.rejects(runScenario(row(), { metricsInterval: 0 }), /metricsInterval: 0 is not a number of seconds/);
    await assert.rejects(runScenario(row(), { until: NaN }), /until: NaN is not a number of seconds/);
    assert.throws(() => createRun(Promise.resolve(row()) as any), /await the loader first/);
  });
});
