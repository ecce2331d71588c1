import { inspect } from 'node:util';
import { InputError, type Owner } from '../../kernel/errors';
import type { Kernel } from '../../kernel/kernel';
import type { ElementContext } from '../../scenario/element';
import { Supervision } from '../../scenario/supervision';

/** The name of a script in stack traces. */
export const SCRIPT_FILE = 'motewire-script';

/** The pack's `lib` folder as stack traces show it. With a code cache that is where the package was built. */
export const OWN_FOLDER = /at (?:.*\()?(.*[/\\]lib[/\\]).*:\d+:\d+/.exec(new Error().stack ?? '')?.[1] ?? __dirname;

const MAX_STEPS = 10_000_000;
/** For loops whose every turn is slow. The clock only ever stops a run, and never steers it. */
const MAX_SECONDS = 2;
/** A module's steps are not counted. This is just short of the time after which a supervisor gives it up. */
const MAX_SECONDS_OF_MODULE = 4;
const STEPS_PER_LOOK = 32;
const MODULE_STEPS_PER_LOOK = 256;
/** Sending costs memory, so an endless loop of it must end sooner. */
const STEPS_PER_ACTION = 100;

const ENDLESS = 'this seems to be an endless loop: a handler must return before time can pass';

/** Runs a script's handlers. One that throws or never ends fails the run, with its line. */
export class Guard {
  /** The one whose code is running. A module is loaded once, and serves every node and run that names it. */
  static running: Guard | undefined;

  private readonly kernel: Kernel;
  private readonly owner: Owner;
  private readonly supervision: Supervision;
  private readonly element: number;
  private depth = 0;
  private steps = 0;
  private nextLook = 0;
  private began: number | undefined;
  private line: number | undefined;
  private readonly inModule = { file: '', line: 0 };
  private moduleSteps = 0;
  private overrun: Error | undefined;

  /** `file` is where its plain code comes from, unless that is its form. */
  constructor(
    { kernel, owner, simulation, spec }: ElementContext,
    private readonly file?: string,
  ) {
    this.kernel = kernel;
    this.owner = owner;
    this.supervision = simulation.shared(Supervision);
    this.element = simulation.scenario.elements.indexOf(spec);
  }

  readonly step = (line: number, value?: unknown): unknown => {
    this.line = line;
    this.supervision.noteLine(line);
    if (++this.steps >= this.nextLook) this.look();
    return value;
  };

  /** A supervisor is told only the lines of the file that the node names. */
  stepInModule(file: string, line: number, isEntry: boolean): void {
    this.inModule.file = file;
    this.inModule.line = line;
    this.supervision.noteLine(isEntry ? line : 0);
    if (!this.overrun && ++this.moduleSteps % MODULE_STEPS_PER_LOOK !== 0) return;
    if (this.secondsInCall() > MAX_SECONDS_OF_MODULE) this.overrun ??= new Error(ENDLESS);
    if (this.overrun) throw this.overrun;
  }

  /** Runs the code of a module as it is loaded. An error of that code is thrown with its place. */
  load<Result>(work: () => Result): Result {
    try {
      return this.supervised(work, []);
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(this.explain(error));
    }
  }

  /** Counts a call that makes a packet, a timer or a msg. Reading the clock is dear, so toward the next look it is one step. */
  charge(): void {
    this.steps += STEPS_PER_ACTION;
    this.nextLook += STEPS_PER_ACTION - 1;
    if (this.overrun || this.steps >= this.nextLook) this.look();
  }

  run<Args extends unknown[]>(mote: number, handler: (...args: Args) => unknown, args: Args): void {
    if (this.kernel.failure) return;
    if (this.depth++ === 0) {
      this.steps = 0;
      this.nextLook = STEPS_PER_LOOK;
      this.began = undefined;
    }
    try {
      const result = this.supervised(handler, args);
      if (result instanceof Promise) {
        result.catch(() => {});
        throw new Error('async code would run outside simulated time: use mote.after');
      }
      // The script may have caught it.
      if (this.overrun) throw this.overrun;
    } catch (error) {
      this.kernel.fail(this.owner, `${this.explain(error)} (mote ${mote} at ${this.kernel.now} s)`);
    }
    this.depth--;
  }

  /** Steps are not counted inside a built-in or a package, so only another thread can see that one is stuck. */
  private supervised<Args extends unknown[], Result>(code: (...args: Args) => Result, args: Args): Result {
    const outer = Guard.running;
    Guard.running = this;
    this.supervision.beginCall(this.element);
    try {
      return code(...args);
    } finally {
      this.supervision.endCall();
      Guard.running = outer;
    }
  }

  private secondsInCall(): number {
    const now = process.uptime();
    return now - (this.began ??= now);
  }

  private look(): void {
    if (this.secondsInCall() > MAX_SECONDS || this.steps > MAX_STEPS) this.overrun ??= new Error(ENDLESS);
    if (this.overrun) throw this.overrun;
    this.nextLook = this.steps + STEPS_PER_LOOK;
  }

  private explain(error: unknown): string {
    if (!(error instanceof Error)) return `${this.placeIn('')}${typeof error === 'string' ? error : inspect(error)}`;
    const isRecursion = error instanceof RangeError && error.message.includes('call stack');
    return this.placeIn(error.stack ?? '') + (isRecursion ? 'a function keeps calling itself' : error.message);
  }

  private placeIn(stack: string): string {
    const frames = stack.split('\n').filter((text) => /^\s+at /.test(text));
    const line = new RegExp(`${SCRIPT_FILE}:(\\d+)`).exec(frames.join())?.[1] ?? this.line;
    if (line !== undefined) return `${this.file === undefined ? '' : `${this.file}, `}line ${line}: `;
    // A package: the innermost frame that is neither ours nor Node's.
    const foreign = frames.find(
      (text) => !text.includes(OWN_FOLDER) && /[/\\].*:\d+:\d+/.test(text) && !text.includes('node:'),
    );
    const place = /([^/\\]+):(\d+):\d+\)?$/.exec(foreign ?? '');
    if (place) return `${place[1]}, line ${place[2]}: `;
    return this.inModule.line > 0 ? `${this.inModule.file}, line ${this.inModule.line}: ` : '';
  }
}
