import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { catalogue, loadFlow, runScenario } from '../../lib';
import { readParams } from '../../lib/scenario/read-params';
import { PACK } from '../support/installed';
import { linkedUserDir } from '../support/node-red';
import { runProgram } from '../support/programs';
import { motewire, scratchFile } from '../support/system';
import { EXAMPLES, pinned } from './pinned';
import { SCRIPT_FLOW, scriptSurface } from './script-surface';
import { commandLineSurface, nodeSurface } from './surface';

function assertKept(kind: string, lines: string[]) {
  const present = new Set(lines);
  assert.ok(pinned(kind).length > 0);
  assert.deepEqual(
    pinned(kind).filter((line) => !present.has(line)),
    [],
  );
}

describe('the public surface of release 0.1.0', () => {
  for (const kind of ['node', 'property', 'port', 'command', 'metric'])
    it(`keeps every ${kind}`, () => assertKept(kind, nodeSurface({ catalogue, readParams })));

  it('keeps the defaults of version 1 for a node that has no version', () => {
    const withoutVersion = (declaration, { version: _version, ...raw }) => readParams(declaration, raw);
    assertKept('property', nodeSurface({ catalogue, readParams: withoutVersion }));
  });

  it('keeps every call and event of a wsn-script', async () => {
    assertKept('script', await scriptSurface({ loadFlow, runScenario }, scratchFile('flow.json', SCRIPT_FLOW)));
  });

  it('keeps every command and flag of the command line', () => {
    assertKept(
      'cli',
      commandLineSurface((words) => motewire([...words, '--help']).stdout),
    );
  });

  describe('in a project that depends on the package', () => {
    const file = join(linkedUserDir(), 'program.ts');
    const load = createRequire(file);

    it('keeps every export', () => {
      assertKept(
        'export',
        Object.entries(load(PACK)).map(([name, value]) => `export ${typeof value} ${name}`),
      );
    });

    it('keeps every example within reach', () => {
      for (const name of EXAMPLES) assert.ok(Array.isArray(load(`${PACK}/examples/${name}.json`)), name);
    });

    it('keeps every type', () => {
      const names = pinned('type').map((line) => line.split(' ')[1]);
      writeFileSync(file, `export type { ${names.join(', ')} } from '${PACK}';\n`);
      const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin/tsc');
      const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'node20'];
      const { status, stdout } = runProgram(process.execPath, [tsc, ...flags, file], { cwd: dirname(file) });
      assert.deepEqual([status, stdout], [0, '']);
    });
  });
});
