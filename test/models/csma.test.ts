import assert from 'node:assert/strict';
import sinon from 'sinon';
import { Random } from '../../lib/kernel/random';
import { assertNear, config, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';

const us = (seconds) => Math.round(seconds * 1e9) / 1000;
const text = (bytes) => 'x'.repeat(bytes);
const sendOnce = (bytes) => timeline([0, 'a', '', text(bytes)]);
const steady = (interval, size = 100) => ({
  a: { reporting: 'continuous', stagger: false, reportSize: size },
  source: source({ interval }),
});

/** Keeps the channel busy for 800 s with one slow frame. */
const jammer = [
  node('wsn-node', 'jammer', { placement: 'point', address: 9, destination: 'broadcast' }, ['raw']),
  node('wsn-mac', 'raw', { protocol: 'bypass', radio: 'slow' }, ['air']),
  config('wsn-radio', 'slow', { bitRate: '1 b/s' }),
  { ...timeline([0, 'jammer', '', text(83)]), id: 'jam' },
];

describe('802.15.4 CSMA-CA', () => {
  afterEach(() => sinon.restore());

  it('puts 127 bytes on the air for 4256 µs, and refuses 128', async () => {
    const [frame] = (await simulate(pair({}, sendOnce(116)), 1)).frames;
    assert.deepEqual([frame.size, us(frame.time - frame.start)], [127, 4256]);
    const { frames, metrics, warnings } = await simulate(pair({}, sendOnce(117)), 1);
    assert.deepEqual([frames, metrics['drops.too-large']], [[], 1]);
    assert.match(warnings[0]!, /holds 116 B of data, so packets of 117 B/);
  });

  it('takes 4608 + 320 k µs from the request to the end of the ACK, 5728 µs on average', async () => {
    const { a, source: readings } = steady(1);
    const { frames } = await simulate(pair({ a }, readings), 2000.5);
    const spans = frames.filter(({ type }) => type === 'ack').map(({ time }) => us(time % 1));
    assert.deepEqual(
      [...new Set(spans)].toSorted((x, y) => x - y),
      [0, 1, 2, 3, 4, 5, 6, 7].map((k) => 4608 + 320 * k),
    );
    // A backoff has a deviation of 320 µs x sqrt(63 / 12) = 733 µs.
    assertNear(spans.reduce((sum, span) => sum + span) / 2000, 5728, (4 * 733) / Math.sqrt(2000));
  });

  it('answers 192 µs after the frame, for 352 µs', async () => {
    const [data, ack] = (await simulate(pair({}, sendOnce(100)), 1)).frames;
    assert.deepEqual([us(ack.start - data.time), us(ack.time - ack.start)], [192, 352]);
  });

  it('sends back to back every 6368 µs on average: 125.6 kbit/s', async () => {
    const { a, source: readings } = steady('1 ms');
    const { metrics } = await simulate(pair({ a }, readings), 20);
    assertNear(20e6 / metrics['packets.delivered'], 6368, (4 * 733) / Math.sqrt(3140) + 3);
    assertNear(metrics['throughput.mean'], 125_600, 1200);
    assert.equal(metrics['drops.queue-full'], metrics['packets.dropped']);
    assertNear(metrics['packets.pending'], 32, 1);
  });

  it('leaves 192 µs after a frame of 18 bytes, and 640 µs after a longer one', async () => {
    for (const [bytes, gap] of [
      [7, 192],
      [8, 640],
    ] as const) {
      const twice = timeline([0, 'a', '', text(bytes)], [0, 'a', '', text(bytes)]);
      const [, ack, second] = (await simulate(pair({ mac: { minBe: 0 } }, twice), 1)).frames;
      assert.equal(us(second.start - ack.time), gap + 128 + 192);
    }
  });

  it('sends four times, 864 µs of waiting apart, when nobody acknowledges', async () => {
    const { frames, metrics } = await simulate(pair({ metres: 51, mac: { minBe: 0 } }, sendOnce(10)), 1);
    assert.deepEqual(
      frames.map(({ packet }) => packet.id),
      [0, 0, 0, 0],
    );
    assert.equal(us(frames[1].start - frames[0].time), 864 + 128 + 192);
    assert.equal(metrics['drops.no-ack'], 1);
  });

  it('on a jammed channel checks five times with exponents 3, 4, 5, 5, 5 and gives up by 37,440 µs', async () => {
    const below = sinon.stub(Random.prototype, 'below').callsFake((bound) => bound - 1);
    const { packets, metrics } = await simulate(pair({}, ...jammer, timeline([1, 'a', '', 'hi'])), 2);
    assert.deepEqual(below.args.flat(), [8, 16, 32, 32, 32]);
    assert.equal(us(packets.find(({ type }) => type === 'lost').time - 1), 37_440);
    assert.deepEqual([metrics['drops.channel-busy'], metrics['frames.sent']], [1, 1]);
  });

  it('gives up on a jammed channel after 19,040 µs on average', async () => {
    const { a, source: readings } = steady('100 ms');
    const { packets } = await simulate(pair({ a }, readings, ...jammer), 200.05);
    const waits = packets.filter(({ type }) => type === 'lost').map(({ time, packet }) => us(time - packet.createdAt));
    // The five backoffs have a deviation of 320 µs x sqrt((63 + 255 + 3 x 1023) / 12) = 5376 µs.
    assertNear(waits.reduce((sum, wait) => sum + wait) / waits.length, 19_040, (4 * 5376) / Math.sqrt(2000));
  });

  it('lets two motes that pick the same slot collide, one time in eight', async () => {
    const a = { ...steady(1).a, count: 2 };
    const { frames } = await simulate(pair({ a, mac: { acks: false } }, source({ interval: 1 })), 2000.5);
    const together = frames.filter(
      (frame, index) => frames[index + 1]?.start === frame.start && frame.start % 1 < 0.003,
    );
    assert.ok(together.every(({ loss }) => loss === 'collision'));
    assertNear(together.length / 2000, 1 / 8, 4 * Math.sqrt(7 / 64 / 2000));
  });

  it('acknowledges a repeat again but passes it up once', async () => {
    // The sink is too weak for its ACKs to be heard.
    const flow = pair(
      { air: { model: 'shadowing', sigma: 0 }, metres: 20 },
      sendOnce(10),
      node('wsn-mac', 'weak', { radio: 'low' }, ['air']),
      config('wsn-radio', 'low', { outputPower: -25 }),
    );
    flow[1].wires[0] = ['weak'];
    const { frames, packets, metrics, messages } = await simulate(flow, 1);
    assert.equal(frames.filter(({ type }) => type === 'ack').length, 4);
    assert.equal(packets.filter(({ type }) => type === 'forwarded').length, 1);
    assert.deepEqual([messages('b', 1).length, metrics['packets.delivered'], metrics['packets.dropped']], [1, 1, 0]);
  });

  it('asks for no ACK of a broadcast', async () => {
    const { frames, metrics } = await simulate(pair({ a: { destination: 'broadcast' } }, sendOnce(10)), 1);
    assert.deepEqual([frames.length, metrics['broadcasts.received'], metrics['packets.sent']], [1, 1, 0]);
  });

  it('keeps its queue through a sleep, and drops it at death', async () => {
    const interrupted = (command, args) =>
      simulate(pair({ mac: { minBe: 0 } }, timeline([0, 'a', '', text(100)], ['2 ms', 'a', command, args])), 2);
    const slept = await interrupted('sleep', 'duration=1 s');
    assert.deepEqual(
      slept.frames.map(({ loss }) => loss),
      ['asleep', undefined, undefined],
    );
    assertNear(slept.metrics['delay.mean'], 1.002 + 0.004064);
    assert.equal((await interrupted('kill', '')).metrics['drops.dead'], 1);
  });
});
