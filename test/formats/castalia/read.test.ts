import assert from 'node:assert/strict';
import fc from 'fast-check';
import { importTexts } from '../../../lib/run/import';
import { runScenario } from '../../../lib/run/run';
import { readIni } from '../../../lib/formats/castalia/read';
import { resultText } from '../../../lib/formats/castalia/result-text';
import { InputError } from '../../../lib/kernel/errors';
import { Network } from '../../../lib/models/core/network';
import { iniTexts, PAIR } from '../../support/castalia';
import { scenarioOf } from '../../support/flows';

/** The lines come first, so they win over those of PAIR. */
function read(...lines: string[]) {
  const warnings: string[] = [];
  const files = iniTexts([...lines, PAIR].join('\n'));
  return { ...readIni('omnetpp.ini', { files, warn: (text) => warnings.push(text) }), warnings, files };
}

async function run(scenario, until?) {
  let simulation;
  await runScenario(scenario, { until, onBuilt: (built) => (simulation = built) });
  return simulation;
}

async function placesOf(...lines: string[]) {
  const { motes } = (await run(read(...lines).scenario, 0)).shared(Network);
  return motes.toSorted((a, b) => a.address - b.address).map(({ position: { x, y, z } }) => [x, y, z]);
}

describe('an ini file as a scenario', () => {
  it('deals out zones, and counts grid points across nodes that differ', async () => {
    const places = await placesOf(
      'SN.numNodes = 8',
      'SN.field_x = 40',
      'SN.deployment = "[0]->center; [1..6]->3x2"',
      'SN.node[3].startupOffset = 1',
      'SN.node[7].zCoor = -2.5',
    );
    assert.equal(places.join(' '), '20,15,0 0,0,0 20,0,0 40,0,0 0,30,0 20,30,0 40,30,0 0,0,-2.5');
  });

  it('fills three dimensions, and keeps random places in the field', async () => {
    const field = ['SN.numNodes = 8', 'SN.field_z = 6'];
    assert.deepEqual((await placesOf(...field, 'SN.deployment = "2x2x2"')).slice(3, 5).join(' '), '30,30,0 0,0,6');
    for (const type of ['uniform', 'randomized_2x2x2']) {
      const places = await placesOf(...field, `SN.deployment = "${type}"`);
      assert.ok(places.every((place) => place.every((value, axis) => value >= 0 && value <= [30, 30, 6][axis]!)));
      assert.ok(places.some(([, , z]) => z > 0 && z < 6));
    }
  });

  it('shares elements among like nodes, wherever they stand', () => {
    const coordinates = Array.from({ length: 3000 }, (_, index) => `SN.node[${index}].yCoor = ${index}`);
    const { elements } = read('SN.numNodes = 3000', 'SN.node[5].Application.packet_rate = 9', ...coordinates).scenario;
    assert.deepEqual(
      elements.map(({ name }) => name),
      ['app', 'app 2', 'battery', 'channel', 'mac', '2999 nodes from 0', 'node 5', 'radio', 'routing'],
    );
  });

  it('warns of a key that matches nothing, but not of a hidden one or an option of OMNeT++', () => {
    const { warnings } = read(
      '**.packet_rate = 1',
      'SN.node[*].Application.packetRate = 1',
      'cmdenv-x = 1',
      'SN.a.rng-0 = 1',
    );
    assert.deepEqual(warnings, [
      'omnetpp.ini:2: SN.node[*].Application.packetRate: it matches no parameter, and is ignored',
    ]);
  });

  it('sums up the lines about nodes beyond numNodes in one warning', () => {
    const { warnings } = read('SN.node[900].xCoor = 1', 'SN.node[901..].xCoor = 1', 'SN.node[950..960].yCoor = 1');
    assert.deepEqual(warnings, [
      'omnetpp.ini:1: SN.node[900].xCoor: it is about nodes beyond numNodes, and is ignored, like 2 more of its kind',
    ]);
  });

  it('names the line of a bad value', () => {
    for (const [line, message] of [
      ['SN.numNodes = 2.5', '2.5 is not a whole number'],
      ['**.packet_rate = -1', '"-1" is not a number from 0'],
      ['**.packet_rate = "1"', 'it must be a number'],
      ['**.nextRecipient = "2"', 'it must be the number of a node'],
      ['**.MACProtocolName = "CLMAC"', '"CLMAC" is not one of'],
      ['**.startupOffset = -1', 'is not a time'],
      ['SN.deployment = "ring"', '"ring" is not uniform'],
      ['SN.deployment = "0x2"', '"0" is not a whole number'],
      ['sim-time-limit = soon', '"soon" is not a time'],
    ] as const)
      assert.throws(
        () => read(line),
        (error: Error) => error.message.startsWith('omnetpp.ini:1: ') && error.message.includes(message),
        line,
      );
  });

  it('gives an InputError or a run for any value of any key', async () => {
    const keys = [
      'SN.field_x',
      'SN.deployment',
      'SN.numPhysicalProcesses',
      '**.source_0',
      '**.inputType',
      '**.directNode*',
      '**.devices*',
      '**.sample*',
      '**.initialEnergy',
      '**.net*',
      '**.xCoor',
      'repeat',
      '**.isSink',
    ];
    const given = ['0', '1', '-1', '1e30', 'true', '""', '"3x1"', '"(1) 0:x"', '"0 0 0 1; 5 1 1 99"', '"2"'];
    const line = fc.tuple(fc.constantFrom(...keys), fc.constantFrom(...given)).map((pair) => pair.join(' = '));
    const app = fc.constantFrom('BridgeTest', 'ValuePropagation', 'ValueReporting', 'SimpleAggregation');
    const property = fc.asyncProperty(app, line, async (name, text) => {
      try {
        await run(read(text, `**.ApplicationName = "${name}"`).scenario, 2);
      } catch (error) {
        assert.ok(error instanceof InputError && !/undefined|NaN|not a function/.test(error.message), error as Error);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('gives the same results as its imported flow', async () => {
    const { scenario, files } = read(
      'SN.numNodes = 12',
      'SN.field_x = 90',
      'SN.deployment = "[0..9]->randomized_5x2"',
      'SN.wirelessChannel.sigma = 4',
      'SN.node[2].startupOffset = 0.1',
      '**.startupRandomization = 0.05',
      '**.MACProtocolName = "TunableMAC"',
      '**.randomTxOffset = 50',
      'SN.node[2].Application.isSink = true',
      '**.ApplicationName = "BridgeTest"',
      '**.reportDestination = "SINK"',
      '**.RoutingProtocolName = "MultipathRingsRouting"',
    );
    const { nodes } = await importTexts(files);
    const [direct, imported] = await Promise.all([run(scenario), run(scenarioOf(JSON.parse(JSON.stringify(nodes))))]);
    assert.match(resultText(direct, 0, ''), /Report reception/);
    assert.equal(resultText(imported, 0, ''), resultText(direct, 0, ''));
  });
});
