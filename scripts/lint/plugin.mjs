// An oxlint plugin that holds the source to its layers; docs/architecture.md explains them.
import { join, posix, relative, sep } from 'node:path';
import { folderGraph, importsOf, shortestPath } from './imports.mjs';
import { layerProblem, placeProblem } from './layers.mjs';

const root = join(import.meta.dirname, '../..');

/** It is read once for each run of the linter. */
let graph;

function cycleProblem(from, to) {
  const [importer, imported] = [posix.dirname(from), posix.dirname(to)];
  if (importer === imported) return undefined;
  const wayBack = shortestPath((graph ??= folderGraph(root)), imported, importer);
  return wayBack && `is part of a cycle of folders: ${[importer, ...wayBack].join(' -> ')}`;
}

function check(context) {
  const file = relative(root, context.filename).replaceAll(sep, '/');
  const report = (line, message) => context.report({ loc: { line, column: 0 }, message });
  const misplaced = placeProblem(file);
  if (misplaced) report(1, misplaced);
  for (const { specifier, target, line } of importsOf(root, file, context.sourceCode.text)) {
    for (const problem of [layerProblem(file, target), cycleProblem(file, target)])
      if (problem) report(line, `The import of '${specifier}' ${problem}`);
  }
}

export default {
  meta: { name: 'motewire' },
  rules: { layers: { create: (context) => ({ Program: () => check(context) }) } },
};
