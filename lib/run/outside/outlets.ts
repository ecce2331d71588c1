import type { Consumer } from '../pump';
import { loopNodes, ordinaryDownstream, type FlowGraph, type FlowNode } from '../../formats/flow/graph';
import type { FlowSimulation } from '../../formats/flow/simulations';
import type { Message } from '../../scenario/element';
import type { Progress } from '../../scenario/run-controls';
import type { Emission } from '../../scenario/simulation';
import { Answers } from './answers';
import { Backlog } from './backlog';
import { DebugThrottle } from './debug-throttle';
import type { FlowRuntime, RuntimeNode } from './runtime';
import { SETTLE_LIMIT_MS, Settler } from './settler';

type Outlet = Pick<Emission, 'id' | 'output'>;

const PROGRESS_OUTPUT = 0;
const WALL_CLOCK_TYPES = /^(delay|trigger|exec|file( in)?|(http|tcp|serial) request)$/;
/** Ends the id of a progress or results msg. Ids outlast function and change nodes, which topics may not. */
const ABOUT_THE_RUN = '-run';

/** Such msgs are rare, and must never be the ones that are skipped. */
export function isAboutTheRun({ topic, _msgid: id }: Message): boolean {
  return (
    (typeof id === 'string' && id.endsWith(ABOUT_THE_RUN)) ||
    (typeof topic === 'string' && topic.startsWith('wsn/sim/'))
  );
}

/**
 * Delivers one simulation's msgs to ordinary nodes. It calls `receive` on each, not `send`, which would give the
 * pack nodes on the same output a second copy of what they got inside the simulation.
 */
export class Outlets implements Consumer {
  private readonly backlog = new Backlog();
  private throttle = new DebugThrottle();
  private targets: FlowSimulation['outlets'] = new Map();
  /** For each element, the debug nodes that its msgs can reach. */
  private debugsOf = new Map<string, string[]>();
  private debugs = new Set<string>();
  private instances = new Map<string, RuntimeNode | null>();
  private controls = new Set<string>();
  /** Their msgs are about runs, and few, so none is skipped. */
  private reporters = new Set<string>();
  private admitted = false;
  /** What reaches a node further on is taken to be as large as the latest msg that left the simulation. */
  private latestBytes = 0;
  private readonly unfinished = new Set<FlowNode>();
  private waits = 0;
  /** The ordinary nodes that lead back into the simulation, and all those after it. */
  private loop = new Settler([], () => {});
  private downstream = this.loop;
  private answers = new Answers([]);

  constructor(
    private readonly red: FlowRuntime,
    private readonly pace: () => 'full-speed' | 'real-time' | 'unwatched',
  ) {}

  get isWired(): boolean {
    return this.instances.size > 0;
  }

  connect({ outlets, scenario }: FlowSimulation, graph: FlowGraph): void {
    const reached = [...outlets].map(([id, outputs]): [string, FlowNode[]] => [
      id,
      ordinaryDownstream(graph, outputs.flat()),
    ]);
    const all = reached.flatMap(([, nodes]) => nodes);
    this.targets = outlets;
    this.instances = new Map(all.map(({ id }) => [id, this.red.nodes.getNode(id)]));
    this.backlog.watch(all, this.instances);
    this.watchLoops(loopNodes(graph, outlets));
    this.downstream = new Settler(all, (node) => this.unfinished.add(node));
    this.controls = new Set(scenario.elements.filter(({ type }) => type === 'wsn-control').map(({ id }) => id));
    const sweeps = scenario.elements.filter(({ type }) => type === 'wsn-sweep').map(({ id }) => id);
    this.reporters = new Set([...this.controls, ...sweeps]);
    const throttled = reached.filter(([id]) => !this.reporters.has(id));
    this.debugsOf = new Map(
      throttled.map(([id, nodes]) => [id, nodes.filter(({ type }) => type === 'debug').map((node) => node.id)]),
    );
    this.debugs = new Set([...this.debugsOf.values()].flat());
  }

