import assert from 'node:assert/strict';
import sinon from 'sinon';
import { connect } from '../../lib/kernel/ports';
import { Random } from '../../lib/kernel/random';
import { Network } from '../../lib/models/core/network';
import { assertNear, edited, node, timeline } from '../support/flows';
import { field, runCbr, TESTER, WPAN } from '../support/ns2-radio';
import { linksFrom } from '../support/radio-trio';

const us = (seconds) => Math.round(seconds * 1e9) / 1000;
const BARE = { arp: false, linkDelay: 0 };
const once = (from, to, start = 0, size = 532) => ({ from, to, start, size, gap: 1000 });
const sends = ({ macs }, mote?) => macs.filter((each) => each.type === 'send' && (mote ?? each.mote) === each.mote);
const deliveredFrom = ({ packets }) =>
  packets.filter(({ type }) => type === 'delivered').map(({ packet }) => packet.source);
const backoffs = (...slots) => sinon.stub(Random.prototype, 'below').callsFake(() => slots.shift() ?? 0);

describe('free space and two-ray ground', () => {
  const hears = async (metres, air = {}) =>
    deliveredFrom(await runCbr(field([0, metres], { air }), [once(0, 1)], 1)).length === 1;

  it('reach 249 m and not 251 m over ground, and 725 m in free space', async () => {
    // 3e8 / 914e6 / (4 pi) x sqrt(0.28183815 / 3.652e-10) = 725.6 m
    const free = { model: 'free-space' };
    assert.deepEqual(
      [await hears(0), await hears(249), await hears(251), await hears(725, free), await hears(726, free)],
      [true, true, false, true, false],
    );
  });

  it('change law at 86.1 m, and are sensed to 550 m', async () => {
    const { network } = await runCbr(field([0, 86, 87, 549, 551]), [], 0);
    const expected = [
      281.83815 * (3e8 / 914e6 / (4 * Math.PI * 86)) ** 2,
      ...[87, 549].map((d) => (281.83815 * 1.5 ** 4) / d ** 4),
    ];
    const signals = linksFrom(network.get(0)).map(({ dBm }) => 10 ** (dBm / 10));
    assert.equal(signals.length, 3);
    for (const [index, signal] of expected.entries()) assertNear(signals[index], signal, signal * 1e-6);
  });

  it('let the first frame survive one ten times weaker, and never a later one', async () => {
    // Ten times the power is 1.778 times the distance.
    const survivors = async (first, second) =>
      deliveredFrom(
        await runCbr(field([0, first, -second], { mac: { protocol: 'bypass' } }), [once(1, 0), once(2, 0, 0.001)], 1),
      );
    assert.deepEqual(
      [await survivors(100, 179), await survivors(100, 177), await survivors(240, 100), await survivors(500, 100)],
      [[1], [], [], []],
    );
  });
});

