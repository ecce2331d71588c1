import assert from 'node:assert/strict';
import { distance } from '../../../lib/models/core/position';
import { Rounds } from '../../../lib/models/core/rounds';
import { accountOf } from '../../../lib/observe/journey-account';
import { Journeys } from '../../../lib/observe/journeys';
import { shapesOf } from '../../../lib/view/map-shapes';
import { assertNear, atVersion, node, simulate, timeline } from '../../support/flows';
import { FUSING, placed, RECEIVING, roundsOf, runPlainly, sending, textbook } from '../../support/rounds';

const PROTOCOLS = ['direct', 'leach', 'sep', 'heed', 'pegasis'].map((name) => `${name}-rounds`);
const DIRECT = { protocol: 'direct-rounds' };
const SMALL = { sensors: { count: 20 }, battery: { capacity: '0.03 J', advancedShare: '20 %' } };
const ROW = [50, 60, 70].map((x) => [x, 0]);

describe('the round model', () => {
  it('lets motes at 50 and 100 m send 1,667 and 695 packets directly, and die in the round of the last', async () => {
    // 4000 x (50 nJ + 10 pJ x 50²) = 0.3 mJ, and 4000 x (50 nJ + 0.0013 pJ x 100⁴) = 0.72 mJ, of 0.5 J.
    const flow = placed(
      [50, 100].map((x) => [x, 0]),
      { mac: DIRECT },
    );
    const { network, metrics } = await runPlainly(flow, 2000);
    assert.deepEqual([network.get(1).diedAt, network.get(2).diedAt], [1667, 695]);
    assert.deepEqual([metrics['packets.delivered'], metrics['delay.max'], metrics['lifetime.cutOff']], [2362, 0, 1667]);
    assertNear(metrics['energy.transmit'], 1);
  });

  it('ends a battery that is spent to the last joule in that round', async () => {
    const { metrics } = await runPlainly(placed([[50, 0]], { mac: DIRECT, battery: { capacity: '3 mJ' } }), 20);
    assert.equal(metrics['lifetime.first'], 10);
  });

  it("has the 2002 paper's amplifiers with no radio named, even on nodes of version 1", async () => {
    const { network } = await runPlainly(atVersion(placed([[100, 0]], { mac: { ...DIRECT, radio: '' } }), 1), 1);
    assertNear(network.get(1).energy.consumed, 0.72e-3);
  });

  it('charges a head 0.76 mJ for two members, and each of them 0.204 or 0.216 mJ', async () => {
    // It takes the first seed that makes mote 1 the only head.
    for (let seed = 1; seed < 100; seed++) {
      const { rounds, network, metrics } = await roundsOf(placed(ROW, { mac: { headShare: '33 %' } }), 1, seed);
      if (rounds[0]!.get(2) !== 1 || rounds[0]!.get(3) !== 1) continue;
      // 2 x 0.2 mJ to receive, 3 x 0.02 mJ to fuse, and 0.3 mJ to send over 50 m.
      for (const [index, joules] of [0.76e-3, 0.204e-3, 0.216e-3].entries())
        assertNear(network.get(index + 1).energy.consumed, joules);
      assertNear(metrics['energy.processor'], 0.06e-3);
      assertNear(metrics['hops.mean'], 5 / 3);
      return;
    }
    assert.fail('mote 1 was never the only head');
  });

  for (const protocol of PROTOCOLS) {
    it(`${protocol} has the deaths and the hops that follow from who sent to whom, and no finding`, async () => {
      const { rounds, network, metrics, result } = await roundsOf(
        textbook({ ...SMALL, mac: { protocol, ...(protocol === 'heed-rounds' && { headsRelay: false }) } }),
        300,
      );
      const left = new Map<number, number>(network.motes.map(({ address, energy }) => [address, energy.capacity]));
      const pay = (address, joules) => left.set(address, left.get(address)! - joules);
      const deaths = new Map<number, number>();
      let hops = 0;
      for (const [index, round] of rounds.entries()) {
        assert.equal(round.size, 20 - deaths.size);
        const hasHeads = protocol === 'heed-rounds' || [...round.values()].some((to) => to !== 0);
        for (const [from, to] of round) {
          const received = [...round.values()].filter((each) => each === from).length;
          const fuses = received > 0 || (to === 0 && hasHeads && protocol !== 'pegasis-rounds');
          pay(from, sending(distance(network.get(from).position, network.get(to).position)));
          pay(from, received * RECEIVING + (fuses ? (received + 1) * FUSING : 0));
          for (let at = from; at !== 0; at = round.get(at)!) hops++;
        }
        for (const from of round.keys()) if (left.get(from)! <= 0) deaths.set(from, index + 1);
      }
      assert.equal(deaths.size, 20);
      for (const [address, round] of deaths) assert.equal(network.get(address).diedAt, round);
      const sent = rounds.reduce((sum, { size }) => sum + size, 0);
      for (const name of ['readings.sensed', 'readings.delivered', 'packets.sent', 'packets.delivered', 'frames.sent'])
        assert.equal(metrics[name], sent, name);
      assertNear(metrics['hops.mean'], hops / sent);
      assert.deepEqual(result.findings, []);
    });

    it(`${protocol} gives the same unobserved, and has no events after the last death`, async () => {
      const flow = textbook({ ...SMALL, mac: { protocol } });
      const [seen, plain, long] = [await simulate(flow, 300), await runPlainly(flow, 300), await runPlainly(flow, 1e7)];
      assert.deepEqual(plain.metrics, seen.metrics);
      assert.equal(long.events, plain.events);
    });

    it(`${protocol} accounts for every packet of motes that drift, sleep, move, die and restart`, async () => {
      const changes = {
        mac: { protocol },
        sensors: { count: 12, stagger: true, reportJitter: '10 %', clockDrift: '1 %' },
        battery: { capacity: '0.02 J', harvest: 'steady', power: '0.2 mW', restartAt: '20 %' },
      };
      const script = timeline(
        [3.5, 'sensors', 'sleep', 'mote=1 duration=5'],
        [4.5, 'sensors', 'move', 'mote=2 x=0 y=0 speed=3'],
        [6.5, 'sensors', 'kill', 'mote=3'],
        [10.5, 'sink', 'sleep', 'duration=2'],
        [100.5, 'sensors', 'kill'],
      );
      const { metrics } = await simulate(textbook(changes, script), 110);
      assert.ok(metrics['nodes.restarts'] > 0 && metrics['drops.asleep'] > 0 && metrics['drops.dead'] > 0);
      assert.equal(
        metrics['packets.delivered'] + metrics['drops.asleep'] + metrics['drops.dead'],
        metrics['packets.sent'],
      );
    });
  }

  it('ends each direct sender in the round that its distance gives, on any field', async () => {
    const FIELDS = [
      [10, 200, 100, 350, 0.5],
      [25, 300, 0, 0, 0.02],
      [3, 100, 50, 175, 0.1],
    ] as const;
    for (const [count, side, east, north, capacity] of FIELDS) {
      const changes = { sensors: { count, width: side, height: side }, sink: { east, north }, battery: { capacity } };
      const { network, metrics } = await runPlainly(textbook({ ...changes, mac: DIRECT }), 2500);
      const deaths = network.motes
        .filter(({ isSink }) => !isSink)
        .map(({ position }) => Math.ceil(capacity / sending(distance(position, network.get(0).position))))
        .toSorted((a, b) => a - b);
      assert.deepEqual(
        ['first', 'half', 'last'].map((name) => metrics[`lifetime.${name}`]),
        [deaths[0], deaths[Math.ceil(count / 2) - 1], deaths.at(-1)],
      );
    }
  });

  it('holds packets until the end of a longer round, and sends one of each mote in a frame', async () => {
    const { metrics, simulation } = await simulate(
      placed(ROW, { mac: { protocol: 'pegasis-rounds', round: '5 s' } }),
      10,
    );
    // Readings at 1 to 5 s wait for 4, 3, 2, 1 and 0 s.
    assert.deepEqual([metrics['packets.delivered'], metrics['frames.sent'], metrics['delay.mean']], [30, 30, 2]);
    assert.equal(simulation.shared(Rounds).length, 5);
  });

  it('meets the ends of rounds of 0.1 s without delay', async () => {
    const { metrics } = await runPlainly(placed(ROW, { mac: { round: '0.1 s' }, readings: { interval: '0.1 s' } }), 30);
    assert.deepEqual([metrics['packets.delivered'], metrics['delay.max']], [900, 0]);
  });

  it('rotates the heads over the rounds that have packets, if reports are rarer than rounds', async () => {
    const { frames } = await simulate(textbook({ readings: { interval: '20 s' } }), 20);
    assert.ok(frames.filter(({ to }) => to === 0).length < 20);
  });

  it('sends to the nearest of several sinks, or to the one that is addressed', async () => {
    const second = node('wsn-node', 'far', { role: 'sink', address: 9, placement: 'point', east: 125 }, ['lt-mac']);
    const sentTo = async (sensors) =>
      (await roundsOf(placed(ROW, { mac: DIRECT, sensors }, second), 1)).rounds[0]!.values();
    assert.deepEqual([...(await sentTo({}))], [0, 0, 9]);
    assert.deepEqual([...(await sentTo({ destination: '9' }))], [9, 9, 9]);
  });

  for (const protocol of PROTOCOLS) {
    it(`${protocol} turns to another sink while the nearest is asleep or dead`, async () => {
      const second = node('wsn-node', 'near', { role: 'sink', address: 9, placement: 'point', east: 80 }, ['lt-mac']);
      const script = timeline([1.5, 'near', 'sleep', 'duration=1'], [3.5, 'near', 'kill']);
      const { rounds, metrics } = await roundsOf(placed(ROW, { mac: { protocol } }, second, script), 4);
      const sinksUsed = rounds.map((round) => [0, 9].filter((sink) => [...round.values()].includes(sink)));
      assert.deepEqual([sinksUsed, metrics['packets.delivered']], [[[9], [0], [9], [0]], 12]);
    });
  }

  it('draws a line from each member to its head, and from each head to the sink', async () => {
    const { rounds, simulation, network } = await roundsOf(textbook(), 3);
    const { shapes } = shapesOf(simulation, network.motes, {}, () => [0, 0]);
    const heads = [...rounds[2]!.values()].filter((to) => to === 0).length;
    const lines = (key) => (shapes.find((shape) => shape.key === key) as any).points.length / 4;
    assert.deepEqual([lines('to its head'), lines('onward')], [100 - heads, heads]);
    assert.equal(shapes.filter(({ sign }) => sign === 'head').length, heads);
  });

  it("tells a member's packet's journey in order, with each frame along a chain", async () => {
    const { packets, frames } = await simulate(placed(ROW, { mac: { protocol: 'pegasis-rounds' } }), 1);
    const journeys = new Journeys();
    const [sent, later] = [true, false].map((is) => packets.filter(({ type }) => (type === 'sent') === is));
    sent!.forEach((event) => journeys.notePacket(event));
    frames.forEach((event) => journeys.noteFrame(event));
    later!.forEach((event) => journeys.notePacket(event));
    assert.deepEqual(
      accountOf(journeys.find(2)!).steps.map(({ text }) => text),
      [
        'sent by mote 3',
        'frame from mote 3 to mote 2 received',
        'frame from mote 2 to mote 1 received',
        'frame from mote 1 to mote 0 received',
        'delivered at mote 0',
      ],
    );
  });

  it('numbers the packets that were sent without gaps, however many were fused', async () => {
    const { packets } = await simulate(placed(ROW, { mac: { protocol: 'pegasis-rounds' } }), 3);
    const numbers = packets.filter(({ type }) => type === 'sent').map(({ packet }) => packet.id);
    assert.deepEqual(numbers, [0, 1, 2, 3, 4, 5, 6, 7, 8]);
  });

  it('traces a long chain through 200 fusions, and still counts all its hops', async () => {
    const row = Array.from({ length: 250 }, (_, index) => [10 + index, 0]);
    const { packets, metrics } = await simulate(placed(row, { mac: { protocol: 'pegasis-rounds' } }), 1);
    const farthest = packets.filter(({ packet }) => packet.source === 250);
    assert.equal(farthest.filter(({ type }) => type === 'forwarded').length, 1 + 200);
    assert.deepEqual([farthest.at(-1).packet.hops, metrics['hops.mean']], [250, 125.5]);
  });

  it('tells a sniffer that it has nothing to hear', async () => {
    const { findings } = await runPlainly(placed(ROW, {}, node('wsn-sniffer', 'sniffer', {}, ['lt-channel'])), 1);
    assert.match(findings.find(({ node: name }) => name === 'sniffer')!.message, /no frames on a channel/);
  });

  it('says how to mend a sink that has a MAC of its own', async () => {
    const flow = placed(ROW, { sink: { wires: [['other']] } }, node('wsn-mac', 'other', { protocol: 'leach-rounds' }));
    const { findings } = await runPlainly(flow, 5);
    assert.match(findings.find(({ code }) => code === 'not-wired')!.message, /toward the same wsn-mac/);
  });

  it('has no length of a round where two models differ in it', () => {
    const rounds = new Rounds();
    const lengths = [1, 1, 2].map((seconds) => (rounds.declare(seconds), rounds.length));
    assert.deepEqual(lengths, [1, 1, undefined]);
  });
});
