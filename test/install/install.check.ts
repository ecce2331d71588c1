import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { catalogue } from '../../lib/models/catalogue';
import { compile, printedBy } from '../library/project';
import { EXAMPLES, examplesAt, getJson, PACK } from '../support/installed';
import { startNodeRed } from '../support/node-red';
import { nodeRed5 } from '../support/node-red-5';
import { npm, npmInstall } from '../support/npm';
import { ROOT, scratchFolder, waitFor } from '../support/system';
import { outputOf } from '../support/programs';

const git = (cwd, ...args) => outputOf('git', args, { cwd });

/** The checkout's source as it is now, committed or not, with nothing built. */
function copyOfSource() {
  const copy = scratchFolder();
  const files = git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((each) => each && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

/** Each gives what a user would hand to `npm install`. */
const sources = {
  'npm pack'() {
    const copy = copyOfSource();
    const destination = scratchFolder();
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
    npm(copy, ['pack', '--pack-destination', destination]);
    return join(destination, readdirSync(destination)[0]!);
  },
  'a git URL'() {
    const copy = copyOfSource();
    git(copy, 'init');
    git(copy, 'add', '.');
    git(copy, '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--no-gpg-sign', '-m', 'Source');
    return `git+${pathToFileURL(copy).href}`;
  },
};

const LIBRARY_USE = `
import { createRun, loadFlow } from '${PACK}';
import { BaseRouter, defineVariant, param } from '${PACK}/models';
import { count, lastValueFrom } from 'rxjs';

void loadFlow('node_modules/${PACK}/examples/first-network.json').then(async (flow) => {
  const run = createRun(flow, { until: 600, metricsInterval: 120 });
  const [snapshots, { metrics }] = await Promise.all([lastValueFrom(run.metrics.pipe(count())), run.start()]);
  console.log(snapshots, metrics['nodes.count'], typeof BaseRouter, typeof defineVariant, typeof param.number);
});
`;

const hosts = { '4.1': () => ({}), '5': nodeRed5 };

for (const [source, specOf] of Object.entries(sources)) {
  describe(`installed from ${source}`, function () {
    this.timeout(300_000);
    const userDir = scratchFolder();
    before(() => npmInstall(userDir, specOf()));

    it('brings no second Node-RED', () => {
      assert.equal(existsSync(join(userDir, 'node_modules/node-red')), false);
    });

    it('the command runs the first example', () => {
      const example = join('node_modules', PACK, 'examples/first-network.json');
      const output = npm(userDir, ['exec', '--no', '--', 'motewire', 'run', example, '--until', '600', '--json']);
      const { metrics } = JSON.parse(output).runs[0];
      assert.ok(metrics['delivery.ratio'] > 0.9, output);
    });

    it('the library works from TypeScript, through require and through import', () => {
      compile(userDir, { 'use.cts': LIBRARY_USE, 'use.mts': LIBRARY_USE });
      for (const file of ['use.cjs', 'use.mjs'])
        assert.equal(printedBy(userDir, file), '5 37 function function function\n');
    });

    for (const [version, host] of Object.entries(hosts)) {
      describe(`in Node-RED ${version}`, () => {
        let red;
        before(async () => {
          red = await startNodeRed({ ...host(), userDir });
          assert.ok(red.version.startsWith(`${version}.`), red.version);
        });
        after(async () => {
          await red?.deploy([]);
          await red?.stop();
        });

        it('every node type loads, with its icon', async () => {
          const types = catalogue.elements.map(({ type }) => type);
          const [set] = (await getJson(`${red.url}/nodes/${PACK}`)).nodes;
          assert.equal(set.err, undefined);
          assert.deepEqual(set.types.toSorted(), types.toSorted());
          const icons = (await getJson(`${red.url}/icons`))[PACK];
          assert.deepEqual(icons.toSorted(), types.map((type) => `${type}.svg`).toSorted());
        });

        it('the examples are listed', async () => {
          assert.deepEqual(await examplesAt(red.url), EXAMPLES);
        });

        if (source === 'npm pack')
          it("a sweep runs a function in the loop, on the host's own Node-RED", async () => {
            const flow = await getJson(`${red.url}/library/examples/flows/${PACK}/function-in-the-loop`);
            const z = flow[0].id;
            const study = { id: 'study', type: 'wsn-sweep', z, runs: '1', jobs: '1', wires: [[], ['swept']] };
            await red.deploy([...flow, study, { id: 'swept', type: 'debug', z, wires: [] }]);
            await red.send('study', { command: 'start' });
            const { payload } = await waitFor('the sweep', () => red.messages('swept')[0], 90_000);
            // The function puts the motes to sleep.
            assert.ok(payload.points[0].summary['radio.dutyCycle'].mean < 90);
            red.forget();
          });

        it('the first example delivers over several hops', async () => {
          await red.deploy(await getJson(`${red.url}/library/examples/flows/${PACK}/first-network`));
          await waitFor('a relayed reading', () => red.messages('readings').some(({ wsn }) => wsn.hops > 1), 30_000);
          assert.deepEqual(
            red.log().filter(({ id }) => id),
            [],
          );
        });
      });
    }
  });
}
