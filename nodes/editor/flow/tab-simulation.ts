import type { RawValues } from '../../../lib/scenario/params';
import { simElement } from '../../../lib/scenario/settings';
import type { RunListing } from '../../../lib/view/protocol';
import { addConfig, change, commit, editor, packNodesOn, type EditorNode } from './editor-nodes';

/** The wsn-sim that these nodes name. */
export const simNamedBy = (nodes: readonly EditorNode[]): EditorNode | undefined =>
  nodes.map((node) => editor.nodes.node(node['sim'])).find((sim) => sim?.type === simElement.type);

/** The wsn-sim that a deployed simulation has in the editor. */
export function simOf(run: RunListing | undefined): EditorNode | undefined {
  const own = packNodesOn(run?.tabs[0] ?? '').filter(({ id }) => run?.nodes.includes(id));
  return simNamedBy(own) ?? editor.nodes.node(run?.sim);
}

/** Changes the settings of a simulation as one step of the history. A tab that has no wsn-sim gets one. */
export function changeSettings(sim: EditorNode | undefined, tab: string, values: RawValues): void {
  if (sim) return commit([change(sim, values)]);
  const { id } = addConfig({ type: simElement.type, name: 'sim', ...values }, tab);
  const unnamed = packNodesOn(tab).filter((node) => !simNamedBy([node]));
  commit([{ t: 'add', nodes: [id], dirty: editor.nodes.dirty() }, ...unnamed.map((node) => change(node, { sim: id }))]);
}
