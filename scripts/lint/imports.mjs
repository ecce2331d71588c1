// Finds which files and folders of the source import which. Paths start at the project's root and use forward slashes.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';

const SOURCE_FOLDERS = ['lib', 'nodes'];

// A linter's rule sees the syntax tree of one file only, so the imports of the whole source are found in its text.
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*(['"])(\.{1,2}(?:\/[^'"\n]*)?)\1/g;
const COMMENT_LINE = /^[ \t]*(?:\/\/|\/?\*).*/gm;

function resolveImport(root, file, specifier) {
  const path = posix.join(posix.dirname(file), specifier).replace(/\.[jt]s$/, '');
  return [`${path}.ts`, `${path}.d.ts`, posix.join(path, 'index.ts')].find((each) => existsSync(join(root, each)));
}

/** The imports of other source files in a file's text, with those of types alone and those made on first use. */
export function importsOf(root, file, text) {
  const code = text.replace(COMMENT_LINE, '');
  return [...code.matchAll(RELATIVE_IMPORT)].flatMap(({ 2: specifier, index }) => {
    const target = resolveImport(root, file, specifier);
    return target ? [{ specifier, target, line: code.slice(0, index).split('\n').length }] : [];
  });
}

/** Maps each folder to the folders that its own files import. */
export function folderGraph(root) {
  const files = SOURCE_FOLDERS.filter((top) => existsSync(join(root, top)))
    .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((path) => join(top, path)))
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => path.endsWith('.ts'));
  const graph = new Map(files.map((file) => [posix.dirname(file), new Set()]));
  for (const file of files) {
    for (const { target } of importsOf(root, file, readFileSync(join(root, file), 'utf8')))
      graph.get(posix.dirname(file)).add(posix.dirname(target));
  }
  return graph;
}

/** The shortest chain of imports from one folder to another, with both ends; undefined if there is none. */
export function shortestPath(graph, from, to) {
  const paths = new Map([[from, [from]]]);
  for (const [folder, path] of paths) {
    if (folder === to) return path;
    for (const next of graph.get(folder) ?? []) if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return undefined;
}
