import { isPackType } from '../../../lib/formats/flow/graph';
import { simElement } from '../../../lib/scenario/settings';
import { addConfig, change, editor, packNodesOn, type EditorNode, type HistoryEvent } from './editor-nodes';
import { simNamedBy } from './tab-simulation';

/** The ids that a paste or an import has just added. Loading the flows, or undoing a deletion, makes no such event. */
function addedBy(event: HistoryEvent | undefined): string[] | undefined {
  return event?.t === 'add' ? event.nodes : event?.events?.map(addedBy).find(Boolean);
}

/** A copy keeps its version, or the lack of one, and with it its defaults. */
const copyOf = (config: EditorNode, tab: string | undefined): EditorNode =>
  addConfig({ version: undefined, ...editor.nodes.convertNode(config) }, tab);

/** Points the new nodes away from the simulations and radios of other tabs. `added` gains the copies that this takes. */
function giveOwnConfigs(nodes: readonly EditorNode[], added: string[]): void {
  const isOld = ({ id }: EditorNode): boolean => !added.includes(id);
  const tabs = new Set(nodes.map(({ z }) => z));
  const copies = new Map<string, string>();

  function replacementFor(config: EditorNode, tab: string): string {
    const neighbours = packNodesOn(tab).filter(isOld);
    const users = (config.users ?? []).filter(isOld);
    if (users.some(({ z }) => z === tab)) return config.id;
    // One tab is one simulation, whose settings stay as they are.
    if (config.type === simElement.type && neighbours.length > 0) return simNamedBy(neighbours)?.id ?? '';
    if (config.z ? config.z === tab : users.length === 0) return config.id;
    if (!copies.has(config.id)) {
      // Tabs that come together and share it go on sharing.
      const { id } = copyOf(config, tabs.size === 1 ? tab : undefined);
      copies.set(config.id, id);
      added.unshift(id);
    }
    return copies.get(config.id)!;
  }

  for (const node of nodes)
    for (const [name, { type }] of Object.entries(node['_def'].defaults)) {
      const config = type === undefined ? undefined : editor.nodes.node(node[name]);
      const id = config && isOld(config) ? replacementFor(config, node.z!) : config?.id;
      if (id !== config?.id) change(node, { [name]: id });
    }
}

/** Node-RED lets pasted and imported nodes go on naming configuration nodes that other networks use. */
export function separatePastedNodes(): void {
  let batch: EditorNode[] = [];
  function settle(): void {
    const added = addedBy(editor.history.peek());
    const ids = new Set(added);
    const nodes = batch.filter(({ id, z }) => ids.has(id) && editor.nodes.workspace(z));
    batch = [];
    if (added) giveOwnConfigs(nodes, added);
  }
  RED.events.on('nodes:add', (node: EditorNode) => {
    if (isPackType(node.type) && node['_def'].category !== 'config' && batch.push(node) === 1) queueMicrotask(settle);
  });
}
