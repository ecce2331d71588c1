import { randomUUID } from 'node:crypto';
import type { NodeAPI } from 'node-red';
import type { FlowSimulation } from '../../lib/formats/flow/simulations';
import type { Request, ResultsRequest, Wiring } from '../../lib/isolation/simulation-protocol';
import type { ThreadSite } from '../../lib/isolation/supervised-thread';
import { blame, ElementError, InputError } from '../../lib/kernel/errors';
import { controlElement } from '../../lib/models/bridge/control/control-element';
import { Outlets } from '../../lib/run/outside/outlets';
import { notRunning } from '../../lib/run/runner';
import type { CanvasWords } from '../../lib/scenario/canvas-words';
import { readCommand } from '../../lib/scenario/commands';
import type { Catalogue, Message } from '../../lib/scenario/element';
import type { Progress } from '../../lib/scenario/run-controls';
import { ownerOf, type ElementSpec } from '../../lib/scenario/scenario';
import { formatValue } from '../../lib/scenario/units';
import { findWrongWires } from '../../lib/scenario/wiring';
import { emptySnapshot, LEASE_MS } from '../../lib/view/live-view';
import { FINISHED_TOPIC, type RunListing, type ViewQuery } from '../../lib/view/protocol';
import { Deliveries } from './deliveries';
import { fingerprint, listingOf, scriptStamps, titleOf, wiringOf } from './deployed-flow';
import { inputFolders } from './folders';
import { HostedSweep } from './hosted-sweep';
import { keepFailure, sweepsFolder, storesFor } from './kept-runs';
import { MsgTransfer } from './msg-transfer';
import { NodeReports } from './node-reports';
import { RemoteSimulation, type Report } from './remote-simulation';
import { RunStatuses } from './run-statuses';
import type { Deployment } from './swept-flows';

const WARN_WHEN_LATE_BY = 2;
/** The commands that begin a run anew after a failure. */
const RESTARTS = new Set(['start', 'toggle', 'reset']);

const BUILDING: Progress = {
  state: 'building',
  seed: null,
  replay: null,
  time: 0,
  duration: null,
  events: 0,
  factor: null,
  speed: 0,
  lateness: null,
  waitingFor: null,
};

/** One simulation inside Node-RED: it joins the thread that runs it to the nodes on the canvas. */
export class HostedRun {
  readonly outlets: Outlets;
  /** By the id of their wsn-sweep. */
  readonly sweeps = new Map<string, HostedSweep>();
  /** When the live view last asked, by `performance.now`. */
  watchedAt = -Infinity;
  /** As of the last deploy, since stopped flows have no graph. */
  listing: RunListing;

  private readonly folders: readonly string[];
  private readonly reports: NodeReports;
  private readonly statuses: RunStatuses;
  private readonly deliveries: Deliveries;
  private readonly transfer = new MsgTransfer();
  private readonly scriptStamps: string;
  private readonly epoch = randomUUID();
  /** Undefined once its thread has ended, and while the flow has faults. */
  private remote: RemoteSimulation | undefined;
  private progress = BUILDING;
  private warnedOfLateness = false;
  private isDisposed = false;

  constructor(
    private readonly red: NodeAPI,
    private flow: FlowSimulation,
    private readonly catalogue: Catalogue,
    private readonly site: ThreadSite,
  ) {
    this.listing = listingOf(flow, undefined);
    this.folders = inputFolders(red);
    this.scriptStamps = scriptStamps(flow.scenario, this.folders);
    this.reports = new NodeReports(red, flow, catalogue);
    this.outlets = new Outlets(red, () => (this.progress.factor === null ? 'full-speed' : 'real-time'));
    this.statuses = new RunStatuses(red, this.reports, this.outlets, this.sweeps);
    this.deliveries = new Deliveries(this.outlets, (error) => {
      this.remote?.close();
      this.endWith(blame(ownerOf(flow.scenario.settings), error));
    });
    for (const spec of flow.scenario.elements.filter(({ type }) => type === 'wsn-sweep'))
      this.sweeps.set(spec.id, this.sweepOf(spec));
  }

