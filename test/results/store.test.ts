import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { keepRun, LIMITS, listRuns, newRunId, openRun, readPart, surplusOf } from '../../lib/results/store';
import { scratchFile, scratchFolder } from '../support/system';

let clock = 0;
const FIGURES = {
  title: 'tab',
  seed: 1,
  time: 1,
  duration: 1,
  delivery: null,
  delay: null,
  lifetime: null,
  findings: 0,
};
const summary = (simulation = 'sim', ending = 'duration'): any => ({
  id: newRunId(),
  simulation,
  at: ++clock,
  ending,
  ...FIGURES,
});
const kept = (simulation, ending, bytes = 1): any => ({
  summary: summary(simulation, ending),
  parts: { 'record.json': { bytes } },
});

async function oneRun() {
  const [root, run] = [scratchFolder(), summary()];
  await keepRun([root], run, { 'record.json': '{"a":1}' });
  return { root, id: run.id, index: join(root, run.id, 'index.json') };
}

describe('the store of runs', () => {
  it('keeps the newest runs, and leaves files that are not its own', async () => {
    const root = scratchFolder();
    mkdirSync(join(root, 'mine'));
    const runs = Array.from({ length: LIMITS.runs + 2 }, () => summary());
    for (const run of runs) await keepRun([root], run, { 'record.json': '{}' });
    assert.deepEqual(
      (await listRuns(root)).runs.map((run) => run.summary),
      runs.slice(2),
    );
    assert.equal(readdirSync(root).length, LIMITS.runs + 1);
  });

  it('lets no tab that is reset again and again displace finished runs', () => {
    const runs = [kept('a', 'duration'), kept('b', 'duration'), ...Array.from({ length: 5 }, () => kept('b', 'reset'))];
    assert.deepEqual(surplusOf(runs, { runs: 4, bytes: 100 }), runs.slice(2, 5));
  });

  it('stays within both limits, but always keeps the newest run', () => {
    const run = fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.constantFrom('duration', 'reset'), fc.nat(120));
    const isBounded = (made) => {
      const runs = made.map((each) => kept(each[0], each[1], each[2]));
      const surplus = surplusOf(runs, { runs: 5, bytes: 100 });
      const left = runs.filter((each) => !surplus.includes(each));
      const bytes = left.reduce((sum, { parts }) => sum + parts['record.json'].bytes, 0);
      return left.includes(runs.at(-1)) && left.length <= 5 && (bytes <= 100 || left.length === 1);
    };
    fc.assert(fc.property(fc.array(run, { minLength: 1 }), isBounded), { seed: 1 });
  });

  it('turns to the next folder when one cannot be written, and names the first if none can', async () => {
    const [blocked, spare] = [join(scratchFile('file', ''), 'runs'), scratchFolder()];
    await keepRun([blocked, spare], summary(), { 'record.json': '{}' });
    assert.equal((await listRuns(spare)).runs.length, 1);
    assert.deepEqual(await listRuns(blocked), { runs: [], unreadable: [] });
    await assert.rejects(keepRun([blocked], summary(), {}), { message: /^cannot write .*file.runs/ });
  });

  it('refuses a part that has been changed, even to the same size', async () => {
    const { root, id } = await oneRun();
    const run = (await openRun(root, id))!;
    assert.equal(String(await readPart(run, 'record.json')), '{"a":1}');
    writeFileSync(join(root, id, 'record.json'), '{"a":2}');
    await assert.rejects(readPart(run, 'record.json'), { message: /record\.json is missing or damaged/ });
  });

  it('leaves a run of a later format alone', async () => {
    const { root, id, index } = await oneRun();
    writeFileSync(index, readFileSync(index, 'utf8').replace('"version":1', '"version":2'));
    await keepRun([root], summary(), {});
    assert.deepEqual((await listRuns(root)).unreadable, [id]);
  });

  it('lists a run or counts it as unreadable, whatever has become of its index', async () => {
    const { root, index } = await oneRun();
    const sound = readFileSync(index, 'utf8');
    const spliced = fc
      .tuple(fc.nat(sound.length), fc.nat(30), fc.string())
      .map(([at, length, text]) => sound.slice(0, at) + text + sound.slice(at + length));
    const replaced = fc
      .tuple(fc.constantFrom('summary', 'parts'), fc.jsonValue())
      .map(([name, value]) => JSON.stringify({ ...JSON.parse(sound), [name]: value }));
    const isCounted = async (text) => {
      writeFileSync(index, text);
      const { runs, unreadable } = await listRuns(root);
      return runs.length + unreadable.length === 1 && surplusOf(runs).length === 0;
    };
    await fc.assert(fc.asyncProperty(fc.oneof(spliced, replaced, fc.json()), isCounted), { seed: 1, numRuns: 150 });
  });
});
