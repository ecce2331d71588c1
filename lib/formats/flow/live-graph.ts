import type { RawValues } from '../../scenario/params';
import { isRecord } from '../../scenario/read-params';
import { placeOf, titleAmong, type FlowGraph, type FlowNode } from './graph';

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

/**
 * The graph of a running Node-RED. `wires` is the one undocumented field read here: it is the only place that shows
 * a re-wiring, the targets of a link out, and the inside of a subflow.
 *
 * @param getNode the runtime's own look-up
 * @param configs the properties that each pack node was constructed with, by id
 * @param saved the flow as deployed, which alone tells where nodes are now: moving one does not construct it again
 */
export function liveGraph(
  getNode: (id: string) => unknown,
  configs: ReadonlyMap<string, RawValues>,
  saved: readonly RawValues[],
): FlowGraph {
  const savedById = new Map(saved.map((node) => [node['id'], node]));

  /** Inside a subflow, `z` is the instance, and an id is the instance's, a dash and the saved one. */
  function locate(id: string, container: string): Pick<FlowNode, 'tab' | 'instances' | 'place'> {
    const instance = getNode(container);
    if (!isRecord(instance) || !textOf(instance['type']).startsWith('subflow:'))
      return { tab: container, instances: [], place: placeOf(savedById.get(id)) };
    const { tab, instances, place } = locate(container, textOf(instance['z']));
    return {
      tab,
      instances: [...instances, container],
      place: [...place, ...placeOf(savedById.get(id.slice(container.length + 1)))],
    };
  }

  function find(id: string): FlowNode | undefined {
    const node = getNode(id);
    if (!isRecord(node)) return undefined;
    const wires = Array.isArray(node['wires'])
      ? node['wires'].map((ids: unknown) => (Array.isArray(ids) ? ids.map(textOf) : []))
      : [];
    const name = textOf(node['name']);
    return {
      id,
      type: textOf(node['type']),
      name,
      ...locate(id, textOf(node['z'])),
      wires,
      properties: configs.get(id) ?? {},
    };
  }

  return {
    packNodes: [...configs.keys()].flatMap((id) => find(id) ?? []),
    find,
    titleOf: (id) => titleAmong([...savedById.values()], id),
  };
}
