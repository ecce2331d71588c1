import type { Node, NodeAPI } from 'node-red';
import { Outlets } from '../../lib/run/outside/outlets';
import { Runner } from '../../lib/run/runner';
import { LiveView } from '../../lib/view/live-view';
import type { RunListing, Snapshot, ViewQuery } from '../../lib/view/protocol';
import { diskInputs } from '../../lib/formats/inputs';
import { loopNodes, type FlowGraph, type FlowNode } from '../../lib/formats/flow/graph';
import type { FlowSimulation } from '../../lib/formats/flow/simulations';
import { InputError, type ElementError, type Owner } from '../../lib/kernel/errors';
import { controlElement } from '../../lib/models/bridge/control/control-element';
import { dispatch } from '../../lib/scenario/commands';
import type { Catalogue, Message, Status } from '../../lib/scenario/element';
import type { Progress } from '../../lib/scenario/run-controls';
import type { ElementSpec, Scenario } from '../../lib/scenario/scenario';
import { formatValue } from '../../lib/scenario/units';
import { findWrongWires } from '../../lib/scenario/wiring';
import { HostedSweep } from './hosted-sweep';
import { showStatus } from './status-board';

const STATUS_EVERY_MS = 500;
const WARN_WHEN_LATE_BY = 2;

/** Which outputs feed ordinary nodes is left out, because it has no bearing on the run. */
function fingerprint({ settings, elements }: Scenario): string {
  return JSON.stringify([
    settings,
    elements.map((spec) => ({ ...spec, outputs: spec.outputs.map((output) => output.elements) })),
  ]);
}

/** One simulation inside Node-RED: it carries the run's statuses, warnings and errors to the nodes on the canvas. */
export class HostedRun {
  readonly runner: Runner;
  readonly outlets: Outlets;
  readonly scenario: Scenario;
  readonly view = new LiveView((id) => {
    const [y = 0, x = 0] = this.graph?.find(id)?.place ?? [];
    return [x, y];
  });

  /** By the id of their wsn-sweep. */
  readonly sweeps = new Map<string, HostedSweep>();

  private graph: FlowGraph | undefined;
  /** The ordinary nodes that lead from the simulation back into it. */
  private loop: readonly FlowNode[] = [];
  private errors = new Map<string, string>();
  private statusTimer: NodeJS.Timeout | undefined;
  private warnedOfLateness = false;

  constructor(
    private readonly red: NodeAPI,
    private readonly flow: FlowSimulation,
    private readonly catalogue: Catalogue,
    onSettled: () => void,
  ) {
    const settings: { fileWorkingDirectory?: string; userDir?: string | undefined } = red.settings;
    const folders = [settings.fileWorkingDirectory ?? process.cwd(), settings.userDir ?? process.cwd()];
    this.scenario = flow.scenario;
    this.outlets = new Outlets(red, () => (this.runner.isPaced ? 'real-time' : 'full-speed'));
    this.runner = new Runner({
      scenario: flow.scenario,
      catalogue,
      inputs: () => diskInputs(folders),
      folders,
      consumer: this.outlets,
      onBuilt: (simulation) => {
        // A deploy may have come during the build.
        this.tellOfWires();
        this.view.attach(simulation);
      },
    });
    for (const spec of flow.scenario.elements.filter(({ type }) => type === 'wsn-sweep'))
      this.sweeps.set(spec.id, this.sweepOf(spec, folders));
    this.runner.warnings.subscribe(({ owner, text }) => this.nodeOf(this.nodesFor(owner)[0]!)?.warn(text));
    this.runner.failures.subscribe((faults) => this.showFaults(faults));
    this.runner.reports.subscribe((progress) => {
      this.follow(progress);
      if (progress.state !== 'building') queueMicrotask(onSettled);
    });
  }

  /** Whether it can simply go on as this simulation of a new deploy. */
  continuesAs({ scenario, faults }: FlowSimulation): boolean {
    const isSound =
      this.errors.size === 0 && faults.length === 0 && findWrongWires(scenario, this.catalogue).length === 0;
    return isSound && fingerprint(scenario) === fingerprint(this.scenario);
  }

  get isBuilding(): boolean {
    return this.runner.state === 'building' && this.flow.faults.length === 0;
  }

  get id(): string {
    return this.scenario.settings.id;
  }

  get listing(): RunListing {
    const nodes = [...this.flow.outlets.keys()];
    const tabs = [...new Set(nodes.flatMap((id) => this.graph?.find(id)?.tab ?? []))];
    return { id: this.id, name: this.graph?.find(this.id)?.name ?? '', nodes, tabs };
  }

  snapshot(query: ViewQuery): Snapshot {
    const progress = this.runner.progress();
    const errors = [...this.errors].map(
      ([id, text]) => `${this.graph?.find(id)?.name || this.graph?.find(id)?.type}: ${text}`,
    );
    return this.view.snapshot(query, errors.length > 0 ? { ...progress, state: 'failed' } : progress, errors);
  }