  restartCounts(): void {
    this.throttle = new DebugThrottle();
  }

  /** How many msgs the debug nodes after this element did not get. */
  skippedAfter(id: string): number {
    return (this.debugsOf.get(id) ?? []).reduce((sum, debug) => sum + this.throttle.skippedAt(debug), 0);
  }

  busy(): string | undefined {
    return this.backlog.busy();
  }

  isUrgent({ id, output }: Outlet): boolean {
    return this.controls.has(id) && output === PROGRESS_OUTPUT;
  }

  /** Whether msgs from this output may come back into the simulation, so that the clock waits for them. */
  leadsBack({ id, output }: Outlet): boolean {
    return this.targets.get(id)?.[output]?.some((target) => this.loop.has(target.id)) ?? false;
  }

  /** `bytes` is the size of the msg, where that is known. */
  deliver({ id, output, message }: Emission, bytes = 0): Promise<void> | undefined {
    const fromControl = this.reporters.has(id);
    if (!fromControl) this.latestBytes = bytes;
    const targets = this.targets.get(id)?.[output] ?? [];
    for (const target of targets) {
      if (!fromControl && !this.admits(target.id)) continue;
      const copy = { ...message, _msgid: this.red.util.generateId() + (fromControl ? ABOUT_THE_RUN : '') };
      if (this.loop.has(target.id)) this.answers.expectFor(copy);
      this.admitted = true;
      this.instances.get(target.id)?.receive(this.red.util.cloneMessage(copy));
      this.admitted = false;
    }
    return this.leadsBack({ id, output }) ? this.awaitAnswers() : undefined;
  }

  isAnswer(message: Message): boolean {
    return this.answers.has(message);
  }

  /** Gives the nodes that had not finished their msgs when it stopped waiting. */
  async settleAll(): Promise<FlowNode[]> {
    await this.downstream.settle();
    return [...this.unfinished];
  }

  /** A run that has failed has no elements left to say so. */
  failureReports(payload: Progress): Emission[] {
    const message = { topic: 'wsn/sim/progress', payload, wsn: { time: payload.time } };
    return [...this.controls].map((id) => ({ id, output: PROGRESS_OUTPUT, message }));
  }

  /** For the `onReceive` hook, which also sees msgs that come by way of other nodes. */
  letsThrough(id: string): boolean {
    return this.admitted || this.admits(id);
  }

  received(id: string, message: Message): void {
    this.answers.received(id, message);
    this.backlog.received(id, this.latestBytes);
    this.loop.received(id);
    this.downstream.received(id);
  }

  sent(id: string, message: Message): void {
    this.answers.sent(id, message);
    this.loop.sent(id);
    this.downstream.sent(id);
  }

  finished(id: string): void {
    this.backlog.finished(id);
    this.loop.finished(id);
    this.downstream.finished(id);
  }

  private async awaitAnswers(): Promise<void> {
    // A progress msg may go out while the clock already waits.
    this.waits++;
    await this.loop.settle();
    if (--this.waits === 0) this.answers.close();
  }

  private watchLoops(nodes: readonly FlowNode[]): void {
    const warned = new Set<string>();
    const warn = ({ id }: FlowNode, text: string): void => {
      if (!warned.has(id)) this.red.nodes.getNode(id)?.warn(text);
      warned.add(id);
    };
    for (const node of nodes.filter(({ type }) => WALL_CLOCK_TYPES.test(type))) {
      warn(node, 'the simulated clock does not wait for this node, so its msgs enter when they arrive; use real time');
    }
    this.answers = new Answers(nodes.filter(({ type }) => !WALL_CLOCK_TYPES.test(type)));
    this.loop = new Settler(nodes, (node) =>
      warn(
        node,
        `the simulated clock waited ${SETTLE_LIMIT_MS / 1000} s for this node to finish a msg, and went on; the run may not repeat`,
      ),
    );
  }

  private admits(id: string): boolean {
    return !this.debugs.has(id) || this.pace() === 'unwatched' || this.throttle.admit(id, this.pace() === 'full-speed');
  }
}
