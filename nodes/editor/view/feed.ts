import type { JourneyAccount, RunListing, Snapshot, ViewQuery } from '../../../lib/view/protocol';
import { packNodesOn } from '../flow/editor-nodes';
import { getJson, getOptional, reasonOf } from '../http/api';
import { Poller } from '../http/poller';

const LIST_EVERY_MS = 3000;
const RETRY_MS = 1500;

export interface FeedListener {
  query(): ViewQuery;
  /** The packet whose journey is not known yet, or not to its end. */
  wantedJourney(): number | undefined;
  showRuns(runs: readonly RunListing[], chosen: string | undefined): void;
  show(snapshot: Snapshot): void;
  showJourney(packet: number, journey: JourneyAccount | undefined): void;
  showFailure(text: string): void;
}

/** Polls one simulation, a request at a time, and only while the view is on the screen. */
export class Feed {
  runId: string | undefined;
  private runs: readonly RunListing[] = [];
  private listedAt = -Infinity;
  private cursor = '';
  private tab: string | undefined;
  private isVisible = false;
  private readonly poller = new Poller(() => this.cycle());

  constructor(private readonly listener: FeedListener) {}

  setVisible(isVisible: boolean): void {
    if (isVisible === this.isVisible) return;
    this.isVisible = isVisible;
    this.cursor = '';
    this.listedAt = -Infinity;
    this.poller.setActive(isVisible);
  }

  choose(runId: string | undefined): void {
    this.tab = undefined;
    this.runId = runId;
    this.relist();
  }

  /** Turns to the simulation on this tab of the editor, as soon as there is one. */
  follow(tab: string): void {
    this.tab = tab;
    this.relist();
  }

  relist(): void {
    this.listedAt = -Infinity;
    this.hurry();
  }

  hurry(): void {
    this.poller.hurry();
  }

  private async cycle(): Promise<number> {
    let wait = RETRY_MS;
    try {
      if (this.runId === undefined || performance.now() - this.listedAt > LIST_EVERY_MS) await this.list();
      if (this.runId !== undefined) wait = await this.poll(this.runId);
    } catch (failure) {
      if (failure instanceof Error) console.error(failure);
      this.listener.showFailure(reasonOf(failure));
      this.listedAt = -Infinity;
      this.cursor = '';
    }
    return wait;
  }

  private async list(): Promise<void> {
    this.runs = await getJson<RunListing[]>('wsn/runs');
    this.listedAt = performance.now();
    const { runs, tab, runId } = this;
    const onTab = runs.filter(({ tabs }) => tab !== undefined && tabs.includes(tab));
    // Another tab's run would pass for that of a network that is not deployed yet.
    const candidates = onTab.length > 0 || (tab !== undefined && packNodesOn(tab).length > 0) ? onTab : runs;
    this.runId = (candidates.find(({ id }) => id === runId) ?? candidates[0])?.id;
    this.listener.showRuns(runs, this.runId);
  }

  private async poll(runId: string): Promise<number> {
    const { listener } = this;
    const path = `wsn/runs/${encodeURIComponent(runId)}`;
    const packet = listener.wantedJourney();
    if (packet !== undefined)
      listener.showJourney(packet, (await getOptional<JourneyAccount>(`${path}/packets/${packet}`)) ?? undefined);
    const query = JSON.stringify({ ...listener.query(), cursor: this.cursor });
    const snapshot = await getOptional<Snapshot>(`${path}/view`, { query });
    if (!snapshot) this.listedAt = -Infinity;
    if (!snapshot || runId !== this.runId) return 0;
    this.cursor = snapshot.cursor;
    listener.show(snapshot);
    return snapshot.pollAfterMs;
  }
}
