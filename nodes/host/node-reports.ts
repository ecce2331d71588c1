import type { Node, NodeAPI } from 'node-red';
import type { FlowGraph } from '../../lib/formats/flow/graph';
import type { ElementError, Owner } from '../../lib/kernel/errors';
import { counted } from '../../lib/observe/counted';
import type { FindingWarning, Warning } from '../../lib/observe/findings';
import type { Status } from '../../lib/scenario/element';

const STOPPED: Status = { level: 'idle', text: 'stopped: another node has an error' };

/** Carries one simulation's errors, warnings and findings to its nodes on the canvas. */
export class NodeReports {
  graph: FlowGraph | undefined;

  private errors = new Map<string, string>();
  private statuses: ReadonlyMap<string, Status> = new Map();
  private findings: readonly FindingWarning[] = [];

  /** `wired` has the ids of the simulation's nodes that are on the canvas. */
  constructor(
    private readonly red: NodeAPI,
    private readonly wired: readonly string[],
    private readonly simId: string,
  ) {}

  get hasErrors(): boolean {
    return this.errors.size > 0;
  }

  /** Each begins with the name of its node. */
  get errorTexts(): string[] {
    return [...this.errors].map(([id, text]) => `${this.graph?.find(id)?.name || this.graph?.find(id)?.type}: ${text}`);
  }

  /** A new run begins. */
  clear(): void {
    this.errors = new Map();
    this.update(new Map(), []);
  }

  update(statuses: ReadonlyMap<string, Status>, findings: readonly FindingWarning[]): void {
    this.statuses = statuses;
    this.findings = findings;
  }

  warn({ owner, text }: Warning): void {
    this.nodeOf(this.nodesFor(owner)[0]!)?.warn(text);
  }

  fail(fault: ElementError): void {
    for (const id of this.nodesFor(fault.owner)) {
      const text = id === fault.owner.id ? fault.reason : fault.message;
      if (!this.errors.has(id)) this.errors.set(id, text);
      this.nodeOf(id)?.error(text, { topic: 'wsn/sim/error', payload: text });
    }
  }

  errorOf(id: string): Status | undefined {
    const text = this.errors.get(id);
    return text === undefined ? undefined : { level: 'error', text };
  }

  /** A finding takes the place of its node's own status. A control node keeps its clock, and counts them all. */
  statusOf(id: string): Status {
    if (this.hasErrors) return this.errorOf(id) ?? STOPPED;
    const status = this.statuses.get(id) ?? { level: 'idle', text: 'building' };
    const { findings } = this;
    if (findings.length === 0 || status.level === 'error') return status;
    if (this.graph?.find(id)?.type === 'wsn-control')
      return { level: 'warning', text: `${status.text}; ${counted(findings.length, 'finding')}` };
    const [first, ...others] = findings.filter(({ owner }) => this.nodesFor(owner)[0] === id);
    if (!first) return status;
    return { level: 'warning', text: others.length > 0 ? `(1 of ${others.length + 1}) ${first.text}` : first.text };
  }

  private nodeOf(id: string): Node | null {
    return this.red.nodes.getNode(id);
  }

  /** A configuration node is not on the canvas and no Catch node sees it, so its faults go to the nodes that use it. */
  private nodesFor(owner: Owner): string[] {
    const { wired } = this;
    if (wired.includes(owner.id)) return [owner.id];
    const users = wired.filter((id) => Object.values(this.graph?.find(id)?.properties ?? {}).includes(owner.id));
    if (owner.id !== this.simId) return users.length > 0 ? users : wired.slice(0, 1);
    // What concerns the whole run is looked for first on the node that steers it.
    const controls = wired.filter((id) => this.graph?.find(id)?.type === 'wsn-control');
    const nodes = [...new Set([...controls, ...users])];
    return nodes.length > 0 ? nodes : wired.slice(0, 1);
  }
}
