import type { Observable } from 'rxjs';
import type { Catalogue } from '../scenario/element';
import type { Inputs } from '../scenario/inputs';
import type { Progress } from '../scenario/run-controls';
import type { Scenario } from '../scenario/scenario';
import type { Emission, Simulation } from '../scenario/simulation';
import type { Warning } from '../observe/findings';
import type { LayerOperator } from './operators/layer-operators';
import type { Consumer } from './pump';
import type { Runner } from './runner';

/** A scenario with what it needs to run, as a loader or the builder gives it. */
export interface LoadedScenario {
  readonly scenario: Scenario;
  readonly catalogue?: Catalogue;
  /** What its reader has to say. The run passes it on. */
  readonly warnings?: Observable<Warning>;
  /** The ns-2 script behind it, which ends the run itself and is good for one run. */
  readonly script?: {
    /** Runs the rest of the script, and gives its exit status. */
    finish(): number;
    close(): void;
  };
}

export interface RunOptions {
  /** These two replace the scenario's own settings. */
  readonly seed?: number | undefined;
  readonly until?: number | undefined;
  /** An element stops the run, so it needs no duration. */
  readonly endsItself?: boolean | undefined;
  /** Follow the wall clock, at the scenario's factor. */
  readonly realTime?: boolean | undefined;
  /** Simulated seconds between the snapshots of `metrics`. By default a hundredth of the duration, or 1 without one. */
  readonly metricsInterval?: number | undefined;
  readonly operators?: readonly LayerOperator[];
  readonly catalogue?: Catalogue;
  /** By default, files in the scenario's folder, and then in the working directory. */
  readonly inputs?: Inputs;
  /** Called once the simulation is built, before its first event. */
  readonly onBuilt?: (simulation: Simulation) => void;
  readonly onMessage?: (emission: Emission) => void;
  /** Takes the msgs in place of `onMessage`, and may hold the clock. */
  readonly consumer?: Consumer;
  /** Called before the run begins, with what can stop it or give it input. */
  readonly onRunner?: (runner: Runner) => void;
  readonly onWarning?: (warning: Warning) => void;
  readonly onProgress?: (progress: Progress) => void;
}

const NAMES: Readonly<Record<keyof RunOptions, true>> = {
  seed: true,
  until: true,
  endsItself: true,
  realTime: true,
  metricsInterval: true,
  operators: true,
  catalogue: true,
  inputs: true,
  onBuilt: true,
  onMessage: true,
  consumer: true,
  onRunner: true,
  onWarning: true,
  onProgress: true,
};

export const unknownOptions = (options: RunOptions): string[] =>
  Object.keys(options).filter((name) => !Object.hasOwn(NAMES, name));
