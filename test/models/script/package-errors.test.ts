import assert from 'node:assert/strict';
import { edited, simulate } from '../../support/flows';
import { row } from '../../support/scripts';
import { scratchFile } from '../../support/system';

describe('an error that a package causes in the pack', () => {
  for (const call of ['mac.radio.tune(27)', 'mac.radio.airTime(-1)']) {
    it(`names the package's file and line: ${call}`, () => {
      const file = scratchFile('own-mac.cjs', `exports.protocol = { layer: 'mac', setup(mote, mac) {\n${call};\n} };`);
      const flow = edited(row({ app: ';', mac: ';' }), { mac: { package: file } });
      return assert.rejects(simulate(flow, 1), /own-mac\.cjs, line 2: the \w+ must be/);
    });
  }
});
