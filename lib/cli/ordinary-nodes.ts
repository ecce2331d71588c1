import { setTimeout as sleep } from 'node:timers/promises';
import type { LoadedFlow } from '../run/kinds/load-flow';
import { installHooks } from '../run/outside/hooks';
import { Outlets } from '../run/outside/outlets';
import type { WarnAbout } from '../run/outer-findings';
import type { Consumer } from '../run/pump';
import type { Runner } from '../run/runner';
import type { SavedNode } from '../formats/flow/flow-file';
import {
  loopNodes,
  onlyPassesOn,
  ordinaryDownstream,
  resolveWires,
  type FlowGraph,
  type FlowNode,
} from '../formats/flow/graph';
import { InputError } from '../kernel/errors';
import type { Message } from '../scenario/element';
import { EmbeddedNodeRed } from './embedded-node-red';
import type { MessageLog } from './message-log';

const HOW_TO_INSTALL = 'run `npm install node-red` in this folder';
const CONNECT_WITHIN_MS = 2000;
const CONNECTS = /^(mqtt|serial) (in|out)$/;
/** Nodes that touch nothing outside Node-RED, and so may run during a replay. */
const SELF_CONTAINED =
  /^(function|change|switch|range|template|rbe|split|join|sort|batch|csv|html|json|xml|yaml|debug|catch|complete|status|link call)$/;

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
function actingNodes(flow: LoadedFlow): FlowNode[] {
  const isHarmless = (type: string): boolean =>
    SELF_CONTAINED.test(type) ||
    /^(tab|group|comment|inject|delay|trigger|junction|link .*|subflow.*|global-config)$/.test(type);
  return workingNodes(flow).length > 0 ? flow.ordinaryNodes.filter(({ type }) => !isHarmless(type)) : [];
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

  constructor(private readonly warn: WarnAbout) {}

  /** Lets Node-RED expand subflows and environment variables, with no node acting. */
  async expand(saved: readonly SavedNode[]): Promise<FlowGraph> {
    const red = await this.nodeRed();
    if (!red) throw new InputError(`subflows and environment variables need Node-RED: ${HOW_TO_INSTALL}`);
    return red.deploy(saved, () => false);
  }

  readonly acting = actingNodes;

  /** Prepares the ordinary nodes for one run. */
  async attach(flow: LoadedFlow, log: MessageLog | undefined, isReplay: boolean): Promise<Attachment> {
    const acts = (type: string): boolean => !isReplay || SELF_CONTAINED.test(type);
    const working = workingNodes(flow).filter(({ type }) => acts(type) && (!isReplay || log));
    const red = working.length > 0 ? await this.nodeRed() : undefined;
    if (red) return this.attachTo(red, flow, log, acts);
    const types = [...new Set(working.map(({ type }) => type))].join(', ');
    if (!isReplay && loopNodes(flow.graph, flow.outlets).length > 0)
      throw new InputError(
        `the simulation depends on ordinary nodes (${types}), which need Node-RED: ${HOW_TO_INSTALL}`,
      );
    if (working.length > 0)
      this.warn(`these nodes are left out, because they need Node-RED (${HOW_TO_INSTALL}): ${types}`, 'missing-nodes');
    const deliver: Consumer['deliver'] = ({ id, output, message }) => {
      for (const target of flow.outlets.get(id)?.[output] ?? [])
        if (target.type === 'debug') log?.write(target.name || target.id, message);
    };
    return { consumer: { deliver }, connect(): void {}, finish: () => Promise.resolve() };
  }

  async close(): Promise<void> {
    await (await this.starting)?.stop();
  }

  private nodeRed(): Promise<EmbeddedNodeRed | undefined> {
    return (this.starting ??= EmbeddedNodeRed.start(this.warn));
  }

  private async attachTo(
    red: EmbeddedNodeRed,
    flow: LoadedFlow,
    log: MessageLog | undefined,
    acts: (type: string) => boolean,
  ): Promise<Attachment> {
    const { api } = red;
    const missing = [...new Set(workingNodes(flow).map(({ type }) => type))].filter(
      (type) => acts(type) && !red.knows(type),
    );
    if (missing.length > 0)
      this.warn(`these node types are not installed here, so they do nothing: ${missing.join(', ')}`, 'missing-nodes');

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
    const graph = await red.deploy(flow.saved, acts);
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
    return {
      consumer: outlets,
      connect(runner): void {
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
      finish(): Promise<void> {
        red.onInput = () => {};
        return outlets.settleAll();
      },
    };
  }
}
