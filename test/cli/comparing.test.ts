import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertNear, meanOf } from '../support/flows';
import { rowsIn, textIn } from '../support/sweeps';
import { motewire, ROOT, scratchFolder } from '../support/system';

describe('the comparison that the manual opens with', function () {
  this.timeout(120_000);
  const [, command] = /```\nmotewire (.*?)\n```/s.exec(readFileSync(join(ROOT, 'docs/comparing.md'), 'utf8'))!;
  const SMALL = ['--set', 'sensors.count=20', '--set', 'battery.capacity=0.02J', '--until', '200', '--runs', '3'];
  const out = scratchFolder();
  function sweep(...more: string[]) {
    const args = [...command!.split(/[\s\\]+/), ...SMALL, '--out', out, '--json', ...more];
    const { status, stdout, stderr } = motewire(args, { cwd: ROOT });
    assert.equal(status, 0, stderr);
    return JSON.parse(stdout);
  }
  const valuesOf = (protocol: string, metric: string) =>
    rowsIn(out).flatMap((row) => (row['mac.protocol'] === protocol ? Number(row[metric]) : []));
  let data;
  before(() => void (data = sweep('--jobs', '2')));

  it('draws the motes alive against the round, from the first death to the last', () => {
    for (const format of ['svg', 'pdf']) assert.ok(existsSync(join(out, `plots/alive.${format}`)));
    const rows = rowsIn(out, 'plots/alive.csv').map((row) => Object.values<string>(row));
    assert.equal(new Set(rows.map(([series]) => series)).size, 3);
    assert.match(textIn(out, 'plots/alive.csv'), /^[^\n]*Round,Motes alive/);
    const direct = rows.filter(([series]) => series!.startsWith('Direct')).map((row) => row.slice(1, 3).map(Number));
    assert.deepEqual(direct[0], [0, 20]);
    assert.equal(direct.find(([, alive]) => alive! < 20)![0], Math.min(...valuesOf('direct-rounds', 'lifetime.first')));
    assert.equal(direct.find(([, alive]) => alive === 0)![0], Math.max(...valuesOf('direct-rounds', 'lifetime.last')));
  });

  it("gives the differences from the script's LEACH", () => {
    const isWanted = (protocol: string, metric: string) => protocol === 'direct-rounds' && metric === 'lifetime.first';
    const found = data.differences.find(({ values, metric }) => isWanted(values['mac.protocol'], metric));
    assert.deepEqual([found.baseline.flow, found.pairs], ['script-leach', 3]);
    assertNear(
      found.difference,
      meanOf(valuesOf('direct-rounds', 'lifetime.first')) - meanOf(valuesOf('', 'lifetime.first')),
    );
    const row = rowsIn(out, 'differences.csv').find((each) => isWanted(each['mac.protocol'], each.metric));
    assert.equal(Number(row.difference), found.difference);
  });

  it('gives the same figures from stored runs in another order, and takes another baseline', () => {
    const files = ['alive', 'energy', 'delivered', 'survival'].map((name) => `plots/${name}.csv`);
    const before = files.map((file) => textIn(out, file));
    const lines = textIn(out, 'sweep.jsonl').trimEnd().split('\n');
    const runs = lines.filter((line) => JSON.parse(line).result);
    const kept = [...lines.filter((line) => !runs.includes(line)), ...runs.slice(1).toReversed()];
    writeFileSync(join(out, 'sweep.jsonl'), `${kept.join('\n')}\n`);
    const { differences } = sweep('--jobs', '1', '--baseline', 'direct-rounds');
    assert.deepEqual(
      files.map((file) => textIn(out, file)),
      before,
    );
    assert.deepEqual([...new Set(differences.map(({ baseline }) => baseline['mac.protocol']))], ['direct-rounds']);
  });
});
