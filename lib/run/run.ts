import type { Observable } from 'rxjs';
import { FileRegister } from '../formats/disk/file-register';
import { diskInputs } from '../formats/inputs';
import { InputError, messageOf } from '../kernel/errors';
import { catalogue as builtIn } from '../models/catalogue';
import { Network } from '../models/core/network';
import { Stream } from '../observe/stream';
import { Trace, type PacketEvent } from '../observe/trace';
import { withMissingTypes } from '../scenario/extend';
import { isBlank } from '../scenario/read-params';
import type { RunResult } from '../scenario/run-controls';
import type { Scenario } from '../scenario/scenario';
import type { Emission, Simulation } from '../scenario/simulation';
import type { Warning } from '../observe/findings';
import { ScenarioError } from '../scenario/validate';
import { withSettings } from '../scenario/adjust';
import { MetricSnapshots, type MetricSnapshot } from './metric-snapshots';
import { LayerOperators } from './operators/layer-operators';
import { OuterFindings, withFindings } from './outer-findings';
import type { Consumer } from './pump';
import { unknownOptions, type LoadedScenario, type RunOptions } from './run-options';
import { Runner } from './runner';

const SNAPSHOTS_PER_RUN = 100;
const SHORTEST_INTERVAL = 1e-6;

/** A script's interpreter keeps the state of its run. */
const usedScripts = new WeakSet<object>();

export type TraceStreams = {
  readonly [Name in keyof Trace]: Trace[Name] extends Stream<infer T> ? Observable<T> : never;
};

/** One run of a scenario. Its streams complete when it ends, and error when it fails. */
export interface Run {
  readonly trace: TraceStreams;
  /** The same as `trace.packets`. */
  readonly packets: Observable<PacketEvent>;
  /** A snapshot at every `metricsInterval`, and one at the end. */
  readonly metrics: Observable<MetricSnapshot>;
  /** The msgs that nodes send out of the simulation. */
  readonly messages: Observable<Emission>;
  readonly warnings: Observable<Warning>;
  /** Every call gives the same promise. It rejects with an InputError that names the node or the stream at fault. */
  start(): Promise<RunResult>;
  /** Ends the run after the present event. `start` then gives the results so far. */
  stop(): void;
}

class UnattendedRun implements Run {
  readonly trace = new Trace();
  readonly packets = this.trace.packets;
  readonly messages = new Stream<Emission>();
  readonly warnings = new Stream<Warning>();
  private readonly snapshots = new MetricSnapshots();
  readonly metrics = this.snapshots.stream;

  private readonly streams = new Map<string, Pick<Stream<never>, 'onThrow' | 'complete' | 'error'>>([
    ...Object.entries(this.trace).map(([name, stream]) => [`trace.${name}`, stream] as const),
    ['metrics', this.metrics],
    ['messages', this.messages],
    ['warnings', this.warnings],
  ]);
  private runner: Runner | undefined;
  private outcome: Promise<RunResult> | undefined;
  private isStopping = false;
  /** The first throw of a subscriber or a callback. */
  private failure: Error | undefined;

  constructor(
    private readonly loaded: LoadedScenario,
    private readonly options: RunOptions,
  ) {
    for (const [name, stream] of this.streams) stream.onThrow = (error) => this.fail(`a subscriber of ${name}`, error);
  }

  start(): Promise<RunResult> {
    return (this.outcome ??= this.runAndEndStreams());
  }

  stop(): void {
    const { runner } = this;
    this.isStopping = true;
    if (runner?.state !== 'running') return;
    // A subscriber calls this in the middle of an event, when the metrics may not add up.
    runner.pause();
    queueMicrotask(() => runner.stop());
  }

  private async runAndEndStreams(): Promise<RunResult> {
    try {
      const result = await this.runWithScript();
      this.snapshots.emit(result);
      for (const stream of this.streams.values()) if (!this.failure) stream.complete();
      if (this.failure) throw this.failure;
      return result;
    } catch (thrown) {
      const error = this.failure ?? (thrown instanceof Error ? thrown : new Error(String(thrown)));
      for (const stream of this.streams.values()) stream.error(error);
      throw error;
    }
  }

  private async runWithScript(): Promise<RunResult> {
    const { script, warnings } = this.loaded;
    if (script && usedScripts.has(script)) throw new InputError('a loaded ns-2 script runs once; load it again');
    if (script) usedScripts.add(script);
    let operators: LayerOperators | undefined;
    const ofFile = new OuterFindings();
    const subscription = warnings?.subscribe((warning) => {
      ofFile.add(warning.text, warning.code);
      this.warn(warning);
    });
    try {
      operators = new LayerOperators(this.options.operators ?? [], this.loaded.scenario);
      const result = await this.simulate(operators);
      operators.close((warning) => this.warn(warning));
      const status = script?.finish();
      if (status) throw new InputError(`the script ended with status ${status}`);
      return withFindings(result, ofFile.in(this.loaded.scenario));
    } finally {
      subscription?.unsubscribe();
      script?.close();
      operators?.close(() => {});
    }
  }

