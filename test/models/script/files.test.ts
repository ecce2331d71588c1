import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sinon from 'sinon';
import { templates } from '../../../lib/models/script/templates';
import { previewFile } from '../../../lib/run/file-preview';
import { edited, simulate, tab } from '../../support/flows';
import { runProgram } from '../../support/programs';
import { row } from '../../support/scripts';
import { motewire, ROOT, scratchFile } from '../../support/system';

const run = (settings, until = 3) => simulate(edited(row(), { app: settings }), until);

describe('a script in a file', () => {
  it('gives the same run as in the form, with its random draws, whatever its line ends', async () => {
    const code = `${templates.application}mote.measure('draw', Math.random() + Date.now());\n`;
    const text = `\uFEFF/// <reference types="@motewire/node-red-wsn/script" />\n${code}export {};`;
    const [inForm, inFile] = [
      await run({ code }, 60),
      await run({ file: scratchFile('own.js', text.replaceAll('\n', '\r\n')) }, 60),
    ];
    assert.equal(inForm.metrics['script.sent'], 6);
    assert.deepEqual(inFile.metrics, inForm.metrics);
    assert.deepEqual(inFile.warnings, inForm.warnings);
  });

  it('is read anew for each run', async () => {
    const file = scratchFile('own.js', 'mote.count("n", 1)');
    assert.equal((await run({ file })).metrics['script.n'], 2);
    writeFileSync(file, 'mote.count("n", 2)');
    assert.equal((await run({ file })).metrics['script.n'], 4);
  });

  for (const [code, message] of [
    ['let x = ;', 'Unexpected token'],
    ['import.meta;', "Cannot use 'import.meta'"],
    ['export const x = 1;', 'a script cannot import or export'],
    ['mote.after(1, () => missing());', 'missing is not defined'],
    ['throw 5;', '5'],
    ['app.send(99, 1);', 'the destination must be'],
    ['require("fs");', 'a script has no require'],
    ['for (;;) mote.after(1, () => {}).cancel();', 'this seems to be an endless loop'],
  ])
    it(`names its file and line: ${code}`, () =>
      assert.rejects(
        run({ file: scratchFile('own.js', `// first\n${code}`) }),
        new RegExp(`: own\\.js, line 2: ${message}`),
      ));

  it('says that it must be JavaScript', () =>
    assert.rejects(
      run({ file: scratchFile('own.ts', 'const n: number = 1;') }),
      /file: own\.ts is TypeScript; compile/,
    ));

  it('says that it is missing', () => assert.rejects(run({ file: 'absent.js' }), /file: cannot read .*absent\.js/));

  it('is previewed with its metrics or its syntax error, and is not run', async () => {
    const preview = (code) =>
      previewFile({
        format: 'script',
        path: scratchFile('own.js', code),
        encoding: '',
        folders: ['.'],
        uploads: 'none',
      });
    const { facts, lines } = await preview('throw 1;\nmote.count("b"); mote.measure("a", 1);\n');
    assert.deepEqual([facts[0], facts[2], lines], [['Code', '2 lines'], ['Metrics', 'script.a, script.b'], []]);
    await assert.rejects(preview('\n\n}'), /own\.js, line 3: Unexpected token/);
  });
});

describe('a Protocol module', () => {
  afterEach(() => sinon.restore());
  const KINDS = { cjs: 'exports.protocol', mjs: 'export const protocol' };
  const moduleOf = (ending, setup, top = '') =>
    scratchFile(
      `own.${ending}`,
      `${KINDS[ending]} = { layer: 'application', setup(mote, app) {\n${setup}\n} };\n${top}`,
    );

  for (const [setup, top, message] of [
    ['let x = ;', '', 'line 2: Unexpected token'],
    ['', 'missing();', 'line 4: missing is not defined'],
    ['', 'for (;;);', 'line 4: this seems to be an endless loop'],
    ['mote.after(1, () => null.x);', '', 'line 2: Cannot read'],
    ['throw "plain";', '', 'line 2: plain'],
    ['app.on("start", async () => {});', '', 'line 2: async code'],
    ['while (true);', '', 'line 2: this seems to be an endless loop'],
    ['for (;;) try { for (;;); } catch {}', '', 'line 2: this seems to be an endless loop'],
  ])
    it(`names its file and line: ${setup}${top}`, () => {
      let seconds = 0;
      sinon.stub(process, 'uptime').callsFake(() => (seconds += 0.1));
      return assert.rejects(run({ package: moduleOf('cjs', setup, top) }), new RegExp(`own\\.cjs, ${message}`));
    });

  // The tests' own loader would rewrite an ES module.
  for (const [setup, message] of [
    ['let x = ;', /own\.mjs, line 2: Unexpected token/],
    ['throw "plain";', /own\.mjs, line 2: plain/],
  ] as const)
    it(`names its file and line as an ES module, on the command line: ${setup}`, function () {
      this.timeout(30_000);
      const flow = [tab(), ...edited(row(), { app: { package: moduleOf('mjs', setup) } })];
      assert.match(motewire(['run', scratchFile('flow.json', flow), '--until', '1']).stderr, message);
    });

  it('names a file that it requires', () => {
    const file = moduleOf('cjs', 'part();', 'const part = require("./part.cjs");');
    writeFileSync(join(dirname(file), 'part.cjs'), 'module.exports = () => {\n\nthrow 7;\n};');
    return assert.rejects(run({ package: file }), /part\.cjs, line 3: 7/);
  });

  it('keeps a strict function strict, and any other sloppy', async () => {
    const setup = `mote.count('strict', +!(function () { 'use strict'\n return this; })());
      mote.count('sloppy', +!!(function () { return this; })());`;
    const { metrics } = await run({ package: moduleOf('cjs', setup) });
    assert.deepEqual([metrics['script.strict'], metrics['script.sloppy']], [2, 2]);
  });

  it('is told apart from plain code', () =>
    assert.rejects(
      run({ package: scratchFile('own.js', 'mote.count("n");') }),
      /line 1: .*give plain code as the file/,
    ));
});

describe('the page on script files', () => {
  const [, example = ''] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/script-files.md'), 'utf8'))!;

  it('has an example that runs', async () => {
    const { metrics } = await run({ file: scratchFile('own.js', example), settings: '{"headShare": 1}' }, 3.5);
    assert.equal(metrics['script.heads'], 2 * 3);
  });

  it('has types that tsc finds in the files that are published', function () {
    this.timeout(60_000);
    const folder = dirname(scratchFile('own.js', example));
    const { files } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    for (const file of ['package.json', 'script.d.ts', 'dist/lib/models/script/api.d.ts']) {
      assert.ok([...files, 'package.json'].includes(file.split('/')[0]));
      cpSync(join(ROOT, file), join(folder, 'node_modules/@motewire/node-red-wsn', file));
    }
    const misuse = `/** @param {Motewire.Packet} packet */\nconst name = (packet) => routing.forward(packet, 'all');\nexport {};`;
    writeFileSync(join(folder, 'wrong.js'), `${example.split('\n')[0]}\n${misuse}`);
    const compilerOptions = { noEmit: true, allowJs: true, checkJs: true, strict: true };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    const { stdout } = runProgram(join(ROOT, 'node_modules/.bin/tsc'), ['-p', folder]);
    assert.match(stdout, /^[^\n]*wrong\.js\(3,\d+\): error [^\n]*'Neighbour'\.\n$/);
  });
});
