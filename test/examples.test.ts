import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { graphOfSaved } from '../lib/formats/flow/flow-file';
import { simulationsIn } from '../lib/formats/flow/simulations';
import { catalogue } from '../lib/models/catalogue';
import { appearances } from '../nodes/palette/appearance';
import { referencePage } from '../nodes/pages/help';
import { assertUnchanged, FINGERPRINT_SECONDS } from './support/fingerprints';
import { scenarioOf, simulate } from './support/flows';
import { exampleNames, readExample, ROOT } from './support/system';

const names = exampleNames();
/** They are cut off here before their first death, and rightly say so. The test of the canvas runs them to their end. */
const CUT_SHORT = ['compare-clustering', 'leach-textbook', 'script-leach'];

describe('the examples', () => {
  for (const name of names) {
    it(`${name} runs without a warning, explains itself, adds up, and is unchanged`, async () => {
      const flow = readExample(name);
      const run = await simulate(flow, FINGERPRINT_SECONDS);
      const { metrics, warnings, packets, simulation } = run;
      const count = (type) => packets.filter((event) => event.type === type && event.packet.fate).length;
      const held = new Set(
        packets.filter(({ packet: { fate } }) => fate?.copies > 0 && !fate.delivered).map(({ packet }) => packet.id),
      );
      assert.deepEqual(
        ['sent', 'delivered', 'dropped', 'pending'].map((each) => metrics[`packets.${each}`]),
        [count('sent'), count('delivered'), count('lost'), held.size],
      );
      const isExpected = (text) => CUT_SHORT.includes(name) && text.includes('the lifetime cannot be told');
      assert.deepEqual(
        warnings.filter((text) => !isExpected(text)),
        [],
      );
      assert.ok(flow.some(({ type }) => type === 'comment'));
      for (const id of simulation.members.keys()) assert.notEqual(simulation.statusOf(id).level, 'error');
      // A fingerprint shows only that the results are unchanged, never that they are right.
      assertUnchanged(name, run);
    });
  }

  it('first-network delivers over several hops', async () => {
    const { metrics } = await simulate(readExample('first-network'), 600);
    assert.ok(metrics['hops.max'] >= 3 && metrics['delivery.ratio'] > 99);
  });

  it('leach-against-direct keeps the clustered motes alive longer', async () => {
    const { network } = await simulate(readExample('leach-against-direct'), 600, { isLong: true });
    const alive = (name) => network.motes.filter(({ kind, state }) => kind.name === name && state !== 'dead').length;
    assert.ok(alive('LEACH motes') > alive('direct motes'));
  });

  it('solar-field loses motes to the dark, and gets them back', async () => {
    const { metrics } = await simulate(readExample('solar-field'), 7 * 86_400, { isLong: true });
    assert.ok(metrics['nodes.restarts'] >= 25 && metrics['delivery.ratio'] > 95);
  });

  it('self-repair loses nothing to its failures', async () => {
    const { metrics } = await simulate(readExample('self-repair'), 1200);
    assert.deepEqual([metrics['nodes.dead'], metrics['packets.dropped']], [1, 0]);
  });
});

describe('the examples side by side', () => {
  const flows = names.map(readExample);
  const all = flows.flat();

  it('share no id, and keep every node on their own tab', () => {
    assert.equal(new Set(all.map(({ id }) => id)).size, all.length);
    // The editor reads the list of modules at an import, and does not keep it.
    for (const [tab, ...nodes] of flows)
      assert.deepEqual(
        nodes.filter(({ z, type }) => z !== tab.id && type !== 'global-config'),
        [],
      );
  });

  it('are each the simulation that they are alone', () => {
    const together = simulationsIn(graphOfSaved(all), catalogue).map(({ scenario }) => scenario);
    assert.deepEqual(
      together,
      flows.map((flow) => scenarioOf(flow)),
    );
  });

  it('write no file, name no MQTT client, and have MQTT topics of their own', () => {
    assert.deepEqual(
      all.filter(({ file, record, folder, clientid }) => file || record || folder || clientid),
      [],
    );
    assert.deepEqual(
      all.filter(({ type }) => type === 'mqtt in').map(({ topic }) => topic),
      ['wsn-in/+/command', 'wsn-in/+/send', 'wsn-in/query'],
    );
    // Motes 11 and 12 are in both, so one of the two has to publish under a prefix.
    const prefixes = flows.flatMap((flow) =>
      flow
        .filter(({ type }) => type === 'mqtt out')
        .map(({ id }) => flow.find(({ rules, wires }) => rules && wires[0].includes(id))?.rules[0].to ?? 'wsn/'),
    );
    assert.deepEqual(prefixes, ['wsn/', 'wsn/query/']);
  });
});

describe('every node type', () => {
  const helpOf = (type) => readFileSync(join(ROOT, 'nodes/help', `${type}.md`), 'utf8');

  it('has an icon, a look, help and an example', () => {
    const used = new Set(names.flatMap(readExample).map(({ type }) => type));
    const complete = ({ type }) =>
      existsSync(join(ROOT, 'icons', `${type}.svg`)) && appearances[type] && helpOf(type) && used.has(type);
    assert.deepEqual(
      catalogue.elements.filter((element) => !complete(element)),
      [],
    );
  });

  it('is in docs/nodes.md as declared (else run npm run docs)', () => {
    const page = referencePage(
      catalogue.elements.map((element) => [element, helpOf(element.type)]),
      catalogue.metrics,
    );
    assert.equal(readFileSync(join(ROOT, 'docs/nodes.md'), 'utf8'), page);
  });
});