  private simulate(operators: LayerOperators): Promise<RunResult> {
    const { loaded, options } = this;
    const { seed, until, realTime, metricsInterval } = options;
    const scenario = withSettings(loaded.scenario, { clock: realTime ? 'real-time' : 'full-speed' });
    if (until === undefined && !options.endsItself && !loaded.script && isBlank(scenario.settings.params['duration']))
      throw new InputError('the scenario has no duration; give `until`');
    if (until !== undefined && !(until >= 0))
      throw new InputError(`until: ${until} is not a number of seconds, 0 or more`);
    if (seed !== undefined && isNaN(seed)) throw new InputError(`seed: ${seed} is not a number`);
    for (const name of unknownOptions(options))
      this.warn({ owner: { id: 'options', label: 'options' }, text: `a run has no option ${name}, so it is ignored` });
    if (metricsInterval !== undefined && !(metricsInterval >= SHORTEST_INTERVAL))
      throw new InputError(
        `metricsInterval: ${metricsInterval} is not a number of seconds, ${SHORTEST_INTERVAL} or more`,
      );
    const folders = [...(scenario.folder === undefined ? [] : [scenario.folder]), process.cwd()];
    const inputs = options.inputs ?? diskInputs(folders, undefined, new FileRegister(scenario.sources));
    const catalogue = loaded.catalogue ?? builtIn;
    const runner = (this.runner = new Runner({
      scenario,
      catalogue:
        options.catalogue && loaded.script
          ? withMissingTypes(options.catalogue, catalogue)
          : (options.catalogue ?? catalogue),
      inputs: () => inputs,
      folders,
      until,
      consumer: this.consumer(),
      unattended: true,
      services: [this.trace, operators],
      sampler: this.snapshots,
      onBuilt: (simulation) => this.prepare(simulation, operators),
    }));
    return new Promise((resolve, reject) => {
      runner.warnings.subscribe((warning) => this.warn(warning));
      runner.reports.subscribe((progress) => {
        this.call('onProgress', () => options.onProgress?.(progress));
        if (this.isStopping) this.stop();
      });
      runner.failures.subscribe((faults) => reject(new ScenarioError(faults)));
      runner.drained.subscribe(resolve);
      options.onRunner?.(runner);
      runner.reset(seed);
    });
  }

  private prepare(simulation: Simulation, operators: LayerOperators): void {
    if (this.failure) throw this.failure;
    operators.checkAddresses(simulation.shared(Network));
    const { duration } = this.runner!.progress();
    const usualInterval = duration ? Math.max(SHORTEST_INTERVAL, duration / SNAPSHOTS_PER_RUN) : 1;
    this.snapshots.attach(simulation, this.options.metricsInterval ?? usualInterval);
    this.options.onBuilt?.(simulation);
  }

  private consumer(): Consumer {
    const { consumer, onMessage } = this.options;
    return {
      deliver: (emission) => {
        this.messages.next(emission);
        if (consumer) return consumer.deliver(emission);
        onMessage?.(emission);
      },
      isAnswer: consumer?.isAnswer?.bind(consumer),
      busy: consumer?.busy?.bind(consumer),
      isUrgent: consumer?.isUrgent?.bind(consumer),
    };
  }

  private warn(warning: Warning): void {
    if (!this.warnings.observed && !this.options.onWarning)
      process.emitWarning(`${warning.owner.label}: ${warning.text}`, 'MotewireWarning');
    this.warnings.next(warning);
    this.call('onWarning', () => this.options.onWarning?.(warning));
  }

  private call(name: string, callback: () => void): void {
    try {
      callback();
    } catch (error) {
      this.fail(name, error);
    }
  }

  private fail(label: string, cause: unknown): void {
    const kernel = this.runner?.simulation?.kernel;
    // After a fault of a model, that fault is the one to report.
    if (this.failure || kernel?.failure || this.runner?.state === 'failed') return;
    const time = kernel?.now ?? 0;
    this.failure = new InputError(`${label} threw at ${time} s of simulated time: ${messageOf(cause)}`, { cause });
    kernel?.fail({ id: label, label }, cause);
  }
}

/** A run that has not begun. Subscribe to its streams, and then call `start`. */
export function createRun(given: Scenario | LoadedScenario, options: RunOptions = {}): Run {
  if (typeof given !== 'object' || !given || !['scenario', 'elements'].some((key) => key in given)) {
    const advice = given instanceof Promise ? '; await the loader first' : '';
    throw new InputError(`a run needs a scenario, or what a loader or ScenarioBuilder.build gives${advice}`);
  }
  return new UnattendedRun('scenario' in given ? given : { scenario: given }, options);
}

/** Runs a scenario to its end. Bad input, or a throw in a model, rejects with an InputError that names the node. */
export async function runScenario(given: Scenario | LoadedScenario, options: RunOptions = {}): Promise<RunResult> {
  return createRun(given, options).start();
}
