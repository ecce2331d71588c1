import assert from 'node:assert/strict';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { catalogue } from '../../lib';
import { param } from '../../lib/scenario/params';
import { canonicalForm } from '../../lib/sweep/scenario-digest';
import { edited, scenarioOf } from '../support/flows';
import { rowsIn, textIn } from '../support/sweeps';
import { motewire, scratchFile, scratchFolder } from '../support/system';
import { fixture, readFixture, SWEEP } from './pinned';

const inFixtures = (args: string[]) => motewire(args, { cwd: fixture() });

describe('a recording of release 0.1.0', () => {
  function replay(flow: string, name: string) {
    const { status, stdout, stderr } = inFixtures(['run', flow, '--replay', `recordings/${name}.jsonl`, '--json']);
    assert.equal(status, 0, stderr);
    assert.match(stderr, /^warning: .*the recording was made by Motewire 0\.1\.0, so this run may differ.*\n$/);
    return [JSON.parse(stdout).runs[0], JSON.parse(readFixture(`recordings/${name}.result.json`))];
  }
  const outline = ({ seed, simulatedTime, outsideInputs, metrics }, names: string[]) => [
    [seed, simulatedTime, outsideInputs],
    names.map((name) => metrics[name]),
  ];

  it('gives its input from outside again', () => {
    const [now, then] = replay('recordings/outside.json', 'outside');
    const names = ['packets.sent', 'packets.delivered', 'bytes.delivered'];
    assert.ok(then.metrics['packets.delivered'] > 5);
    assert.deepEqual(outline(now, names), outline(then, names));
  });

  it('gives the answers of a function again, which put the motes to sleep', () => {
    const [now, then] = replay('examples/function-in-the-loop.json', 'answers');
    assert.deepEqual(outline(now, ['readings.sensed']), outline(then, ['readings.sensed']));
  });
});

describe('a finished sweep of release 0.1.0', () => {
  function copy() {
    const out = scratchFolder();
    cpSync(fixture('sweep'), out, { recursive: true });
    return out;
  }
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.includes('.'))
      .toSorted();
  const contentsOf = (folder) => filesIn(folder).map((name) => [name, textIn(folder, name)]);

  it('gets its tables and report again, in another place, from the stored runs', () => {
    const out = copy();
    for (const name of filesIn(out)) if (name !== 'sweep.jsonl') rmSync(join(out, name));
    const { status, stderr } = inFixtures([...SWEEP, '--out', out]);
    assert.equal(status, 0, stderr);
    assert.match(stderr, /The runs were made by Motewire 0\.1\.0.*\n4 runs, 4 of them from before/);
    assert.deepEqual(
      filesIn(fixture('sweep')).filter((name) => !filesIn(out).includes(name)),
      [],
    );
    assert.equal(textIn(out, 'sweep.jsonl'), readFixture('sweep/sweep.jsonl'));
    assert.match(textIn(out, 'report.html'), /4 runs at 2 points, by Motewire 0\.1\.0/);
    for (const table of ['runs.csv', 'summary.csv']) {
      const [now, then] = [rowsIn(out, table), rowsIn(fixture('sweep'), table)];
      const oldColumns = (row) => Object.fromEntries(Object.keys(then[0]).map((head) => [head, row[head]]));
      assert.deepEqual(now.map(oldColumns), then);
    }
  });

  const flow = JSON.parse(readFixture('examples/compare-macs.json'));
  const changed = scratchFile('flow.json', edited(flow, { channel: { sigma: '1' } }));

  for (const [what, args, reason] of [
    ['more runs', [...SWEEP, '--runs', '3'], /holds 4 of the 6 runs, made by Motewire 0\.1\.0\. .*so it adds none/],
    ['other seeds', [...SWEEP, '--seed', '2'], /holds 2 of the 4 runs, made by Motewire 0\.1\.0/],
    ['a changed flow', SWEEP.with(1, changed), /holds results of another scenario/],
  ] as const) {
    it(`refuses ${what}, and is left as it was`, () => {
      const out = copy();
      const { status, stderr } = inFixtures([...args, '--out', out]);
      assert.match(stderr, reason);
      assert.deepEqual([status, contentsOf(out)], [2, contentsOf(fixture('sweep'))]);
    });
  }

  it('is still recognised when every node type gains a parameter, unless that is changed', () => {
    const added = param.flag({ label: 'Added', help: 'A parameter of a later release.', default: false });
    const later = {
      ...catalogue,
      elements: catalogue.elements.map((type) => ({ ...type, params: { added, ...type.params } })),
    };
    const formOf = (nodes, known) => canonicalForm({ scenario: scenarioOf(nodes, known), catalogue: known });
    assert.deepEqual(formOf(flow, later), formOf(flow, catalogue));
    assert.deepEqual(formOf(edited(flow, { mac: { added: false } }), later), formOf(flow, catalogue));
    assert.notDeepEqual(formOf(edited(flow, { mac: { added: true } }), later), formOf(flow, catalogue));
  });
});