describe('802.11 DCF', () => {
  afterEach(() => sinon.restore());

  it('sends RTS, CTS, data and ACK with the times and reservations of ns-2', async () => {
    backoffs(15);
    const run = await runCbr(field([0, 100], { mac: BARE }), [once(0, 1)], 1);
    assert.deepEqual(
      sends(run).map(({ frame, time, size, reservation }) => [frame, us(time), size + 24, us(reservation)]),
      [
        ['rts', 350, 44, 5358],
        ['cts', 712, 38, 5044],
        ['data', 1026, 590, 314],
        ['ack', 5756, 38, 0],
      ],
    );
    assert.equal(us(run.frames.at(-1).time), 6060);
  });

  it('carries 165 packets a second when saturated, with 50 held', async () => {
    const { metrics } = await runCbr(field([0, 100]), [{ from: 0, to: 1, gap: 0.003 }], 10);
    assertNear(metrics['packets.delivered'], 10 / 6060e-6, 6);
    assertNear(metrics['packets.pending'], 50, 1);
  });

  it('freezes a backoff while another sends, and adds EIFS after a frame it cannot read', async () => {
    const secondRts = async (x) => {
      sinon.restore();
      backoffs(2, 10);
      return us(sends(await runCbr(field([0, 100, x], { mac: BARE }), [once(0, 1), once(2, 1)], 1), 2)[0].time);
    };
    // The first exchange ends at 90 + 5710 us; then DIFS and the 8 slots left.
    assert.deepEqual([await secondRts(50), await secondRts(500), await secondRts(700)], [6010, 6010 + 364, 250]);
  });

  it('collides when two pick the same slot', async () => {
    backoffs(3, 3, 1, 9);
    const run = await runCbr(field([0, 100, -100], { mac: BARE }), [once(1, 0), once(2, 0)], 1);
    assert.equal(run.macs.filter(({ cause }) => cause === 'collision').length, 2);
    assert.deepEqual(deliveredFrom(run), [1, 2]);
  });

  it('keeps a hidden terminal silent by the CTS alone', async () => {
    const hidden = (mac) => {
      sinon.restore();
      backoffs();
      const flow = field([0, 200, 400], { mac: { ...BARE, ...mac }, radio: { ccaThreshold: -64.37469 } });
      return runCbr(flow, [once(0, 1), once(2, 1, 0.002)], 1);
    };
    assert.equal(us(sends(await hidden({}), 2)[0].time), 50 + 5710 + 50);
    assert.equal((await hidden({ rtsThreshold: 3000 })).frames[0].loss, 'collision');
  });

  it('tells routing after 7 RTS, doubling the window to 1023', async () => {
    const draws = backoffs();
    const run = await runCbr(field([0, 300], { mac: BARE }), [once(0, 1)], 1);
    assert.deepEqual(draws.args.flat(), [31, 63, 127, 255, 511, 1023, 1023]);
    assert.deepEqual([sends(run).length, run.metrics['drops.no-ack'], run.macs.at(-1).cause], [7, 1, 'retries']);
  });

  it('costs no events for listeners, who may still overhear', async () => {
    const overheard: number[] = [];
    const onBuilt = (simulation) =>
      connect<any>(
        simulation.kernel,
        simulation.shared(Network).motes.at(-1).interfaces[0].overheard,
        TESTER,
        ({ from }) => overheard.push(from),
      );
    const crowd = await runCbr(field([0, 100, 10, 20, 30, 40]), [once(0, 1)], 1, { onBuilt });
    const alone = await runCbr(field([0, 100]), [once(0, 1)], 1);
    assert.deepEqual([crowd.simulation.kernel.events, overheard], [alone.simulation.kernel.events, [0]]);
  });

  it("charges ns-2's powers to the sender and to all who sense it", async () => {
    const { network } = await runCbr(field([0, 100, 500, 700], { mac: BARE }), [once(0, 1)], 1);
    const [out, back] = [352e-6 + 4720e-6, 2 * 304e-6];
    const expected = [0.66 * out + 0.395 * back, 0.395 * out + 0.66 * back, 0.395 * (out + back), 0];
    for (const [address, joules] of expected.entries()) {
      const { energy } = network.get(address);
      assertNear(energy.consumedIn('transmit') + energy.consumedIn('receive'), joules);
    }
  });

  for (const air of [
    {},
    { model: 'disk', range: 250 },
    { model: 'disk', range: 250, collisions: false },
    { model: 'shadowing', referenceLoss: 30 },
  ]) {
    it(`accounts for every packet through sleep and death, on ${JSON.stringify(air)}`, async () => {
      const flow = edited(field([0, 60, 120, 180, 330], { air }), { mac: { radio: '' } });
      const naps = Array.from({ length: 60 }, (_, k) => [0.0313 * k, `n${k % 4}`, 'sleep', 'duration=0.004']);
      const streams = [0, 1, 2, 3, 4].map((from) => ({ from, to: (from + 1) % 5, gap: 0.011, stop: 2 }));
      const { metrics } = await runCbr(
        [...flow, timeline(...naps, [1.9, 'n2', 'kill'], [20, 'n4', 'kill'], [20, 'n3', 'kill'])],
        streams,
        21,
      );
      assert.equal(metrics['packets.pending'], 0);
      assert.ok(metrics['packets.delivered'] > 100);
    });
  }

  it('stays out of an 802.15.4 capture, with one warning', async () => {
    const flow = field([0, 100]);
    const { warnings, messages } = await runCbr(
      [...flow, node('wsn-sniffer', 'sniffer', {}, ['air'], ['debug']), node('debug', 'debug')],
      [once(0, 1)],
      1,
    );
    assert.deepEqual([warnings.length, messages('sniffer', 1)], [1, []]);
    assert.match(warnings[0]!, /802\.11 frames are left out/);
  });
});

