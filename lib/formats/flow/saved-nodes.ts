import type { SavedNode } from './flow-file';

const SUBFLOW = 'subflow:';

const idOf = (node: SavedNode): string => String(node['id']);

function subflowOf({ type }: SavedNode): string | undefined {
  return typeof type === 'string' && type.startsWith(SUBFLOW) ? type.slice(SUBFLOW.length) : undefined;
}

/** The nodes that Node-RED starts, by their ids when running: in a subflow, the instance's, a dash and the saved one. */
export function startedNodes(saved: readonly SavedNode[]): Map<string, SavedNode> {
  const members = new Map<unknown, SavedNode[]>();
  for (const node of saved) if (!members.get(node['z'])?.push(node)) members.set(node['z'], [node]);
  const closed = new Set<unknown>(
    saved.filter(({ type, disabled }) => type === 'subflow' || (type === 'tab' && disabled)).map(idOf),
  );
  const started = new Map<string, SavedNode>();
  function add(node: SavedNode, prefix: string): void {
    if (node['d'] === true) return;
    started.set(prefix + idOf(node), node);
    const subflow = subflowOf(node);
    if (subflow !== undefined) for (const inner of members.get(subflow) ?? []) add(inner, `${prefix}${idOf(node)}-`);
  }
  for (const node of saved) if (!closed.has(node['z'])) add(node, '');
  return started;
}

/** The nodes that any chain of wires, links and subflows joins to these, in either direction. */
export function joinedTo(saved: readonly SavedNode[], from: readonly SavedNode[]): Set<SavedNode> {
  const subflows = new Set<unknown>(saved.filter(({ type }) => type === 'subflow').map(idOf));
  const neighbours = new Map<string, string[]>();
  const join = (a: string, b: string): unknown => neighbours.get(a)?.push(b) ?? neighbours.set(a, [b]);
  for (const node of saved) {
    const within = subflows.has(node['z']) ? node['z'] : undefined;
    for (const other of [node['wires'], node['links'], subflowOf(node), within].flat(2)) {
      if (typeof other !== 'string') continue;
      join(idOf(node), other);
      join(other, idOf(node));
    }
  }
  const reached = new Set(from.map(idOf));
  for (const id of reached) for (const next of neighbours.get(id) ?? []) reached.add(next);
  return new Set(saved.filter((node) => reached.has(idOf(node))));
}

export const nameOf = (node: SavedNode): string => (typeof node['name'] === 'string' && node['name']) || idOf(node);
