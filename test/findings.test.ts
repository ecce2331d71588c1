import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FINDINGS, type FindingCode } from '../lib/observe/findings';
import { runScenario } from '../lib/run/run';
import { readValues } from '../lib/scenario/read-params';
import { simElement } from '../lib/scenario/settings';
import { scenarioOf } from './support/flows';
import { readExample, ROOT } from './support/system';

const read = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');

describe('the list of findings', () => {
  it('has a row for each code in docs/findings.md, in its order', () => {
    const table = read('docs/findings.md').split('## Codes')[1]!.split('\n## ')[0]!;
    assert.deepEqual(
      [...table.matchAll(/^\| `([a-z-]+)` \|/gm)].map(([, code]) => code),
      Object.keys(FINDINGS),
    );
  });

  it('has no code that nothing gives', () => {
    const source = ['lib', 'nodes']
      .flatMap((folder) =>
        readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
      )
      .filter((file) => file.endsWith('.ts') && file !== join('lib', 'observe', 'findings.ts'))
      .map((file) => read(file))
      .join();
    assert.deepEqual(
      Object.keys(FINDINGS).filter((code) => !source.includes(`'${code}'`)),
      [],
    );
  });
});

/** The findings that an example is meant to show, by its name. Its comment must then explain them. */
const TAUGHT: Record<string, FindingCode[]> = {};
/** Seconds. With FUZZ_RUNS, each example runs for all of its duration, under several seeds. */
const LONGEST_RUN = process.env['FUZZ_RUNS'] ? Infinity : 1200;
const ENDLESS_RUN = 600;
const SEEDS = process.env['FUZZ_RUNS'] ? [1, 2, 3] : [undefined];

describe('the findings of the examples', () => {
  for (const name of readdirSync(join(ROOT, 'examples')).map((file) => file.replace('.json', '')))
    it(`${name} has only those that it teaches`, async () => {
      const scenario = scenarioOf(readExample(name));
      const { duration = ENDLESS_RUN } = readValues(simElement, scenario.settings.params);
      for (const seed of SEEDS) {
        const { findings } = await runScenario(scenario, {
          seed,
          until: Math.min(duration, LONGEST_RUN),
          onWarning() {},
        });
        assert.deepEqual(
          findings.map(({ code }) => code),
          TAUGHT[name] ?? [],
          JSON.stringify(findings),
        );
      }
    });
});
