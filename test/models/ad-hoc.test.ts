import assert from 'node:assert/strict';
import fc from 'fast-check';
import { RouteCache } from '../../lib/models/net/routing/dsr/route-cache';
import { readExample } from '../support/system';
import { adHoc, cbr, MACS, mote, runRouted } from '../support/ad-hoc';
import { assertNear, edited, node, timeline } from '../support/flows';

const PROTOCOLS = ['aodv', 'dsdv', 'dsr'];
const CHAIN = [0, 200, 400, 600];
/** 0 reaches 2 through 1, and through 3 once that has been moved there. */
const DETOUR = [0, 200, 400, [200, 5000]];
const times = (events) => events.map(({ time }) => time);
const sizes = (events) => events.map(({ packet, headerSize }) => packet.size + headerSize);
const quick = (protocol) => (protocol === 'dsdv' ? { updateInterval: '2 s' } : {});

describe('ad hoc routing', () => {
  for (const protocol of PROTOCOLS) {
    for (const mac of Object.keys(MACS)) {
      it(`${protocol} over ${mac} carries every packet along a chain, in three hops`, async () => {
        const run = await runRouted([...adHoc(protocol, CHAIN, mac, quick(protocol)), cbr(0, 3, 200, 219.5)], 222);
        assert.deepEqual([run.metrics['packets.delivered'], run.metrics['hops.mean'], run.warnings], [20, 3, []]);
        assert.equal(run.metrics['routing.packets'], run.control.length);
        const routes = run.network.get(0).router.routes();
        assert.deepEqual(
          routes.find(({ destination }) => destination === 3),
          { destination: 3, nextHop: 1, cost: 3 },
        );
      });

      it(`${protocol} over ${mac} finds the way round a dead mote`, async () => {
        const events = timeline(['205 s', 'n3', 'move', 'y=100'], ['210.5 s', 'n1', 'kill']);
        const flow = [...adHoc(protocol, DETOUR, mac, quick(protocol)), cbr(0, 2, 200, 299.5), events];
        const { delivered, metrics } = await runRouted(flow, 301);
        assert.equal(delivered.filter(({ packet }) => packet.createdAt >= 270).length, 30);
        assert.equal(metrics['packets.pending'], 0);
      });
    }

    it(`${protocol} takes readings to the nearer of two sinks`, async () => {
      const network = adHoc(protocol, [...CHAIN, 800, 1000], 'csma', quick(protocol));
      const flow = [
        ...edited(network, { n0: { role: 'sink' }, n5: { role: 'sink' }, n3: { role: 'sensor' } }),
        node('wsn-generator', 'readings', { interval: '20 s' }, ['n3']),
      ];
      const { delivered } = await runRouted(flow, 400);
      assert.ok(delivered.length >= 5);
      assert.deepEqual([...new Set(delivered.map(({ mote: at, packet }) => `${at} in ${packet.hops}`))], ['5 in 2']);
    });

    it(`${protocol} keeps waiting packets through sleep, and gives them up at death`, async () => {
      const flow = (...rows) => [...adHoc(protocol, [0, 5000], 'csma'), cbr(0, 1, 1, 3.5), timeline(...rows)];
      const slept = await runRouted(
        flow(['4 s', 'n0', 'sleep'], ['5 s', 'n1', 'move', 'x=100'], ['6 s', 'n0', 'wake']),
        30,
      );
      assert.equal(slept.metrics['packets.delivered'], 3);
      const { metrics } = await runRouted(flow(['4 s', 'n0', 'kill']), 5);
      assert.deepEqual([metrics['drops.dead'], metrics['packets.pending']], [3, 0]);
    });

    it(`${protocol} fits its own packets into 802.15.4 frames`, async () => {
      const places = Array.from({ length: 36 }, (_, index) => [200 * (index % 6), 200 * Math.floor(index / 6)]);
      const run = await runRouted(
        [...adHoc(protocol, places, 'csma'), cbr(0, 35, 200, 230, { packetSize: '20 B' })],
        240,
      );
      assert.deepEqual(run.warnings, []);
      assert.ok(Math.max(...sizes(run.control)) <= 116 && run.delivered.length > 0);
    });
  }

  it('ends every copy of every packet, whatever moves, sleeps and dies', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...PROTOCOLS),
        fc.constantFrom(...Object.keys(MACS)),
        fc.boolean(),
        fc.array(fc.tuple(fc.nat(4000), fc.nat(5), fc.constantFrom('sleep', 'wake', 'kill', 0, 150, 300, 450, 700)), {
          minLength: 10,
          maxLength: 30,
        }),
        async (protocol, mac, linkFeedback, events) => {
          const network = adHoc(protocol, [...CHAIN, [300, 100], [500, 100]], mac, {
            ...quick(protocol),
            linkFeedback,
          });
          const traffic = [cbr(0, 3, 0, 40, { interval: '0.1 s' }), cbr(5, 0, 0, 40, { interval: '0.13 s' })];
          const rows = events.map(([time, address, action]) =>
            typeof action === 'string'
              ? [`${time / 100} s`, `n${address}`, action]
              : [`${time / 100} s`, `n${address}`, 'move', `x=${action}`],
          );
          const deaths = [0, 1, 2, 3, 4, 5].map((address) => ['41 s', `n${address}`, 'kill']);
          const { packets, metrics } = await runRouted([...network, ...traffic, timeline(...rows, ...deaths)], 42);
          assert.equal(metrics['packets.pending'], 0);
          assert.ok(packets.every(({ packet }) => packet.fate.copies === 0));
        },
      ),
      { seed: 1, numRuns: 40 },
    ));
});

