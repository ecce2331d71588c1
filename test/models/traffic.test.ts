import assert from 'node:assert/strict';
import { assertNear, edited, node, timeline } from '../support/flows';
import { readExample } from '../support/system';
import { runExample, simulateWired } from '../support/wired';

const pair = (traffic, link = {}, ...more) => [
  node('wsn-traffic', 'traffic', { destination: 'b', ...traffic }, ['a'], ['debug']),
  node('wsn-node', 'a', { address: 0 }, ['link']),
  node('wsn-link', 'link', link, ['b']),
  node('wsn-node', 'b', { address: 1 }),
  node('debug', 'debug'),
  ...more,
];

const sendTimes = ({ packets }, kind) =>
  packets.filter(({ type, packet }) => type === 'sent' && packet.kind === kind).map(({ time }) => time);

describe('TCP through a bottleneck, against ns-2.35', () => {
  for (const [transport, sent, received, drops, delay] of [
    ['tahoe', 4089, 4062, 27, 0.043357],
    ['reno', 4438, 4410, 28, 0.044541],
    ['newreno', 4483, 4454, 29, 0.044531],
  ] as const) {
    it(`${transport} sends ${sent} packets and loses ${drops}`, async () => {
      const { totals, count, metrics } = await runExample('wired-tcp', 20, { transfer: { transport } });
      assert.deepEqual([...totals, count('drop', 'tcp')], [sent, received, drops]);
      assertNear(metrics['delay.mean'], delay, 1e-6);
    });
  }

  for (const [transport, traceLines, drops] of [
    ['tahoe', 15364, 20],
    ['reno', 17321, 25],
    ['newreno', 17788, 26],
  ] as const) {
    it(`${transport} with delayed ACKs and a queue limit of 3 loses ${drops}`, async () => {
      const changes = { transfer: { transport, ackDelay: '100 ms' }, bottleneck: { limit: 3 } };
      const { links, count } = await runExample('wired-tcp', 20, changes);
      assert.deepEqual([links.length, count('drop', 'tcp')], [traceLines, drops]);
    });
  }
});

describe('TCP', () => {
  it('repeats a lost SYN after 3, 6 and 12 s', async () => {
    const run = await simulateWired(pair({ model: 'ftp' }, { errorRate: 1 }), 30);
    assert.deepEqual(sendTimes(run, 'tcp'), [0, 3, 9, 21]);
  });

  it('starts again from one packet after idling, flags that packet, and sends each file whole', async () => {
    const again = timeline([4, 'traffic', 'stop'], [5, 'traffic', 'start']);
    const run = await simulateWired(pair({ model: 'ftp', fileSize: 3000 }, {}, again), 9);
    const later = run.links.filter(
      ({ type, time, packet }) => type === 'enqueue' && time >= 5 && packet.kind === 'tcp',
    );
    assert.deepEqual(
      later.map(({ time, packet }) => [time === 5, packet.sequence, packet.body.congestionAction]),
      [
        [true, 4, true],
        [false, 5, false],
        [false, 6, false],
      ],
    );
  });

  for (const transport of ['tahoe', 'reno', 'newreno']) {
    it(`${transport} gets a whole file over a link that loses a tenth each way`, async () => {
      const { gauge } = await simulateWired(
        pair({ model: 'ftp', transport, fileSize: '200 kB' }, { errorRate: 0.1 }),
        900,
      );
      assert.equal(gauge('traffic', 'throughput'), 8 * (40 + 200 * 1040));
      assert.ok(gauge('traffic', 'resent') > 0);
    });
  }
});

