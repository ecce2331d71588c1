import type { KeptListing, RunRecord } from '../../../lib/results/record';
import { getJson, getOptional } from '../http/api';

const REMEMBERED = 4;

/** Fetches records, and remembers the last few. */
export class Records {
  listing: KeptListing = { runs: [], unreadable: 0 };

  private readonly kept = new Map<string, RunRecord>();
  private live: { readonly moment: string; readonly record: RunRecord | null } | undefined;

  async relist(): Promise<void> {
    this.listing = await getJson<KeptListing>('wsn/results');
  }

  isKept(id: string | undefined): boolean {
    return this.listing.runs.some((run) => run.id === id);
  }

  async ofKept(id: string): Promise<RunRecord> {
    const record = this.kept.get(id) ?? (await getJson<RunRecord>(`wsn/results/${id}`));
    this.kept.delete(id);
    this.kept.set(id, record);
    for (const old of [...this.kept.keys()].slice(0, -REMEMBERED)) this.kept.delete(old);
    return record;
  }

  /** That of a deployed simulation. `moment` changes whenever the run has moved on. */
  async ofDeployed(simulation: string, moment: string): Promise<RunRecord | null> {
    if (this.live?.moment !== moment)
      this.live = { moment, record: await getOptional(`wsn/runs/${encodeURIComponent(simulation)}/results`) };
    return this.live.record;
  }
}
