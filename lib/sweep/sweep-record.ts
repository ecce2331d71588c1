import type { ReportTable, Table } from '../report/table';
import type { SweepProgress } from './sweep-plan';

/**
 * What the editor is told of sweeps. The routes:
 *
 * - `GET wsn/runs/:id/sweeps`: a `SweepListing` for each sweep node of a simulation
 * - `GET wsn/sweeps/:node/:record`: a `SweepRecord`
 * - `GET wsn/sweeps/:node/:record/file?name=`: one of its `files`
 */
export interface SweepListing {
  readonly id: string;
  readonly title: string;
  /** Such as `3 points, with 10 runs at each: 30 runs`. */
  readonly size: string;
  /** Why it cannot start, or why its last start failed. */
  readonly problem: string | undefined;
  readonly mayStart: boolean;
  readonly advice: readonly string[];
  /** Set while it runs. It has no progress until its points are checked. */
  readonly running:
    | {
        readonly progress: SweepProgress | undefined;
        readonly text: string;
        readonly failures: readonly string[];
        readonly isCancelled: boolean;
      }
    | undefined;
  /** Equal to a record's, unless the flow has changed since that was made. */
  readonly setUp: string;
  /** The ids of its records, newest first. Each is the time of its start, in ms. */
  readonly records: readonly string[];
}

export const RECORD_VERSION = 1;

export interface SweepOutcome {
  readonly isComplete: boolean;
  readonly progress: SweepProgress;
  readonly notes: readonly string[];
  readonly findings: readonly { readonly node: string; readonly message: string; readonly extent: string }[];
  /** The first error at each of the first points that had one. */
  readonly failures: readonly string[];
  /** Its first rows, if there are very many points. */
  readonly table: Table;
  readonly points: number;
  /** Each with its first rows. Records of earlier releases have none. */
  readonly furtherTables?: readonly (ReportTable & { readonly allRows: number })[];
  /** `file` is the SVG. Its other forms are among `files`, with other extensions. */
  readonly plots: readonly { readonly file: string; readonly caption: string }[];
  /** All that may be downloaded, by their paths in the folder. */
  readonly files: readonly string[];
}

/** One start of a sweep node. */
export interface SweepRecord {
  readonly version: number;
  readonly setUp: string;
  /** Null if the node names none, and the files are kept beside the record. */
  readonly folder: string | null;
  /** Missing until it ends, and for good if a deploy or a restart broke it off. */
  readonly outcome?: SweepOutcome;
}
