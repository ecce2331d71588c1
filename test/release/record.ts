// Made the fixtures, given a built checkout of the release: tsx test/release/record.ts CHECKOUT [PART...]
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { outputOf } from '../support/programs';
import { scratchFile } from '../support/system';
import { EXAMPLES, fixture, runExample, SWEEP } from './pinned';
import { SCRIPT_FLOW, scriptSurface } from './script-surface';
import { commandLineSurface, nodeSurface } from './surface';

const SEEDS = 100;
const HEADLINES = [
  'messages',
  'packets.sent',
  'delivery.ratio',
  'delay.mean',
  'hops.mean',
  'energy.consumed',
  'readings.mean',
  'video.nodesWithCover',
  'video.coverage',
];

const [checkout = '', ...wanted] = process.argv.slice(2);
const inRelease = (path: string) => resolve(checkout, path);
const textOf = (path: string) => readFileSync(inRelease(path), 'utf8');
const exported = require(inRelease('dist/lib/index.js'));
const library = { ...exported, ...require(inRelease('dist/lib/scenario/read-params.js')) };
const motewire = (...args: string[]) =>
  outputOf(process.execPath, [inRelease('bin/motewire.js'), ...args], { cwd: fixture() });

function exportLines(): string[] {
  const types = [
    ...textOf('lib/index.ts').matchAll(/type (?:\{ )?(\w+)/g),
    ...textOf('lib/models/script/api.ts').matchAll(/^export (?:type|interface) (\w+)/gm),
  ];
  return [
    ...Object.entries(exported).map(([name, value]) => `export ${typeof value} ${name}`),
    ...types.map(([, name]) => `type ${name}`),
  ];
}

const parts = {
  async surface() {
    const routes = [...textOf('nodes/host/routes.ts').matchAll(/(get|post)\(\s*'(\/wsn[^']*)'/g)];
    const lines = [
      ...nodeSurface(library),
      ...commandLineSurface((words) => motewire(...words, '--help')),
      ...routes.map(([, method, path]) => `route ${method!.toUpperCase()} ${path}`),
      ...exportLines(),
      ...(await scriptSurface(library, scratchFile('flow.json', SCRIPT_FLOW))),
    ];
    writeFileSync(fixture('surface.txt'), `${lines.join('\n')}\n`);
  },

  recordings() {
    const record = (flow: string, name: string, ...flags: string[]) => {
      const output = motewire('run', flow, ...flags, '--record', join('recordings', `${name}.jsonl`), '--json');
      writeFileSync(fixture('recordings', `${name}.result.json`), `${JSON.stringify(JSON.parse(output).runs[0])}\n`);
    };
    record('examples/function-in-the-loop.json', 'answers', '--until', '100');
    record('recordings/outside.json', 'outside', '--until', '3', '--seed', '9', '--realtime');
  },

  sweep() {
    rmSync(fixture('sweep'), { recursive: true, force: true });
    motewire(...SWEEP, '--out', 'sweep');
  },

  /** A flow that gives the same for every seed is stored with all its metrics, and any other with a few ranges. */
  async results() {
    const lines: string[] = [];
    for (const name of EXAMPLES) {
      const runs: any[] = [];
      for (let seed = 1; seed <= SEEDS; seed++) runs.push((await runExample(library, name, seed)).metrics);
      const ranges = HEADLINES.flatMap((metric) => {
        const values = runs.map((run) => run[metric]);
        return values.every(Number.isFinite) ? [[metric, [Math.min(...values), Math.max(...values)]]] : [];
      });
      const isExact = new Set(runs.map((run) => JSON.stringify(run))).size === 1;
      const stored = isExact
        ? { exactly: Object.fromEntries(Object.entries(runs[0]).filter(([, value]) => value !== null)) }
        : { ranges: Object.fromEntries(ranges) };
      lines.push(`  "${name}": ${JSON.stringify(stored)}`);
    }
    writeFileSync(fixture('results.json'), `{\n${lines.join(',\n')}\n}\n`);
  },
};

void (async () => {
  for (const part of wanted.length > 0 ? wanted : Object.keys(parts)) await parts[part]();
})();
