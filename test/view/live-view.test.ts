import assert from 'node:assert/strict';
import { LiveView } from '../../lib/view/live-view';
import { assertNear, config, edited, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { motewire, readExample, scratchFile } from '../support/system';

const EVERYTHING = { parts: ['map', 'charts', 'packets'], layers: { 'Radio range': true }, mote: 1 } as const;

/** Runs a flow under a view that is polled every so many trace events, and once at the end. */
async function watched(flow, until, pollEvery = Infinity) {
  const view = new LiveView(() => [0, 0]);
  const snapshot = (query = {}) => view.snapshot({ ...EVERYTHING, ...query }, { state: 'paused', time: 0 } as any, []);
  let events = 0;
  const run = await simulate(flow, until, {
    onBuilt(simulation) {
      view.renewLease();
      view.attach(simulation);
      view['recorder']!.network.trace.packets.listen(() => ++events % pollEvery === 0 && snapshot());
    },
  });
  return { ...run, view, snapshot };
}

describe('the live view', () => {
  it('counts the 60 packets that follow a warm-up of 40 s, as the results do', async () => {
    const flow = pair({ a: { reporting: 'continuous', sim: 'sim' } }, source({ interval: 1 }));
    const { snapshot, result } = await watched([...flow, config('wsn-sim', 'sim', { warmUp: 40 })], 100);
    const { sent, delivered } = snapshot().totals!;
    assert.deepEqual([sent, delivered], [60, result.metrics['packets.delivered']]);
  });

  for (const name of ['first-network', 'self-repair', 'optical-fog']) {
    it(`changes no result of ${name}`, async () => {
      const flow = readExample(name);
      assert.deepEqual((await watched(flow, 400, 20)).result, (await simulate(flow, 400)).result);
    });
  }

  it('charts a steady flow at its rate, in a bounded number of points', async () => {
    const { snapshot } = await watched(
      pair({ a: { reporting: 'continuous', stagger: false } }, source({ interval: 1 })),
      5000.5,
    );
    const last = Object.fromEntries(snapshot().charts!.map(({ id, series }) => [id, series[0]!.values.at(-1)!]));
    assertNear(last['throughput']!, 32 * 8, 2);
    // Two radios listen; each sample costs 150.6 µJ; sending 1.92 ms a second draws 4.58 mW less than listening.
    assertNear(last['energy']!, 2 * 0.062 * 5000.5 + 5000 * (150.6e-6 - 0.00192 * 0.00458), 1e-6);
    assert.deepEqual([last['delivery'], last['alive']], [100, 2]);
    assert.ok(snapshot().charts!.every(({ times }) => times[0] === 0 && times.length <= 401));
  });

  it('lists packets less often at full speed, but at once for another filter and on a pause', async () => {
    const { view } = await watched(readExample('first-network'), 100);
    const poll = (state, query) =>
      view.snapshot({ ...EVERYTHING, ...query }, { state, factor: null, time: 100 } as any, []);
    const { cursor, packets } = poll('running', {});
    assert.ok(packets!.length > 0);
    assert.equal(poll('running', { cursor }).packets, undefined);
    assert.deepEqual(poll('running', { cursor, onlyLost: true }).packets, []);
    assert.deepEqual(poll('paused', { cursor }).packets!.slice(0, 25), packets);
    view.release();
  });

  it('sends the layout once, and stops listening when released', async () => {
    const { snapshot, view, network } = await watched(readExample('self-repair'), 400);
    const { cursor, map, mote } = snapshot();
    assert.equal(map!.layout!.addresses.length, 26);
    assert.equal(snapshot({ cursor }).map!.layout, undefined);
    assert.equal(mote!.state, 'dead');
    const { length } = network.trace.packets['listeners'];
    view.release();
    assert.equal(network.trace.packets['listeners'].length, length - 1);
  });
});

describe('the journey of a packet', () => {
  const hidden = pair(
    { mac: { protocol: 'bypass' }, air: { model: 'shadowing', sigma: 0 } },
    node('wsn-node', 'c', { address: 7, placement: 'point', east: -10 }, ['mac']),
    timeline([1, 'a', '', 'x'], [1.0003, 'c', '', 'y']),
  );
  const verdict = async (flow, packet = 0) => (await watched(flow, 100)).view.journey(packet)!.verdict;
  const once = timeline([1, 'a', '', 'x']);

  it('names the rival in a collision, with 55 + 24 dB of loss for each', async () => {
    assert.match(
      await verdict(hidden),
      /^Lost at mote 1 \(collision\).*collision with mote 7 at -79.0 dBm \(signal -79.0 dBm, noise -100.0 dBm\)/,
    );
  });

  it('tells what was behind a missing ACK', async () => {
    assert.match(await verdict(pair({}, timeline([0, 'b', 'sleep'], [1, 'a', '', 'x']))), /no-ack.*mote 0 was asleep/);
    assert.match(await verdict(pair({}, timeline([0, 'b', 'kill'], [1, 'a', '', 'x']))), /no-ack.*mote 0 was dead/);
    assert.match(await verdict(pair({ metres: 80 }, once)), /mote 0 is out of range, 80.0 m away/);
  });

  it('tells of a full queue, and of no route', async () => {
    assert.match(
      await verdict(pair({ mac: { queue: 1 } }, timeline([1, 'a', '', 'x'], [1, 'a', '', 'y'])), 1),
      /Lost at mote 1 \(queue-full\)/,
    );
    assert.match(await verdict(edited(pair({}, once), { b: { wires: [] } })), /Lost at mote 1 \(no-route\)/);
  });

  it('is told to its end, however many packets overtake it', async () => {
    const flow = pair(
      {},
      node('wsn-node', 'c', { address: 7, placement: 'point', east: -10, reporting: 'continuous' }, ['mac']),
      source({ interval: 0.05 }, 'c'),
      timeline([0, 'a', '', 'x'], [0, 'a', 'sleep'], [90, 'a', 'kill']),
    );
    const { view, network } = await watched(flow, 100);
    assert.ok(network.ledger.sent > 1900);
    assert.match(view.journey(0)!.verdict, /^Lost at mote 1 \(dead\)/);
  });

  it('is the same from motewire run --explain', async () => {
    const file = scratchFile('hidden.json', hidden);
    const account = (await watched(hidden, 2)).view.journey(1)!;
    const lines = motewire(['run', file, '--until', '2', '--explain', '1']).stdout.trim().split('\n');
    assert.deepEqual(
      lines.map((line) => line.replace(/^ +[\d.]+ s {2}/, '')),
      [account.heading, ...account.steps.map(({ text }) => text), account.verdict],
    );
    const { status, stderr } = motewire(['run', file, '--until', '2', '--explain', '2']);
    assert.deepEqual([status, /no packet 2; the run sent 2/.test(stderr)], [2, true]);
  });
});
