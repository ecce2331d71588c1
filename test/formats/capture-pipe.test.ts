import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { pcapRecord } from '../../lib/codecs/pcap';
import { openCapture } from '../../lib/formats/captures/open';
import { MAX_WAITING_BYTES } from '../../lib/formats/captures/pipe-writer';
import { hex, PCAP_HEADER, tsharkArguments } from '../support/captures';
import { requireProgram, scratchFolder, waitFor } from '../support/system';
import { outputOf } from '../support/programs';

const ACK = hex('02 00 AA E8 BF');

describe('a capture to a named pipe', () => {
  let path, writer, warnings;

  beforeEach(function () {
    path = join(scratchFolder(), 'air');
    outputOf(requireProgram(this, 'mkfifo'), [path]);
    warnings = [];
    writer = openCapture(path, undefined, (text) => warnings.push(text));
  });

  const openReader = () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);

  async function read(descriptor, length) {
    const bytes = Buffer.alloc(length);
    let filled = 0;
    await waitFor('the bytes', () => {
      try {
        filled += readSync(descriptor, bytes, filled, length - filled, null);
      } catch (error: any) {
        if (error.code !== 'EAGAIN') throw error;
      }
      return filled === length;
    });
    return bytes;
  }

  it('holds a bounded amount while nobody reads, and counts the rest', () => {
    for (let time = 0; time < 50_000; time++) writer.write({ time, bytes: ACK });
    assert.deepEqual(
      [writer.lost, writer.trouble],
      [50_000 - Math.floor(MAX_WAITING_BYTES / 21), 'nobody reads the pipe'],
    );
    writer.close();
    assert.match(warnings.at(-1), /^50000 frames never reached a reader/);
  });

  it('loses nothing to a slow reader, and gives the next reader a header', async () => {
    const times = Array.from({ length: 8000 }, (_, time) => time);
    const first = openReader();
    for (const time of times) writer.write({ time, bytes: ACK });
    const expected = Buffer.concat([PCAP_HEADER, ...times.map((time) => pcapRecord(time, ACK))]);
    assert.ok(expected.equals(await read(first, expected.length)));
    closeSync(first);
    writer.write({ time: 9000, bytes: ACK });
    const second = openReader();
    assert.deepEqual(await read(second, 45), Buffer.concat([PCAP_HEADER, pcapRecord(9000, ACK)]));
    writer.close();
    closeSync(second);
    assert.deepEqual(warnings, []);
  });

  it('is read by tshark', async function () {
    const reading = promisify(execFile)(requireProgram(this, 'tshark'), tsharkArguments(path));
    writer.write({ time: 1.5, bytes: ACK });
    await waitFor('tshark', () => !writer.trouble).finally(() => writer.close());
    assert.match((await reading).stdout, /^(1|True)\t1\.500000000\t5\t\n$/);
  });
});