  /** Takes the commands of a wsn-control, whether or not the flow has one. */
  steer(message: Message): void {
    if (this.flow.faults.length > 0) throw new InputError(this.flow.faults[0]!.message);
    dispatch(controlElement, { commands: controlElement.steer!(this.runner) }, message);
  }

  begin(): void {
    if (this.flow.faults.length > 0) this.showFaults(this.flow.faults);
    else this.runner.reset();
  }

  suspend(): void {
    this.runner.hold(true);
    clearInterval(this.statusTimer);
    this.statusTimer = undefined;
  }

  /** The nodes may be new objects, and the ordinary nodes may be other ones. */
  resume(flow: FlowSimulation, graph: FlowGraph): void {
    this.graph = graph;
    const isModel = (id: string): boolean => !/^wsn-(sweep|control)$/.test(graph.find(id)?.type ?? '');
    if (this.sweeps.size > 0) this.loop = loopNodes(graph, new Map([...flow.outlets].filter(([id]) => isModel(id))));
    // Elements look at their wires for each msg, so an output that has just got its first ordinary node starts to send.
    for (const [index, { outputs }] of flow.scenario.elements.entries()) {
      for (const [port, wires] of outputs.entries())
        Object.assign(this.scenario.elements[index]!.outputs[port]!, wires);
    }
    this.tellOfWires();
    this.outlets.connect(flow, graph);
    this.runner.hold(false);
    this.statusTimer ??= setInterval(() => this.showStatuses(), STATUS_EVERY_MS).unref();
    this.showStatuses();
  }

  dispose(): void {
    this.suspend();
    this.runner.dispose();
    this.view.release();
    for (const sweep of this.sweeps.values()) sweep.discard();
  }

  input(id: string, message: Message): void {
    if (this.flow.faults.length > 0) throw new InputError(`the msg was not taken: ${this.flow.faults[0]!.message}`);
    const sweep = this.sweeps.get(id);
    if (sweep) sweep.input(message);
    else this.runner.input(id, message);
  }

  private sweepOf(spec: ElementSpec, folders: readonly string[]): HostedSweep {
    const { id } = spec;
    return new HostedSweep(spec, {
      scenario: this.scenario,
      folders,
      loopNodes: () => this.loop.map(({ name, type }) => name || type),
      send: (output, message) => void this.outlets.deliver({ id, output, message }),
      warn: (text) => this.nodeOf(id)?.warn(text),
      fail: (text) => this.nodeOf(id)?.error(text, { topic: 'wsn/sweep/error', payload: text }),
    });
  }

  private tellOfWires(): void {
    for (const { element } of this.runner.simulation?.members.values() ?? []) element.rewired?.();
  }

  private nodeOf(id: string): Node | null {
    return this.red.nodes.getNode(id);
  }

  private follow(progress: Progress): void {
    const { state, lateness } = progress;
    if (state === 'failed') this.outlets.reportFailure(progress);
    if (state === 'building') {
      this.view.attach(undefined);
      this.errors = new Map();
      this.warnedOfLateness = false;
      this.outlets.restartCounts();
    }
    if (lateness && lateness.now > WARN_WHEN_LATE_BY && !this.warnedOfLateness) {
      this.warnedOfLateness = true;
      const [id] = this.flow.outlets.keys();
      this.nodeOf(id!)?.warn(
        `the simulation is ${formatValue(lateness.now, 's', 2)} behind the wall clock; lower the speed factor or the load`,
      );
    }
  }

  /** A configuration node is not on the canvas and no Catch node sees it, so its faults go to the nodes that use it. */
  private nodesFor(owner: Owner): string[] {
    const wired = [...this.flow.outlets.keys()];
    if (wired.includes(owner.id)) return [owner.id];
    const users = wired.filter((id) => Object.values(this.graph?.find(id)?.properties ?? {}).includes(owner.id));
    return users.length > 0 ? users : wired.slice(0, 1);
  }

  private showFaults(faults: readonly ElementError[]): void {
    for (const fault of faults) {
      for (const id of this.nodesFor(fault.owner)) {
        const text = id === fault.owner.id ? fault.reason : fault.message;
        if (!this.errors.has(id)) this.errors.set(id, text);
        this.nodeOf(id)?.error(text, { topic: 'wsn/sim/error', payload: text });
      }
    }
    this.showStatuses();
  }

  private statusOf(id: string): Status {
    const error = this.errors.get(id);
    if (error !== undefined) return { level: 'error', text: error };
    const sweep = this.sweeps.get(id);
    if (sweep) return sweep.status ?? { level: 'idle', text: 'ready' };
    if (this.errors.size > 0) return { level: 'idle', text: 'stopped: another node has an error' };
    const status = this.runner.simulation?.statusOf(id) ?? { level: 'idle', text: 'building' };
    const skipped = this.outlets.skippedAfter(id);
    // It comes first because a long status is cut short.
    return skipped > 0 ? { level: 'warning', text: `debug throttled, ${skipped} skipped; ${status.text}` } : status;
  }

  private showStatuses(): void {
    for (const id of this.flow.outlets.keys()) {
      const node = this.nodeOf(id);
      if (node) showStatus(node, this.statusOf(id));
    }
  }
}
