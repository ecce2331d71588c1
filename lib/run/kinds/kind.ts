import type { Imported } from '../../formats/flow/write-flow';
import type { ScriptRequest } from '../../formats/ns2/evaluate';
import type { Catalogue } from '../../scenario/element';
import type { Scenario } from '../../scenario/scenario';
import type { LoadedFlow, LoadOptions } from './load-flow';

export interface LoadRequest extends LoadOptions, ScriptRequest {
  /** The sections of an ini file, and which of their parameter points, counted from 0. */
  readonly config?: string | undefined;
  readonly point?: number | undefined;
}

export interface Loaded {
  readonly scenario: Scenario;
  readonly catalogue: Catalogue;
  /** The flow around the scenario, with its ordinary nodes. */
  readonly flow?: LoadedFlow;
  /** What the file itself asks to be run: a label for each parameter point, and the runs of each. */
  readonly parameterStudy?: { readonly title: string; readonly labels: readonly string[]; readonly repeat: number };
  /** Call after a run that did not fail. Gives the exit status that the file asks for. */
  finish?(): number;
  /** Call in any case. */
  close?(): void;
}

/** A kind of file that holds a simulation. Its code should load on first use. */
export interface FileKind {
  readonly extension: string;
  /** Such as `an ns-2 script`. */
  readonly noun: string;
  /** The file is a program: it takes arguments, prints its own results, ends its run, and is loaded anew for each. */
  readonly isProgram?: boolean;
  readonly hasSections?: boolean;
  /** How its results are printed, unless the user chooses. */
  readonly format?: 'castalia';
  load(file: string, request: LoadRequest): Promise<Loaded>;
  readonly importer?: {
    /** Whether this is the text to start from, among several files or with no name. */
    isMain(text: string, name: string, files: ReadonlyMap<string, string>): boolean;
    read(file: string, request: LoadRequest): Promise<Imported>;
  };
}
