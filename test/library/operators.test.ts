import assert from 'node:assert/strict';
import {
  bufferCount,
  concatMap,
  delay,
  filter,
  identity,
  map,
  merge,
  mergeAll,
  NEVER,
  mergeMap,
  of,
  take,
  throttleTime,
} from 'rxjs';
import { createRun, loadFlow, runScenario, type LayerOperator, type PacketOperator } from '../../lib';
import { WIRES } from '../../lib/models/core/stack';
import { assertNear } from '../support/flows';
import { examplePath } from '../support/system';
import { all, ledgerOf, loadExample, ONE_HOP, row, secondsOf } from './support';

const hold =
  (milliseconds: number): PacketOperator =>
  (packets, { scheduler }) =>
    packets.pipe(delay(milliseconds, scheduler));

const atSource = (operator: PacketOperator): LayerOperator[] => [{ wire: 'application-to-routing', operator }];
const runWith = (operators: LayerOperator[], commands: object[] = []) => runScenario(row(commands), { operators });

describe('an operator between two layers', () => {
  /** How often a packet from mote 0 to mote 2 passes each wire. */
  const passes = { 'application-to-routing': 1, 'routing-to-mac': 2, 'mac-to-routing': 2, 'routing-to-application': 1 };

  for (const wire of WIRES) {
    it(`on ${wire}: filter drops, and delay adds its time at each pass`, async () => {
      const filtered = await runWith([{ wire, operator: filter(({ id }) => id >= 3) }]);
      assert.deepEqual(ledgerOf(filtered), { sent: 10, delivered: 7, dropped: 3, pending: 0 });
      assert.equal(filtered.metrics['drops.discarded'], 3);
      const { metrics } = await runWith([{ wire, operator: hold(250) }]);
      assertNear(metrics['delay.mean']!, 2 * ONE_HOP + passes[wire] * 0.25);
    });
  }

  it('leaves held packets pending, and counts filtered ones at once, before or after the delay', async () => {
    // Of the even ids, sent at 1, 3, 5, 7 and 9 s, the last two are still held at 12 s.
    const even = filter<any>(({ id }) => id % 2 === 0);
    const before = await runWith(atSource((packets, context) => hold(5500)(packets.pipe(even), context)));
    assert.deepEqual(ledgerOf(before), { sent: 10, delivered: 3, dropped: 5, pending: 2 });
    // Those of 7, 8, 9 and 10 s have not reached the filter.
    const after = await runWith(atSource((packets, context) => hold(5500)(packets, context).pipe(even)));
    assert.deepEqual(ledgerOf(after), { sent: 10, delivered: 3, dropped: 3, pending: 4 });
  });

  it('keeps its state from packet to packet', async () => {
    assert.equal((await runWith(atSource(take(4)))).metrics['drops.discarded'], 6);
    // Those of 1, 4, 7 and 10 s pass.
    const throttled = await runWith(atSource((packets, { scheduler }) => packets.pipe(throttleTime(2500, scheduler))));
    assert.deepEqual(ledgerOf(throttled), { sent: 10, delivered: 4, dropped: 6, pending: 0 });
  });

  it('is on the chosen nodes and motes only, in the order given', async () => {
    const seen = new Set<string>();
    const note =
      (name): PacketOperator =>
      (packets, { mote }) =>
        packets.pipe(filter(({ neighbour }) => Boolean(seen.add(`${name} ${mote}>${neighbour}`))));
    await runWith([
      { wire: 'routing-to-mac', nodes: ['b'], operator: note('first') },
      { wire: 'routing-to-mac', motes: [1], nodes: ['a'], operator: note('second') },
      { wire: 'mac-to-routing', motes: [2], operator: note('up') },
    ]);
    assert.deepEqual([...seen], ['second 0>1', 'first 1>2', 'second 1>2', 'up 2>1']);
  });

  it('changes the size, and so the time on the wire', async () => {
    const { metrics } = await runWith(atSource(map((packet) => ({ ...packet, size: 500 }))));
    assertNear(metrics['delay.mean']!, 2 * (0.01 + (500 * 8) / 1e6));
    assert.equal(metrics['bytes.delivered'], 5000);
  });

  it('changes the payload, whose length is then the size', async () => {
    const run = createRun(row(), { operators: atSource(map((packet) => ({ ...packet, payload: 'short' }))) });
    const [messages, { metrics }] = await Promise.all([all(run.messages), run.start()]);
    assert.deepEqual([messages[0]!.message.payload, metrics['bytes.delivered']], ['short', 50]);
  });

  it('changes readings', async () => {
    const operator: PacketOperator = map((packet) => ({
      ...packet,
      readings: packet.readings?.map((reading) => ({ ...reading, value: -40 })),
    }));
    const run = createRun(await loadFlow(examplePath('first-network')), { until: 130, operators: atSource(operator) });
    const [messages] = await Promise.all([all(run.messages), run.start()]);
    const values = messages.filter(({ id }) => id === 'fn-sink').map(({ message }) => message.payload);
    assert.deepEqual(new Set(values), new Set([-40]));
  });

  it('may repeat a packet, which is counted once', async () => {
    const twice: PacketOperator = (packets, context) => merge(packets, hold(100)(packets, context));
    const run = createRun(row(), { operators: atSource(twice) });
    const [steps, result] = await Promise.all([all(run.trace.links), run.start()]);
    assert.equal(steps.filter(({ type }) => type === 'receive').length, 10 * 2 * 2);
    assert.deepEqual(ledgerOf(result), { sent: 10, delivered: 10, dropped: 0, pending: 0 });
  });

  it('loses what it holds when its mote dies', async () => {
    const run = createRun(row([{ at: 5.2, target: 'a', command: 'kill' }]), { operators: atSource(hold(2500)) });
    const [events, result] = await Promise.all([all(run.packets), run.start()]);
    const losses = events.filter(({ type }) => type === 'lost').map(({ time }) => time);
    assert.deepEqual(losses, [5.2, 5.2, 5.2, 6, 7, 8, 9, 10]);
    assert.deepEqual(ledgerOf(result), { sent: 10, delivered: 2, dropped: 8, pending: 0 });
    assert.equal(result.metrics['drops.dead'], 8);
  });

  it('loses what comes out while its mote sleeps, and keeps the rest', async () => {
    // Asleep from 5.2 to 5.8 s, when only the packet of 3 s comes out. The one of 10 s is held to the end.
    const result = await runWith(atSource(hold(2500)), [
      { at: 5.2, target: 'a', command: 'sleep', data: 'duration=0.6' },
    ]);
    assert.deepEqual(ledgerOf(result), { sent: 10, delivered: 8, dropped: 1, pending: 1 });
    assert.equal(result.metrics['drops.asleep'], 1);
  });

  it('draws random numbers that the seed decides', async () => {
    const loaded = await loadFlow(examplePath('first-network'));
    const operators = atSource((packets, { random }) => packets.pipe(filter(() => random() >= 0.25)));
    const { metrics } = await runScenario(loaded, { until: 1200, operators });
    const sent = metrics['packets.sent']!;
    assertNear(metrics['drops.discarded']!, sent / 4, 4 * Math.sqrt(sent * 0.25 * 0.75));
    assert.deepEqual((await runScenario(loaded, { until: 1200, operators })).metrics, metrics);
  });

  for (const name of [
    'first-network',
    'self-repair',
    'ad-hoc-fifty',
    'mobile-ip-handover',
    'leach-against-direct',
    'wired-tcp',
    'relay-chain',
    'script-ping',
  ]) {
    it(`changes nothing in ${name} if it passes everything, and leaves no packet unaccounted for if it does not`, async () => {
      const loaded = await loadExample(name);
      const until = secondsOf(name);
      const everywhere = (operator) => ({ until, operators: WIRES.map((wire) => ({ wire, operator })) });
      assert.deepEqual(await runScenario(loaded, everywhere(identity)), await runScenario(loaded, { until }));

      const lossy: PacketOperator = (packets, context) =>
        hold(3)(
          packets.pipe(
            filter(() => context.random() > 0.02),
            map((packet) => ({ ...packet })),
          ),
          context,
        );
      const run = createRun(loaded, everywhere(lossy));
      const [events, result] = await Promise.all([all(run.packets), run.start()]);
      const fates = [...new Set(events.flatMap(({ packet }: any) => packet.fate ?? []))];
      assert.ok(fates.every(({ copies }) => copies >= 0));
      assert.equal(
        fates.filter(({ copies, delivered }) => copies > 0 && !delivered).length,
        ledgerOf(result)['pending'],
      );
    });
  }

  it('fails the run with its place and the cause', async () => {
    const cases: [PacketOperator, RegExp][] = [
      [map(() => assert.fail('boom')), /^operators\[0\] \(application-to-routing\): on mote 0 at 1 s: boom$/],
      [map(() => ({ size: 1 }) as any), /must emit the packets that it was given/],
      [map(() => undefined as any), /must emit the packets that it was given/],
      [map((packet) => ({ ...packet, destination: 1 })), /changed a packet's destination, but only size, payload/],
      [map((packet) => ({ ...packet, size: -1 })), /size: -1 is not a whole number of bytes/],
      [map((packet) => ({ ...packet, readings: [] })), /has no readings to change/],
      [(packets) => packets.pipe(bufferCount(2), mergeAll()), /at 2 s: it emitted a packet that it had let go of/],
      [(packets, context) => packets.pipe(concatMap((each) => hold(1500)(of(each), context))), /had let go of/],
      [() => 5 as any, /must return an Observable/],
    ];
    for (const [operator, message] of cases) await assert.rejects(runWith(atSource(operator)), { message });
  });

  it('is warned of if it held packets without the scheduler', async () => {
    for (const operator of [delay<any>(60_000), mergeMap(() => NEVER)]) {
      const run = createRun(row(), { operators: atSource(operator) });
      const [warnings] = await Promise.all([all(run.warnings), run.start()]);
      assert.equal(warnings.length, 1);
      assert.match(warnings[0]!.text, /counted as discarded: .* delay\(ms, scheduler\)/);
    }
  });

  it('is refused if its place does not exist', async () => {
    const refused = (fields, message) =>
      assert.rejects(runWith([{ wire: 'routing-to-mac', operator: identity, ...fields }]), { message });
    await refused({ wire: 'mac' }, /operators\[0\] \(mac\): wire: it must be one of application-to-routing, /);
    await refused({ nodes: ['z'] }, /no node is named "z"/);
    await refused({ nodes: ['ab'] }, /nodes: ab \(wsn-link\) has no motes/);
    await refused({ motes: [9] }, /^operators\[0\] \(routing-to-mac\): no mote has the address 9$/);
  });
});
