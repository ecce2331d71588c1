import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { countsOfScriptAndFlow } from '../support/ns2';
import { runProgram } from '../support/programs';
import { motewireCommand } from '../support/system';

const CASES = join(__dirname, 'ns2');

function compare(name: string, ...options: string[]) {
  const command = motewireCommand('run', '{script}', ...options);
  return runProgram(process.execPath, [join(__dirname, 'tools/ns2-compare.mjs'), CASES, `^${name}$`, '--', ...command]);
}

describe("ns-2's recorded results", function () {
  this.timeout(120_000);
  for (const name of readdirSync(CASES)) {
    it(`${name} agrees with ns-2`, () => {
      const first = compare(name);
      if (first.status === 0) return;
      // ns-2 itself leaves a band in a few runs of a hundred, so the majority of the first three seeds decides.
      console.log(`      with the default seed: ${first.stdout.split('\n')[0]}`);
      for (const seed of ['2', '3']) assert.equal(compare(name, '--seed', seed).status, 0, first.stdout);
    });

    it(`${name} gives the same counts as an imported flow`, () => {
      const [script, flow] = countsOfScriptAndFlow(join(CASES, name, 'scenario.tcl'));
      assert.ok(script![0] > 0);
      assert.deepEqual(flow, script);
    });
  }
});
