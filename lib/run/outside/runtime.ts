import type { Message } from '../../scenario/element';

export interface RuntimeNode {
  receive(message: Message): void;
  warn(text: string): void;
}

interface Hooks {
  // oxlint-disable-next-line typescript/no-explicit-any -- each hook has an event of its own
  add(name: string, hook: (event: any) => unknown): void;
  remove(name: string): void;
}

/** What a simulation needs of the Node-RED around it, be that the editor's or one that the CLI has started. */
export interface FlowRuntime {
  readonly nodes: { getNode(id: string): RuntimeNode | null };
  readonly util: { generateId(): string; cloneMessage(message: Message): Message };
  /** node-red-node-test-helper provides none. */
  readonly hooks?: Hooks;
}
