import type { FlowNode } from '../../formats/flow/graph';
import { isRecord } from '../../scenario/read-params';

/** The msgs, and their bytes, that one node may have in hand before the clock waits for it. */
const MAX_IN_HAND = 1000;
const MAX_BYTES_IN_HAND = 10e6;
const WRITE_OFF_AFTER_MS = 3000;

/** These finish every msg sooner or later, so the clock waits for them however long that takes. */
const ALWAYS_FINISH = new Set(['delay', 'function', 'file', 'http request', 'exec']);
/** These gather msgs on purpose, and would wait for ever for the rest. */
const GATHER = new Set(['join', 'batch', 'sort', 'csv']);

const lengthOf = (list: unknown): number => (Array.isArray(list) ? list.length : 0);

/** Undocumented, but the only sign that a delay node has thrown its queue away, on a reset or an overflow. */
function queuedIn({ node, instance }: Account): number {
  if (node.type !== 'delay' || !isRecord(instance) || !Array.isArray(instance['buffer'])) return Infinity;
  return lengthOf(instance['buffer']) + lengthOf(instance['idList']);
}

/** A function may not finish its msgs if it does not compile, or if its code has taken that duty on. */
function alwaysFinishes({ node, instance }: Account): boolean {
  if (node.type !== 'function' || !isRecord(instance)) return ALWAYS_FINISH.has(node.type);
  return instance['script'] !== undefined && !/\bnode\.done\s*\(/.test(String(instance['func']));
}

interface Account {
  readonly node: FlowNode;
  readonly instance: unknown;
  inHand: number;
  /** The mean size of those. */
  meanBytes: number;
  /** Some nodes never report a msg as done; until one has, its count means nothing. */
  reports: boolean;
  movedAt: number;
}

const isFull = ({ inHand, meanBytes }: Account): boolean =>
  inHand >= MAX_IN_HAND || inHand * meanBytes >= MAX_BYTES_IN_HAND;

/** Counts the unfinished msgs of every ordinary node downstream of a simulation, from Node-RED's hooks. */
export class Backlog {
  private accounts = new Map<string, Account>();
  private readonly full = new Set<Account>();

  /** A node that a deploy left alone keeps its count. */
  watch(nodes: readonly FlowNode[], instances: ReadonlyMap<string, unknown>): void {
    const kept = new Map([...this.accounts].filter(([id, { instance }]) => instance === instances.get(id)));
    const accountOf = (node: FlowNode): Account =>
      kept.get(node.id) ?? {
        node,
        instance: instances.get(node.id),
        inHand: 0,
        meanBytes: 0,
        reports: ALWAYS_FINISH.has(node.type) || node.type === 'mqtt out',
        movedAt: 0,
      };
    this.accounts = new Map(nodes.filter(({ type }) => !GATHER.has(type)).map((node) => [node.id, accountOf(node)]));
    for (const account of this.full) if (this.accounts.get(account.node.id) !== account) this.full.delete(account);
  }

  received(id: string, bytes: number): void {
    const account = this.accounts.get(id);
    if (!account?.reports) return;
    account.meanBytes += (bytes - account.meanBytes) / ++account.inHand;
    if (!isFull(account) || this.full.has(account)) return;
    account.movedAt = performance.now();
    this.full.add(account);
  }

  finished(id: string): void {
    const account = this.accounts.get(id);
    if (!account) return;
    account.reports = true;
    account.inHand = Math.max(0, account.inHand - 1);
    if (!isFull(account)) this.full.delete(account);
    else account.movedAt = performance.now();
  }

  /** The name of a node that has too much in hand. */
  busy(): string | undefined {
    for (const account of this.full) {
      const { node } = account;
      account.inHand = Math.min(account.inHand, queuedIn(account));
      if (isFull(account)) {
        if (performance.now() - account.movedAt < WRITE_OFF_AFTER_MS || alwaysFinishes(account))
          return node.name || node.type;
        // An offline MQTT node, for one, discards msgs without a word. Its count starts again when it next finishes one.
        Object.assign(account, { inHand: 0, reports: false });
      }
      this.full.delete(account);
    }
    return undefined;
  }
}
