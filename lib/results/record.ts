import type { EnergyState } from '../models/core/energy-consumer';
import type { Finding } from '../observe/findings';
import type { Cell } from '../report/sheet';
import type { RunResult } from '../scenario/run-controls';
import type { Chart } from '../view/protocol';

/*
 * What is kept of a run in Node-RED, and what the results page and the host say to each other. Paths are relative to
 * httpAdminRoot.
 *
 *   GET  wsn/runs/:id/results              RunRecord of a deployed simulation so far, or null while it has none
 *   GET  wsn/runs/:id/motes?query=JSON     MoteQuery -> MotePage, of the same
 *   GET  wsn/results                       KeptListing
 *   GET  wsn/results/:id                   RunRecord
 *   GET  wsn/results/:id/motes?query=JSON  MoteQuery -> MotePage
 *   GET  wsn/results/:id/files/:name       the file; or 202 with Preparation, and the asking keeps the work going
 *   POST wsn/results/:id/remove
 */

/**
 * How a run ended: at its `duration`, `stopped` by a command, cut short by a `reset`, `closed` by a deploy or with
 * Node-RED, or `failed`.
 */
export const ENDINGS = ['duration', 'stopped', 'reset', 'closed', 'failed'] as const;
export type Ending = (typeof ENDINGS)[number];

export const isCutShort = (ending: Ending | null): boolean => ending === 'reset' || ending === 'closed';

/** The time in seconds until the first battery is empty. */
export type Lifetime =
  /** A measured one has the length of a `round`, if the run's protocol works in rounds. */
  | { readonly kind: 'measured' | 'estimated'; readonly time: number; readonly round?: number | undefined }
  /** To tell, the run would need the duration `runFor`, such as `3 h`. */
  | { readonly kind: 'unknown'; readonly runFor: string }
  | { readonly kind: 'no-battery' | 'never-empty' | 'all-killed' };

/** A run as it is listed. */
export interface RunSummary {
  /** Ids sort by the time at which their runs began. */
  readonly id: string;
  /** The id of its RunListing. */
  readonly simulation: string;
  /** The label of its tab. */
  readonly title: string;
  /** When it ended, in ms since 1970. */
  readonly at: number;
  /** Null while it goes on. */
  readonly ending: Ending | null;
  readonly seed: number;
  readonly time: number;
  readonly duration: number | null;
  /** In %, and in seconds. */
  readonly delivery: number | null;
  readonly delay: number | null;
  readonly lifetime: Lifetime | null;
  readonly findings: number;
}

export interface MoteName {
  readonly address: number;
  /** The name of its node. */
  readonly node: string;
}

/** Joules. The states leave out the warm-up, as the table of motes does. */
export interface MoteEnergy extends MoteName {
  readonly byState: Readonly<Partial<Record<EnergyState, number>>>;
  readonly capacity: number;
  readonly remaining: number;
  readonly selfDischarge: number;
  readonly harvested: number;
}

export interface Setting {
  readonly name: string;
  readonly label: string;
  /** As the form shows it. */
  readonly text: string;
  /** Equal for equal values, however they were written. */
  readonly key: string;
  readonly isDefault: boolean;
  /** The form folds it away. */
  readonly isAdvanced: boolean;
}

export interface NodeRecord {
  readonly id: string;
  readonly type: string;
  /** As the canvas names it. */
  readonly label: string;
  /** The name that the user gave it, if any. */
  readonly name: string;
  readonly settings: readonly Setting[];
}

export interface RunFigures {
  readonly result: RunResult;
  readonly metrics: readonly { readonly name: string; readonly unit: string; readonly help: string }[];
  /** Those of the result, with each node named as the canvas does. */
  readonly findings: readonly Finding[];
  readonly warmUp: number;
  /** The mote that delivers the least share of its packets. */
  readonly worst: (MoteName & { readonly sent: number; readonly delivered: number }) | null;
  /** The mote whose battery is empty first, or would be at the loads so far. */
  readonly weakest: MoteEnergy | null;
  /** The mote that died first, for any cause. */
  readonly firstDead: MoteName | null;
  /** What each node said of itself at the end. */
  readonly statuses: readonly { readonly node: string; readonly text: string }[];
  readonly charts: readonly Chart[];
  /** The files that it read. */
  readonly files: readonly FileStamp[];
  /** The msgs and commands that its nodes took from Node-RED, which a repetition would lack. */
  readonly msgsTaken: number;
  /** Whether it sent any frame that a capture can hold. */
  readonly hasFrames: boolean;
}

export interface FileStamp {
  readonly path: string;
  /** Changes when the file does. */
  readonly stamp: string;
}

export interface RunRecord {
  readonly summary: RunSummary;
  readonly release: string;
  /** Why it failed. */
  readonly errors: readonly string[];
  readonly nodes: readonly NodeRecord[];
  /** A run that failed has none. */
  readonly figures: RunFigures | null;
}

export interface KeptListing {
  /** Newest first. `isTemporary` says that it could not be stored for good, and goes when Node-RED stops. */
  readonly runs: readonly (RunSummary & { readonly isTemporary: boolean })[];
  /** Runs whose files are damaged, or were written by a newer release. */
  readonly unreadable: number;
}

export const MOTES_PER_PAGE = 20;

export interface MoteQuery {
  /** The head of the column to sort by. */
  readonly sort?: string | undefined;
  readonly descending?: boolean | undefined;
  /** From 0. */
  readonly page?: number | undefined;
  /** The address of a mote, whose page is then given. */
  readonly find?: number | undefined;
}

export interface MotePage {
  readonly heads: readonly string[];
  /** The heads of the columns that are blank or 0 for every mote. */
  readonly unused: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  readonly page: number;
  readonly motes: number;
}

const TABLE_FILES = ['metrics.csv', 'motes.csv', 'series.csv', 'findings.csv'] as const;
export const REPORT_FILE = 'report.html';
export const CAPTURE_FILE = 'capture.pcap';
export const FIELD_FILE = 'field.svg';

export const isDownload = (name: string): boolean =>
  [...TABLE_FILES, REPORT_FILE, CAPTURE_FILE, FIELD_FILE].includes(name);

export interface Preparation {
  /** From 0 to 1, if it is known. */
  readonly done: number | null;
}
