import type { Node, NodeAPI } from 'node-red';
import type { FlowGraph } from '../../lib/formats/flow/graph';
import type { FlowSimulation } from '../../lib/formats/flow/simulations';
import type { ElementError, Owner } from '../../lib/kernel/errors';
import { counted } from '../../lib/observe/counted';
import type { FindingWarning, Warning } from '../../lib/observe/findings';
import { CanvasWords } from '../../lib/scenario/canvas-words';
import type { Catalogue, Status } from '../../lib/scenario/element';
import type { NodeMessage } from '../../lib/view/protocol';

const STOPPED: Status = { level: 'idle', text: 'stopped by an error' };

/** Carries one simulation's errors, warnings and findings to its nodes on the canvas, in the words of the canvas. */
export class NodeReports {
  readonly words: CanvasWords;

  /** The ids of the simulation's nodes that have wires. */
  private readonly wired: readonly string[];
  private readonly simId: string;
  private deployed: FlowGraph | undefined;
  /** By the id of the owner. Each search goes through all the nodes, and every node's status needs its result. */
  private readonly carriers = new Map<string, readonly string[]>();
  private faults: Warning[] = [];
  private findings: readonly FindingWarning[] = [];
  private statuses: ReadonlyMap<string, Status> = new Map();
  /** For the first fault of each node, by its id. */
  private errors = new Map<string, Status>();

  constructor(
    private readonly red: NodeAPI,
    { outlets, scenario }: FlowSimulation,
    catalogue: Catalogue,
  ) {
    this.wired = [...outlets.keys()];
    this.simId = scenario.settings.id;
    this.words = new CanvasWords(scenario, catalogue);
  }

  get graph(): FlowGraph | undefined {
    return this.deployed;
  }

  set graph(graph: FlowGraph) {
    this.deployed = graph;
    this.carriers.clear();
  }

  get hasErrors(): boolean {
    return this.faults.length > 0;
  }

  get messages(): NodeMessage[] {
    const listed = (level: NodeMessage['level'], warnings: readonly Warning[]): NodeMessage[] =>
      warnings.map(({ owner, text }) => {
        const id = this.nodesFor(owner)[0]!;
        const node = this.graph?.find(id)?.instances[0] ?? id;
        return { level, node, label: this.labelOf(owner), text: this.words.reword(text, owner.id) };
      });
    return [...listed('error', this.faults), ...listed('finding', this.findings)];
  }

  /** A new run begins. */
  clear(): void {
    this.faults = [];
    this.errors = new Map();
    this.update(new Map(), []);
  }

  update(statuses: ReadonlyMap<string, Status>, findings: readonly FindingWarning[]): void {
    this.statuses = statuses;
    this.findings = findings;
  }

  warn({ owner, text }: Warning): void {
    this.nodeOf(this.nodesFor(owner)[0]!)?.warn(this.words.nameNodes(text));
  }

  fail({ owner, reason }: ElementError): void {
    this.faults.push({ owner, text: reason });
    for (const id of this.nodesFor(owner)) {
      const whose = id === owner.id ? '' : `${this.labelOf(owner)}: `;
      if (!this.errors.has(id))
        this.errors.set(id, { level: 'error', text: whose + this.words.reword(reason, owner.id) });
      const text = whose + this.words.nameNodes(reason);
      this.nodeOf(id)?.error(text, { topic: 'wsn/sim/error', payload: text });
    }
  }

  errorOf(id: string): Status | undefined {
    return this.errors.get(id);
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
    const text = this.words.reword(first.text, first.owner.id);
    return { level: 'warning', text: others.length > 0 ? `(1 of ${others.length + 1}) ${text}` : text };
  }

  /** The canvas shows no status from inside a subflow, so its instance takes the first error or finding there. */
  statusesOfInstances(): Map<string, Status> {
    const statuses = new Map<string, Status>();
    for (const { owner, text, code } of [...this.faults, ...this.findings])
      for (const id of this.nodesFor(owner)) {
        const instance = this.graph?.find(id)?.instances[0];
        if (instance === undefined || statuses.has(instance)) continue;
        const whole = `${this.words.labelOf(owner.id)}: ${this.words.reword(text, owner.id)}`;
        statuses.set(instance, { level: code ? 'warning' : 'error', text: whole });
      }
    return statuses;
  }

  /** Such as `sensors ×12 in north wing`, for a node in a subflow. */
  private labelOf({ id, label }: Owner): string {
    const { graph } = this;
    const around = (graph?.find(id)?.instances ?? []).flatMap((each) => graph!.find(each) ?? []);
    const names = around.map(({ name, type }) => name || graph!.titleOf(type.slice('subflow:'.length)));
    const own = this.words.labelOf(id);
    return [own === id ? this.words.nameNodes(label) : own, ...names.toReversed()].join(' in ');
  }

  private nodeOf(id: string): Node | null {
    return this.red.nodes.getNode(id);
  }

  private nodesFor(owner: Owner): readonly string[] {
    if (!this.carriers.has(owner.id)) this.carriers.set(owner.id, this.searchNodesFor(owner));
    return this.carriers.get(owner.id)!;
  }

  /** A configuration node is not on the canvas and no Catch node sees it, so its faults go to the nodes that use it. */
  private searchNodesFor(owner: Owner): string[] {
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