describe('AODV', () => {
  it('floods one request of 48 B, gets one reply of 44 B, and adds 20 B to data', async () => {
    const { control, data } = await runRouted([...adHoc('aodv', CHAIN), cbr(0, 3, 1, 1.5)], 5);
    assert.deepEqual(
      control.map(({ mote: at, packet, ttl }) => [at, packet.kind, packet.size, ttl].join(' ')),
      ['0 AODV 48 30', '1 AODV 48 29', '2 AODV 48 28', '3 AODV 44 30', '2 AODV 44 29', '1 AODV 44 28'],
    );
    assert.deepEqual(
      data.map(({ type, nextHop, headerSize, ttl }) => [type, nextHop, headerSize, ttl].join(' ')),
      ['send 1 20 30', 'forward 2 20 29', 'forward 3 20 28'],
    );
  });

  it('gives up after four floods', async () => {
    // The waits are 2 x 30 x 0.03 s times 1, 2, 3 and 4, each rounded up to the next check of the buffer.
    const { control, drops } = await runRouted([...adHoc('aodv', [0, 5000]), cbr(0, 1, 0, 0.5)], 40);
    assert.deepEqual(times(control), [0, 2, 6, 11.5]);
    assert.deepEqual(
      drops.map(({ time, reason }) => [time, reason]),
      [[19, 'NRTE']],
    );
  });

  it('widens the ring from the last hop count after a break', async () => {
    const flow = [...adHoc('aodv', [0, 200]), cbr(0, 1, 1, 20), timeline(['2.5 s', 'n1', 'kill'])];
    const { control, drops } = await runRouted(flow, 10);
    const requests = control.filter(({ packet }) => packet.size === 48);
    assert.deepEqual(requests.map(({ ttl }) => ttl).slice(0, 5), [30, 3, 5, 7, 30]);
    assert.equal(drops[0].reason, 'CBK');
  });

  it('holds 64 packets', async () => {
    const { drops } = await runRouted([...adHoc('aodv', [0, 5000]), cbr(0, 1, 0, 0.695, { interval: '10 ms' })], 1);
    assert.deepEqual(
      drops.map(({ packet, reason }) => [packet.id, reason]),
      [0, 1, 2, 3, 4, 5].map((id) => [id, 'IFQ']),
    );
  });

  it('repairs a break near the destination without losing a packet', async () => {
    const events = timeline(['3 s', 'n6', 'move', 'y=100'], ['5.5 s', 'n4', 'kill']);
    const flow = [...adHoc('aodv', [...CHAIN, 800, 1000, [800, 5000]]), cbr(0, 5, 1, 10.5), events];
    assert.equal((await runRouted(flow, 15)).delivered.length, 10);
    assert.equal((await runRouted(edited(flow, { routing: { localRepair: false } }), 15)).drops[0].reason, 'CBK');
  });
});

