import type { Node, NodeStatus } from 'node-red';
import { fitted } from '../../lib/observe/clipped';
import type { Status } from '../../lib/scenario/element';

/** A longer status runs into the next node's. An error is given whole, since the other nodes have stopped. */
const MAX_CHARACTERS = { error: 1000, other: 70 } as const;

const LOOKS: Readonly<Record<Status['level'], NodeStatus>> = {
  ok: { fill: 'green', shape: 'dot' },
  idle: { fill: 'grey', shape: 'ring' },
  busy: { fill: 'blue', shape: 'dot' },
  warning: { fill: 'yellow', shape: 'ring' },
  error: { fill: 'red', shape: 'ring' },
};

const shown = new WeakMap<Node, string>();

/** Sends a status to the editor only when it differs from the last. */
export function showStatus(node: Node, { level, text }: Status): void {
  const most = MAX_CHARACTERS[level === 'error' ? level : 'other'];
  const short = fitted(text, most);
  if (shown.get(node) === level + short) return;
  shown.set(node, level + short);
  node.status({ ...LOOKS[level], text: short });
}

/** Takes back a status that `showStatus` gave, and no other. */
export function clearStatus(node: Node): void {
  if (shown.delete(node)) node.status({});
}
