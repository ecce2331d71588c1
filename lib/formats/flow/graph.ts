import type { RawValues } from '../../scenario/params';

/** An enabled node, whether from a file or from a running Node-RED. */
export interface FlowNode {
  readonly id: string;
  readonly type: string;
  readonly name: string;
  readonly tab: string;
  /** The subflow instances around it, outermost first. */
  readonly instances: readonly string[];
  /** Where it is drawn: y and x of each subflow instance around it, outermost first, and then its own. */
  readonly place: readonly number[];
  /** Target ids by output. A link out lists its link ins here. */
  readonly wires: readonly (readonly string[])[];
  readonly properties: RawValues;
}

export interface FlowGraph {
  readonly packNodes: readonly FlowNode[];
  /** Undefined for a node that is missing or disabled. */
  find(id: string): FlowNode | undefined;
  /** The label of a tab, or the name of a subflow. */
  titleOf(id: string): string;
}

export function placeOf(saved: RawValues | undefined): number[] {
  return [saved?.['y'], saved?.['x']].map((value) => (typeof value === 'object' ? 0 : Number(value) || 0));
}

export function titleOf(saved: RawValues | undefined): string {
  const title = saved?.['label'] ?? saved?.['name'];
  return typeof title === 'string' ? title : '';
}

/** As `titleOf`, with a number for a tab whose label an earlier tab has, as one that is imported twice does. */
export function titleAmong(flow: readonly RawValues[], id: string): string {
  const own = flow.find((node) => node['id'] === id);
  const title = titleOf(own);
  const number =
    flow.filter((node) => node['type'] === 'tab' && titleOf(node) === title).findIndex((tab) => tab === own) + 1;
  return number > 1 && title !== '' ? `${title} (${number})` : title;
}

export function isPackType(type: string): boolean {
  return type.startsWith('wsn-');
}

/** A link out with no wires returns to a link call, which only the runtime can do. */
export function onlyPassesOn({ type, wires }: FlowNode): boolean {
  return (
    type === 'junction' ||
    type === 'link in' ||
    type.startsWith('subflow:') ||
    (type === 'link out' && wires.flat().length > 0)
  );
}

/** The nodes that these wires really reach, through junctions, links and the borders of subflows. */
export function resolveWires(graph: FlowGraph, ids: readonly string[]): FlowNode[] {
  const reached = new Set(ids);
  const targets: FlowNode[] = [];
  for (const id of reached) {
    const node = graph.find(id);
    if (node && onlyPassesOn(node)) for (const next of node.wires.flat()) reached.add(next);
    else if (node) targets.push(node);
  }
  return targets;
}

/** These ordinary nodes, and all that their msgs can go on to without passing a pack node. */
export function ordinaryDownstream(graph: FlowGraph, from: readonly FlowNode[]): FlowNode[] {
  const found = new Map(from.map((node) => [node.id, node]));
  for (const node of found.values()) {
    for (const next of resolveWires(graph, node.wires.flat())) if (!isPackType(next.type)) found.set(next.id, next);
  }
  return [...found.values()];
}

/** The ordinary nodes, junctions and links included, on a path that leaves these elements and comes back to them. */
export function loopNodes(
  graph: FlowGraph,
  outlets: ReadonlyMap<string, readonly (readonly FlowNode[])[]>,
): FlowNode[] {
  const reached = new Map([...outlets.values()].flat(2).map((node) => [node.id, node]));
  const feeders = new Map<string, FlowNode[]>();
  for (const node of reached.values()) {
    for (const id of node.wires.flat()) {
      const next = graph.find(id);
      feeders.set(id, [...(feeders.get(id) ?? []), node]);
      if (next && !isPackType(next.type)) reached.set(id, next);
    }
  }
  const loop = new Set([...outlets.keys()].flatMap((id) => feeders.get(id) ?? []));
  for (const { id } of loop) for (const feeder of feeders.get(id) ?? []) loop.add(feeder);
  return [...loop];
}