describe('DSDV', () => {
  it('advertises within 2 s, and then every 11.25 to 15 s', async () => {
    const { control } = await runRouted(adHoc('dsdv', [0]), 300);
    const gaps = times(control).map((time, index, all) => time - (all[index - 1] ?? 0));
    assert.ok(gaps[0] < 2.01 && gaps.slice(1).every((gap) => gap > 11.24 && gap < 15.01));
    assert.deepEqual([...new Set(control.map(({ packet }) => `${packet.kind} ${packet.size}`))], ['message 32']);
  });

  it('passes a new route on only after twice the settling time', async () => {
    const { control } = await runRouted(adHoc('dsdv', [0, 200]), 11.9);
    assert.deepEqual([...new Set(sizes(control))], [32]);
    assert.ok(sizes((await runRouted(adHoc('dsdv', [0, 200]), 120)).control).includes(44));
  });

  it('keeps five packets for each destination', async () => {
    const flow = [...adHoc('dsdv', [0, 5000, 9000]), cbr(0, 1, 0, 7.5), cbr(0, 2, 0, 3.5)];
    const { metrics } = await runRouted(flow, 100);
    assert.deepEqual([metrics['drops.queue-full'], metrics['packets.pending']], [3, 9]);
  });

  it('uses a dead neighbour until it has been silent for 45 s, unless it heeds the MAC', async () => {
    const flow = [...adHoc('dsdv', [0, 200]), cbr(0, 1, 10, 100), timeline(['20.5 s', 'n1', 'kill'])];
    const { control, data } = await runRouted(flow, 100);
    assertNear(data.at(-1).time, control.findLast(({ mote: at }) => at === 1).time + 44.5, 0.51);
    assert.equal((await runRouted(edited(flow, { routing: { linkFeedback: true } }), 100)).data.at(-1).time, 21);
  });
});

describe('DSR', () => {
  it("has ns-2's sizes on a chain of three", async () => {
    const flow = [...adHoc('dsr', [0, 200, 400]), cbr(0, 2, 1, 5.5, { packetSize: '512 B' })];
    const { control, data } = await runRouted(flow, 7);
    assert.deepEqual(sizes(control), [32, 32, 48, 52, 52]);
    assert.deepEqual(sizes(data.filter(({ type }) => type === 'send')), [552, 552, 552, 532, 532]);
  });

  it('asks again after 2, 8 and 10 s, and drops a packet after 30 s', async () => {
    const { control, drops } = await runRouted([...adHoc('dsr', [0, 5000]), cbr(0, 1, 0, 0.5)], 40);
    const rounds = times(control.filter(({ packet }) => !packet.body.discovery.propagates));
    for (const [index, wait] of [2, 8, 10].entries()) assertNear(rounds[index + 1] - rounds[index], wait + 0.03, 0.03);
    assertNear(drops[0].time, 30.03, 0.03);
    assert.equal(drops[0].reason, 'TOUT');
  });

  it('lets a mote on the way search for a packet that it cannot salvage', async () => {
    const events = timeline(['5.2 s', 'n4', 'move', 'y=100'], ['5.5 s', 'n2', 'kill']);
    const flow = [...adHoc('dsr', [...CHAIN, [400, 5000]]), cbr(0, 3, 1, 6.5), events];
    const { control, delivered } = await runRouted(flow, 10);
    assert.equal(control.find(({ time, packet }) => time > 6 && packet.body.discovery).mote, 1);
    assert.equal(delivered.length, 6);
  });

  it('needs no search for a path that it overheard', async () => {
    const flow = [...adHoc('dsr', [0, 200, 400, [200, 200]]), cbr(0, 2, 1, 1.5), cbr(3, 2, 5, 5.5)];
    const { control, delivered } = await runRouted(flow, 7);
    assert.deepEqual([delivered.length, control.filter(({ time }) => time > 4).length], [2, 0]);
  });

  it('finds the shortest path in its cache, and cuts paths at a break', () => {
    const cache = new RouteCache();
    cache.add([0, 1, 2, 3, 4], true);
    cache.add([0, 5, 3], false);
    assert.deepEqual(cache.find(3), [0, 5, 3]);
    cache.removeLink(5, 3);
    cache.removeLink(3, 4);
    assert.deepEqual([cache.find(3), cache.find(5), cache.find(4)], [[0, 1, 2, 3], [0, 5], undefined]);
  });
});

