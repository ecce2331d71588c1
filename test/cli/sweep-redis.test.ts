import assert from 'node:assert/strict';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { edited, node } from '../support/flows';
import { assertEachOnce, journalled, rowsIn, textIn, useProcesses } from '../support/sweeps';
import { examplePath, motewire, readExample, scratchFile, scratchFolder, waitFor } from '../support/system';

const RUNS = 40;
const SWEEP = ['sweep', examplePath('compare-macs'), '--vary', 'mac.protocol=smac,tmac', '--runs', String(RUNS / 2)];
const RESULTS = ['runs.csv', 'differences.csv', 'plots/delivered.csv', 'plots/delay.csv'];
const resultsIn = (out) => RESULTS.map((file) => textIn(out, file)).join('');

describe('a sweep on Redis', function () {
  this.timeout(180_000);
  const processes = useProcesses();
  const worker = (url) => processes.motewire(['worker', '--redis', url, '--jobs', '1']);
  const start = (url, out) => processes.motewire([...SWEEP, '--out', out, '--redis', url]);
  const someRuns = (out, count = 1) => waitFor('some runs', () => journalled(out).length >= count, 60_000);
  function onThreads(jobs) {
    const out = scratchFolder();
    assert.equal(motewire([...SWEEP, '--out', out, '--jobs', jobs]).status, 0);
    return resultsIn(out);
  }
  let expected;
  before(() => void (expected = onThreads('1')));
  async function assertWhole(sweep, out) {
    assert.equal(await sweep.ended, 0, sweep.output);
    assertEachOnce(out, RUNS);
    assert.equal(resultsIn(out), expected);
  }

  it('gives the same runs.csv with two workers as with one job or two, and shows no password', async function () {
    assert.equal(onThreads('2'), expected);
    const [{ url }, out] = [await processes.redis(this), scratchFolder()];
    const workers = [worker(url), worker(url)];
    for (const each of workers) await each.says(/waiting for runs/);
    await assertWhole(start(url, out), out);
    for (const each of workers) {
      assert.match(each.output, /done: /);
      assert.equal(await each.kill('SIGTERM'), 0);
    }
    assert.doesNotMatch(textIn(out, 'report.html'), /open-sesame/);
  });

  it('gives several flows the same runs, histories and figures when the sweep and then a worker are killed', async function () {
    const [{ url }, out, local] = [await processes.redis(this), scratchFolder(), scratchFolder()];
    const flows = [
      [
        'sweep',
        examplePath('script-leach'),
        examplePath('leach-textbook'),
        '--vary',
        'mac.protocol=sep-rounds,direct-rounds',
      ],
      [
        '--set',
        'battery.advancedShare=10%',
        '--set',
        'battery.capacity=0.1 J',
        '--set',
        'sensors.count=40',
        '--runs',
        '10',
      ],
    ].flat();
    const startFlows = () => processes.motewire([...flows, '--out', out, '--redis', url]);
    const [first, killed] = [worker(url), startFlows()];
    await someRuns(out);
    await Promise.all([killed.kill(), first.kill()]);
    const [second, sweep] = [worker(url), startFlows()];
    await second.says(/done: /);
    await second.kill();
    assert.ok(journalled(out).length < 30);
    worker(url);
    assert.equal(motewire([...flows, '--out', local, '--jobs', '1']).status, 0);
    assert.equal(await sweep.ended, 0, sweep.output);
    assertEachOnce(out, 30);
    const tables = readdirSync(local, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.csv'));
    assert.ok(tables.includes(join('plots', 'alive.csv')));
    for (const name of tables) assert.equal(textIn(out, name), textIn(local, name), name);
    // The log has the histories, in the order in which the runs ended.
    const logged = (folder) => textIn(folder, 'sweep.jsonl').split('\n').toSorted();
    assert.deepEqual(logged(out), logged(local));
  });

  it('loses and doubles no run when Redis restarts empty', async function () {
    const [redis, out] = [await processes.redis(this), scratchFolder()];
    worker(redis.url);
    const sweep = start(redis.url, out);
    await someRuns(out);
    await redis.kill();
    await sweep.says(/lost the Redis at 127.0.0.1/);
    await processes.redis(this, redis.port);
    await assertWhole(sweep, out);
  });

  it('carries a flow, its table and its module to a worker that has none of them', async function () {
    const [{ url }, out] = [await processes.redis(this), scratchFolder()];
    const flow = edited(readExample('compare-macs'), { sensors: { positions: 'places.csv' } });
    const [{ z }, sensors] = [flow[1], flow.find(({ name }) => name === 'sensors')];
    const file = scratchFile('flow.json', [
      ...flow,
      node('wsn-script', 'app', { z, package: './app.js' }, [sensors.id]),
    ]);
    writeFileSync(join(dirname(file), 'places.csv'), 'x,y\n1,1\n5,5\n');
    writeFileSync(join(dirname(file), 'app.js'), "exports.protocol = { layer: 'application', setup() {} };");
    const sweep = processes.motewire(['sweep', file, '--runs', '2', '--out', out, '--redis', url]);
    await waitFor('the sweep to be prepared', () => readdirSync(out).includes('sweep.jsonl'), 60_000);
    rmSync(dirname(file), { recursive: true });
    worker(url);
    assert.equal(await sweep.ended, 0, sweep.output);
    assert.deepEqual(
      rowsIn(out).map((row) => row['nodes.count']),
      ['3', '3'],
    );
  });

  it("brings a script's files back, with --jobs as its only worker", async function () {
    const [{ url }, out] = [await processes.redis(this), scratchFolder()];
    const script = scratchFile(
      'net.tcl',
      'set ns [new Simulator]\nputs [open logs/a.tr w] hello\n$ns at 1 "exit 0"\n$ns run\n',
    );
    const sweep = processes.motewire(['sweep', script, '--runs', '1', '--out', out, '--redis', url, '--jobs', '1']);
    assert.equal(await sweep.ended, 0, sweep.output);
    assert.equal(textIn(join(out, 'runs', readdirSync(join(out, 'runs'))[0]!), 'seed-1/logs/a.tr'), 'hello\n');
  });

  it('says so when Redis refuses the password or is gone', async function () {
    const redis = await processes.redis(this);
    assert.match(
      motewire(['worker', '--redis', redis.url.replace('open-', '')]).stderr,
      /^motewire: cannot use the Redis .*WRONGPASS/,
    );
    await redis.kill();
    const { status, stderr } = motewire([...SWEEP, '--out', scratchFolder(), '--redis', redis.url]);
    assert.equal(status, 2);
    assert.match(stderr, /^motewire: cannot use the Redis at 127.0.0.1:\d+: connect ECONNREFUSED/);
  });
});
