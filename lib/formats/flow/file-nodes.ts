import { resolve } from 'node:path';
import type { Owner } from '../../kernel/errors';
import type { SavedNode } from './flow-file';

/** Node-RED's nodes that read or write a file of a fixed name, which they look for in the working directory. */
export function fileNodes(
  saved: readonly SavedNode[],
  type: 'file in' | 'file',
  cwd = '',
): { owner: Owner; path: string }[] {
  return saved.flatMap((node) => {
    const { id, name, filename, filenameType } = node;
    if (node['type'] !== type || node['d'] === true || typeof filename !== 'string' || filename === '') return [];
    if (filenameType && filenameType !== 'str') return [];
    return { owner: { id: String(id), label: `${String(name || id)} (${type})` }, path: resolve(cwd, filename) };
  });
}
