import assert from 'node:assert/strict';
import { join } from 'node:path';
import { runScenario } from '../../../lib/run/run';
import { readIni } from '../../../lib/formats/castalia/read';
import { iniFolder, PAIR } from '../../support/castalia';

function scenarioWith(mac: string, ...lines: string[]) {
  const keys = [
    `SN.node[*].Communication.MACProtocolName = "${mac}"`,
    'SN.node[*].Communication.MAC.phyDataRate = 100',
  ];
  const file = join(iniFolder(PAIR + [...keys, ...lines].join('\n')), 'omnetpp.ini');
  return readIni(file, { warn: (text) => assert.fail(text) }).scenario;
}

describe("Castalia's beacon MACs in an ini file", () => {
  const coordinator = ['SN.node[0].Communication.MAC.isPANCoordinator = true', '**.MAC.phyBitsPerSymbol = 1'];

  for (const [mac, ...lines] of [
    ['StaticGTS802154', ...coordinator, '**.MAC.isFFD = true', '**.MAC.requestGTS = 2'],
    ['BaselineBANMac', 'SN.node[0].Communication.MAC.isHub = true', '**.MAC.scheduledAccessLength = 4'],
  ]) {
    it(`${mac} carries the 20 packets of 10 s`, async () => {
      const { metrics } = await runScenario(scenarioWith(mac!, ...lines), { until: 10.49 });
      assert.equal(metrics['packets.delivered'], 20);
    });
  }

  it('refuses a coordinator that is no full-function device', () =>
    assert.throws(() => scenarioWith('Basic802154', ...coordinator), /omnetpp.ini:9.*needs isFFD = true/));
});
