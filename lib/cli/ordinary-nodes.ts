import { setTimeout as sleep } from 'node:timers/promises';
import type { LoadedFlow } from '../run/kinds/load-flow';
import { installHooks } from '../run/outside/hooks';
import { Outlets } from '../run/outside/outlets';
import type { WarnAbout } from '../run/outer-findings';
import type { Consumer } from '../run/pump';
import type { Runner } from '../run/runner';
import type { SavedNode } from '../formats/flow/flow-file';
import {
  isPackType,
  loopNodes,
  onlyPassesOn,
  ordinaryDownstream,
  resolveWires,
  type FlowGraph,
  type FlowNode,
} from '../formats/flow/graph';
import { actsForReal, SELF_CONTAINED } from '../formats/flow/node-types';
import { joinedTo, nameOf, startedNodes } from '../formats/flow/saved-nodes';
import { ElementError, InputError, messageOf } from '../kernel/errors';
import type { Message } from '../scenario/element';
import type { Installation } from '../sweep/installation';
import { EmbeddedNodeRed, type NodeErrors } from './embedded-node-red';
import type { MessageLog } from './message-log';

const HOW_TO_INSTALL = 'run `npm install node-red` in this folder';
const CONNECT_WITHIN_MS = 2000;
const CONNECTS = /^(mqtt|serial) (in|out)$/;

/** The ordinary nodes that have work to do. A debug node has none, nor has an inject node that waits for a click. */
function workingNodes({ graph, outlets, ordinaryNodes, saved }: LoadedFlow): FlowNode[] {
  const waitsForClick = ({ id, type }: FlowNode): boolean =>
    type === 'inject' &&
    saved.some((node) => node['id'] === id && !node['once'] && !node['repeat'] && !node['crontab']);
  const feeds = (node: FlowNode): boolean =>
    !onlyPassesOn(node) && resolveWires(graph, node.wires.flat()).some(({ id }) => outlets.has(id));
  const wired = [...ordinaryDownstream(graph, [...outlets.values()].flat(2)), ...ordinaryNodes.filter(feeds)];
  return wired.filter((node) => node.type !== 'debug' && !waitsForClick(node));
}

/** The nodes that would reach outside Node-RED. Once any ordinary node has work, the whole flow is started. */
function actingNodes(flow: LoadedFlow): SavedNode[] {
  const started = workingNodes(flow).length > 0 ? new Set(startedNodes(flow.saved).values()) : [];
  return [...started].filter(({ type }) => !isPackType(String(type)) && actsForReal(String(type)));
}

/** A function's On Start and On Stop, made to return at once. Their lines keep their numbers. */
function compiledOnly(node: SavedNode): SavedNode {
  const idle = (code: unknown): string => (typeof code === 'string' ? `return; ${code}` : '');
  return node['type'] === 'function'
    ? { ...node, initialize: idle(node['initialize']), finalize: idle(node['finalize']) }
    : node;
}

export interface Attachment {
  readonly consumer: Consumer;
  /** Call with the runner before it starts. */
  connect(runner: Runner): void;
  /** Waits for the run's last msgs to pass through the ordinary nodes. */
  finish(): Promise<void>;
}

/** The ordinary nodes around a simulation on the command line. Node-RED is started only if they need it. */
export class OrdinaryNodes {
  private starting: Promise<EmbeddedNodeRed | undefined> | undefined;

  constructor(
    private readonly warn: WarnAbout,
    private readonly installation: Installation = {},
  ) {}

  /** Lets Node-RED expand subflows and environment variables, with no node acting. */
  async expand(saved: readonly SavedNode[]): Promise<FlowGraph> {
    const red = await this.nodeRed();
    if (!red) throw new InputError(`subflows and environment variables need Node-RED: ${HOW_TO_INSTALL}`);
    return (await red.deploy(saved, () => false)).graph;
  }

  readonly acting = actingNodes;

  /** Finds what would keep the ordinary nodes from starting. No node acts, and no function's code is run. */
  async verify(flow: LoadedFlow): Promise<void> {
    const working = workingNodes(flow);
    const red = working.length > 0 ? await this.nodeRed() : undefined;
    if (!red) return this.doWithout(working, false);
    this.warnOfUnknownTypes(red, working);
    await this.deploy(red, { ...flow, saved: flow.saved.map(compiledOnly) }, (type) => SELF_CONTAINED.test(type));
  }

  /** Prepares the ordinary nodes for one run. */
  async attach(flow: LoadedFlow, log: MessageLog | undefined, isReplay: boolean): Promise<Attachment> {
    const acts = (type: string): boolean => !isReplay || SELF_CONTAINED.test(type);
    const working = workingNodes(flow).filter(({ type }) => acts(type) && (!isReplay || log));
    const red = working.length > 0 ? await this.nodeRed() : undefined;
    if (red) this.warnOfUnknownTypes(red, working);
    if (red) return this.attachTo(red, flow, log, acts);
    this.doWithout(working, !isReplay && loopNodes(flow.graph, flow.outlets).length > 0);
    const deliver: Consumer['deliver'] = ({ id, output, message }) => {
      for (const target of flow.outlets.get(id)?.[output] ?? [])
        if (target.type === 'debug') log?.write(target.name || target.id, message);
    };
    return { consumer: { deliver }, connect(): void {}, finish: () => Promise.resolve() };
  }

