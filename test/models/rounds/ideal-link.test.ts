import assert from 'node:assert/strict';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { derive } from '../../../lib/derived';
import { NO_HEADERS } from '../../../lib/models/core/headers';
import { BROADCAST } from '../../../lib/models/core/packet';
import { Network } from '../../../lib/models/core/network';
import { PcapLog } from '../../../lib/run/pcap-log';
import { assertNear, node, simulate, timeline } from '../../support/flows';
import { placed, RECEIVING, sending, textbook } from '../../support/rounds';

const ROW = [30, 60, 140].map((x) => [x, 0]);
const IDEAL = { mac: { protocol: 'ideal' }, readings: { sensing: 'on-request' } };

/** Mote 1 gives one frame to its link. `prepare` gets the links by address, and returns the frame's options. */
async function sendOne(to: number, size: number, prepare = (_linkOf): any => undefined) {
  const signals = new Map<number, number>();
  const run = await simulate(placed(ROW, IDEAL), 2, {
    onBuilt(simulation) {
      const network = simulation.shared(Network);
      const linkOf = (address) => network.get(address).interfaces[0];
      for (const { address } of network.motes)
        linkOf(address).arrivals.listen(({ signal }) => signals.set(address, signal));
      simulation.kernel
        .timer({ id: 'test', label: 'test' }, () => {
          const packet = network.ledger.open(1, {
            flow: network.flow('test'),
            kind: 'test',
            destination: to,
            size,
            body: {},
          });
          linkOf(1).send({ packet, to, via: linkOf(1), headers: NO_HEADERS, options: prepare(linkOf) });
        })
        .start(1);
    },
  });
  const assertSpent = (...joules: number[]) =>
    joules.forEach((each, address) => assertNear(run.network.get(address).energy.consumed, each));
  return { ...run, signals, assertSpent };
}

describe('the ideal link', () => {
  it('names the broadcast distance when routing finds no neighbour on the way to a far sink', async () => {
    const run = async (broadcastRange) => {
      const routed = { wires: [['routing']] };
      const changes = { mac: IDEAL.mac, sensors: routed, sink: routed, radio: { broadcastRange } };
      const routing = node('wsn-routing', 'routing', { protocol: 'gpsr' }, ['lt-mac']);
      return simulate(
        placed(
          [
            [120, 0],
            [130, 0],
          ],
          changes,
          routing,
        ),
        40,
      );
    };
    const { message } = (await run('100 m')).result.findings.find(({ code }) => code === 'no-route')!;
    assert.match(message, /broadcast distance of 100 m.*raise broadcastRange/);
    assert.equal((await run('125 m')).metrics['delivery.ratio'], 100);
  });

  it('leaves a capture empty, which says so', async () => {
    const warnings: string[] = [];
    const log = new PcapLog(join(tmpdir(), `motewire-${process.pid}.pcap`), 'atomic', (text) => warnings.push(text));
    await simulate(placed(ROW, IDEAL), 1, { onBuilt: (simulation) => log.watch(simulation) });
    log.abandon();
    assert.match(warnings.join(), /^--pcap: the ideal link and the round models put no frames on the air/);
  });

  it('charges the sender for the distance and only the addressee for receiving, at once and beyond the broadcast distance', async () => {
    const { assertSpent, metrics } = await sendOne(3, 500);
    assertSpent(0, sending(110), 0, RECEIVING);
    assert.deepEqual([metrics['packets.delivered'], metrics['delay.max'], metrics['frames.sent']], [1, 0, 1]);
  });

  it('sends a broadcast for 100 m, to all within them', async () =>
    (await sendOne(BROADCAST, 500)).assertSpent(RECEIVING, sending(100), RECEIVING, 0));

  it('carries a frame of no bytes for nothing', async () => {
    const { assertSpent, signals } = await sendOne(BROADCAST, 0);
    assertSpent(0, 0, 0, 0);
    assert.deepEqual(
      [...signals.keys()].toSorted((a, b) => a - b),
      [0, 2],
    );
  });

  it("gives a frame with its own power that power's reach, and a signal that falls with the distance", async () => {
    const { assertSpent, signals } = await sendOne(BROADCAST, 500, (linkOf) => ({ power: linkOf(1).powerFor(110) }));
    assertSpent(RECEIVING, sending(110), RECEIVING, RECEIVING);
    assertNear(signals.get(2)! / signals.get(3)!, (0.0013 * 110 ** 4) / (10 * 30 ** 2));
    const short = await sendOne(3, 500, (linkOf) => ({ power: linkOf(1).powerFor(50) }));
    short.assertSpent(0, sending(50), 0, 0);
    assert.equal(short.metrics['packets.dropped'], 1);
  });

  it('spares a radio that is kept asleep', async () =>
    (await sendOne(BROADCAST, 500, (linkOf) => void linkOf(2).keepAsleep(true))).assertSpent(
      RECEIVING,
      sending(100),
      0,
      0,
    ));

  it('lets a tree find another way when a relay dies', async () => {
    const routing = node('wsn-routing', 'routing', { protocol: 'tree' }, ['lt-mac']);
    const routed = { wires: [['routing'], [], []] };
    const changes = { mac: IDEAL.mac, sensors: routed, sink: routed, battery: { capacity: '50 J' } };
    for (const relay of [1, 2]) {
      const kill = timeline([60.5, 'sensors', 'kill', `mote=${relay}`]);
      const { packets } = await simulate(
        placed(
          [
            [80, 10],
            [80, -10],
            [160, 0],
          ],
          changes,
          routing,
          kill,
        ),
        120,
      );
      const late = packets.filter(
        ({ type, packet }) => type === 'delivered' && packet.source === 3 && packet.createdAt > 100,
      );
      assert.deepEqual([late.length, late[0].packet.hops], [20, 2]);
    }
  });

  it('refuses another radio, and says that the settings of a channel are ignored', async () => {
    await assert.rejects(
      simulate(textbook({ radio: { preset: 'cc2420' } }), 1),
      /mac.*need the preset first-order, not cc2420/,
    );
    const warningsWith = async (channel) => (await simulate(textbook({ channel }), 0)).warnings;
    assert.deepEqual(await warningsWith({ model: 'disk' }), []);
    assert.match(
      (await warningsWith({ model: 'disk', range: '30 m' }))[0]!,
      /channel's settings \(range\) are ignored/,
    );
  });

  it('shows its costs at the foot of the forms', async () => {
    const shown = async (id, changes = {}) => {
      const { values, doubts, notes } = await derive({ id, flow: textbook(changes), folders: [] });
      const unused = id === 'lt-mac' ? ['It makes no use of the channel that it is wired to.'] : [];
      assert.deepEqual([...doubts, ...notes], unused);
      return Object.fromEntries(values.map(({ label, text }) => [label, text]));
    };
    assert.deepEqual(await shown('lt-mac'), { Sending: '204 µJ over 10 m', Receiving: '200 µJ', Epoch: '20 rounds' });
    assert.equal((await shown('lt-mac', { mac: { protocol: 'heed-rounds' } }))['Election'], '6 iterations');
    assert.equal((await shown('lt-radio'))['Receiving'], '200 µJ');
    assert.match((await shown('lt-sensors'))['Sink']!, /^up to 1[678]\d m$/);
  });
});
