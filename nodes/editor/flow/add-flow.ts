import { editor } from './editor-nodes';

/** Imports a flow that has a tab of its own, with new ids, and turns to it. */
export function addFlow(nodes: readonly object[]): void {
  const result = editor.view.importNodes(nodes, { generateIds: true, touchImport: true });
  const tab = Object.values(result?.nodeMap ?? {}).find(({ z }) => z)?.z;
  if (tab) RED.workspaces.show(tab);
}
