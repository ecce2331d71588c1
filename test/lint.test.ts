import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const ROOT = join(__dirname, '..');
const OXLINT = join(dirname(require.resolve('oxlint/package.json')), 'bin/oxlint');
const LEAF = 'export const leaf = 1;';
const uses = (path: string) => `export * from '${path}';`;

/** What the project's own lint settings say of a made-up source tree, as `file:line: message`. */
function lint(files: Record<string, string>, rule = /layers/): string[] {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'motewire-lint-')));
  try {
    for (const path of ['.oxlintrc.json', 'scripts/lint'])
      cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), text);
    }
    const { stdout, status } = spawnSync(process.execPath, [OXLINT, '--format', 'json'], { cwd, encoding: 'utf8' });
    const found = JSON.parse(stdout)
      .diagnostics.filter(({ code }: any) => rule.test(code))
      .map(({ filename, labels, message }: any) => `${filename}:${labels[0].span.line}: ${message}`);
    assert.equal(status, found.length > 0 ? 1 : 0, stdout);
    return found.toSorted();
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

describe('the linter', () => {
  it('accepts imports that point down, and the two exceptions for applications', () => {
    const found = lint({
      'nodes/host/a.ts': uses('../../lib'),
      'lib/index.ts': uses('./sweep/a'),
      'lib/sweep/a.ts': uses('../models/catalogue'),
      'lib/models/catalogue.ts': uses('./script/a'),
      'lib/models/script/a.ts': uses('../apps/traffic/a'),
      'lib/models/apps/traffic/a.ts': uses('../../net/transport/a'),
      'lib/models/apps/node/a.ts': uses('../../net/stack'),
      'lib/models/net/stack.ts': uses('./transport/a'),
      'lib/models/net/transport/a.ts': uses('../../core/a'),
      'lib/models/core/a.ts': uses('../../kernel/a'),
      'lib/kernel/a.ts': `// Not an import: require('../sweep/a')\n${LEAF}`,
    });
    assert.deepEqual(found, []);
  });

  it('refuses a parent and a child folder that import each other, though one takes only a type', () => {
    const found = lint({
      'lib/run/a.ts': uses('./kinds'),
      'lib/run/b.ts': 'export type B = 1;',
      'lib/run/kinds/index.ts': "/** A comment. */\nimport type {\n  B,\n} from '../b';\nexport type C = B;",
    });
    assert.deepEqual(found, [
      "lib/run/a.ts:1: The import of './kinds' is part of a cycle of folders: lib/run -> lib/run/kinds -> lib/run",
      "lib/run/kinds/index.ts:4: The import of '../b' is part of a cycle of folders: lib/run/kinds -> lib/run -> lib/run/kinds",
    ]);
  });

  it('follows a longer cycle through imports made on first use, and spares a folder that only leads into it', () => {
    const found = lint({
      'nodes/a/use.ts': "export const b = require('../b/leaf');",
      'nodes/b/use.ts': "export const c = import('../c/leaf.js');",
      'nodes/c/use.ts': "export type A = typeof import('../a/leaf');",
      'nodes/d/use.ts': uses('../a/leaf'),
      'nodes/a/leaf.ts': LEAF,
      'nodes/b/leaf.ts': LEAF,
      'nodes/c/leaf.ts': LEAF,
    });
    assert.deepEqual(found, [
      "nodes/a/use.ts:1: The import of '../b/leaf' is part of a cycle of folders: nodes/a -> nodes/b -> nodes/c -> nodes/a",
      "nodes/b/use.ts:1: The import of '../c/leaf.js' is part of a cycle of folders: nodes/b -> nodes/c -> nodes/a -> nodes/b",
      "nodes/c/use.ts:1: The import of '../a/leaf' is part of a cycle of folders: nodes/c -> nodes/a -> nodes/b -> nodes/c",
    ]);
  });

  it('refuses an import that points up, and any from the codecs', () => {
    const found = lint({
      'lib/cli/a.ts': uses('../../nodes/leaf'),
      'lib/codecs/a.ts': uses('../kernel/leaf'),
      'lib/models/core/a.ts': uses('../energy/leaf'),
      'lib/models/script/a.ts': uses('../metrics'),
      'lib/report/a.ts': uses('../sweep/leaf'),
      'lib/kernel/leaf.ts': LEAF,
      'lib/models/energy/leaf.ts': LEAF,
      'lib/models/metrics.ts': LEAF,
      'lib/sweep/leaf.ts': LEAF,
      'nodes/leaf.ts': LEAF,
    });
    assert.deepEqual(found, [
      "lib/cli/a.ts:1: The import of '../../nodes/leaf' points up: lib lies below nodes",
      "lib/codecs/a.ts:1: The import of '../kernel/leaf' leaves lib/codecs, which imports nothing else",
      "lib/models/core/a.ts:1: The import of '../energy/leaf' points up: lib/models/core lies below lib/models/energy",
      "lib/models/script/a.ts:1: The import of '../metrics' points up: lib/models/script lies below lib/models/metrics.ts",
      "lib/report/a.ts:1: The import of '../sweep/leaf' points up: lib/report lies below lib/sweep",
    ]);
  });

  it('refuses an import between protocol layers, even one that points down or comes near an exception', () => {
    const found = lint({
      'lib/models/apps/node/a.ts': uses('../../net/transport/leaf'),
      'lib/models/apps/traffic/a.ts': uses('../../net/stack'),
      'lib/models/link/wifi/a.ts': uses('../../phy/radio/leaf'),
      'lib/models/net/stack.ts': LEAF,
      'lib/models/net/transport/leaf.ts': LEAF,
      'lib/models/phy/radio/leaf.ts': LEAF,
    });
    const reason = 'which may know each other only through lib/models/core';
    assert.deepEqual(found, [
      `lib/models/apps/node/a.ts:1: The import of '../../net/transport/leaf' joins apps to net, ${reason}`,
      `lib/models/apps/traffic/a.ts:1: The import of '../../net/stack' joins apps to net, ${reason}`,
      `lib/models/link/wifi/a.ts:1: The import of '../../phy/radio/leaf' joins link to phy, ${reason}`,
    ]);
  });

  it('refuses a folder that is no layer', () => {
    const found = lint({ 'lib/models/radio/a.ts': LEAF, 'lib/utils/a.ts': LEAF });
    assert.equal(found.length, 2);
    assert.match(found[0]!, /^lib\/models\/radio\/a.ts:1: lib\/models\/radio is not one of the layers .*core, world/);
    assert.match(found[1]!, /^lib\/utils\/a.ts:1: lib\/utils is not one of the layers .*kernel, codecs/);
  });

  it('keeps Node-RED out of the library, and the wall clock and Math.random out of the models', () => {
    const files = {
      'lib/cli/a.ts': uses('node-red'),
      'nodes/a.ts': uses('node-red'),
      'lib/run/a.ts': uses('@node-red/runtime'),
      'lib/models/core/a.ts': `${uses('node-red')}\nexport const now = Date.now();\nexport const draw = Math.random();`,
    };
    assert.deepEqual(
      lint(files, /no-restricted/).map((line) => line.split(': ')[0]),
      ['lib/models/core/a.ts:1', 'lib/models/core/a.ts:2', 'lib/models/core/a.ts:3', 'lib/run/a.ts:1'],
    );
  });
});
