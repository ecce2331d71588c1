import { resolve as resolvePath } from 'node:path';
import { diskInputs } from '../formats/inputs';
import { InputError } from '../kernel/errors';
import { catalogue as builtIn } from '../models/catalogue';
import type { Catalogue } from '../scenario/element';
import type { Inputs } from '../scenario/inputs';
import { findElement, type Override } from '../scenario/overrides';
import type { RawValues } from '../scenario/params';
import { isBlank } from '../scenario/read-params';
import type { Progress, RunResult } from '../scenario/run-controls';
import type { Scenario } from '../scenario/scenario';
import type { Emission, Simulation, Warning } from '../scenario/simulation';
import { ScenarioError, typeOf } from '../scenario/validate';
import type { Loaded } from './kinds/kind';
import type { Consumer } from './pump';
import { Runner } from './runner';

/** Seconds that the command line and sweeps run a scenario that sets no duration. */
export const DEFAULT_DURATION = 600;

export interface RunOptions {
  /** These two replace the scenario's own settings. */
  readonly seed?: number | undefined;
  readonly until?: number | undefined;
  /** An element stops the run, so it needs no duration. */
  readonly endsItself?: boolean | undefined;
  /** Follow the wall clock, at the scenario's factor. */
  readonly realTime?: boolean | undefined;
  readonly catalogue?: Catalogue;
  /** By default, files relative to the working directory. */
  readonly inputs?: Inputs;
  /** Called once the simulation is built, before its first event: the time to subscribe to its trace. */
  readonly onBuilt?: (simulation: Simulation) => void;
  readonly onMessage?: (emission: Emission) => void;
  /** Takes the msgs in place of `onMessage`, and may hold the clock. */
  readonly consumer?: Consumer;
  /** Called before the run begins, with what can stop it or give it input. */
  readonly onRunner?: (runner: Runner) => void;
  readonly onWarning?: (warning: Warning) => void;
  readonly onProgress?: (progress: Progress) => void;
}

export function withSettings(scenario: Scenario, changes: RawValues): Scenario {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return {
    ...scenario,
    settings: { ...scenario.settings, params: { ...scenario.settings.params, ...Object.fromEntries(given) } },
  };
}

/** A path on the command line starts at the working directory; one in the flow starts at the flow's folder. */
export function withFullPath(override: Override, { scenario, catalogue }: Loaded, cwd: string): Override {
  const declared = typeOf(catalogue, findElement(scenario, override.element)).params[override.param];
  return declared?.kind === 'text' && declared.file && override.value !== ''
    ? { ...override, value: resolvePath(cwd, override.value) }
    : override;
}

/** Runs a scenario to its end. Bad input, or a throw in a model, rejects with an InputError that names the node. */
export function runScenario(given: Scenario, options: RunOptions = {}): Promise<RunResult> {
  const { seed, until, realTime, catalogue = builtIn, inputs = diskInputs([process.cwd()]) } = options;
  const scenario = withSettings(given, { clock: realTime ? 'real-time' : 'full-speed' });
  if (until === undefined && !options.endsItself && isBlank(scenario.settings.params['duration']))
    return Promise.reject(new InputError('the scenario has no duration; give `until`'));
  const consumer = options.consumer ?? { deliver: (emission: Emission): void => options.onMessage?.(emission) };
  const runner = new Runner({
    scenario,
    catalogue,
    inputs: () => inputs,
    folders: [process.cwd()],
    until,
    consumer,
    unattended: true,
    onBuilt: options.onBuilt,
  });
  return new Promise((resolve, reject) => {
    runner.warnings.subscribe(options.onWarning);
    runner.reports.subscribe(options.onProgress);
    runner.failures.subscribe((faults) => reject(new ScenarioError(faults)));
    runner.drained.subscribe(resolve);
    options.onRunner?.(runner);
    runner.reset(seed);
  });
}
