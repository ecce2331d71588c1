import { graphOfSaved, type SavedNode } from '../formats/flow/flow-file';
import { isPackType } from '../formats/flow/graph';
import { startedNodes } from '../formats/flow/saved-nodes';
import { simulationsIn, type FlowSimulation } from '../formats/flow/simulations';
import type { ElementSpec } from '../scenario/scenario';
import { namedSimulations } from './simulations';
import type { Declarations, Surroundings } from './surroundings';

export interface Placed {
  readonly subject: ElementSpec;
  readonly flow: Surroundings;
}

const isInstance = ({ type }: SavedNode): boolean => String(type).startsWith('subflow:');

/** The nodes of subflows are put on the tabs of their instances, under the ids that they have when running. */
function flattened(saved: readonly SavedNode[]): { nodes: SavedNode[]; savedIds: Map<string, string> } {
  const started = startedNodes(saved);
  const nodes = [...started].map(([id, node]) => {
    const prefix = id.slice(0, -String(node['id']).length);
    if (prefix === '') return node;
    const moved = (value: unknown): unknown =>
      Array.isArray(value)
        ? value.map(moved)
        : typeof value === 'string' && started.has(prefix + value)
          ? prefix + value
          : value;
    const outermost = saved.find(
      (each) => isInstance(each) && started.has(String(each['id'])) && id.startsWith(`${String(each['id'])}-`),
    );
    const properties = Object.entries(node).map(([name, value]) => [name, name === 'name' ? value : moved(value)]);
    return { ...Object.fromEntries(properties), id, z: outermost?.['z'] };
  });
  return { nodes, savedIds: new Map([...started].map(([id, node]) => [id, String(node['id'])])) };
}

/** Where each wired node of a flow in the editor stands, by its saved id. One in a subflow stands in its first instance. */
export function placesIn(saved: readonly SavedNode[], declarations: Declarations): Map<string, Placed> {
  const { nodes, savedIds } = flattened(saved);
  const graph = graphOfSaved(nodes);
  const catalogue = { elements: declarations.elements.map((each) => ({ ...each, create: () => ({}) })), metrics: [] };
  const tabsWithSubflows = new Set(nodes.filter(isInstance).map(({ z }) => z));
  const places = new Map<string, Placed>();
  const hasAllWires = ({ scenario }: FlowSimulation): boolean =>
    !scenario.elements.some(({ id }) => tabsWithSubflows.has(graph.find(id)?.tab));
  for (const { flow } of namedSimulations(simulationsIn(graph, catalogue), graph, declarations, hasAllWires)) {
    for (const subject of flow.scenario.elements)
      if (!places.has(savedIds.get(subject.id)!)) places.set(savedIds.get(subject.id)!, { subject, flow });
  }
  return places;
}

/** The place of a node that is being edited, as if it ran: even if it is disabled, or in a subflow that is not used. */
export function placeOfEdited(
  saved: readonly SavedNode[],
  node: SavedNode,
  declarations: Declarations,
): Placed | undefined {
  const { id, z, type } = node;
  if (!isPackType(String(type))) return undefined;
  const own: SavedNode = { ...saved.find((each) => each['id'] === id), ...node, d: false };
  const flow = [...saved.filter((each) => each['id'] !== id), own];
  const onItsOwnTab = (): SavedNode[] => flow.filter((each) => each['id'] !== z);
  return placesIn(flow, declarations).get(String(id)) ?? placesIn(onItsOwnTab(), declarations).get(String(id));
}