describe('wsn-traffic', () => {
  it('pings over two links in 4 x (10 + 0.512) ms', async () => {
    const { messages, totals } = await runExample('wired-ping', 1);
    const replies = ['eastward', 'westward'].flatMap((name) => messages(`wired-ping-${name}`, 1));
    assert.deepEqual(totals, [8, 8]);
    assert.deepEqual(
      replies.map(({ topic }) => topic),
      ['wsn/0/rtt', 'wsn/0/rtt', 'wsn/2/rtt', 'wsn/2/rtt'],
    );
    for (const { payload } of replies) assertNear(payload, 0.042048);
  });

  for (const [model, kind] of [
    ['exponential', 'exp'],
    ['pareto', 'pareto'],
  ]) {
    it(`${model} starts silent, and is on for its share of the time`, async () => {
      const traffic = { model, packetSize: 1000, rate: '80 kb/s', burstTime: 1, idleTime: 3, shape: 3 };
      const times = sendTimes(await simulateWired(pair(traffic), 8000), kind);
      assert.ok(times[0] > 0.1);
      // 2000 cycles leave a standard error of 2.4 %.
      assertNear(times.length, (8000 / 4) * 10, 2000);
    });
  }

  it('Telnet sends a segment for each mean interval', async () => {
    const run = await simulateWired(pair({ model: 'telnet', interval: 0.5 }), 1000);
    assertNear(sendTimes(run, 'tcp').length, 2000, 4 * Math.sqrt(2000));
  });

  it('reports the gap that an outage leaves', async () => {
    const outage = timeline([0.25, 'link', 'down'], [0.55, 'link', 'up']);
    const { messages, simulation } = await simulateWired(pair({ interval: 0.1, stop: 0.95 }, {}, outage), 2);
    assert.deepEqual(
      messages('traffic', 1).map(({ topic, payload }) => [topic, payload]),
      [['wsn/0/loss', 3]],
    );
    assert.equal(simulation.statusOf('traffic').text, '10 sent, 7 received, 3 lost');
  });

  it('obeys its commands', async () => {
    const orders = timeline(
      [1, 'traffic', 'start'],
      [1.5, 'traffic', 'start'],
      [2.5, 'traffic', 'toggle'],
      [7, 'traffic', 'send', 'size=1500'],
    );
    const run = await simulateWired(pair({ autostart: false, interval: 1 }, {}, orders), 9);
    assert.deepEqual(
      [sendTimes(run, 'cbr'), sendTimes(run, 'udp')],
      [
        [1, 2],
        [7, 7],
      ],
    );
  });

  for (const protocol of ['tree', 'static']) {
    for (const traffic of [
      { model: 'cbr', packetSize: 40, interval: 1, maxMessages: 20 },
      { model: 'ftp', segmentSize: 40, fileSize: 760 },
    ]) {
      it(`carries ${traffic.model} over three radio hops with ${protocol} routing`, async () => {
        const { gauge, metrics } = await simulateWired(
          [
            node('wsn-traffic', 'traffic', { ...traffic, start: 30 }, ['far']),
            node('wsn-node', 'far', { placement: 'point', east: 30 }, ['routing']),
            node('wsn-node', 'between', { count: 2, placement: 'line', east: 10, spacing: 10 }, ['routing']),
            node('wsn-node', 'base', { role: 'sink', placement: 'point' }, ['routing']),
            node('wsn-routing', 'routing', { protocol }, ['mac']),
            node('wsn-mac', 'mac', {}, ['channel']),
            node('wsn-channel', 'channel', { model: 'disk', range: 12 }),
          ],
          200,
        );
        assert.deepEqual([gauge('traffic', 'received'), metrics['hops.max']], [20, 3]);
      });
    }
  }

  for (const [traffic, message] of [
    [{ destination: 'c' }, /traffic.*no wsn-node is named "c"/],
    [{ destination: 'sink' }, /no wsn-node has the role sink/],
    [{ destination: '7' }, /no mote has the address 7/],
    [{ destination: 'a' }, /is the sender itself/],
    [{ model: 'ftp', transport: 'udp' }, /needs TCP/],
    [{ start: 2, stop: 1 }, /before the start/],
    [{ packetSize: 1, rate: 1e12 }, /less than 1 ns apart/],
  ] as const) {
    it(`refuses ${JSON.stringify(traffic)}`, () => assert.rejects(simulateWired(pair(traffic), 1), message));
  }
});

describe('a probe on one node', () => {
  const probe = (name, metric) => node('wsn-probe', metric, { node: name, metric, interval: 1 }, ['debug']);

  it("gives a flow's throughput and a link's queue", async () => {
    // 1.6 Mb/s into 1 Mb/s: 250 packets a second arrive, and 48 or 49 wait.
    const flow = pair(
      { packetSize: 500, rate: '1.6 Mb/s' },
      {},
      probe('traffic', 'throughput'),
      probe('link', 'queue'),
    );
    const { messages } = await simulateWired(flow, 3);
    const { topic, payload, wsn } = messages('throughput')[2];
    assert.deepEqual([topic, payload, wsn.unit], ['wsn/traffic/throughput', 1e6, 'b/s']);
    assertNear(messages('queue')[2].payload, 48.5, 0.5);
  });

  it('gives cwnd, which is 2 after the SYN and grows by one for each ACK', async () => {
    const flow = pair({ model: 'ftp' }, { delay: 0.45 }, probe('traffic', 'cwnd'));
    assert.deepEqual(
      (await simulateWired(flow, 3)).messages('cwnd').map(({ payload }) => payload),
      [2, 4, 8],
    );
  });

  it('shows the peaks of on/off traffic', async () => {
    const flow = readExample('wired-on-off');
    const wires = [[flow.find(({ type }) => type === 'debug').id]];
    const { messages } = await simulateWired(edited(flow, { 'red-rate': { wires } }), 60);
    // One packet more or less in half a second is 3.2 kb/s.
    assertNear(Math.max(...messages('wired-on-off-red-rate').map(({ payload }) => payload)), 100_000, 3200);
  });

  it('says what can be measured', async () => {
    await assert.rejects(
      simulateWired(pair({}, {}, probe('traffic', 'cwnd')), 1),
      /it has throughput, sent, received, lost/,
    );
    await assert.rejects(simulateWired(pair({}, {}, probe('a', 'cwnd')), 1), /no measurements of its own/);
    await assert.rejects(simulateWired(pair({}, {}, probe('', 'cwnd')), 1), /give its name/);
  });
});
