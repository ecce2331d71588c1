import type { FlowNode } from '../../formats/flow/graph';
import type { Message } from '../../scenario/element';

const idOf = ({ _msgid: id }: Message): unknown => id;

/** Tells the answers to a simulation's msg from others that come while its clock waits. It follows `_msgid`. */
export class Answers {
  private readonly ids = new Set<unknown>();
  /** The nodes whose latest msg was one of those. */
  private readonly holders = new Set<string>();
  /** By node, the id of the latest msg that was not. The node may still be at work on it. */
  private readonly strangers = new Map<string, unknown>();
  private readonly prompt: ReadonlySet<string>;

  /** Takes the nodes that the clock waits for. Some, such as split, give what they send a new id. */
  constructor(prompt: readonly FlowNode[]) {
    this.prompt = new Set(prompt.map(({ id }) => id));
  }

  has(message: Message): boolean {
    return this.ids.has(idOf(message));
  }

  expectFor(message: Message): void {
    this.ids.add(idOf(message));
  }

  received(node: string, message: Message): void {
    if (!this.prompt.has(node)) return;
    if (this.has(message)) return void this.holders.add(node);
    this.holders.delete(node);
    this.strangers.set(node, idOf(message));
  }

  sent(node: string, message: Message): void {
    if (this.holders.has(node) && this.strangers.get(node) !== idOf(message)) this.expectFor(message);
  }

  /** The clock goes on, so whatever comes now is late. */
  close(): void {
    this.ids.clear();
    this.holders.clear();
  }
}
