import assert from 'node:assert/strict';
import { isIdeal } from '../../lib/models/link/ideal-protocols';
import { macElement } from '../../lib/models/link/mac-element';
import { routingElement } from '../../lib/models/net/routing-element';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';

const DAY = 86_400;
const namesOf = (element) => element.variants.list.map(({ name }) => name);

/** The sink, the relay `r` and the far mote `a` in a line, each hearing only the next. */
function chain({ routing = {}, mac = {}, wired = false } = {}, ...more) {
  const place = (address) => ({
    address,
    placement: 'point',
    east: 40 * address,
    reporting: 'continuous',
    destination: wired ? 0 : 'sink',
  });
  const link = (id) => (wired ? ['routing', id] : ['routing']);
  return [
    node('wsn-node', 'a', place(2), link('far')),
    node('wsn-node', 'r', place(1), link('near'), [], ['debug']),
    node('wsn-node', 'sink', { role: 'sink', ...place(0) }, ['routing']),
    node('wsn-routing', 'routing', routing, wired ? [] : ['mac']),
    ...(wired
      ? [node('wsn-link', 'far', {}, ['r']), node('wsn-link', 'near', {}, ['sink'])]
      : [node('wsn-mac', 'mac', mac, ['air']), node('wsn-channel', 'air', { model: 'disk' })]),
    node('debug', 'debug'),
    ...more,
  ];
}

describe('a restarted relay', () => {
  // Its own 100 W dwarf any radio: it dies at 200 s, is back at 400 s, and dies again at 600 s.
  const battery = node('wsn-battery', 'battery', { capacity: 1e4, harvest: 'steady', power: 50, restartAt: 1 }, ['r']);

  async function assertTakenBack(flow, sources, seed = 1) {
    const { packets, metrics, messages } = await simulate(edited(flow, { r: { baselinePower: 100 } }), 590, { seed });
    const [died, restarted] = messages('r', 2).map(({ wsn }) => wsn.time);
    const heard = (from, to) =>
      new Set(
        packets
          .filter(({ type, time, packet }) => type === 'delivered' && packet.createdAt > from && time < to)
          .map(({ packet }) => packet.source),
      );
    assertNear(restarted - died, 200, 1e-6);
    assert.deepEqual(heard(died, restarted), new Set());
    assert.deepEqual(heard(restarted, 590), new Set(sources));
    const held = packets.filter(({ packet: { fate } }) => fate?.copies > 0 && !fate.delivered);
    assert.ok(held.every(({ packet }) => packet.createdAt > 500 || !sources.includes(packet.source)));
    assert.equal(metrics['lifetime.cutOff'], died);
  }
  const parts = [battery, source({ interval: 10 }, 'a', 'r')];

  for (const protocol of namesOf(routingElement)) {
    const wired = ['distance-vector', 'link-state', 'session'].includes(protocol);
    it(`is taken back by ${protocol} routing`, () =>
      assertTakenBack(chain({ routing: { protocol }, wired }, ...parts), protocol === 'one-hop' ? [1] : [1, 2]));
  }

  it("finds its neighbours' sleep schedule again, whoever made it", async () => {
    for (const protocol of ['tmac', 'smac'])
      for (const seed of [2, 3, 4, 5])
        await assertTakenBack(chain({ routing: { protocol: 'static' }, mac: { protocol } }, ...parts), [1, 2], seed);
  });

  for (const protocol of ['tree', 'aodv', 'dsr', 'dsdv']) {
    it(`has forgotten its ${protocol} routes`, async () => {
      const flow = edited(chain({ routing: { protocol } }, ...parts), { r: { baselinePower: 100 } });
      const routesAt = async (time) => (await simulate(flow, time)).network.get(1).router.routes();
      assert.notDeepEqual(await routesAt(195), []);
      assert.deepEqual(await routesAt(201), []);
    });
  }

  // On the ideal link no mote needs a relay.
  for (const protocol of namesOf(macElement).filter((name) => !isIdeal(name))) {
    const isLeach = protocol === 'leach';
    it(`works again over the ${protocol} MAC`, () => {
      const settings = { routing: { protocol: isLeach ? 'one-hop' : 'static' }, mac: { protocol } };
      // These make a star round the sink, which the far mote does not reach.
      const isStar = isLeach || protocol === 'beacon' || protocol === 'ban';
      return assertTakenBack(chain(settings, ...parts), isStar ? [1] : [1, 2]);
    });
  }
});

