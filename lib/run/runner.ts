import { NEVER, Subject, takeUntil } from 'rxjs';
import { blame, ElementError, InputError } from '../kernel/errors';
import { buildSimulation } from '../scenario/build';
import { dispatch } from '../scenario/commands';
import type { Catalogue, Message } from '../scenario/element';
import type { Inputs } from '../scenario/inputs';
import { readValues } from '../scenario/read-params';
import type { Progress, RunControls, RunResult, RunState } from '../scenario/run-controls';
import { findingIn, ownerOf, type Scenario } from '../scenario/scenario';
import { simElement, type Settings } from '../scenario/settings';
import type { Simulation } from '../scenario/simulation';
import { isFinding, type FindingWarning, type Warn, type Warning } from '../observe/findings';
import { ScenarioError, typeOf } from '../scenario/validate';
import { Intake } from './intake';
import { MemoryWatch } from './memory-watch';
import { Pacer } from './pacer';
import { Pump, type Consumer, type Goal, type Sampler } from './pump';

const REPORT_EVERY_MS = 1000;

export interface RunnerOptions {
  readonly scenario: Scenario;
  readonly catalogue: Catalogue;
  /** Called for each build, so that a reset can read the files again. */
  readonly inputs: () => Inputs;
  /** Where the relative path of a recording starts. */
  readonly folders: readonly string[];
  /** Replaces the duration of the scenario or of its recording. */
  readonly until?: number | undefined;
  readonly consumer: Consumer;
  /** Nobody is there to resume it: it starts at once, and of its own elements' commands obeys only `stop`. */
  readonly unattended?: boolean;
  /** Instances for `simulation.shared` to give. */
  readonly services?: readonly object[];
  readonly sampler?: Sampler;
  readonly onBuilt?: ((simulation: Simulation) => void) | undefined;
}

export const notRunning = (state: RunState): InputError =>
  new InputError(`the msg was not taken, because the simulation is not running (${state})`);

/** The life of a simulation, from building to results, for the CLI and Node-RED alike. Call `reset` to begin. */
export class Runner implements RunControls {
  readonly reports = new Subject<Progress>();
  readonly results = new Subject<RunResult>();
  readonly warnings = new Subject<Warning>();
  readonly failures = new Subject<readonly ElementError[]>();
  /** Follows `results`, once every msg of the run has been delivered. */
  readonly drained = new Subject<RunResult>();
  state: RunState = 'building';
  simulation: Simulation | undefined;
  /** The findings that this run has given as warnings. The rest are diagnosed at its end. */
  findings: FindingWarning[] = [];

  private readonly memory = new MemoryWatch();
  private readonly discarded = new Subject<void>();
  private settings: Settings = readValues(simElement, {});
  private chosen: { seed?: number; factor?: number | undefined } = {};
  private pacer = new Pacer(undefined);
  private pump: Pump | undefined;
  private intake: Intake | undefined;
  private startsPaused: boolean | undefined;
  private held = false;
  private builds = 0;
  private reportedAt = 0;

  constructor(private readonly options: RunnerOptions) {}

  get isLive(): boolean {
    return this.state === 'running' || this.state === 'paused';
  }

  get isPaced(): boolean {
    return this.pacer.factor !== undefined;
  }

  progress(): Progress {
    const { state, pacer } = this;
    const { now: time = 0, events = 0 } = this.simulation?.kernel ?? {};
    return {
      state,
      seed: this.simulation?.seed ?? null,
      replay: this.settings.replay || null,
      time,
      duration: this.settings.duration ?? null,
      events,
      factor: pacer.factor ?? null,
      speed: state === 'running' ? pacer.speed : 0,
      lateness: pacer.lateness,
      waitingFor: this.pump?.waitingFor ?? null,
    };
  }

  start(): void {
    if (this.state === 'finished' || this.state === 'failed') this.reset();
    if (this.state === 'building') this.startsPaused = false;
    else this.enter('running', { time: this.settings.duration, paced: true, reached: () => this.stop() });
  }

  pause(): void {
    if (this.state === 'building') this.startsPaused = true;
    else if (this.state === 'running') this.enter('paused');
  }

  step(duration?: number): void {
    if (!this.isLive) return this.pause();
    const { now, nextTime } = this.simulation!.kernel;
    const end = this.settings.duration ?? Infinity;
    const time = Math.min(end, duration === undefined ? nextTime : now + duration);
    if (time === Infinity) return this.pause();
    this.enter('running', { time, paced: false, reached: () => (time === end ? this.stop() : this.pause()) });
  }

  stop(): void {
    if (!this.isLive) return this.pause();
    const figures = { ...this.simulation!.result(), outsideInputs: this.intake!.outsideInputs };
    for (const finding of this.simulation!.diagnose(true)) this.warn(finding);
    this.intake!.close();
    this.close(this.simulation);
    const result = { ...figures, findings: this.findings.map((finding) => findingIn(this.options.scenario, finding)) };
    this.enter('finished');
    this.results.next(result);
    this.pump!.whenFlushed(() => this.drained.next(result));
  }

