import assert from 'node:assert/strict';
import { CommandReader } from '../../lib/models/bridge/relay/command-line';
import { hex, splits } from '../support/captures';
import { assertNear, edited, node, simulate, timeline } from '../support/flows';
import { readExample } from '../support/system';

const FAR = '0013A200408BC823';

/** Mote 1, the relay 0x50 and the sink 0, all in range. The relay's 64-bit address is 0013A20040762191. */
function bench(relay, rows, mac = {}) {
  const mote = (id, properties) => node('wsn-node', id, { placement: 'point', ...properties }, ['mac'], ['debug']);
  return [
    mote('a', { address: 1 }),
    mote('r', { address: 0x50, extendedAddress: '0013A20040762191' }),
    mote('b', { address: 0, role: 'sink', extendedAddress: FAR }),
    node('wsn-mote-relay', 'relay', relay, ['r'], ['debug']),
    node('wsn-mote-relay', 'source', { profile: 'telosb', nextHop: '0050' }, ['a']),
    node('wsn-mac', 'mac', mac, ['air']),
    node('wsn-channel', 'air', { model: 'disk' }),
    node('wsn-sniffer', 'sniffer', { format: 'frame' }, ['air'], ['debug']),
    node('debug', 'debug'),
    timeline(...rows),
  ];
}
const overAir = (at, text) => [at, 'a', 'send', `destination=80 payload=${text}`];
const typed = (at, text) => [at, 'relay', '', text];
const transfer = (at, text) => [at, 'source', 'transfer', text];
const payloads = (messages) => messages.map(({ payload }) => payload);
const dataFrames = (run) => payloads(run.messages('sniffer', 1)).filter((frame) => frame.length > 5);

describe('the mote relay', () => {
  it('finds the same commands however the serial input is split', () => {
    for (const chunks of splits(Buffer.from(`noise#/@R0#D${FAR}#\r\nR1#/@D12/@K9#R1#`))) {
      const commands: string[] = [];
      const reader = new CommandReader((command) => commands.push(command), assert.fail);
      for (const chunk of chunks) reader.push(chunk);
      assert.deepEqual(commands, ['R0', `D${FAR}`, 'K9', 'R1']);
    }
  });

  it('obeys /@R0#D...# over the air, and neither forwards nor answers it', async () => {
    const run = await simulate(bench({}, [overAir(0, `/@R0#D${FAR}#`)]), 1);
    assert.deepEqual(payloads(run.messages('relay', 1)), ['MAC ack off', `Set dest MAC addr to ${FAR}`]);
    assert.equal(dataFrames(run).length, 1);
  });

  it('puts the known frames on the air after D, R and Y', async () => {
    const lines = ['/@R1#', '/@R1#', `/@D${FAR}#`, '/@R0#Y0#', '/@Y1#DFFFF#'];
    const flow = bench(
      {},
      lines.flatMap((line, at) => [typed(at, line), overAir(at, 'Hi')]),
    );
    // As a relay, mote 1 would send the broadcast back.
    const run = await simulate(
      flow.filter(({ id }) => id !== 'source'),
      6,
    );
    assert.deepEqual(
      dataFrames(run)
        .filter((_, index) => index % 2 === 1)
        .slice(2),
      [
        hex('61 8C 02 32 33 23 C8 8B 40 00 A2 13 00 50 00 48 69 35 A8'),
        hex('41 CC 03 32 33 23 C8 8B 40 00 A2 13 00 91 21 76 40 00 A2 13 00 48 69 35 1F'),
        hex('41 88 04 32 33 FF FF 50 00 48 69 6A 5F'),
      ],
    );
    assert.deepEqual(payloads(run.messages('b', 1)), Array(5).fill('Hi'));
  });

  const consoleCases: [object, string, string[]][] = [
    [{ nextHop: '00AB' }, '/@D0001#D123#', ['Set dest MAC addr to 0001', 'Set dest MAC addr to 00AB']],
    [{}, '/@K9#R1#R7#', ['Skipped the command "K9"', 'MAC ack on', 'MAC ack on']],
    [{ profile: 'imote2' }, `/@D${FAR}#Y0#`, ['Set dest MAC addr to 0000', 'Skipped the command "Y0"']],
    [
      {},
      `/@${'R1#'.repeat(19)}R0#`,
      [...Array(19).fill('MAC ack on'), 'Skipped the rest of a line of more than 59 bytes'],
    ],
  ];
  for (const [relay, line, expected] of consoleCases) {
    it(`answers ${line.slice(0, 24)} on its console`, async () => {
      const run = await simulate(bench(relay, [typed(0, line)]), 1);
      assert.deepEqual(payloads(run.messages('relay', 1)), expected);
    });
  }

  const uart = (bytes, baud = 38_400) => (bytes * 10) / baud;
  const timeCases: [object, object, number][] = [
    [{ profile: 'waspmote' }, {}, 2 * 0.028385417],
    [{ profile: 'arduino', baud: 125_000 }, {}, 2 * uart(109, 125_000)],
    [{ nextHop: FAR }, {}, uart(109) + uart(115)],
    [{}, { addressing: 'extended' }, uart(115) + uart(109)],
    [{ readTime: '5 ms', readPerByte: '0.1 ms', processTime: '2 ms', processPerByte: '10 us' }, {}, 0.018 + uart(109)],
    ...['telosb', 'z1', 'micaz', 'imote2'].map((profile): any => [{ profile }, {}, 0]),
  ];
  for (const [relay, mac, seconds] of timeCases) {
    it(`${JSON.stringify({ ...relay, ...mac })} holds 100 bytes for ${(seconds * 1000).toFixed(2)} ms`, async () => {
      const { frames } = await simulate(bench(relay, [transfer(0, 'length=100')], { protocol: 'bypass', ...mac }), 1);
      assertNear(frames[1].start - frames[0].time, seconds, 2e-9);
    });
  }

  it('takes one packet and a queueful from a burst, and accounts for the rest', async () => {
    for (const queue of [0, 1, 3]) {
      const run = await simulate(bench({ queue, processTime: '1 s' }, [transfer(0, 'length=1000 gap=10 ms')]), 9);
      assert.deepEqual([run.messages('b', 1).length, run.metrics['drops.queue-full']], [1 + queue, 9 - queue]);
    }
  });

  it('keeps its packets through a sleep, and loses them at death', async () => {
    const after = (...row) =>
      simulate(bench({ processTime: '1 s' }, [transfer(0, 'length=200'), [0.5, 'r', ...row]]), 9);
    assert.equal((await after('sleep', 'duration=2 s')).messages('b', 1).length, 2);
    const { metrics } = await after('kill', '');
    assert.deepEqual([metrics['drops.dead'], metrics['packets.pending']], [2, 0]);
  });

  it('drops more than 100 bytes on an XBee, and refuses 64 bits on an iMote2', async () => {
    const { metrics } = await simulate(bench({}, [transfer(0, 'length=101 size=101')]), 1);
    assert.equal(metrics['drops.too-large'], 1);
    await assert.rejects(simulate(bench({ profile: 'imote2', nextHop: FAR }, []), 1), /16-bit addresses only/);
  });
});

