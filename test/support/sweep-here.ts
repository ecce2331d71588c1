import { dirname, join, resolve } from 'node:path';
import { mkdirSync, writeFileSync } from 'node:fs';
import { OrdinaryNodes } from '../../lib/cli/ordinary-nodes';
import { kindOf } from '../../lib/run/kinds';
import { parseOverride } from '../../lib/scenario/overrides';
import { execute } from '../../lib/sweep/execute';
import { parseVariation } from '../../lib/sweep/grid';
import { prepare } from '../../lib/sweep/prepare';
import { RunWarnings } from '../../lib/sweep/run-warnings';
import { runSweep } from '../../lib/sweep/sweep';
import { scratchFolder } from './system';

/** A folder with these files. A list is written as a flow. */
export function folderWith(files: Record<string, string | object[]>, folder = scratchFolder()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

/** Options for a sweep whose work is all done in this thread. It draws no report. */
export function hereOptions() {
  const runWarnings = new RunWarnings();
  const nodes = new OrdinaryNodes(runWarnings.warn);
  const threads: any = {
    capacity: () => 1,
    prepare: (request) => prepare(request, nodes),
    run: (job) => execute(job, nodes, runWarnings),
    write: async () => ({}),
  };
  const warnings: string[] = [];
  const warn = (text: string) => void warnings.push(text);
  return { threads, signal: new AbortController().signal, warnings, warn, onFailure: warn, onProgress() {} };
}

/** Sweeps the files of a folder, with options as the command line has them. */
export async function sweepHere(cwd: string, files: string[], given: any = {}) {
  const { set = [], vary = [], args = [], until, ...rest } = given;
  const shared = { cwd, until, set: set.map(parseOverride) };
  const subjects = files.map((file) => ({
    ...shared,
    file: resolve(cwd, file),
    folders: [dirname(resolve(cwd, file)), cwd],
    args: kindOf(file).isProgram ? args : [],
  }));
  const options = hereOptions();
  const plan = { subjects, vary: vary.map(parseVariation), runs: 2, maxRuns: 2, metrics: [], ...rest };
  const result = await runSweep(plan, options);
  return { ...result, ...result.experiment, warnings: options.warnings };
}

/** Two sensors that report to a sink, in nodes whose ids begin with `tab`. */
export function smallFlow(changes: Record<string, object> = {}, tab = 'tab') {
  const node = (name: string, type: string, params: object, to?: string) => ({
    id: `${tab}-${name}`,
    type,
    z: tab,
    name,
    version: 2,
    ...(type !== 'wsn-sim' && { sim: `${tab}-sim`, wires: [to ? [`${tab}-${to}`] : []] }),
    ...params,
    ...changes[name],
  });
  return [
    { id: tab, type: 'tab', label: tab },
    node('sim', 'wsn-sim', { duration: '30 s', seed: '1' }),
    node(
      'sensors',
      'wsn-node',
      { count: '2', placement: 'uniform', width: '10 m', height: '10 m', reporting: 'continuous' },
      'mac',
    ),
    node('heat', 'wsn-generator', { model: 'constant', interval: '5 s' }, 'sensors'),
    node('sink', 'wsn-node', { role: 'sink', placement: 'centre' }, 'mac'),
    node('mac', 'wsn-mac', { protocol: 'csma' }, 'channel'),
    node('channel', 'wsn-channel', { model: 'disk' }),
  ];
}
