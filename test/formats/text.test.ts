import assert from 'node:assert/strict';
import fc from 'fast-check';
import { encode } from 'iconv-lite';
import { decodeText } from '../../lib/formats/text/decode';
import { InputError } from '../../lib/kernel/errors';

describe('decodeText', () => {
  const text = 'id,place\r\n1,Küche 北 🌡\r\n';

  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be']) {
    it(`reads ${encoding} with and without a byte-order mark`, () => {
      assert.equal(decodeText(encode(text, encoding, { addBOM: true })), text);
      assert.equal(decodeText(encode(text, encoding, { addBOM: false })), text);
    });
  }

  for (const [encoding, words] of [
    ['windows-1252', 'Température (°C);Küche'],
    ['windows-1251', 'температура воздуха в комнате;датчик номер один'],
    ['shift_jis', 'センサーの温度と湿度;会議室のセンサーです'],
  ] as const) {
    it(`finds ${encoding} after many lines of digits`, () => {
      const file = `${'1;2;3\n'.repeat(20_000)}${words}\n`;
      assert.ok(decodeText(encode(file, encoding)) === file);
    });
  }

  it('takes the setting over a guess, and a byte-order mark over the setting', () => {
    assert.equal(decodeText(Uint8Array.of(0xb3), 'windows-1250'), 'ł');
    assert.equal(decodeText(Uint8Array.of(0xef, 0xbb, 0xbf, 0xc3, 0xa9), 'windows-1250'), 'é');
  });

  it('keeps to UTF-8 despite one stray byte', () => {
    assert.equal(decodeText(Uint8Array.of(...Buffer.from('é ü ö '), 0xb0)), 'é ü ö \uFFFD');
  });

  it('reads only its own part of a shared buffer', () => {
    assert.equal(decodeText(Uint8Array.of(65, 66, 67).subarray(1, 2)), 'B');
    assert.equal(decodeText(new Uint8Array()), '');
  });

  it('refuses an encoding that does not exist', () => {
    assert.throws(() => decodeText(Uint8Array.of(65), 'klingon'), InputError);
  });

  it('gives text for any bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => typeof decodeText(bytes) === 'string'),
      { seed: 1, numRuns: 300 },
    );
  });
});
