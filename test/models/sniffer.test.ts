import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeFrame } from '../../lib/codecs/ieee802154';
import { pcapRecord } from '../../lib/codecs/pcap';
import { readCapture } from '../../lib/formats/captures/read';
import { hex, INIT_SEQUENCE, PCAP_HEADER, tsharkArguments } from '../support/captures';
import { assertNear, config, node, simulate, timeline } from '../support/flows';
import { pair, source } from '../support/radio-pair';
import { examplePath, motewire, readExample, requireProgram, scratchFile, scratchFolder } from '../support/system';
import { outputOf } from '../support/programs';

const sniffer = (properties = {}) => node('wsn-sniffer', 'sniffer', properties, ['air'], ['debug']);
const says = (...texts) => timeline(...texts.map((text, at) => [at, 'a', '', text]));
const heard = (run) => run.messages('sniffer', 1);
const COMMAND = hex('61 88 01 32 33 50 00 01 00 2F 40 52 30 23 5E CD');

describe('a listening sniffer', () => {
  it('hears the known frame, and its ACK 192 µs after it', async () => {
    const flow = pair({ b: { address: 0x50 } }, says('x', '/@R0#'), sniffer({ format: 'frame' }));
    const [, , frame, ack] = heard(await simulate(flow, 2));
    assert.deepEqual([frame.payload, ack.wsn.type, ack.wsn.sequence], [COMMAND, 'ack', 1]);
    assertNear(ack.wsn.time - frame.wsn.time, (6 + 16) * 32e-6 + 192e-6, 1e-9);
  });

  it('sees 49 bytes take 1760 µs, and 127 bytes 4256 µs', async () => {
    const { frames } = await simulate(pair({ mac: { acks: false } }, says('x'.repeat(38), 'x'.repeat(116))), 2);
    assert.deepEqual(
      frames.map(({ size, start, time }) => [size, Math.round((time - start) * 1e6)]),
      [
        [49, 1760],
        [127, 4256],
      ],
    );
  });

  it('hears no other channel number, and says so', async () => {
    const run = await simulate(pair({}, says('x'), sniffer({ channel: 13 })), 1);
    assert.deepEqual([heard(run), run.warnings], [[], ['sniffer: it listens on channel 13, but the motes use 12']]);
  });

  it('at a place hears only the motes in range', async () => {
    const run = await simulate(pair({}, says('x'), sniffer({ mode: 'place', east: 55 })), 1);
    assert.deepEqual(
      heard(run).map(({ wsn }) => wsn.type),
      ['data'],
    );
  });

  it("at a place takes the motes' modulation, or warns if its own radio has another", async () => {
    const run = (radio) =>
      simulate(
        pair(
          { radio: { modulation: 'fsk' } },
          says('x'),
          sniffer({ mode: 'place', radio }),
          config('wsn-radio', 'own'),
        ),
        1,
      );
    const [blank, own] = [await run(''), await run('own')];
    const said = ({ warnings }) => warnings.filter((text) => text.startsWith('sniffer: '));
    assert.deepEqual([heard(blank).length, said(blank), heard(own).length], [2, [], 0]);
    assert.match(said(own).join(), /another modulation/);
  });

  it('orders overlapping frames by their start, and at a place loses both', async () => {
    const overlap = timeline([0, 'a', '', 'x'.repeat(100)], [0.001, 'b', '', 'y']);
    const sizes = async (mode, until = 1) =>
      heard(await simulate(pair({ mac: { protocol: 'bypass' } }, overlap, sniffer({ mode })), until)).map(
        ({ wsn }) => wsn.size,
      );
    assert.deepEqual([await sizes('all'), await sizes('place'), await sizes('all', 0.003)], [[111, 12], [], [12]]);
  });

  it('does not change the run, and makes every frame as long as simulated', async () => {
    const flow = readExample('first-network');
    const { id, z, sim } = flow.find(({ type }) => type === 'wsn-channel');
    const plain = await simulate(flow, 100);
    for (const mode of ['place', 'all']) {
      const run = await simulate(
        [...flow, { ...sniffer({ mode, z, sim }), wires: [[id], ['out']] }, node('debug', 'out', { z })],
        100,
      );
      assert.deepEqual(run.result, plain.result);
      const sizes = heard(run).map(({ wsn }) => wsn.size);
      if (mode === 'place') assert.ok(sizes.length > 0 && sizes.length < plain.frames.length);
      else
        assert.deepEqual(
          sizes,
          plain.frames.toSorted((a, b) => a.start - b.start || 0).map(({ size }) => size),
        );
    }
  });

  it('shows a report in its documented layout', async () => {
    const flow = pair({ a: { reporting: 'continuous', stagger: false } }, source(), sniffer({ format: 'frame' }));
    // One reading, at 5000 ms, of 25.0.
    assert.deepEqual(
      decodeFrame(heard(await simulate(flow, 6))[0].payload).payload,
      Buffer.concat([hex('01 88130000 0000C841')], 32),
    );
  });

  it('writes the same pcap to a file and to msgs, and keeps earlier captures', async () => {
    const folder = scratchFolder();
    const capture = (text, until) =>
      simulate(pair({}, says(text), sniffer({ format: 'pcap', file: join(folder, 'air.pcap') })), until);
    const runs = [
      await capture('one', 1),
      await capture('two', 1),
      await capture('none', 0),
      await capture('three', 1),
    ];
    assert.deepEqual(
      ['air.1.pcap', 'air.2.pcap', 'air.pcap'].map((name) => readFileSync(join(folder, name))),
      [0, 1, 3].map((index) => Buffer.concat(heard(runs[index]).map(({ payload }) => payload))),
    );
    assert.equal(readdirSync(folder).length, 3);
    assert.match(runs[1]!.warnings[0]!, /kept as .*air\.1\.pcap/);
  });

  it('refuses a missing folder, a file of another kind, and a missing wire', async () => {
    const writing = (file) => simulate(pair({}, sniffer({ file })), 1);
    await assert.rejects(writing(join(scratchFolder(), 'no/air.pcap')), /no such file or folder/);
    await assert.rejects(writing(scratchFile('flows.json', '[{}]')), /something other than a pcap capture/);
    await assert.rejects(simulate([node('wsn-sniffer', 'sniffer')], 1), /wire output 1 to one wsn-channel/);
  });
});

