import { createHash } from 'node:crypto';
import type { SavedNode } from '../formats/flow/flow-file';
import type { Override } from '../scenario/overrides';
import type { Scenario } from '../scenario/scenario';
import type { KeptRun } from '../report/experiment';
import type { FieldSnapshot } from '../report/run-details';

/** What a scenario from the editor has around it. */
export interface Canvas {
  /** Its own nodes and the ordinary ones that feed it, as a flow. */
  readonly saved: readonly SavedNode[];
  readonly hasFeeders: boolean;
  /** What those take from `functionGlobalContext`. The values may be secret, so they travel apart from the plan. */
  readonly globalContext?: { readonly keys: readonly string[]; readonly digest: string } | undefined;
}

/** What is swept: a file with the command line's changes, or a scenario from the editor. Plain data. */
export interface SweepTarget {
  /** The name of the file, or a title if there is a `scenario`. */
  readonly file: string;
  readonly scenario?: Scenario;
  readonly canvas?: Canvas;
  /** What it is called among other flows. A file is otherwise called by its name. */
  readonly name?: string;
  readonly cwd: string;
  /** Where a scenario's relative paths start. */
  readonly folders: readonly string[];
  readonly args: readonly string[];
  readonly set: readonly Override[];
  readonly until?: number | undefined;
  readonly sim?: string | undefined;
  readonly config?: string | undefined;
}

/** One combination of the varied values. */
export interface Point {
  /** Each name is `NAME.PARAM`, or that of a `{placeholder}` in a script's arguments. */
  readonly values: readonly (readonly [name: string, value: string])[];
  /** One of an ini file's own parameter points. */
  readonly own?: { readonly index: number; readonly label: string } | undefined;
}

/** The input files, by their full paths on the machine that began the sweep. */
export interface InputFiles {
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** The files whose existence or size a script asked about, but which it did not read. */
  readonly seen: Readonly<Record<string, { readonly isDirectory: boolean; readonly size: number }>>;
}

/** One run, with all that it needs. */
export interface Job {
  /** Jobs that do the same work have the same id. */
  readonly id: string;
  readonly subject: SweepTarget;
  readonly point: Point;
  readonly seed: number;
  readonly inputFiles: InputFiles;
  readonly wantsField: boolean;
  /**
   * The folder for what the run itself writes. It is made when first needed. Without one, that output is thrown away.
   */
  readonly outputs: string | undefined;
}

export interface FinishedRun {
  readonly result: KeptRun;
  readonly field?: FieldSnapshot | undefined;
}

export type Outcome = (FinishedRun | { readonly error: string }) & { readonly warnings?: readonly string[] };

/** Where runs are made. */
export interface Executor {
  /** How many jobs to have under way. */
  capacity(inputBytes: number): number;
  /** A run that fails is an outcome too. It rejects if the signal stops it, or if the sweep cannot go on. */
  run(job: Job, signal: AbortSignal): Promise<Outcome>;
}

export const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');
export const digestOf = (data: unknown): string => sha256(JSON.stringify(data)).slice(0, 20);

/** It does not depend on the order of the varied parameters, or on what other points there are. */
export const keyOf = ({ values, own }: Point): string =>
  JSON.stringify([...values.map(([name, value]) => `${name}=${value}`).toSorted(), ...(own ? [own.label] : [])]);

/** The key of a point among those of other flows. */
export const withTag = (key: string, tag: string): string =>
  tag === '' ? key : `[${JSON.stringify(`flow=${tag}`)}${key === '[]' ? '' : ','}${key.slice(1)}`;
