import { setImmediate } from 'node:timers/promises';
import type { FlowNode } from '../../formats/flow/graph';

export const SETTLE_LIMIT_MS = 1000;

/** These may take several turns of the event loop over a msg, and reliably say when they are done. */
const AWAITED = new Set(['function', 'change', 'link call']);

/** Tells when msgs have stopped moving among a set of ordinary nodes. It is fed by Node-RED's hooks. */
export class Settler {
  private readonly nodes: ReadonlyMap<string, FlowNode>;
  private readonly open = new Map<FlowNode, number>();
  private moved = false;
  private wake: (() => void) | undefined;

  constructor(
    nodes: readonly FlowNode[],
    private readonly gaveUpOn: (node: FlowNode) => void,
  ) {
    this.nodes = new Map(nodes.map((node) => [node.id, node]));
  }

  has(id: string): boolean {
    return this.nodes.has(id);
  }

  sent(id: string): void {
    if (this.nodes.has(id)) this.moved = true;
  }

  received(id: string): void {
    const node = this.nodes.get(id);
    if (!node) return;
    this.moved = true;
    if (AWAITED.has(node.type)) this.open.set(node, (this.open.get(node) ?? 0) + 1);
  }

  finished(id: string): void {
    const node = this.nodes.get(id);
    const count = node && this.open.get(node);
    if (!count) return;
    if (count > 1) this.open.set(node, count - 1);
    else if (this.open.delete(node) && this.open.size === 0) this.wake?.();
  }

  /** Node-RED delivers on the next turn, so a turn in which nothing moved and nothing is open is the end. */
  async settle(): Promise<void> {
    let limit = performance.now() + SETTLE_LIMIT_MS;
    for (let turns = 1; this.moved || this.open.size > 0; turns++) {
      this.moved = false;
      await setImmediate();
      if (this.open.size > 0 && !this.moved) {
        await this.allFinished();
        limit = performance.now() + SETTLE_LIMIT_MS;
        this.moved = true;
      }
      // Msgs that circle among the ordinary nodes would otherwise hold the clock for ever.
      if (turns > 1000 && performance.now() > limit) return this.gaveUpOn([...this.nodes.values()][0]!);
    }
  }

  private allFinished(): Promise<void> {
    return new Promise((resolve) => {
      const timeout = setTimeout(() => {
        for (const node of this.open.keys()) this.gaveUpOn(node);
        this.open.clear();
        resolve();
      }, SETTLE_LIMIT_MS);
      this.wake = () => resolve(clearTimeout(timeout));
    });
  }
}
