import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { cardsOf } from '../../lib/results/cards';
import { edited, node } from '../support/flows';
import { linkedUserDir, startNodeRed } from '../support/node-red';
import { motewire, readExample, scratchFile, scratchFolder, waitFor } from '../support/system';
import { controls, pair, useNodeRed } from './host-bench';

/** A Node-RED that is killed leaves its temporary folder behind. */
const env = { TMPDIR: scratchFolder() };

function resultsAt(red) {
  const get = (path) => fetch(`${red.url}/wsn/${path}`);
  const json = async (path): Promise<any> => (await get(path)).json();
  return {
    json,
    /** The record of the newest kept run that passes the test. */
    async kept(test) {
      const { id } = await waitFor('a kept run', async () => (await json('results')).runs.find(test), 40_000);
      return json(`results/${id}`);
    },
    /** Its bytes, or the text of the refusal. */
    async file({ summary }, name): Promise<any> {
      for (;;) {
        const response = await get(`results/${summary.id}/files/${name}`);
        if (response.status === 200) return Buffer.from(await response.arrayBuffer());
        const { error }: any = await response.json();
        if (error) return error;
      }
    },
  };
}

describe('the results of runs in Node-RED', function () {
  this.timeout(120_000);
  const red = useNodeRed(async () => ({ env }));
  const json = (path) => resultsAt(red).json(path);
  const kept = (test) => resultsAt(red).kept(test);
  const file = (record, name) => resultsAt(red).file(record, name);
  const started = async (flow) => {
    await red.deploy(flow);
    await red.status('control', /paused/);
  };

  it('keeps an unwatched run with the figures and the files of the command line, after a warm-up', async () => {
    const flow = edited(readExample('first-network'), {
      sim: { seed: 7, duration: '10 min', warmUp: '2 min', clock: 'full-speed' },
      sensors: { count: 25, spacing: '36 m' },
    });
    await red.deploy(flow);
    const [path, out] = [scratchFile('flow.json', flow), scratchFolder()];
    const printed = motewire(['run', path, '--out', out, '--pcap', join(out, 'capture.pcap')]).stdout;
    const record = await kept(({ seed }) => seed === 7);
    assert.deepEqual([record.summary.ending, record.summary.title], ['duration', flow[0].label]);
    assert.deepEqual(record.figures.result, JSON.parse(motewire(['run', path, '--json']).stdout).runs[0]);
    const cards = cardsOf(record);
    assert.equal(cards.length, 5);
    for (const { value } of cards) assert.ok(printed.includes(` ${value}`), `${value} is not in\n${printed}`);

    for (const name of ['motes.csv', 'series.csv', 'capture.pcap'])
      assert.ok(readFileSync(join(out, name)).equals(await file(record, name)), `${name} differs`);
    assert.equal(String(await file(record, 'field.svg')), readFileSync(join(out, 'plots/field.svg'), 'utf8'));
    // Its title is the tab's, no command made it, and no files lie beside it.
    const comparable = (page) =>
      String(page).replace(/<title>.*<\/title>|<h1>.*|<tr><td[^>]*>Command<.*\n| <span class="files">.*?<\/span>/g, '');
    assert.equal(comparable(await file(record, 'report.html')), comparable(readFileSync(join(out, 'report.html'))));
    const metrics = new Map(parse(await file(record, 'metrics.csv')).map(([name, value]) => [name, Number(value)]));
    assert.equal(metrics.get('delay.mean'), record.figures.result.metrics['delay.mean']);

    const query = encodeURIComponent(JSON.stringify({ sort: 'delivery [%]' }));
    const { heads, rows } = await json(`results/${record.summary.id}/motes?query=${query}`);
    assert.equal(rows[0][heads.indexOf('delivery [%]')], record.figures.result.metrics['delivery.worst']);
    assert.equal(rows[0][0], record.figures.worst.address);
  });

  it('shows a run so far, and keeps those that a reset, a stop or a deploy ends, but none that did nothing', async () => {
    await started([...controls({ seed: 20 }), ...pair()]);
    assert.equal(await json('runs/sim/results'), null);
    await red.command('reset', { seed: 21 });
    const stepIn = async (seed, duration) => {
      await red.progress((progress) => progress.seed === seed && progress.state === 'paused');
      await red.step(duration);
    };
    await stepIn(21, 10.5);
    const soFar = await json('runs/sim/results');
    assert.deepEqual([soFar.summary.ending, soFar.summary.time], [null, 10.5]);
    await red.command('reset', { seed: 22 });
    await stepIn(22, 20.5);
    await red.command('stop');
    await red.command('reset', { seed: 23 });
    await stepIn(23, 30.5);
    await red.deploy([]);
    await kept(({ seed }) => seed === 23);
    const runs = (await json('results')).runs.filter(({ seed }) => seed >= 20 && seed <= 23);
    assert.deepEqual(
      runs.map(({ seed, ending, time }) => [seed, ending, time]),
      [
        [23, 'closed', 30.5],
        [22, 'stopped', 20.5],
        [21, 'reset', 10.5],
      ],
    );
    assert.deepEqual((await kept(({ seed }) => seed === 21)).figures.result.metrics, soFar.figures.result.metrics);
  });

  it('says why a run failed, in the words of the canvas', async () => {
    await red.deploy([...controls({ seed: 30 }), ...edited(pair(), { mote: { count: 'many' } })]);
    const record = await kept(({ seed }) => seed === 30);
    assert.deepEqual([record.summary.ending, record.figures], ['failed', null]);
    assert.match(record.errors.join(), /^mote: Count: "many" is not a whole number/);
  });

  it("repeats a run for its capture without writing the flow's files, and refuses one that it cannot repeat", async () => {
    const folder = scratchFolder();
    const [own, positions] = [join(folder, 'own.pcap'), scratchFile('places.csv', 'id,x,y\n1,5,0\n')];
    await started([
      ...controls({ seed: 40, record: join(folder, 'run.jsonl') }),
      ...edited(pair(), { mac: { protocol: 'csma' }, mote: { placement: 'file', positions } }),
      node('wsn-sniffer', 'sniffer', { file: own }, ['channel'], []),
    ]);
    const runFor = async (seed, work = async () => {}) => {
      await red.progress((progress) => progress.seed === seed && progress.state === 'paused');
      await red.step(5.5);
      await work();
      await red.command('stop');
      return kept((run) => run.seed === seed);
    };
    const record = await runFor(40);
    const [before, bytes] = [readdirSync(folder), readFileSync(own)];
    assert.ok(bytes.length > 100 && bytes.equals(await file(record, 'capture.pcap')));
    assert.deepEqual([readdirSync(folder), readFileSync(own)], [before, bytes]);

    await red.command('reset', { seed: 41 });
    const withCommand = await runFor(41, () => red.command('kill', {}, 'mote'));
    assert.match(await file(withCommand, 'capture.pcap'), /took msgs or commands from Node-RED/);
    assert.match(String(await file(withCommand, 'motes.csv')), /^address,node/);

    await red.command('reset', { seed: 42 });
    const withOldFile = await runFor(42);
    writeFileSync(positions, 'id,x,y\n1,15,0\n');
    assert.match(await file(withOldFile, 'capture.pcap'), /places\.csv has changed since this run/);
    assert.match(await file(withOldFile, 'index.json'), /no such file/);
  });

  it('sorts and pages a large field, in a thread of its own', async () => {
    const flow = edited(pair(), { mote: { count: 3000, spacing: 100 } });
    await red.deploy([...controls({ seed: 50, duration: 0.5, autostart: true }), ...flow]);
    const { summary } = await kept(({ seed }) => seed === 50);
    const query = encodeURIComponent(JSON.stringify({ sort: 'address', descending: true, page: 1 }));
    const page = await json(`results/${summary.id}/motes?query=${query}`);
    assert.deepEqual([page.motes, page.rows.length, page.rows[0][0]], [3001, 20, 2980]);
    assert.deepEqual(await json(`runs/sim/motes?query=${query}`), page);
  });
});