describe('base stations', () => {
  const link = (id, to) => node('wsn-link', id, { bandwidth: '5 Mb/s', delay: '2 ms' }, [to]);
  const at = (hierarchicalAddress) => ({ hierarchicalAddress });
  /** A server, a router, two stations 2 km apart, and a mote in the cell of each. */
  const cells = (routing = {}) => [
    mote(0, 0, at('0.0.0'), ['a']),
    mote(1, 0, at('0.1.0'), ['b', 'c']),
    link('a', 'n1'),
    link('b', 'n2'),
    link('c', 'n3'),
    mote(2, 0, at('1.0.0')),
    mote(3, 2000, at('2.0.0')),
    mote(4, 100, at('1.0.1')),
    mote(5, 2100, at('2.0.1')),
    node('wsn-routing', 'routing', { protocol: 'dsdv', ...routing }, ['mac']),
    ...MACS.dcf,
  ];
  const crossings = ({ links }, id) =>
    links
      .filter(({ type, packet }) => type === 'receive' && packet.id === id)
      .map(({ from, to, packet }) => `${from}>${to} ${packet.size} B for ${packet.destination}`);

  it("carry packets both ways, and a mobile's keep their 20 B on the wires", async () => {
    const run = await runRouted([...cells(), cbr(0, 4, 20, 20.5), cbr(4, 0, 21, 21.5), cbr(4, 5, 22, 22.5)], 25);
    assert.deepEqual(crossings(run, 0), ['0>1 40 B for 4', '1>2 40 B for 4']);
    assert.deepEqual(crossings(run, 1), ['2>1 60 B for 0', '1>0 60 B for 0']);
    assert.deepEqual(crossings(run, 2), ['2>1 60 B for 5', '1>3 60 B for 5']);
    assert.deepEqual([run.metrics['bytes.delivered'], run.metrics['packets.pending']], [120, 0]);
    assert.equal(run.network.get(5).label, '2.0.1');
  });

  it('work behind distance-vector routing', async () => {
    const wired = node('wsn-routing', 'dv', { protocol: 'distance-vector', allLinked: true });
    assert.equal((await runRouted([...cells(), wired, cbr(0, 5, 20, 24.5)], 26)).delivered.length, 5);
  });

  it('take reports to a wired sink', async () => {
    const flow = [...edited(cells(), { n0: { role: 'sink' } }), node('wsn-generator', 'readings', {}, ['n5'])];
    const { delivered } = await runRouted(edited(flow, { n5: { role: 'sensor' } }), 200);
    assert.deepEqual([...new Set(delivered.map(({ mote: to, packet }) => `${to} in ${packet.hops}`))], ['0 in 3']);
  });

  it('tunnel to a mote that is away, and stop when it is home again', async () => {
    const moves = timeline(['30 s', 'n4', 'move', 'x=1900'], ['100 s', 'n4', 'move', 'x=100']);
    const traffic = [cbr(0, 4, 20, 170, { interval: '70 s' }), cbr(4, 0, 95, 95.5)];
    const run = await runRouted([...cells({ mobileIp: true }), moves, ...traffic], 170);
    assert.deepEqual(crossings(run, 1), ['0>1 40 B for 4', '1>2 40 B for 4', '2>1 60 B for 3', '1>3 60 B for 3']);
    assert.deepEqual(crossings(run, 2), ['3>1 60 B for 0', '1>0 60 B for 0']);
    assert.deepEqual(crossings(run, 3), crossings(run, 0));
    assert.deepEqual([run.metrics['bytes.delivered'], run.metrics['packets.pending']], [160, 0]);
    const without = await runRouted([...cells(), moves, ...traffic], 170);
    assert.ok(!without.delivered.some(({ mote: to, time }) => to === 4 && time > 30 && time < 100));
  });

  it('send nothing before they are switched on, and roam on drifting clocks', async () => {
    const late = { startDelay: '10 s', clockDrift: '100 ppm' };
    const flow = edited(cells({ mobileIp: true }), { n2: late, n4: { ...late, east: 1900 } });
    const { control, delivered } = await runRouted([...flow, cbr(0, 4, 60, 64.5)], 66);
    assert.ok(control.every(({ mote: from, time }) => time >= 10 || (from !== 2 && from !== 4)));
    assert.equal(delivered.length, 5);
  });

  it('refuse a station that is none, and an address used twice', async () => {
    await assert.rejects(runRouted(edited(cells(), { n4: { baseStation: 5 } }), 1), /n4.*mote 5 is not a base station/);
    await assert.rejects(runRouted(edited(cells(), { n5: at('1.0.1') }), 1), /hierarchicalAddress: n4.* has 1.0.1 too/);
  });
});

describe('the ad hoc examples', () => {
  it('ad-hoc-fifty delivers most packets, over several hops', async () => {
    const { metrics } = await runRouted(readExample('ad-hoc-fifty'), 30);
    assert.ok(metrics['delivery.ratio'] > 80 && metrics['hops.max'] >= 3);
  });

  it('wired-cum-wireless reaches the rover in ever fewer hops', async () => {
    const { delivered } = await runRouted(readExample('wired-cum-wireless'), 240);
    const hops = delivered.filter(({ mote: at }) => at === 5).map(({ packet }) => packet.hops);
    assert.deepEqual([hops[0], hops.at(-1)], [5, 3]);
  });

  it('mobile-ip-handover goes direct, through the tunnel, and direct again', async () => {
    const { delivered } = await runRouted(readExample('mobile-ip-handover'), 130);
    const hops = delivered.map(({ packet }) => packet.hops);
    assert.deepEqual(
      hops.filter((each, index) => each !== hops[index - 1]),
      [3, 5, 3],
    );
  });
});
