import { InputError, type Owner } from '../../../kernel/errors';
import type { Kernel } from '../../../kernel/kernel';
import { ServiceHolder } from '../../../kernel/services';
import type { Network } from '../../../models/core/network';
import type { RawValues } from '../../../scenario/params';
import type { ScenarioBuilder } from './scenario-builder';
import {
  ScriptInterp,
  TclError,
  TclExit,
  type HostResult,
  type InterpOptions,
  type Location,
  type TclObject,
} from '../tcl';
import type { FindingCode, Warn } from '../../../observe/findings';

export type Methods<Native = unknown> = Record<string, (object: TclObject<Native>, args: string[]) => HostResult>;

/** A group of ns-2's classes. `../modules.ts` lists them. */
export interface NsModule {
  /** Defines its classes and commands. */
  define?(ns: Session): void;
  /** Its share of the methods of `Simulator`. */
  simulator?(ns: Session): Methods;
  /** Called at `$ns run` to add the elements that the script has set up. */
  describe?(ns: Session, builder: ScenarioBuilder): void | Promise<void>;
  /** Called at time 0, before the script's own actions. */
  start?(ns: Session, network: Network): void;
  /** For an import, after its timed commands have run: adds elements for what the script itself does in a run. */
  describeImport?(ns: Session, builder: ScenarioBuilder): void;
}

export interface SessionOptions extends Omit<InterpOptions, 'notice'> {
  readonly warn: Warn;
  /** For an import: timed commands run and are noted, but there is no network. */
  readonly isImport: boolean;
}

/** What the timed commands run on. */
export interface RunContext {
  readonly kernel: Kernel;
  readonly network: Network | undefined;
  /** Gives a command to an element of the scenario. */
  command?(id: string, command: string, args: RawValues): void;
  /** Ends the run after the present event. */
  stop(): void;
}

/** A fault that does not depend on what packets do, so an import refuses the script too. */
export class FatalScriptError extends TclError {}

const placeText = ({ file, line }: Location): string => `${file}, line ${line}`;

export const ownerAt = ({ line }: Location, what: string): Owner => ({ id: 'script', label: `line ${line} (${what})` });

/** One evaluation of a script: its interpreter, and what it has set up. It lasts for one run. */
export class Session extends ServiceHolder {
  readonly interp: ScriptInterp;
  /** The seed of the models' random streams. */
  seed: number;
  hasRun = false;
  exitCode: number | undefined;
  /** The script's own error during the run. */
  fault: TclError | undefined;
  /** The latest time that was named before the run. */
  lastPlanned = 0;

  private context: RunContext | undefined;
  private readonly waiting: (() => void)[] = [];
  private budgetTime = 0;

  constructor(readonly options: SessionOptions) {
    super();
    this.seed = options.seed ?? 1;
    this.interp = new ScriptInterp({ ...options, notice: (text, where) => this.warn(text, undefined, where) });
  }

  get now(): number {
    return this.context?.kernel.now ?? 0;
  }

  get network(): Network | undefined {
    return this.context?.network;
  }

  get hasBegun(): boolean {
    return this.context !== undefined;
  }

  /** With a code, the text is a finding. */
  warn(text: string, code?: FindingCode, where: Location = this.interp.location): void {
    this.options.warn(`${placeText(where)}: ${text}`, code);
  }

  /** Notes, in an import alone, that a flow cannot do this. */
  leaveOut(what: string, where?: Location): void {
    if (this.options.isImport) this.warn(what, undefined, where);
  }

  /** Refuses a change to the network itself, which is built once. */
  beforeRun(what: string): void {
    if (this.hasRun) throw new TclError(`${what} must come before "$ns run"`);
  }

  /** Acts on the network: now, or at time 0 in the script's order. An import passes over it. */
  withNetwork(action: (network: Network) => void): void {
    this.whenRunning(({ network }) => network && action(network));
  }

  /** Does what `$ns at` does. Returns the function that cancels the action. */
  at(time: number, action: () => void): () => void {
    if (!(time >= this.now))
      throw new TclError(`cannot schedule a command at ${time} s, when the time is ${this.now} s`);
    if (!this.context) this.lastPlanned = Math.max(this.lastPlanned, time);
    const where = this.interp.location;
    let isCancelled = false;
    let cancel = (): void => void (isCancelled = true);
    this.whenRunning(({ kernel }) => {
      if (isCancelled) return;
      const timer = kernel.timer(ownerAt(where, 'at'), () => this.enter(action, where));
      // ns-2 schedules by delay, and the rounding of this sum shows in its results.
      timer.start(time - kernel.now);
      cancel = (): void => timer.cancel();
    });
    return () => cancel();
  }

  /** Runs script code for the simulation. An `exit` or an error in it ends the run. */
  enter(action: () => void, where: Location): void {
    if (this.exitCode !== undefined || this.fault) return;
    if (this.now > this.budgetTime) this.interp.resetBudget();
    this.budgetTime = this.now;
    try {
      action();
    } catch (error) {
      if (error instanceof TclExit) this.exitCode = error.code;
      else if (error instanceof TclError) this.fault = error.at(where);
      else if (error instanceof InputError) this.fault = new TclError(error.message).at(where);
      else throw error;
      this.halt();
    }
  }

  command(id: string, command: string, args: RawValues = {}): void {
    this.context?.command?.(id, command, args);
  }

  halt(): void {
    this.context?.stop();
  }

  /** Runs top-level commands, up to `$ns run` or the end. */
  proceed(): void {
    if (this.exitCode === undefined && !this.fault) {
      this.interp.resetBudget();
      try {
        this.interp.proceed();
      } catch (error) {
        if (!(error instanceof TclExit)) throw error;
        this.exitCode = error.code;
      }
    }
    if (this.fault) throw this.fault;
  }

  begin(context: RunContext): void {
    this.context = context;
    context.kernel.whenIdle = (): void => context.stop();
    if (!this.hasRun) return context.stop();
    for (const action of this.waiting.splice(0)) action();
  }

  private whenRunning(action: (context: RunContext) => void): void {
    if (this.context) return action(this.context);
    const where = this.interp.location;
    this.waiting.push(() => this.enter(() => action(this.context!), where));
  }
}