describe('kept runs and the user folder', function () {
  this.timeout(120_000);

  it('keeps a run that the end of Node-RED cuts short, and makes do with a folder that takes no more', async () => {
    const userDir = linkedUserDir();
    const folder = join(userDir, 'motewire/runs');
    const first = await startNodeRed({ userDir });
    try {
      await first.deploy([...controls({ seed: 1, autostart: true }), ...pair()]);
      await waitFor('results', () => resultsAt(first).json('runs/sim/results'));
    } finally {
      await first.stop();
    }
    await waitFor('the record', () => existsSync(folder) && readdirSync(folder).some((name) => !name.includes('.')));

    const second = await startNodeRed({ userDir, env, settings: { readOnly: true } });
    try {
      await second.deploy([...controls({ seed: 2, duration: 5, autostart: true }), ...pair()]);
      await resultsAt(second).kept(({ seed }) => seed === 2);
      const { runs } = await resultsAt(second).json('results');
      const of = (wanted) => runs.findLast(({ seed }) => seed === wanted);
      assert.deepEqual([of(1).ending, of(1).isTemporary, of(2).isTemporary], ['closed', false, true]);
      assert.deepEqual(readdirSync(folder), [of(1).id]);
      const upload = await fetch(`${second.url}/wsn/files?name=a.csv`, {
        method: 'POST',
        headers: { 'content-type': 'application/octet-stream' },
        body: 'x,y',
      });
      assert.deepEqual([upload.status, existsSync(join(userDir, 'motewire/files'))], [409, false]);
      for (const { id } of runs) await fetch(`${second.url}/wsn/results/${id}/remove`, { method: 'POST' });
      assert.deepEqual((await resultsAt(second).json('results')).runs, []);
    } finally {
      await second.stop();
    }
  });
});
