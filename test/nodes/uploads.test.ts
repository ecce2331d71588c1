import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { outputPlace, previewFile } from '../../lib/run/file-preview';
import { previewImport } from '../../lib/run/import-preview';
import { isVariable } from '../../lib/scenario/read-params';
import { storableName, Uploads } from '../../nodes/host/uploads';
import { hex, PCAP_HEADER } from '../support/captures';
import { iniTexts, PAIR } from '../support/castalia';
import { FADING_FILE, RADIO_FILE } from '../support/radio-files';
import { scratchFile, scratchFolder } from '../support/system';

describe('uploads', () => {
  let cwd: string, userDir: string, uploads: Uploads;
  beforeEach(() => {
    [cwd, userDir] = [scratchFolder(), scratchFolder()];
    uploads = new Uploads(join(userDir, 'motewire/files'), [cwd, userDir], { fileBytes: 10, totalBytes: 25, files: 4 });
  });
  const add = (name: string, text: string) =>
    uploads.add(name, Readable.from([...Buffer.from(text)].map((byte) => Buffer.of(byte))));

  it('never replace a different file, even when they come at once, and store the same one once', async () => {
    const texts = ['one', 'two', 'one', 'six'];
    const stored = await Promise.all(texts.map((text) => add('a.csv', text)));
    assert.deepEqual(
      stored.map(({ path }) => readFileSync(join(userDir, path), 'utf8')),
      texts,
    );
    assert.deepEqual(readdirSync(uploads.folder).toSorted(), ['a-2.csv', 'a-3.csv', 'a.csv']);
  });

  it('leave nothing behind if they are too large, empty or broken off', async () => {
    await assert.rejects(add('big.csv', '12345678901'), /big\.csv is larger than the 10 B that can be uploaded/);
    await assert.rejects(add('none.csv', ''), /none\.csv is empty/);
    async function* brokenOff() {
      yield Buffer.from('1');
      throw new Error('aborted');
    }
    await assert.rejects(uploads.add('cut.csv', brokenOff()), /aborted/);
    assert.deepEqual(readdirSync(uploads.folder), []);
  });

  it('are refused when the folder is full, until one is deleted', async () => {
    for (const name of ['a', 'b']) await add(name, '1234567890');
    await assert.rejects(add('c', '123456'), /room for 4 uploaded files and 25 B/);
    await assert.rejects(uploads.remove('../files/a'), /no such uploaded file/);
    await uploads.remove('a');
    assert.deepEqual(await add('c', '123456'), { name: 'c', path: 'motewire/files/c', size: 6 });
  });

  it('get a full path where the relative one would lead to another file', async () => {
    mkdirSync(join(cwd, 'motewire/files'), { recursive: true });
    writeFileSync(join(cwd, 'motewire/files/a.csv'), 'other');
    assert.equal((await add('a.csv', 'mine')).path, join(uploads.folder, 'a.csv'));
  });

  it('keep a plain name, and make one of any other', () => {
    assert.deepEqual(['Büro (2).csv', 'C:\\plans\\a.csv', '.hidden', 'nul.txt', ''].map(storableName), [
      'Büro (2).csv',
      'a.csv',
      'hidden',
      '_nul.txt',
      'file',
    ]);
    const piece = fc.oneof(
      fc.constantFrom('.', '..', '/', '\\', ' ', '${A}', '#', '𝒜'.repeat(30)),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const name = storableName(pieces.join(''));
        assert.equal(dirname(resolve('/files', name)), resolve('/files'));
        assert.ok(!/^[. ]|[. ]$|#/.test(name) && !isVariable(name) && Buffer.byteLength(name) <= 240, name);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('the preview of a file', () => {
  async function preview(format, content, isUploaded = true) {
    const path = scratchFile('file', content);
    const { facts, lines } = await previewFile({
      format,
      path,
      encoding: '',
      folders: ['.'],
      uploads: isUploaded ? dirname(path) : scratchFolder(),
    });
    return { ...Object.fromEntries(facts), lines } as any;
  }

  it('gives the nodes, times and field of a movement file', async () => {
    const text = '$node_(0) set X_ 5\n$node_(0) set Y_ 7\n$ns_ at 2 "$node_(3) setdest 40 9 1"\n';
    const { Nodes, Times, Field, lines } = await preview('movement', text);
    assert.deepEqual([Nodes, Times, Field], ['2, numbered 0 to 3', '2 s', 'x 5 m to 40 m, y 7 m to 9 m']);
    assert.deepEqual(lines, text.trim().split('\n'));
  });

  it('gives the frames of a capture', async () => {
    const record = (second) => hex(`0${second} 00 00 00 00 00 00 00 05 00 00 00 05 00 00 00 02 00 6A E4 79`);
    const { Frames, lines } = await preview('capture', Buffer.concat([PCAP_HEADER, record(1), record(4)]));
    assert.deepEqual([Frames, lines[1]], ['2 in 3 s', '3.000000 s  02 00 6a e4 79']);
  });

  it('gives the run and the msgs of a recording', async () => {
    const entries = [
      { format: 'motewire-recording', version: 1, seed: 7 },
      { time: 1, node: 'a', name: 'sink', msg: {} },
      { end: 9 },
    ];
    const { Run, Msgs } = await preview('recording', entries.map((each) => JSON.stringify(each)).join('\n'));
    assert.deepEqual([Run, Msgs], ['seed 7, 9 s long, by Motewire 0.1.0', '1, for sink']);
  });

  it("gives what Castalia's files offer", async () => {
    assert.equal((await preview('radio', RADIO_FILE)).Modes, 'plain (100 kb/s, -90 dBm), noisy (100 kb/s, -95 dBm)');
    assert.equal((await preview('path-loss', '0>1:56,2:40\n1>0:60')).Losses, '40 dB to 60 dB');
    assert.equal((await preview('fading', FADING_FILE)).lines[0], '% Two levels');
  });

  it('shows a script only if it was uploaded, and no line of a file in another format', async () => {
    assert.deepEqual((await preview('module', 'throw 1;')).lines, ['throw 1;']);
    assert.deepEqual((await preview('module', 'throw 1;', false)).lines, []);
    for (const format of [
      'movement',
      'connections',
      'capture',
      'recording',
      'radio',
      'path-loss',
      'fading',
      'topology',
    ])
      await assert.rejects(preview(format, 'Dear reader,\nthis is a letter.\n'), format);
  });

  it('says where a file will be written, and if it cannot be', () => {
    const folder = scratchFolder();
    assert.deepEqual(outputPlace([folder, '/'], 'a.pcap'), { path: join(folder, 'a.pcap') });
    assert.match(outputPlace([folder], 'absent/a.pcap').doubt!, /folder does not exist/);
    assert.deepEqual(outputPlace([folder], 'absent/sweep', true), { path: join(folder, 'absent/sweep') });
    assert.match(outputPlace([folder], '.').doubt!, /is a folder/);
  });
});

describe('the preview of an import', () => {
  const files = iniTexts(`${PAIR}[Config far]\ndescription = "Out of range"\nSN.node[1].xCoor = 900`);

  it('finds the main file, and lists its sections and its motes', async () => {
    const { main, sections, contents } = await previewImport({ files, config: undefined, main: undefined });
    assert.deepEqual(
      [main, sections, contents[0]],
      ['omnetpp.ini', [{ name: 'far', description: 'Out of range' }], '2 motes'],
    );
  });

  it('asks which of two is the main file, and takes the answer', async () => {
    const both = new Map([...files, ['copy.ini', PAIR.replace('numNodes = 2', 'numNodes = 3')]]);
    const unsure = await previewImport({ files: both, config: undefined, main: undefined });
    assert.match(unsure.problem!, /omnetpp\.ini, copy\.ini: each sets up a simulation; say which is the main one/);
    assert.equal(unsure.main, undefined);
    assert.equal((await previewImport({ files: both, config: undefined, main: 'copy.ini' })).contents[0], '3 motes');
  });
});
