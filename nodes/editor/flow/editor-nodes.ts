import { isPackType, titleAmong } from '../../../lib/formats/flow/graph';
import type { RawValues } from '../../../lib/scenario/params';
import { isRecord } from '../../../lib/scenario/read-params';
import { NODE_VERSION } from '../../../lib/scenario/versions';

/** A node as the editor holds it. `z` is its tab or subflow, which a global configuration node lacks. */
export interface EditorNode {
  [property: string]: unknown;
  readonly id: string;
  readonly type: string;
  readonly z?: string;
  readonly users?: readonly EditorNode[];
  readonly _def: { readonly category: string; readonly defaults: Readonly<Record<string, { type?: string }>> };
  changed?: boolean;
}

/** An entry of the editor's undo history. */
export interface HistoryEvent {
  readonly t: string;
  readonly nodes?: string[];
  readonly events?: readonly HistoryEvent[];
  readonly [detail: string]: unknown;
}

/** The calls that Node-RED's published types leave out, or have wrong. */
interface Editor {
  readonly nodes: {
    id(): string;
    node(id: unknown): EditorNode | undefined;
    workspace(id: unknown): { readonly label: string; readonly locked?: boolean } | undefined;
    getWorkspaceOrder(): string[];
    filterNodes(filter: { z: string } | { type: string }): EditorNode[];
    convertNode(node: EditorNode): RawValues;
    import(nodes: readonly RawValues[], options: object): unknown;
    updateConfigNodeUsers(node: EditorNode, options: { action: 'add' | 'remove' }): void;
    dirty(isDirty?: boolean): boolean;
  };
  readonly history: { peek(): HistoryEvent | undefined; push(event: HistoryEvent): void };
  readonly editor: { validateNode(node: EditorNode): void };
  readonly view: {
    redraw(): void;
    reveal(id: string): void;
    importNodes(nodes: unknown, options: object): { nodeMap: Record<string, EditorNode> } | undefined;
  };
  readonly workspaces: { active(): unknown };
}

// oxlint-disable-next-line typescript/no-unsafe-type-assertion -- see Editor
export const editor = RED as unknown as Editor;

export function activeTab(): string {
  const id = editor.workspaces.active();
  return typeof id === 'string' ? id : '';
}

export function tabLabel(id: string): string | undefined {
  const { nodes } = editor;
  const tabs = nodes
    .getWorkspaceOrder()
    .map((each) => ({ id: each, type: 'tab', label: nodes.workspace(each)?.label }));
  return nodes.workspace(id) && titleAmong(tabs, id);
}

/** Every node, as a deploy would save it now. */
export const savedFlow = (): RawValues[] => RED.nodes.createCompleteNodeSet().filter(isRecord);

export const packNodesOn = (tab: string): EditorNode[] =>
  editor.nodes.filterNodes({ z: tab }).filter(({ type }) => isPackType(type));

/** Adds a configuration node to a tab, or with no tab to all flows. */
export function addConfig(values: RawValues, tab: string | undefined): EditorNode {
  const id = editor.nodes.id();
  editor.nodes.import([{ version: NODE_VERSION, ...values, id, z: tab }], { reimport: true, markChanged: true });
  return editor.nodes.node(id)!;
}

/** Changes a node as its form would, and returns the event that undoes that. */
export function change(node: EditorNode, values: RawValues): HistoryEvent {
  const changes = Object.fromEntries(Object.keys(values).map((name) => [name, node[name]]));
  const event = { t: 'edit', node, changes, changed: node.changed, dirty: editor.nodes.dirty() };
  editor.nodes.updateConfigNodeUsers(node, { action: 'remove' });
  Object.assign(node, values, { changed: true, dirty: true });
  editor.nodes.updateConfigNodeUsers(node, { action: 'add' });
  editor.editor.validateNode(node);
  RED.events.emit('nodes:change', node);
  return event;
}

/** Makes changes one step of the history, which waits for a deploy. */
export function commit(events: readonly HistoryEvent[]): void {
  editor.history.push({ t: 'multi', events, dirty: editor.nodes.dirty() });
  editor.nodes.dirty(true);
  editor.view.redraw();
}