describe('lifetime', () => {
  const cell = (id, capacity) => node('wsn-battery', `${id} battery`, { capacity }, [id]);
  const times = async (flow, until) => {
    const { metrics } = await simulate(flow, until);
    return ['first', 'last', 'cutOff'].map(
      (name) => metrics[`lifetime.${name}`] && Math.round(metrics[`lifetime.${name}`]),
    );
  };

  it('ends for the sink when its last neighbour dies, or it does itself', async () => {
    const settings = { routing: { protocol: 'static' } };
    // A CC2420 listens at 62 mW.
    assert.deepEqual(await times(chain(settings, cell('r', 6.2), cell('a', 12.4)), 300), [100, 200, 100]);
    assert.deepEqual(await times(chain(settings, cell('r', 12.4), cell('a', 6.2)), 300), [100, 200, 200]);
    assert.deepEqual(await times(chain(settings, cell('r', 12.4), cell('a', 6.2)), 150), [100, null, null]);
    assert.deepEqual(await times(chain(settings, timeline([7, 'sink', 'kill'])), 10), [7, null, 7]);
  });
});

describe('motes that wake only to report', () => {
  const sleepy = ({ a = {}, mac = {}, radio = {}, air = { model: 'disk' } } = {}, ...more) =>
    pair({ a: { reporting: 'continuous', ...a }, mac: { sleeps: true, ...mac }, radio, air }, ...more);

  it('last as long as their duty cycle says, within 1 %', async () => {
    const battery = node('wsn-battery', 'battery', { capacity: 10 }, ['a']);
    const { metrics } = await simulate(
      sleepy({ radio: { sleepDraw: '0.3 uW' } }, source({ interval: 900 }), battery),
      400 * DAY,
    );
    // Waking, a mean backoff of 3.5 periods, the check, the turnaround, and the wait for the ACK with its 11 bytes.
    const listening = (194 + 3.5 * 320 + 128 + 192 + 192 + 11 * 32) * 1e-6;
    const sending = (6 + 11 + 32) * 32e-6;
    const cycle = 150.6e-6 + listening * 0.062 + sending * 0.05742 + (900 - listening - sending) * 0.3e-6;
    assertNear(metrics['lifetime.first'], (900 * 10) / cycle, (0.01 * 900 * 10) / cycle);
    assert.equal(metrics['delivery.ratio'], 100);
  });

  it('sleep under the bypass MAC too, and cannot be reached', async () => {
    const flow = sleepy(
      { mac: { protocol: 'bypass' } },
      timeline([1, 'a', '', 'x'], [2, 'b', 'send', 'destination=1 payload=x']),
    );
    const { metrics, network } = await simulate(flow, 3);
    assert.deepEqual([metrics['packets.delivered'], metrics['drops.asleep']], [1, 1]);
    assertNear(network.get(1).energy.consumedIn('receive'), 194e-6 * 0.062);
  });

  for (const model of ['disk', 'shadowing', 'two-ray']) {
    it(`sense a frame that began while they slept, on the ${model} channel`, async () => {
      // Mote 1 is on the air from 0.5 ms to 4.3 ms, and mote 2 wakes at 1 ms.
      const sends = timeline(
        [1, 'a', 'send', `mote=1 payload=${'x'.repeat(100)}`],
        [1.001, 'a', 'send', 'mote=2 payload=x'],
      );
      const flow = sleepy(
        {
          a: { count: 30, placement: 'grid', spacing: 1 },
          mac: { minBe: 0, maxBackoffs: 5, acks: false },
          air: { model },
        },
        sends,
      );
      const { frames } = await simulate(flow, 2);
      assert.deepEqual(
        frames.map(({ from, loss }) => [from, loss]),
        [
          [1, undefined],
          [2, undefined],
        ],
      );
      assert.ok(frames[1].start > frames[0].time);
    });
  }

  for (const preset of ['cc2420', 'cc1000']) {
    it(`find a clear channel clear at day 300, with a ${preset}`, async () => {
      const settings = {
        a: { startDelay: 300 * DAY },
        mac: { minBe: 0, maxBackoffs: 0 },
        radio: { preset, bitRate: preset === 'cc1000' ? 76_800 : '' },
      };
      const { metrics } = await simulate(sleepy(settings, source({ interval: 0.7371 })), 300 * DAY + 300);
      assert.ok(metrics['packets.sent'] > 400);
      assert.deepEqual([metrics['packets.dropped'], metrics['frames.sent']], [0, 2 * metrics['packets.delivered']]);
    });
  }

  it('at day 300 a check that begins as the radio starts to listen is still clear', async () => {
    for (let step = 0; step < 20; step++) {
      const at = 300 * DAY + step * 0.137;
      const flow = pair(
        { a: { startDelay: at }, mac: { minBe: 0, maxBackoffs: 0 }, radio: { bitRate: 57_000 } },
        timeline([at, 'a', 'wake'], [at, 'a', '', 'x']),
      );
      assert.equal((await simulate(flow, at + 1)).metrics['packets.delivered'], 1);
    }
  });
});