  /** Whether it can simply go on as this simulation of a new deploy. */
  continuesAs({ scenario, faults }: FlowSimulation): boolean {
    const isSound =
      !this.reports.hasErrors && faults.length === 0 && findWrongWires(scenario, this.catalogue).length === 0;
    return (
      isSound &&
      fingerprint(scenario) === fingerprint(this.flow.scenario) &&
      scriptStamps(scenario, this.folders) === this.scriptStamps
    );
  }

  get id(): string {
    return this.flow.id;
  }

  get words(): CanvasWords {
    return this.reports.words;
  }

  /** A Snapshot as JSON. The thread writes that, since a large one would hold Node-RED up. */
  async snapshot(query: ViewQuery): Promise<Uint8Array | string> {
    this.watchedAt = performance.now();
    const { remote } = this;
    const json = await remote?.ask({ kind: 'view', query, messages: this.reports.messages }).catch((error: unknown) => {
      if (this.remote === remote) throw error;
    });
    return json ?? JSON.stringify(emptySnapshot(this.epoch, this.progress, this.reports.messages));
  }

  /** A JourneyAccount as JSON. */
  async journey(packet: number): Promise<Uint8Array | undefined> {
    return this.remote?.ask({ kind: 'journey', packet });
  }

  /** As JSON, if it has a thread to ask. */
  async results(request: ResultsRequest): Promise<Uint8Array | undefined> {
    const { remote } = this;
    return remote?.ask(request).catch((error: unknown) => {
      if (this.remote === remote) throw error;
      return undefined;
    });
  }

  /** Takes the commands of a wsn-control, whether or not the flow has one. */
  async steer(message: Message): Promise<void> {
    if (this.flow.faults.length > 0) throw new InputError(this.words.nameNodes(this.flow.faults[0]!.message));
    if (!this.remote && RESTARTS.has(readCommand(controlElement, message)?.name ?? '')) this.begin();
    await this.command({ kind: 'steer', msg: this.transfer.pack(message) }, message);
  }

  async input(id: string, message: Message): Promise<void> {
    if (this.flow.faults.length > 0) throw new InputError(`the msg was not taken: ${this.flow.faults[0]!.message}`);
    const sweep = this.sweeps.get(id);
    if (sweep) return sweep.input(message);
    const isControl = this.reports.graph?.find(id)?.type === controlElement.type;
    if (!this.remote && isControl) return this.steer(message);
    if (!this.remote) throw notRunning('failed');
    const isAnswer = this.outlets.isAnswer(message);
    const request = { kind: 'input', id, msg: this.transfer.pack(message), isAnswer } as const;
    await (isControl ? this.command(request, message) : this.remote.ask(request));
  }

  begin(): void {
    const { scenario, faults } = this.flow;
    if (faults.length > 0) {
      this.showFaults(faults);
      return this.keepFailure();
    }
    const isWatched = performance.now() - this.watchedAt < LEASE_MS;
    this.follow(BUILDING);
    this.remote = new RemoteSimulation(
      this.site,
      {
        kind: 'simulation',
        id: this.id,
        scenario,
        folders: this.folders,
        stores: storesFor(this.red),
        wiring: this.wiring(),
        isWatched,
      },
      {
        report: (report) => this.take(report),
        emit: ({ emission, ...rest }) =>
          this.deliveries.add({ ...rest, emission: { ...emission, message: this.transfer.restore(emission.message) } }),
        ended: (fault) => this.endWith(fault),
      },
    );
  }

  suspend(): void {
    this.remote?.suspend();
    this.deliveries.hold(true);
    this.statuses.suspend();
  }

