import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Network } from '../../lib/models/core/network';
import { Journeys } from '../../lib/observe/journeys';
import { LiveView } from '../../lib/view/live-view';
import { MARKS, MAX_PIXELS, MAX_ROWS, STATES, type RadioRow } from '../../lib/view/radio/protocol';
import { RadioLog } from '../../lib/view/radio/radio-log';
import { readRadioQuery } from '../../lib/view/radio/read-query';
import { assertNear, atVersion2, edited, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { readExample } from '../support/system';

const PAUSED = { state: 'paused', factor: 1, time: 0 } as any;
const RACING = { state: 'running', factor: null, time: 0 } as any;
/** So many pixels that nothing is merged. */
const EXACT = 1e15;

/** Runs a flow with the Radio page open, or with another one. `at` acts at set times, as polls would. */
async function watched(flow, until, { motes = undefined as any, isOpen = true, at = {} } = {}) {
  const view = new LiveView(() => [0, 0]);
  const poll = (radio, progress = PAUSED, cursor = '') => view.snapshot({ parts: [], radio, cursor }, progress, []);
  const ask = (query = {}) => poll({ motes, span: until, end: until, pixels: EXACT, ...query }).radio!;
  const run = await simulate(flow, until, {
    onBuilt(simulation) {
      view.renewLease();
      view.attach(simulation);
      if (isOpen) ask();
      else poll(undefined, RACING);
      for (const [time, act] of Object.entries<any>(at))
        simulation.kernel.readAt(Number(time), () => act({ view, ask, poll }));
    },
  });
  return { ...run, view, ask, poll };
}

const nameIn = (codes, code) => Object.keys(codes).find((name) => codes[name] === code);
const micro = (seconds) => Math.round(seconds * 1e9) / 1e3;
const marksOf = ({ marks }: RadioRow, origin = 0) =>
  marks.map(([start, end, kind, , frame]) => [
    nameIn(MARKS, kind),
    frame?.type,
    micro(start - origin),
    micro(end - origin),
  ]);
const statesOf = ({ states }: RadioRow, origin = 0) =>
  states.map(([start, state]) => [nameIn(STATES, state), micro(start - origin)]);
const secondsIn = ({ states }: RadioRow, until, ...names) =>
  states
    .map(([start, state], index) =>
      names.includes(nameIn(STATES, state)) ? (states[index + 1]?.[0] ?? until) - start : 0,
    )
    .reduce((sum, seconds) => sum + seconds, 0);

const once = timeline([1, 'a', '', 'x']);
const third = (east, more = {}) => node('wsn-node', 'c', { address: 7, placement: 'point', east, ...more }, ['mac']);
const hidden = pair(
  { mac: { protocol: 'bypass' }, air: { model: 'shadowing', sigma: 0 } },
  third(-10),
  timeline([1, 'a', '', 'x'], [1.0003, 'c', '', 'y']),
);

describe('the radio timeline', () => {
  it('shows an 802.15.4 frame of 576 µs, a turnaround of 192 µs and an ACK of 352 µs', async () => {
    // A byte takes 32 µs. There are 6 of preamble, and 11 + 1 in the frame or 5 in the ACK.
    const [sink, sender] = (await watched(pair({}, once), 2)).ask().rows as [RadioRow, RadioRow];
    const origin = sender.marks[0]![0];
    assert.deepEqual(marksOf(sender, origin), [
      ['sent', 'data', 0, 576],
      ['received', 'ack', 768, 1120],
    ]);
    assert.deepEqual(marksOf(sink, origin), [
      ['received', 'data', 0, 576],
      ['sent', 'ack', 768, 1120],
    ]);
    assert.deepEqual(statesOf(sender, origin).slice(-2), [
      ['tx', 0],
      ['rx', 576],
    ]);
  });

  it('shows RTS, CTS, data and ACK of 802.11 a SIFS apart, and who overhears them', async () => {
    // 192 µs of preamble and 8 µs a byte: 20, 14, 34 + 1 and 14 bytes.
    const flow = pair({ mac: { protocol: 'dcf', arp: false }, radio: { preset: 'wavelan' } }, third(-45), once);
    const { rows } = (await watched(flow, 2)).ask();
    const origin = rows[1]!.marks[0]![0];
    assert.deepEqual(marksOf(rows[1]!, origin), [
      ['sent', 'rts', 0, 352],
      ['received', 'cts', 362, 666],
      ['sent', 'data', 676, 1148],
      ['received', 'ack', 1158, 1462],
    ]);
    assert.deepEqual(marksOf(rows[2]!, origin), [
      ['overheard', 'cts', 362, 666],
      ['overheard', 'ack', 1158, 1462],
    ]);
  });

  it('names the rival in a collision, on the row of the sender alone too', async () => {
    const { ask } = await watched(hidden, 2);
    assert.deepEqual(
      ask().rows.map((row) => marksOf(row).map(([kind]) => kind)),
      [['collided', 'collided'], ['sentAndCollided'], ['overheard', 'sentAndCollided']],
    );
    const alone = await watched(hidden, 2, {
      motes: [1],
      isOpen: false,
      at: { 0.5: (page) => page.poll({ motes: [1], span: 1, pixels: 1 }, RACING) },
    });
    for (const { frame, names } of [ask, alone.ask].map((each) => each({ frame: { by: 'packet', packet: 0 } }))) {
      // 55 dB at 1 m, and 24 dB more at 10 m.
      assert.deepEqual(frame!.fates.slice(0, 1), [
        { mote: 0, tone: 'bad', text: 'lost: collision with mote 7 at -79.0 dBm (signal -79.0 dBm, noise -100.0 dBm)' },
      ]);
      assert.deepEqual([names[0], names[1], names[7]], ['b', 'a', 'c']);
    }
  });

  it('shows a mote that starts late, sleeps and dies, and the frames that it misses', async () => {
    const flow = pair(
      { mac: { protocol: 'bypass' }, b: { startDelay: 0.25 } },
      timeline([0.5, 'b', 'sleep'], [1, 'a', '', 'x'], [1.5, 'b', 'kill']),
    );
    const { rows, frame } = (await watched(flow, 2)).ask({ frame: { by: 'id', id: 0 } });
    assert.deepEqual(statesOf(rows[0]!), [
      ['off', 0],
      ['rx', 250_000],
      ['off', 500_000],
      ['dead', 1_500_000],
    ]);
    assert.deepEqual(
      rows.map((row) => marksOf(row)[0]![0]),
      ['missed', 'sentAndMissed'],
    );
    assert.equal(frame!.fates[0]!.text, 'lost: mote 0 was asleep');
  });

  it('ends a frame where its sender dies', async () => {
    const flow = pair({ mac: { protocol: 'bypass' } }, timeline([1, 'a', '', 'x'], [1.0002, 'a', 'kill']));
    const { rows, frame } = (await watched(flow, 2)).ask({ frame: { by: 'id', id: 0 } });
    assert.deepEqual(
      rows.map((row) => marksOf(row, 1)[0]![3]),
      [200, 200],
    );
    assert.equal(frame!.fates[0]!.text, 'lost: mote 1 died while sending');
  });

  const busy = (mac) =>
    atVersion2(
      pair(
        { a: { reporting: 'continuous' }, metres: 40, mac },
        third(-40, { count: 4, reporting: 'continuous' }),
        source({ interval: 0.3 }, 'a', 'c'),
      ),
    );
  const withCc2420 = ['bypass', 'csma', 'beacon', 'dcf', 'tunable', 'tmac', 'smac'].map((protocol) => ({ protocol }));
  const networks = [
    ...[...withCc2420, { protocol: 'csma', sleeps: true }].map((mac) => [JSON.stringify(mac), () => busy(mac), true]),
    ...['body-area-network', 'leach-against-direct', 'script-mac-on-one-mote'].map((name) => [
      name,
      () => readExample(name),
    ]),
  ] as [string, () => any[], boolean?][];

  for (const [name, flowOf, isCc2420] of networks) {
    it(`agrees with the trace, the counts and the energy under ${name}, and changes nothing`, async () => {
      const until = 25;
      const unwatched = await simulate(flowOf(), until);
      const senders = unwatched.network.motes.toSorted((a, b) => b.counts.frames - a.counts.frames);
      const motes = senders.slice(0, MAX_ROWS).map(({ address }) => address);
      const { ask, network, frames, result, metrics } = await watched(flowOf(), until, { motes });
      assert.deepEqual(result, unwatched.result);
      assert.ok(frames.length > 20);
      let collided = 0;
      for (const row of ask().rows) {
        const { counts, statistics, dutyCycle, energy } = network.get(row.address);
        const count = (...kinds) =>
          row.marks.filter(([, , kind, , frame]) => kinds.includes(kind) && frame!.to >= 0).length;
        const sent = row.marks.filter(([, , , , frame]) => frame!.from === row.address);
        const forIt = (loss) => frames.filter((frame) => frame.to === row.address && frame.loss === loss).length;
        assert.equal(sent.length, counts.frames);
        assert.equal(count(MARKS.sentAndCollided), statistics.collided);
        // One more may still be on the air.
        assert.ok([0, 1].includes(count(MARKS.received) - forIt(undefined)));
        assert.equal(count(MARKS.collided), forIt('collision'));
        collided += count(MARKS.collided);
        const seconds = (...names) => secondsIn(row, until, ...names);
        assertNear(
          seconds('tx'),
          sent.reduce((sum, [start, end]) => sum + end - start, 0),
          1e-7,
        );
        if (!isCc2420) continue;
        assertNear(seconds('rx', 'tx', 'switching'), dutyCycle.onTimeAt(until), 1e-7);
        // The CC2420 draws 57.42 mW to send, 62 mW to listen or to switch to either, and 1.4 mW asleep.
        const awake = energy.consumedIn('transmit') + energy.consumedIn('receive');
        assertNear(awake, 0.05742 * seconds('tx') + 0.062 * seconds('rx', 'switching'), 1e-8);
        assertNear(energy.consumedIn('sleep'), 0.0014 * seconds('sleep'), 1e-8);
      }
      if (motes.length === network.motes.length) assert.equal(collided, metrics['frames.collided']);
    });
  }

  it('merges what is too narrow to see, and keeps every frame, every collision and the duty cycle', async () => {
    const { ask } = await watched(busy({ protocol: 'tmac' }), 60);
    const exact = ask().rows;
    const totals = ({ marks }: RadioRow) =>
      Object.values(MARKS).map((kind) => marks.reduce((sum, mark) => sum + (mark[2] === kind ? mark[3] : 0), 0));
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 2000 }), (pixels) => {
        for (const [index, row] of ask({ pixels }).rows.entries()) {
          assert.deepEqual(totals(row), totals(exact[index]!));
          assert.ok(row.states.length <= 2 * pixels && row.marks.length <= 7 * pixels);
          const on = row.states.map(
            ([start, state, share = Number(state >= STATES.switching)], place) =>
              share * ((row.states[place + 1]?.[0] ?? 60) - start),
          );
          // Shares have two digits.
          const expected = secondsIn(exact[index]!, 60, 'rx', 'tx', 'switching');
          assertNear(
            on.reduce((sum, seconds) => sum + seconds),
            expected,
            0.05 * expected,
          );
        }
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it('walks through frames and collisions in both directions', async () => {
    const { ask, frames } = await watched(readExample('hidden-terminal'), 5, { motes: [1, 2, 3] });
    const walk = (by, time, onlyCollisions) => {
      const starts: number[] = [];
      for (let frame; (frame = ask({ span: 1e-6, frame: { by, id: frame?.id, time, onlyCollisions } }).frame);)
        starts.push(frame.start);
      return starts;
    };
    const own = frames.filter(({ from }) => from <= 3).toSorted((a, b) => a.start - b.start);
    const collisions = own.filter(({ loss }) => loss === 'collision').map(({ start }) => start);
    assert.ok(collisions.length > 5);
    assert.deepEqual(walk('next', 0, true), collisions);
    assert.deepEqual(walk('previous', 5, true), collisions.toReversed());
    assert.deepEqual(
      walk('previous', 2, false).toReversed(),
      own.map(({ start }) => start).filter((start) => start < 2),
    );
  });

  it('remembers the journey of each of its frames, however many packets follow', async () => {
    const { ask, view, network } = await watched(readExample('hidden-terminal'), 60);
    assert.ok(network.ledger.sent > 1000);
    for (let packet = 0; packet < 1000; packet += 37) {
      assert.equal(ask({ span: 1e-6, frame: { by: 'packet', packet } }).frame!.packet!.hasJourney, true);
      assert.match(view.journey(packet)!.verdict, /^(Delivered|Lost)/);
    }
  });

  it('says what was not watched, of time and of a journey', async () => {
    const at = { 1.003: ({ view }) => view.release(), 1.5: ({ ask }) => ask() };
    const { ask, view } = await watched(pair({ metres: 80 }, once), 2, { at });
    const { recorded, rows } = ask();
    assert.deepEqual(recorded, [
      [0, 1.003],
      [1.5, 2],
    ]);
    assert.deepEqual(statesOf(rows[0]!), [
      ['rx', 0],
      ['unrecorded', 1_003_000],
      ['rx', 1_500_000],
    ]);
    assert.equal(view.journey(0)!.outcome, 'unknown');
  });

  it('keeps the beginning of a run at full speed while another page is open, and then costs nothing', async () => {
    let isListening;
    const at = { 290: ({ view }) => (isListening = view['recorder'].radio.log.isRecording) };
    const { ask, view, network } = await watched(readExample('hidden-terminal'), 300, { isOpen: false, at });
    const [[from, to], ...more] = ask().recorded as any;
    assert.ok(from === 0 && to > 10 && to < 290 && more.length === 0 && isListening === false);
    view.release();
    for (const { radio } of network.motes.flatMap(({ interfaces }) => interfaces))
      assert.deepEqual([radio.receiver.observer, radio.medium.began.observed], [undefined, false]);
  });

  it('forgets the oldest frames and their journeys when it is full', async () => {
    const journeys = new Journeys();
    let log!: RadioLog;
    const { frames } = await simulate(readExample('hidden-terminal'), 100, {
      onBuilt(simulation) {
        const network = simulation.shared(Network);
        network.trace.packets.listen((event) => journeys.notePacket(event));
        log = new RadioLog(network, journeys, 1e6);
        log.record(network.motes);
      },
    });
    const [[from, to]] = log.recorded as any;
    assert.ok(from > 80 && from < 98 && to === 100);
    assert.equal(log.frames.filter(({ isOver }) => isOver).length, frames.filter(({ start }) => start >= from).length);
    const held = new Set(log.frames.map(({ journey }) => journey!));
    assert.equal(
      journeys.heldEvents,
      [...held].reduce((sum, { events }) => sum + events.length, 0),
    );
    assert.equal(journeys.find(frames.find(({ start, type }) => start > 50 && type === 'cts').packet.id), undefined);
  });

  it('chooses the sink and those nearest to it, and finds others by address, name and neighbourhood', async () => {
    const flow = pair({ a: { count: 20, placement: 'line', spacing: 20 } });
    const { ask, network } = await watched(flow, 1);
    const metres = (address) => Math.hypot(network.get(address).position.x, network.get(address).position.y);
    const shown = ask().rows.map(({ address }) => address);
    const others = network.motes.map(({ address }) => address).filter((address) => !shown.includes(address));
    assert.equal(shown.length, 8);
    assert.ok(Math.max(...shown.map(metres)) <= Math.min(...others.map(metres)));
    const find = (wanted) => ask({ find: wanted }).found!;
    assert.deepEqual(find('3, 7 - 9, B').motes, [3, 7, 8, 9, 0]);
    assert.equal(find('a').motes.length, 20);
    assert.deepEqual(find('4, attic'), { motes: [4], problem: 'No mote has the address or name "attic".' });
    // The range is 50 m.
    assert.deepEqual(
      find(10).motes.toSorted((a, b) => a - b),
      [8, 9, 10, 11, 12],
    );
  });

  it('has no rows for a wired network, and sends nothing twice', async () => {
    const wired = (await watched(readExample('wired-two-nodes'), 1)).ask({ find: '0' });
    assert.deepEqual([wired.rows, wired.populations], [[], []]);
    assert.match(wired.found!.problem!, /has no radio/);
    const { poll } = await watched(hidden, 2);
    const { cursor, radio } = poll({ span: 1, pixels: 100 });
    assert.ok(radio && poll({ span: 2, pixels: 100 }, PAUSED, cursor).radio);
    assert.equal(poll({ span: 1, pixels: 100 }, PAUSED, cursor).radio, undefined);
  });

  it('answers any query', async () => {
    const { poll } = await watched(hidden, 2);
    const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.integer({ min: -2, max: 8 }), fc.double());
    const by = fc.constantFrom('id', 'packet', 'next', 'previous', 'other');
    const frame = fc.record({ by, id: value, packet: value, time: value, onlyCollisions: value });
    const motes = fc.oneof(value, fc.array(value));
    fc.assert(
      fc.property(fc.record({ motes, span: value, end: value, pixels: value, frame, find: value }), (given) => {
        const query = readRadioQuery(given)!;
        assert.ok(query.span > 0 && query.pixels >= 1 && query.pixels <= MAX_PIXELS);
        assert.ok(poll(query).radio!.rows.length <= 3);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('the hidden-terminal example', () => {
  const flow = readExample('hidden-terminal');
  const shareCollided = ({ frames }, senders) => {
    const data = frames.filter(({ from, type }) => senders.includes(from) && type === 'data');
    return data.filter(({ loss }) => loss === 'collision').length / data.length;
  };

  it('loses 8.46 % of its first attempts without RTS, as pure ALOHA would', async () => {
    // A frame takes 192 µs + 1034 × 8 µs = 8.464 ms, and meets one of the other sender's with the chance 2 × 8.464 / 200.
    // Collisions come in pairs, so of 6,000 frames the share has a deviation of sqrt(p (1 - p) / 3000) = 0.0051.
    const run = await simulate(edited(flow, { 'no RTS': { shortAttempts: 1 } }), 600);
    assertNear(shareCollided(run, [1, 3]), 0.08464, 3 * 0.0051);
  });

  it('is cured by RTS and CTS, or by a range at which the senders hear each other', async () => {
    const run = await simulate(flow, 120);
    const lost = (address) => run.network.get(address).counts.dropped;
    // Retries only add to the collisions.
    assert.ok(shareCollided(run, [1, 3]) > 0.08464 && lost(1) + lost(3) > 0);
    // Data is exposed only if the other's RTS begins in the 10 µs before the CTS.
    assert.ok(shareCollided(run, [4, 6]) < 0.005 && lost(4) + lost(6) === 0);
    assert.ok(shareCollided(await simulate(edited(flow, { channel: { range: '90 m' } }), 120), [1, 3]) < 0.005);
  });
});
