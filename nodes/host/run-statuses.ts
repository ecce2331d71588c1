import type { NodeAPI } from 'node-red';
import type { Outlets } from '../../lib/run/outside/outlets';
import type { Status } from '../../lib/scenario/element';
import type { HostedSweep } from './hosted-sweep';
import type { NodeReports } from './node-reports';
import { clearStatus, showStatus } from './status-board';

const STATUS_EVERY_MS = 500;

/** Keeps the statuses under one simulation's nodes up to date, while Node-RED's flows run. */
export class RunStatuses {
  private nodes: readonly string[] = [];
  private markedInstances: readonly string[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly red: NodeAPI,
    private readonly reports: NodeReports,
    private readonly outlets: Outlets,
    private readonly sweeps: ReadonlyMap<string, HostedSweep>,
  ) {}

  resume(nodes: readonly string[]): void {
    this.nodes = nodes;
    this.timer ??= setInterval(() => this.show(), STATUS_EVERY_MS).unref();
    this.show();
  }

  suspend(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** The instance of a subflow may outlive the simulation, and would keep its status. */
  clearInstances(): void {
    for (const id of this.markedInstances) this.mark(id, undefined);
  }

  show(): void {
    if (!this.timer) return;
    const ofInstances = this.reports.statusesOfInstances();
    for (const id of this.nodes) this.mark(id, this.statusOf(id));
    for (const id of new Set([...this.markedInstances, ...ofInstances.keys()])) this.mark(id, ofInstances.get(id));
    this.markedInstances = [...ofInstances.keys()];
  }

  private statusOf(id: string): Status {
    const sweep = this.sweeps.get(id);
    if (sweep) return this.reports.errorOf(id) ?? sweep.status;
    const status = this.reports.statusOf(id);
    const skipped = this.reports.hasErrors ? 0 : this.outlets.skippedAfter(id);
    // It comes first because a long status is cut short.
    return skipped > 0 ? { ...status, text: `debug throttled, ${skipped} skipped; ${status.text}` } : status;
  }

  private mark(id: string, status: Status | undefined): void {
    const node = this.red.nodes.getNode(id);
    if (node && status) showStatus(node, status);
    else if (node) clearStatus(node);
  }
}
