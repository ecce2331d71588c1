import { InputError, messageOf } from '../../kernel/errors';
import { isRecord } from '../../scenario/read-params';
import { checkFlowLimits } from './flow-limits';
import { isPackType, placeOf, titleAmong, type FlowGraph, type FlowNode } from './graph';

export type SavedNode = Readonly<Record<string, unknown>>;

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
const idsOf = (value: unknown): string[] => (Array.isArray(value) ? value.filter((id) => typeof id === 'string') : []);

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, position] = /position (\d+)/.exec(messageOf(error)) ?? [];
    const line = position === undefined ? '' : `, line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new InputError(`${file}${line}: this is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
}

/** The editor exports a list; the admin API wraps it in `flows`. */
export function parseFlow(text: string, file: string): SavedNode[] {
  const parsed = parseJson(text, file);
  const nodes: unknown = isRecord(parsed) ? parsed['flows'] : parsed;
  if (!Array.isArray(nodes)) throw new InputError(`${file}: this is not a Node-RED flow, which is a list of nodes`);
  const ids = new Set<string>();
  const saved = nodes.map((node: unknown, index) => {
    if (!isRecord(node) || textOf(node['id']) === '' || textOf(node['type']) === '') {
      throw new InputError(`${file}: entry ${index + 1} is not a node with an id and a type`);
    }
    const id = textOf(node['id']);
    if (ids.has(id)) throw new InputError(`${file}: two nodes have the id ${id}`);
    ids.add(id);
    return node;
  });
  const orphan = saved.find(
    ({ type }) => textOf(type).startsWith('subflow:') && !ids.has(textOf(type).slice('subflow:'.length)),
  );
  if (orphan)
    throw new InputError(
      `${file}: node ${textOf(orphan['id'])} is an instance of a subflow that the file does not hold`,
    );
  checkFlowLimits(saved, file);
  return saved;
}

function wiresOf(saved: SavedNode): string[][] {
  if (saved['type'] === 'link out') return saved['mode'] === 'return' ? [] : [idsOf(saved['links'])];
  return Array.isArray(saved['wires']) ? saved['wires'].map(idsOf) : [];
}

/** The graph of a saved flow, without the contents of subflows: only Node-RED itself expands those. */
export function graphOfSaved(saved: readonly SavedNode[]): FlowGraph {
  const idle = new Set(
    saved.filter((node) => node['disabled'] === true || node['type'] === 'subflow').map((node) => node['id']),
  );
  const nodes = saved
    .filter((node) => node['d'] !== true && !idle.has(node['z']))
    .map((node): FlowNode => ({
      id: textOf(node['id']),
      type: textOf(node['type']),
      name: textOf(node['name']),
      tab: textOf(node['z']),
      instances: [],
      place: placeOf(node),
      wires: wiresOf(node),
      properties: node,
    }));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return {
    packNodes: nodes.filter(({ type }) => isPackType(type)),
    find: (id) => byId.get(id),
    titleOf: (id) => titleAmong(saved, id),
  };
}

/** Whether a simulation in this flow may depend on a subflow or an environment variable. */
export function needsExpansion(saved: readonly SavedNode[]): boolean {
  const isVariable = (value: unknown): boolean => /^\$(\{.+\}|\(.+\))$/.test(textOf(value));
  return saved.some((node) => {
    const type = textOf(node['type']);
    return type.startsWith('subflow:') || (isPackType(type) && Object.values(node).some(isVariable));
  });
}