describe('the example relay-chain', () => {
  const flow = readExample('relay-chain');
  const image = Buffer.from(Array.from({ length: 16_384 }, (_, index) => index % 256));
  // Twice 109 bytes at 38,400 baud, and the MAC's mean from the request to the end of the ACK.
  const SERVICE_MS = 2 * 28.385 + 5.728;

  /** Through the first relay alone, since near the threshold the relays also contend for the channel. */
  function atGap(ms) {
    const [camera, relay, , , transferring] = flow.find(({ name }) => name === 'plan').entries;
    const entries = [
      camera,
      { ...relay, data: 'destination=2 payload=/@D0000#' },
      { ...transferring, data: `length=16384 size=100 gap=${ms} ms` },
    ];
    return simulate(edited(flow, { plan: { entries } }), 30);
  }

  it('carries the first image whole over four hops, and loses part of the second', async () => {
    const run = await simulate(flow, 30);
    const pieces = run.messages('rc-sink', 1);
    assert.deepEqual(Buffer.concat(payloads(pieces.filter(({ wsn }) => wsn.time < 20))), image);
    assert.ok(pieces.every(({ wsn }) => wsn.source === 4) && run.metrics['drops.queue-full'] > 0);
  });

  it('one relay loses nothing at a gap 10 % above the service time', async () => {
    const run = await atGap(SERVICE_MS * 1.1);
    assert.deepEqual(Buffer.concat(payloads(run.messages('rc-sink', 1))), image);
  });

  it('one relay loses at least the excess at a gap 10 % below it', async () => {
    const run = await atGap(SERVICE_MS * 0.9);
    // While 164 packets arrive, a relay serves 90 % as many, and then the two that it holds.
    assert.ok(run.messages('rc-sink', 1).length <= 0.9 * 164 + 2);
    assert.equal(run.messages('rc-sink', 1).length + run.metrics['drops.queue-full'], 164);
  });
});
