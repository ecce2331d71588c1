import { isRecord } from '../../scenario/read-params';
import type { SavedNode } from './flow-file';
import { onlyPassesOn, type FlowGraph } from './graph';
import { startedNodes } from './saved-nodes';

const SUBFLOW = 'subflow:';

/** Node-RED keeps credentials apart, but a flow that was written for its admin API has them on the nodes. */
export function withoutCredentials({ credentials: _credentials, ...node }: SavedNode): SavedNode {
  const { env } = node;
  if (!Array.isArray(env)) return node;
  return {
    ...node,
    env: env.map((entry: unknown) =>
      isRecord(entry) && entry['type'] === 'cred' ? { ...entry, value: undefined } : entry,
    ),
  };
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** Without the wires, links and members that are no longer there. */
function trimmed(node: SavedNode, kept: ReadonlySet<unknown>): SavedNode {
  const ids = (list: unknown): unknown =>
    Array.isArray(list) ? list.filter((each) => kept.has(isRecord(each) ? each['id'] : each)) : list;
  const port = (each: unknown): unknown => (isRecord(each) ? { ...each, wires: ids(each['wires']) } : each);
  const { type, wires, links, nodes, status, modules: _modules, ...rest } = node;
  if (type === 'global-config') return { type, ...rest };
  if (type === 'group') return { ...node, nodes: ids(nodes) };
  if (type === 'subflow')
    return {
      ...node,
      in: [node['in'] ?? []].flat().map(port),
      out: [node['out'] ?? []].flat().map(port),
      status: port(status),
    };
  return {
    ...node,
    ...(Array.isArray(wires) && { wires: wires.map(ids) }),
    ...(String(type).startsWith('link ') && { links: ids(links) }),
  };
}

/**
 * A flow of only these running nodes, with the junctions and links between them, their configuration nodes, and the
 * subflows, groups and tabs that give them their environment.
 */
export function flowExtract(saved: readonly SavedNode[], graph: FlowGraph, ids: readonly string[]): SavedNode[] {
  const started = startedNodes(saved);
  const running = new Set(ids);
  for (const id of running) {
    const node = graph.find(id);
    const passes = (node?.wires.flat() ?? []).flatMap((next) => graph.find(next) ?? []).filter(onlyPassesOn);
    for (const next of [...passes.map((each) => each.id), ...(node?.instances ?? [])]) running.add(next);
  }
  const byId = new Map(saved.map((node) => [node['id'], node]));
  const withIds = (list: readonly unknown[]): SavedNode[] =>
    list.map((id) => byId.get(id)).filter((node) => node !== undefined);
  const isConfig = ({ wires, type }: SavedNode): boolean =>
    wires === undefined && !/^(tab|group|subflow)$/.test(String(type));
  const kept = new Set([...running].map((id) => started.get(id)).filter((node) => node !== undefined));
  for (const node of saved) if (node['type'] === 'global-config') kept.add(node);
  for (const node of kept) {
    const { type, z, g, wires: _wires, links: _links, scope: _scope, nodes: _nodes, ...settings } = node;
    const around = [z, g, String(type).startsWith(SUBFLOW) && String(type).slice(SUBFLOW.length)];
    for (const other of withIds(around)) kept.add(other);
    for (const other of withIds(textsIn(settings))) if (isConfig(other)) kept.add(other);
  }
  const keptIds = new Set([...kept].map(({ id }) => id));
  return saved.filter((node) => kept.has(node)).map((node) => withoutCredentials(trimmed(node, keptIds)));
}