  async close(): Promise<void> {
    const red = await this.starting;
    // Those of a run that failed.
    for (const errors of red?.errors.values() ?? []) this.tellOf(errors);
    await red?.stop();
  }

  private nodeRed(): Promise<EmbeddedNodeRed | undefined> {
    return (this.starting ??= EmbeddedNodeRed.start(this.warn, this.installation));
  }

  private readonly tellOf = ({ node, type, first }: NodeErrors): void =>
    this.warn(`${node} (${type}): ${messageOf(first)}`);

  private doWithout(working: readonly FlowNode[], areNeeded: boolean): void {
    const types = [...new Set(working.map(({ type }) => type))].join(', ');
    if (areNeeded)
      throw new InputError(
        `the simulation depends on ordinary nodes (${types}), which need Node-RED: ${HOW_TO_INSTALL}`,
      );
    if (working.length > 0)
      this.warn(`these nodes are left out, because they need Node-RED (${HOW_TO_INSTALL}): ${types}`, 'missing-nodes');
  }

  private warnOfUnknownTypes(red: EmbeddedNodeRed, working: readonly FlowNode[]): void {
    const missing = [...new Set(working.map(({ type }) => type))].filter((type) => !red.knows(type));
    if (missing.length > 0)
      this.warn(`these node types are not installed here, so they do nothing: ${missing.join(', ')}`, 'missing-nodes');
  }

  /** A node that does not start is an error if it is wired to the simulation, and otherwise a finding. */
  private async deploy(red: EmbeddedNodeRed, flow: LoadedFlow, acts: (type: string) => boolean): Promise<FlowGraph> {
    const { saved, scenario } = flow;
    const { graph, failures } = await red.deploy(saved, acts);
    if (failures.length === 0) return graph;
    const started = startedNodes(saved);
    const joined = joinedTo(
      saved,
      scenario.elements.map(({ id }) => started.get(id)).filter((node) => node !== undefined),
    );
    for (const { node, cause } of failures) {
      const label = `${nameOf(node)} (${String(node['type'])})`;
      if (joined.has(node)) throw new ElementError({ id: String(node['id']), label }, `it could not start: ${cause}`);
      this.warn(`${label} could not start, so the run goes on without it: ${cause}`, 'missing-nodes', nameOf(node));
    }
    return graph;
  }

  private async attachTo(
    red: EmbeddedNodeRed,
    flow: LoadedFlow,
    log: MessageLog | undefined,
    acts: (type: string) => boolean,
  ): Promise<Attachment> {
    const { api } = red;
    // Msgs that come before the simulation is built, as from an inject node, wait for it.
    const early: [string, Message][] = [];
    red.onInput = (id, message) => void early.push([id, message]);
    const unconnected = new Set(
      workingNodes(flow)
        .filter(({ type }) => CONNECTS.test(type) && acts(type) && red.knows(type))
        .map(({ id }) => id),
    );
    const noteStatus = ({ id, status }: { id: string; status?: { fill?: string } }): unknown =>
      status?.fill === 'green' && unconnected.delete(id);
    api.events.on('node-status', noteStatus);
    const graph = await this.deploy(red, flow, acts);
    for (let waited = 0; unconnected.size > 0 && waited < CONNECT_WITHIN_MS; waited += 20) await sleep(20);
    api.events.off('node-status', noteStatus);
    for (const id of unconnected)
      this.warn(
        `${graph.find(id)?.name || id} (${graph.find(id)?.type}) is not connected; the run goes on without it`,
        'missing-nodes',
        graph.find(id)?.name || id,
      );

    const outlets = new Outlets(api, () => 'unwatched');
    outlets.connect(flow, graph);
    installHooks(api, [outlets]);
    api.hooks.remove('postReceive.motewire-log');
    api.hooks.add('postReceive.motewire-log', ({ destination, msg }: { destination: { id: string }; msg: Message }) => {
      const node = graph.find(destination.id) ?? api.nodes.getNode(destination.id);
      if (node?.type === 'debug') log?.write(('name' in node && node.name) || node.id, msg);
    });
    const { warn, tellOf } = this;
    return {
      consumer: outlets,
      connect(runner): void {
        // A run in real time may last for hours.
        red.onError = (errors) => {
          if (runner.isPaced) tellOf(errors);
        };
        const take = (id: string, message: Message): void => {
          if (flow.outlets.has(id)) runner.input(id, message);
        };
        const subscription = runner.reports.subscribe(({ state }) => {
          if (state !== 'running') return;
          subscription.unsubscribe();
          red.onInput = take;
          for (const [id, message] of early) api.nodes.getNode(id)?.receive(message);
        });
      },
      async finish(): Promise<void> {
        red.onInput = () => {};
        for (const { id, name, type } of await outlets.settleAll()) {
          const text = `${name || id} (${type}) had not finished its msgs a second after the run's end; see that its code, and its On Start, return`;
          warn(text, 'missing-nodes', name || id);
        }
        for (const { node, type, first, count } of red.errors.values()) {
          const times = count === 1 ? 'once' : `${count} times, the first`;
          const advice = 'correct it, or take its errors with a catch node';
          warn(`${node} (${type}) failed ${times} with ${messageOf(first)}; ${advice}`, 'missing-nodes', node);
        }
        red.errors.clear();
        red.onError = tellOf;
      },
    };
  }
}