  reset(seed?: number): void {
    if (seed !== undefined) this.chosen.seed = seed;
    if (this.state !== 'building') this.startsPaused = this.isLive ? this.state === 'paused' : undefined;
    this.dispose();
    this.findings = [];
    this.enter('building');
    void this.build(this.builds);
  }

  setSpeed(factor?: number): void {
    this.chosen.factor = this.pacer.factor = factor;
    this.pump?.repace();
    if (this.isLive) this.report();
  }

  /** A msg from outside for an element. Throws an InputError if it cannot be taken. */
  input(id: string, message: Message): void {
    const { scenario, catalogue } = this.options;
    const type = typeOf(
      catalogue,
      scenario.elements.find((spec) => spec.id === id)!,
    );
    if (type.steer) return dispatch(type, { commands: type.steer(this) }, message);
    // Catching up may itself end the run.
    this.pump?.catchUp();
    if (!this.isLive) throw notRunning(this.state);
    const isAnswer = this.pump!.isSettling && (this.options.consumer.isAnswer?.(message) ?? true);
    this.intake!.take(id, message, !isAnswer);
  }

  /** Freezes the run in whatever state it is in, as during a deploy. */
  hold(held: boolean): void {
    this.held = held;
    this.pump?.hold(held);
  }

  dispose(): void {
    this.builds++;
    const { pump } = this;
    this.close(this.simulation);
    this.discarded.next();
    this.intake?.close(this.state === 'failed');
    this.pump = this.simulation = this.intake = undefined;
    pump?.close();
  }

  private close(simulation: Simulation | undefined): void {
    simulation?.close((warning) => this.warn(warning));
  }

  private warn(warning: Warning): void {
    if (isFinding(warning)) this.findings.push(warning);
    this.warnings.next(warning);
  }

  private async build(serial: number): Promise<void> {
    const { scenario, catalogue, consumer, unattended, folders, until } = this.options;
    try {
      const settings = (this.settings = readValues(simElement, scenario.settings.params));
      const { seed, duration, clock, factor, autostart } = settings;
      const warn: Warn = (text, code) => this.warn({ owner: ownerOf(scenario.settings), text, ...(code && { code }) });
      for (const finding of scenario.findings ?? []) this.warn(finding);
      const intake = await Intake.open(settings, { folders, overwrites: unattended === true, warn });
      this.settings = { ...settings, duration: until ?? intake.recording?.end ?? duration };
      const chosen = {
        seed: intake.recording?.seed ?? seed,
        factor: clock === 'real-time' ? factor : undefined,
        ...this.chosen,
      };
      this.pacer = new Pacer(chosen.factor);
      const inputs = this.options.inputs();
      const simulation = await buildSimulation(scenario, {
        catalogue,
        inputs,
        run: this.controlsForElements(),
        seed: chosen.seed,
        services: this.options.services,
        warn: (warning) => this.warn(warning),
        isAbandoned: () => serial !== this.builds,
      });
      if (serial !== this.builds) return this.close(simulation);
      intake.attach(simulation, inputs.claims);
      this.intake = intake;
      this.simulation = simulation;
      this.options.onBuilt?.(simulation);
      this.pump = new Pump(
        simulation,
        this.pacer,
        consumer,
        intake,
        {
          sliceDone: () => {
            // In Node-RED a supervisor watches the memory.
            if (unattended) this.memory.check();
            this.reportIfDue();
          },
          failed: (error) => this.fail(error),
        },
        this.options.sampler,
      );
      this.pump.hold(this.held);
      if (!unattended && (this.startsPaused ?? !autostart)) return this.enter('paused');
      this.state = 'paused';
      this.start();
    } catch (error) {
      if (serial === this.builds) this.fail(error);
    }
  }

  private controlsForElements(): RunControls {
    const attended = this.options.unattended ? undefined : this;
    return {
      reports: attended?.reports.pipe(takeUntil(this.discarded)) ?? NEVER,
      results: this.results.pipe(takeUntil(this.discarded)),
      progress: () => this.progress(),
      start: () => attended?.start(),
      pause: () => attended?.pause(),
      step: (duration) => attended?.step(duration),
      stop: () => this.stop(),
      reset: (seed) => attended?.reset(seed),
      setSpeed: (factor) => attended?.setSpeed(factor),
    };
  }

  private enter(state: RunState, goal?: Goal): void {
    this.state = state;
    this.pump?.aim(goal);
    this.report();
  }

  private fail(error: unknown): void {
    this.state = 'failed';
    const progress = this.progress();
    // A consumer that has thrown must not be called again.
    if (!(error instanceof ElementError)) this.pump?.hold(true);
    this.dispose();
    this.failures.next(
      error instanceof ScenarioError ? error.faults : [blame(ownerOf(this.options.scenario.settings), error)],
    );
    this.reports.next(progress);
  }

  private reportIfDue(): void {
    if (this.state !== 'running') return;
    this.pacer.measureSpeed(this.simulation!.kernel.now);
    if (performance.now() - this.reportedAt >= REPORT_EVERY_MS) this.report();
  }

  private report(): void {
    this.reportedAt = performance.now();
    this.reports.next(this.progress());
  }
}
