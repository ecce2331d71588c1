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
import { describeThirdParty } from '../support/reference';
import { motewireCommand } from '../support/system';

function compare(expected: string, name: string) {
  const command = motewireCommand('run', '{ini}', '--config', '{config}', '--runs', '{runs}');
  const args = [join(__dirname, 'tools/castalia-compare.mjs'), expected, name, '--', ...command];
  return new Promise<string>((resolve) =>
    execFile(process.execPath, args, TIME_LIMIT, (_, stdout, stderr) => resolve(stdout + stderr)),
  );
}

async function textOf(scenario, until: number) {
  let simulation;
  await runScenario(scenario, { until, onBuilt: (built) => (simulation = built) });
  return resultText(simulation, 0, '');
}

describeThirdParty("Castalia's recorded results", 'castalia', function (folder) {
  this.timeout(600_000);
  const expected = join(folder, 'expected.json');
  const { cases } = JSON.parse(readFileSync(expected, 'utf8'));
  const started: Promise<string>[] = [];

  for (const [index, { name }] of cases.entries()) {
    it(`${name} agrees`, async () => {
      // The next cases run meanwhile, on the other cores.
      for (let next = index; next < Math.min(cases.length, index + availableParallelism()); next++)
        started[next] ??= compare(expected, cases[next].name);
      assert.match(await started[index]!, /^([1-9]\d*) of \1 cases agree$/m);
    });
  }

  it('come out of an imported flow as they do out of the ini file', async () => {
    for (const { name, ini, config } of cases) {
      const file = join(folder, ini);
      const { nodes } = await importFile(file, { config });
      const { scenario } = readIni(file, { config, warn() {} });
      assert.equal(await textOf(scenarioOf(JSON.parse(JSON.stringify(nodes))), 5), await textOf(scenario, 5), name);
    }
  });
});

describeThirdParty("Castalia's own simulations", 'castalia', function (castalia) {
  this.timeout(120_000);
  const folder = join(castalia, 'Simulations');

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
