import type { Node, NodeAPI } from 'node-red';
import { installHooks, removeHooks } from '../../lib/run/outside/hooks';
import { liveGraph } from '../../lib/formats/flow/live-graph';
import { simulationsIn } from '../../lib/formats/flow/simulations';
import type { ThreadSite } from '../../lib/isolation/supervised-thread';
import { InputError, messageOf } from '../../lib/kernel/errors';
import type { Catalogue, Message } from '../../lib/scenario/element';
import type { RawValues } from '../../lib/scenario/params';
import { isRecord } from '../../lib/scenario/read-params';
import { HostedRun } from './hosted-run';

const MAX_WAITING_INPUTS = 10_000;

export type Done = (error?: Error) => void;

interface Input {
  readonly id: string;
  readonly message: Message;
  readonly done: Done;
}

/**
 * Runs the simulations of a Node-RED process. Nodes only sign in here; the graph is read once all flows have started,
 * because a partial deploy can re-wire a node without constructing it again.
 */
export class Host {
  runs: readonly HostedRun[] = [];

  private readonly configs = new Map<string, RawValues>();
  private runOf = new Map<string, HostedRun>();
  private readonly waiting: Input[] = [];
  private flows: 'deploying' | 'started' | 'stopped' = 'deploying';

  constructor(
    private readonly red: NodeAPI,
    private readonly catalogue: Catalogue,
    readonly site: ThreadSite,
  ) {
    red.events.on('flows:stopping', this.suspend);
    red.events.on('flows:started', this.deploy);
    red.events.on('runtime-event', this.noticeHalt);
  }

  add(node: Node, config: RawValues): void {
    this.configs.set(node.id, config);
    node.on('input', (message, _send, done) => this.input(node.id, { ...message }, done));
    node.on('close', () => {
      this.configs.delete(node.id);
      this.runOf.get(node.id)?.sweeps.get(node.id)?.discard();
    });
  }

  has(id: string): boolean {
    return this.configs.has(id);
  }

  /** Msgs that come during a deploy wait for it to end, in order. */
  input(id: string, message: Message, done: Done): void {
    const refuse = (reason: string): void => done(new InputError(`the msg was not taken: ${reason}`));
    const run = this.runOf.get(id);
    if (this.flows === 'stopped') refuse('Node-RED has stopped the flows');
    else if (this.flows === 'deploying') {
      if (this.waiting.length < MAX_WAITING_INPUTS) this.waiting.push({ id, message, done });
      else refuse(`${MAX_WAITING_INPUTS} are already waiting for the simulation to start`);
    } else if (run) {
      run.input(id, message).then(
        () => done(),
        (error: unknown) => done(new InputError(run.words.nameNodes(messageOf(error)))),
      );
    } else refuse('the node is not part of a deployed simulation');
  }

  dispose(): void {
    this.red.events.off('flows:stopping', this.suspend);
    this.red.events.off('flows:started', this.deploy);
    this.red.events.off('runtime-event', this.noticeHalt);
    removeHooks(this.red);
    this.suspend();
    for (const run of this.runs) run.dispose();
  }

  /** The hooks stay: a node that outlives the deploy goes on finishing msgs, and each one must be counted. */
  private readonly suspend = (): void => {
    this.flows = 'deploying';
    for (const run of this.runs) run.suspend();
  };

  /** After a stop, or a deploy with an unknown node type, `flows:started` does not come, so nothing may wait for it. */
  private readonly noticeHalt = (event: unknown): void => {
    const payload = isRecord(event) && event['id'] === 'runtime-state' ? event['payload'] : undefined;
    if (this.flows === 'started' || !isRecord(payload) || payload['state'] !== 'stop' || payload['deploy']) return;
    this.flows = 'stopped';
    this.passOnWaiting();
  };

  /** A full deploy starts every simulation anew; any other kind, only those that it changed. */
  private readonly deploy = (event: unknown): void => {
    try {
      const isFull = !isRecord(event) || event['type'] === 'full';
      const saved: RawValues[] = [];
      this.red.nodes.eachNode((node) => void saved.push({ ...node }));
      const graph = liveGraph((id) => this.red.nodes.getNode(id), this.configs, saved);
      const simulations = simulationsIn(graph, this.catalogue);
      const placed = simulations.map((flow) => {
        const kept = isFull ? undefined : this.runs.find((run) => run.continuesAs(flow));
        return { flow, kept, run: kept ?? new HostedRun(this.red, flow, this.catalogue, this.site) };
      });
      for (const { run } of placed) run.watchedAt = this.runs.find(({ id }) => id === run.id)?.watchedAt ?? -Infinity;
      for (const old of this.runs) if (!placed.some(({ run }) => run === old)) old.dispose();
      this.runs = placed.map(({ run }) => run);
      this.runOf = new Map(placed.flatMap(({ flow, run }) => [...flow.outlets.keys()].map((id) => [id, run] as const)));
      for (const { flow, kept, run } of placed) {
        run.resume(flow, { saved, graph, simulations });
        if (!kept) run.begin();
      }
      installHooks(
        this.red,
        this.runs.map((run) => run.outlets),
      );
    } catch (error) {
      this.red.log.error(`Motewire could not read the flows: ${messageOf(error)}`);
    }
    this.flows = 'started';
    this.passOnWaiting();
  };

  private passOnWaiting(): void {
    for (const { id, message, done } of this.waiting.splice(0)) this.input(id, message, done);
  }
}