describe('the link layer', () => {
  afterEach(() => sinon.restore());

  for (const protocol of ['dcf', 'csma', 'bypass']) {
    it(`over ${protocol}, ARP holds one packet, asks three times and then reports the link`, async () => {
      const flow = field([0, 300], { mac: { protocol, arp: true } });
      const run = await runCbr(flow, [{ from: 0, to: 1, size: 50, gap: 0.1 }], 0.35);
      assert.deepEqual(
        sends(run).map(({ packet }) => packet.kind),
        ['ARP', 'ARP', 'ARP'],
      );
      assert.deepEqual(
        [run.macs.filter(({ cause }) => cause === 'unresolved').length, run.metrics['drops.unresolved']],
        [2, 4],
      );
    });
  }

  /** Hands the MAC packets named by kind and addressee, such as d1; an r is routing's. Gives those sent. */
  async function order(queueOrder, names: string[], after = (_via) => {}) {
    const onBuilt = (simulation) => {
      const mote = simulation.shared(Network).get(0);
      const [via] = mote.interfaces;
      for (const kind of names) {
        const content = { flow: mote.network.flow('test'), kind, destination: Number(kind[1]), size: 10, body: {} };
        const packet = mote.network.ledger[kind.startsWith('r') ? 'control' : 'open'](0, content);
        via.send({ packet, to: content.destination, via, headers: [] });
      }
      after(via);
    };
    const run = await runCbr(field([0, 10, 20], { mac: { ...BARE, queue: 4, queueOrder } }), [], 1, { onBuilt });
    return sends(run)
      .filter(({ frame }) => frame === 'data')
      .map(({ packet }) => packet.kind)
      .join(' ');
  }

  it('puts routing packets first, but never before the frame being sent', async () => {
    const names = ['d1a', 'd1b', 'd1c', 'r1a', 'r1b'];
    assert.equal(await order('fifo', names), 'd1a d1b d1c r1a');
    assert.equal(await order('priority', names), 'd1a r1b r1a d1b');
    assert.equal(await order('classes', names), 'd1a r1a r1b d1b d1c');
  });

  it('gives back what waits for one neighbour', async () => {
    let taken;
    assert.equal(await order('priority', ['d1a', 'd1b', 'd2a', 'd1c'], (via) => (taken = via.takeBack(1))), 'd1a d2a');
    assert.deepEqual(
      taken.map(({ packet }) => packet.kind),
      ['d1b', 'd1c'],
    );
  });

  it("delivers 60 bytes over ns-2's 802.15.4 in 3890 µs at best", async () => {
    // 25 + 128 + 192 + 73 x 32 + 192 + 352 + 640 + 25
    backoffs();
    const { metrics } = await runCbr(
      field([0, 10], { ...WPAN, mac: { ...WPAN.mac, arp: false } }),
      [once(0, 1, 0.1, 60)],
      1,
    );
    assert.equal(us(metrics['delay.mean']), 3890);
  });
});
