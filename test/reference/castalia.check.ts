import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { importFile } from '../../lib/run/import';
import { runScenario } from '../../lib/run/run';
import { filesOnDisk } from '../../lib/formats/castalia/ini/files';
import { parseIni } from '../../lib/formats/castalia/ini/parse';
import { readIni } from '../../lib/formats/castalia/read';
import { resultText } from '../../lib/formats/castalia/result-text';
import { scenarioOf } from '../support/flows';
import { TIME_LIMIT } from '../support/programs';
import { referencePath } from '../support/reference';
import { ROOT } from '../support/system';

const expected = referencePath('castalia', 'expected.json');
const { cases } = JSON.parse(readFileSync(expected, 'utf8'));

function compare(name: string) {
  const command = [
    process.execPath,
    join(ROOT, 'bin/motewire.js'),
    'run',
    '{ini}',
    '--config',
    '{config}',
    '--runs',
    '{runs}',
  ];
  const args = [referencePath('../tools/castalia-compare.mjs'), expected, name, '--', ...command];
  return new Promise<string>((resolve) =>
    execFile(process.execPath, args, TIME_LIMIT, (_, stdout, stderr) => resolve(stdout + stderr)),
  );
}

async function textOf(scenario, until: number) {
  let simulation;
  await runScenario(scenario, { until, onBuilt: (built) => (simulation = built) });
  return resultText(simulation, 0, '');
}

describe("Castalia's recorded results", function () {
  this.timeout(600_000);
  const started: Promise<string>[] = [];

  for (const [index, { name }] of cases.entries()) {
    it(`${name} agrees`, async () => {
      // The next cases run meanwhile, on the other cores.
      for (let next = index; next < Math.min(cases.length, index + availableParallelism()); next++)
        started[next] ??= compare(cases[next].name);
      assert.match(await started[index]!, /^([1-9]\d*) of \1 cases agree$/m);
    });
  }

  it('come out of an imported flow as they do out of the ini file', async () => {
    for (const { name, ini, config } of cases) {
      const file = referencePath('castalia', ini);
      const { nodes } = await importFile(file, { config });
      const { scenario } = readIni(file, { config, warn() {} });
      assert.equal(await textOf(scenarioOf(JSON.parse(JSON.stringify(nodes))), 5), await textOf(scenario, 5), name);
    }
  });
});

describe("Castalia's own simulations", function () {
  this.timeout(120_000);
  const folder = referencePath('castalia', 'Simulations');

  for (const name of readdirSync(folder).filter((each) => existsSync(join(folder, each, 'omnetpp.ini')))) {
    const file = join(folder, name, 'omnetpp.ini');
    for (const section of parseIni(filesOnDisk(file)).keys()) {
      // BridgeTest has no field until a bridge is chosen, in Castalia as here.
      const config = name === 'BridgeTest' && !section.endsWith('Bridge') ? `40mBridge,${section}` : section;
      it(`${name} runs ${config}`, async () => {
        for (const point of readIni(file, { config, warn() {} }).labels.keys())
          assert.match(await textOf(readIni(file, { config, point, warn() {} }).scenario, 3), /Consumed Energy/);
      });
    }
  }
});
