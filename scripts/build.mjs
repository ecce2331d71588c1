// Builds dist/: the server code, the editor's page and the icons. With --docs it also rewrites docs/nodes.md.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build, buildSync } from 'esbuild';

const require = createRequire(import.meta.url);
process.chdir(join(import.meta.dirname, '..'));

rmSync('dist', { recursive: true, force: true });
const tsc = join(dirname(require.resolve('typescript/package.json')), require('typescript/package.json').bin.tsc);
try {
  execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
} catch {
  process.exit(1);
}

const licenceOf = (name) => {
  const file = readdirSync(join('node_modules', name)).find((each) => /^licen[cs]e/i.test(each));
  return `/*! This file contains parts of ${name}.\n\n${readFileSync(join('node_modules', name, file), 'utf8')}*/\n`;
};

// The command is one file, with what every run needs of these libraries: loading 500 modules took longer than many runs.
const inlined = ['rxjs', 'tslib', 'commander', 'crc', 'd3-random', 'jstat', 'kdbush', 'pure-rand'];
const { dependencies, optionalDependencies, peerDependencies } = require('../package.json');
const built = await build({
  entryPoints: ['lib/cli/main.ts'],
  write: false,
  bundle: true,
  platform: 'node',
  target: 'node20',
  conditions: ['es2015', 'module'],
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  external: Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }).filter(
    (name) => !inlined.includes(name),
  ),
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  banner: { js: inlined.map(licenceOf).join('') },
});
const command = built.outputFiles[0].text;
// esbuild leaves other characters in regular expressions, and one of them doubles the text's size in memory.
const ascii = command.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
// See bin/load-bundle.js.
writeFileSync('dist/lib/cli/bundle.js', ascii.replace(/\bimport\((?=\s*")/g, 'module.import('));
execFileSync(process.execPath, ['scripts/cache-bundle.cjs'], { stdio: ['ignore', 'ignore', 'inherit'] });

const { catalogue } = require('../dist/lib/models/catalogue.js');
const { editorPage } = require('../dist/nodes/pages/editor-page.js');
const { referencePage } = require('../dist/nodes/pages/help.js');

const bundle = (entry, options) =>
  buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, ...options }).outputFiles[0].text;
const elements = catalogue.elements.map((element) => [element, readFileSync(`nodes/help/${element.type}.md`, 'utf8')]);
const banner = { js: licenceOf('uplot') };
const define = {
  METRICS: JSON.stringify(catalogue.metrics),
  SCRIPT_TYPES: JSON.stringify(readFileSync('dist/lib/models/script/api.d.ts', 'utf8')),
};
const script = bundle('nodes/editor/index.ts', {
  format: 'iife',
  globalName: 'Motewire',
  define,
  target: 'es2022',
  banner,
});
// The target flattens nested rules.
const styles = bundle('nodes/editor/editor.css', { target: 'chrome105' });
writeFileSync('dist/nodes/wsn.html', editorPage(elements, script, styles));
// Node-RED looks for icons only beside the compiled file.
cpSync('icons', 'dist/nodes/icons', { recursive: true });

if (process.argv.includes('--docs')) writeFileSync('docs/nodes.md', referencePage(elements, catalogue.metrics));
