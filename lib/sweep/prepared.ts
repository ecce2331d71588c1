import type { Finding } from '../observe/findings';
import type { Axis, Coordinate } from '../report/experiment';
import type { NodeSettings } from '../report/parameters';
import type { RepeatAdvice } from '../run/identical-runs';
import type { NamesInCode } from '../scenario/script-metrics';
import type { NamedFlow } from './flow-list';
import type { Variation } from './grid';
import type { StoredInputs } from './input-files';
import type { InputFiles, Point, SweepTarget } from './job';

export interface PrepareRequest {
  /** All have the same fixed changes, of which each flow takes those that it has a node for. */
  readonly subjects: readonly SweepTarget[];
  /** The simulations to take from files that have several. */
  readonly sims?: readonly string[] | undefined;
  readonly vary: readonly Variation[];
  readonly seed?: number | undefined;
  /** Further folders that a script may read, and further files to carry. */
  readonly allow?: readonly string[] | undefined;
  readonly inputs?: readonly string[] | undefined;
  /** The files come from a result folder, and nothing else is read. */
  readonly stored?: StoredInputs | undefined;
  /** The runs are made on other machines, whose installed packages are not known here. */
  readonly isRemote?: boolean;
}

export interface PreparedFlow extends NamedFlow {
  /** A digest of all that decides its results, but for the input files, the varied values and the seeds. */
  readonly digest: string;
  /** A digest of what release 0.1.0 left out of the first. */
  readonly surroundings: string;
}

export interface PreparedPoint {
  /** The index of its flow. */
  readonly flow: number;
  readonly point: Point;
  readonly at: readonly Coordinate[];
  readonly inputFiles: InputFiles;
  /** The SHA-256 of each input file, by its path from the scenario's folder. */
  readonly inputs: Readonly<Record<string, string>>;
  /** Undefined where a script fails at this point. */
  readonly advice: RepeatAdvice | undefined;
  readonly parameters: readonly NodeSettings[] | undefined;
  /** What the code of each of its wsn-script nodes names. */
  readonly scripts: readonly NamesInCode[];
  /** Those of its flow as a whole, which hold for each of its runs. */
  readonly findings: readonly Finding[];
}

/** What is known of a sweep before its first run. */
export interface PreparedSweep {
  readonly flows: readonly PreparedFlow[];
  readonly axes: readonly Axis[];
  readonly points: readonly PreparedPoint[];
  /** The full paths of all that the runs read. */
  readonly files: readonly string[];
  readonly seed: number;
  /** The runs that the file itself asks for. */
  readonly repeat: number | undefined;
  /** What the reader of its report must know. */
  readonly cautions: readonly string[];
  readonly warnings: readonly string[];
}

/** The part of that which the tables and the report need. A result folder keeps it. */
export interface SweepLayout extends Pick<PreparedSweep, 'axes' | 'seed' | 'repeat' | 'cautions'> {
  readonly flows: readonly Pick<PreparedFlow, 'name'>[];
  readonly points: readonly Omit<PreparedPoint, 'inputFiles' | 'scripts'>[];
}