  /** The nodes may be new objects, and the ordinary nodes may be other ones. */
  resume(flow: FlowSimulation, deployment: Deployment): void {
    const { graph } = deployment;
    this.flow = flow;
    this.reports.graph = graph;
    this.listing = listingOf(flow, graph);
    this.outlets.connect(flow, graph);
    this.remote?.resume(this.wiring());
    for (const sweep of this.sweeps.values()) sweep.follow(flow, deployment);
    this.statuses.resume(this.listing.nodes);
    this.deliveries.hold(false);
  }

  dispose(): void {
    this.isDisposed = true;
    this.statuses.clearInstances();
    this.suspend();
    this.remote?.close();
    this.remote = undefined;
    for (const sweep of this.sweeps.values()) sweep.discard();
  }

  /** A reset that a stuck thread never took is still owed, and is given to a new one. */
  private async command(request: Extract<Request, { msg: unknown }>, message: Message): Promise<void> {
    try {
      await this.remote?.ask(request);
    } catch (error) {
      const isOwed = !this.remote && !this.isDisposed && readCommand(controlElement, message)?.name === 'reset';
      if (!isOwed) throw error;
      this.begin();
      await this.remote!.ask({ kind: 'steer', msg: request.msg });
    }
  }

  private get title(): string {
    return titleOf(this.listing, this.reports.graph);
  }

  private keepFailure(): void {
    const { id: simulation, title, progress, flow, reports } = this;
    const errors = reports.messages.flatMap(({ level, label, text }) => (level === 'error' ? `${label}: ${text}` : []));
    void keepFailure(this.red, this.catalogue, { simulation, title, scenario: flow.scenario, progress, errors });
  }

  private wiring(): Wiring {
    return wiringOf(this.flow, this.reports.graph, this.outlets, this.title);
  }

  private sweepOf(spec: ElementSpec): HostedSweep {
    const { id } = spec;
    return new HostedSweep(spec, {
      red: this.red,
      catalogue: this.catalogue,
      store: sweepsFolder(this.red),
      threads: this.site,
      send: (output, message) => void this.outlets.deliver({ id, output, message }),
      warn: (text) => this.reports.warn({ owner: ownerOf(spec), text }),
      fail: (reason) => {
        const text = this.words.nameNodes(reason);
        this.red.nodes.getNode(id)?.error(text, { topic: 'wsn/sweep/error', payload: text });
      },
    });
  }

  private take(report: Report): void {
    if (report.kind === 'progress') this.follow(report.progress);
    else if (report.kind === 'warning') this.reports.warn(report.warning);
    else if (report.kind === 'statuses') {
      this.reports.update(report.statuses, report.findings);
      this.statuses.show();
    } else this.showFaults(report.faults.map(({ owner, reason }) => new ElementError(owner, reason)));
  }

  private follow(progress: Progress): void {
    const wasOver = this.progress.state === 'failed' || this.progress.state === 'finished';
    const { state, lateness } = (this.progress = progress);
    if (state === 'failed' && !wasOver) this.keepFailure();
    if (state === 'finished' && !wasOver) this.red.comms.publish(FINISHED_TOPIC, this.listing, false);
    if (state === 'failed')
      for (const emission of this.outlets.failureReports(progress))
        this.deliveries.add({ emission, bytes: 0, acknowledge() {} });
    if (state === 'building') {
      this.reports.clear();
      this.warnedOfLateness = false;
      this.outlets.restartCounts();
    }
    if (lateness && lateness.now > WARN_WHEN_LATE_BY && !this.warnedOfLateness) {
      this.warnedOfLateness = true;
      this.reports.warn({
        owner: ownerOf(this.flow.scenario.settings),
        text: `the simulation is ${formatValue(lateness.now, 's', 2)} behind the wall clock; lower the speed factor or the load`,
      });
    }
  }

  private endWith(fault: ElementError): void {
    this.remote = undefined;
    this.showFaults([fault]);
    this.follow({ ...this.progress, state: 'failed', speed: 0, waitingFor: null });
  }

  private showFaults(faults: readonly ElementError[]): void {
    for (const fault of faults) this.reports.fail(fault);
    this.statuses.show();
  }
}
