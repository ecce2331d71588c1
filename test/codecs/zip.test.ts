import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Open } from 'unzipper-esm';
import { zipOf } from '../../lib/codecs/zip';

describe('a ZIP archive', () => {
  it('has the check value of CRC-32 for "123456789"', () => {
    const archive = Buffer.concat(zipOf(new Map([['a', new TextEncoder().encode('123456789')]])));
    assert.equal(archive.readUInt32LE(14), 0xcbf43926);
  });

  it('gives another reader the files that went in', async () => {
    const file = fc.tuple(fc.stringMatching(/^(plots\/)?[a-zäλ]{1,8}\.pdf$/), fc.uint8Array({ maxLength: 600 }));
    await fc.assert(
      fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 5 }), async (entries) => {
        const files = new Map(entries);
        const read = await Open.buffer(Buffer.concat(zipOf(files)));
        const found = read.files.map(async (each) => [each.path, new Uint8Array(await each.buffer())]);
        assert.deepEqual(await Promise.all(found), [...files]);
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});