describe('a sniffer that reads a capture', () => {
  const decoder = (properties) => [
    node('wsn-sniffer', 'sniffer', { mode: 'decode', ...properties }, [], ['debug']),
    node('debug', 'debug'),
  ];

  it('flags the init sequence, from a file and from msgs of one byte', async () => {
    const feed = (simulation) =>
      INIT_SEQUENCE.forEach((byte) => simulation.input('sniffer', { payload: Buffer.of(byte) }));
    for (const run of [
      await simulate(decoder({ source: scratchFile('init.pcap', INIT_SEQUENCE) }), 1),
      await simulate(decoder({}), 1, { onBuilt: feed }),
    ]) {
      assert.deepEqual(
        heard(run).map(({ wsn }) => [wsn.source, wsn.fcsOk]),
        [[0x78, false]],
      );
      assert.deepEqual(run.warnings, ['sniffer: frame 1 is damaged: its FCS is 0x00AB, not 0x5616']);
    }
  });

  it('warns when the run is shorter than the capture', async () => {
    const file = scratchFile('a.pcap', Buffer.concat([PCAP_HEADER, pcapRecord(5, COMMAND), pcapRecord(15, COMMAND)]));
    const { warnings } = await simulate(decoder({ source: file }), 1);
    assert.deepEqual(warnings, ['sniffer: the run ended after 1 of 2 frames; the capture lasts 10 s']);
  });

  it("replays from its own place, and leaves the motes' range as it was", async () => {
    const recorded = join(scratchFolder(), 'a.pcap');
    await simulate(pair({}, says('replayed'), sniffer({ file: recorded })), 1);
    const afar = sniffer({ mode: 'replay', source: recorded, east: 5000 });
    const flow = pair({}, afar, timeline([1, 'a', '', 'there'], [2, 'b', '', 'back']));
    const run = await simulate(flow, 3);
    assert.deepEqual(
      ['b', 'a'].map((name) => run.messages(name, 1).map(({ payload }) => payload)),
      [['there'], ['back']],
    );
  });

  it("replays in the motes' modulation, also to a T-MAC that has no schedule yet", async () => {
    const recorded = join(scratchFolder(), 'a.pcap');
    await simulate(pair({}, says('replayed'), sniffer({ file: recorded })), 1);
    const flow = pair(
      { mac: { protocol: 'tmac' }, radio: { modulation: 'fsk' } },
      sniffer({ mode: 'replay', source: recorded }),
    );
    assert.deepEqual(
      (await simulate(flow, 1)).messages('b', 1).map(({ payload }) => String(payload)),
      ['replayed'],
    );
  });

  it('replays frames to the motes, which acknowledge them; a damaged one reaches nobody', async () => {
    const [recorded, again] = ['a.pcap', 'b.pcap'].map((name) => join(scratchFolder(), name));
    await simulate(pair({}, says('one', 'two', 'bad'), sniffer({ file: recorded })), 3);
    const bytes = readFileSync(recorded!);
    bytes.write('B', bytes.indexOf('bad'));
    const replay = sniffer({ mode: 'replay', source: scratchFile('c.pcap', bytes) });
    const run = await simulate(pair({}, replay, node('wsn-sniffer', 'witness', { file: again }, ['air'])), 3);
    assert.deepEqual(
      run.messages('b', 1).map(({ topic, payload }) => `${topic} ${payload}`),
      ['wsn/1/data one', 'wsn/1/data two'],
    );
    assert.deepEqual(
      ['sent', 'delivered', 'pending'].map((name) => run.metrics[`packets.${name}`]),
      [2, 2, 0],
    );
    const framesOf = async (content) => (await readCapture(content, '')).map((frame) => frame.bytes);
    assert.deepEqual(await framesOf(readFileSync(again!)), await framesOf(bytes));
  });
});

describe('motewire run --pcap', () => {
  for (const example of ['relay-chain', 'first-network']) {
    it(`tshark reads all of ${example}, with no bad FCS and in time order`, function () {
      const tshark = requireProgram(this, 'tshark');
      const file = join(scratchFolder(), 'air.pcap');
      const { stdout } = motewire(['run', examplePath(example), '--until', '60', '--pcap', file, '--json']);
      const lines = outputOf(tshark, tsharkArguments(file)).trimEnd().split('\n');
      const rows = lines.map((line) => line.split('\t'));
      assert.equal(rows.length, JSON.parse(stdout).runs[0].metrics['frames.sent']);
      assert.deepEqual(
        rows.filter(([fcsOk, , , malformed]) => !/^(1|True)$/.test(fcsOk!) || malformed),
        [],
      );
      const times = rows.map(([, time]) => Number(time));
      assert.deepEqual(
        times,
        times.toSorted((a, b) => a - b),
      );
    });
  }

  it('ends with status 2 for a file that cannot be written', () => {
    const { status, stderr } = motewire(['run', examplePath('relay-chain'), '--pcap', scratchFolder()]);
    assert.deepEqual([status, /it is a folder/.test(stderr)], [2, true]);
  });
});
