import { InputError } from '../../../../kernel/errors';
import { decodeText } from '../../../text/decode';
import { Budget, type Limits } from './budget';
import { type Channel, Channels } from './channels';
import { caughtJump, type CommandTable, type Handler, handlersOf, Jump, leave, type Outcome } from './command';
import { checkSize, type Location, supported, TclError, TclLimitError } from './errors';
import { compileExpression, type Expression } from './expression';
import type { Io } from './io';
import { RandomNumbers } from './math-functions';
import { ObjectSystem } from './object-system';
import { type Script, parseScript, type Word } from './parser';
import type { Procedure } from './procedure';
import { fromHost, type HostResult } from './tcl-object';
import { itemsOf, List, Literal, str, toInt, type Value } from './values';
import { Frame } from './variables';

export interface InterpOptions {
  readonly io: Io;
  readonly argv?: readonly string[];
  /** Becomes `$argv0`. */
  readonly scriptPath?: string;
  readonly stdout?: (text: string) => void;
  readonly stderr?: (text: string) => void;
  readonly notice?: (text: string, where: Location) => void;
  /** tcl_precision: 17 as in ns (the default), or 0 as in tclsh. */
  readonly precision?: number;
  /** Seeds `rand()` until the script calls `srand`. */
  readonly seed?: number;
  /** Milliseconds since 1970, for `clock`. */
  readonly now?: () => number;
  readonly limits?: Limits;
}

const MAX_DEPTH = 3000;
const CACHED_SCRIPTS = 1000;

export class Interp {
  readonly globals = new Frame();
  frame = this.globals;
  readonly commands: Map<string, Handler>;
  readonly procedures = new Map<string, Procedure>();
  readonly objects: ObjectSystem;
  readonly channels: Channels;
  readonly budget: Budget;
  readonly random: RandomNumbers;
  precision: number;
  /** The file being sourced, for `info script`. */
  currentFile = '';
  private running: Location;
  private depth = 0;
  private readonly scripts = new Map<string, Literal>();
  private readonly noticed = new Set<string>();

  constructor(
    readonly options: InterpOptions,
    builtIns: readonly CommandTable[],
  ) {
    const { argv = [], scriptPath = 'script' } = options;
    this.commands = new Map(builtIns.flatMap((table) => [...handlersOf(table)]));
    this.running = { file: scriptPath, line: 1 };
    this.precision = options.precision ?? 17;
    this.budget = new Budget(options.limits);
    this.random = new RandomNumbers(options.seed ?? 1);
    this.channels = new Channels(options);
    this.objects = new ObjectSystem(this);
    this.globals.set('argv', new List([...argv]));
    this.globals.set('argc', argv.length);
    this.globals.set('argv0', scriptPath);
    this.globals.set('tcl_version', '8.6');
    this.globals.set('errorInfo', '');
    this.globals.obtain('env').elements = new Map();
    this.globals.obtain('tcl_precision').binding = {
      get: () => this.precision,
      set: (value) => void (this.precision = Math.max(0, Math.min(17, toInt(value)))),
    };
  }

  /** The file and line of the command now running. */
  get location(): Location {
    return { file: this.running.file, line: this.running.line };
  }

  evalFile(path: string): string {
    return this.atGlobalLevel(() => this.source(path));
  }

  /** Runs a script at the global level. `where` is the place of its first line. */
  eval(script: string, where: Location = this.running): string {
    return this.atGlobalLevel(() => {
      this.running = where;
      this.budget.spend();
      return this.run(this.scriptOf(script));
    });
  }

  /** An InputError thrown by `run` becomes a TclError at the calling line. */
  defineCommand(name: string, run: (args: string[], interp: Interp) => HostResult): void {
    this.commands.set(name, (args) => fromHost(run(args.map(str), this), this.precision));
  }

  /** A global variable, or an element such as `val(nn)`. */
  getVar(name: string): string | undefined {
    return this.globals.lookup(name)?.read()?.toString();
  }

  setVar(name: string, value: HostResult): void {
    this.globals.set(name, fromHost(value, this.precision));
  }

  /** The open channel of that name, such as `file3` or `stdout`. */
  channel(name: string): Channel {
    return this.channels.get(name);
  }

  flush(): void {
    this.channels.flush();
  }

  closeAll(): void {
    this.channels.closeAll();
  }

  /** To be called whenever simulated time advances. */
  resetBudget(): void {
    this.budget.reset();
  }

  noticeOnce(text: string): void {
    if (this.noticed.has(text)) return;
    this.noticed.add(text);
    this.options.notice?.(text, this.location);
  }

  source(path: string, encoding = ''): Outcome {
    const [text = ''] = decodeText(this.options.io.read(path), encoding).replace(/\r\n?/g, '\n').split('\x1a');
    const outer = this.currentFile;
    this.currentFile = path;
    this.budget.spend(100);
    try {
      return leave(this.run(parseScript(text, { file: path, line: 1 })));
    } finally {
      this.currentFile = outer;
    }
  }

  scriptOf(value: Value): Script {
    const literal = this.literalOf(value);
    return (literal.script ??= parseScript(literal.source, literal));
  }

  expressionOf(value: Value): Expression {
    const literal = this.literalOf(value);
    return (literal.expression ??= compileExpression(literal.source, literal));
  }

  runIn(frame: Frame, script: Value): Outcome {
    const outer = this.frame;
    this.frame = frame;
    try {
      return this.run(this.scriptOf(script));
    } finally {
      this.frame = outer;
    }
  }

  run({ commands, fault }: Script): Outcome {
    const outer = this.running;
    let outcome: Outcome = '';
    try {
      if (++this.depth > MAX_DEPTH) throw tooDeep();
      for (const command of commands) {
        this.running = command;
        const args: Value[] = [];
        for (const word of command.words) {
          if (typeof word === 'string') args.push(word);
          else if (word.kind !== 'expanded') args.push(this.substitute(word));
          else for (const item of itemsOf(this.substitute(word.word))) args.push(item);
        }
        if (args.length > 0) outcome = this.invoke(str(args.shift()), args);
        if (outcome instanceof Jump) return outcome;
      }
      if (fault) throw new TclError(fault.reason).at(fault);
      return outcome;
    } catch (thrown) {
      throw this.located(thrown);
    } finally {
      this.depth--;
      this.running = outer;
    }
  }

  invoke(name: string, args: Value[]): Outcome {
    this.budget.spend();
    const handler = this.commands.get(name) ?? this.commands.get(name.replace(/^::/, ''));
    if (!handler) return this.unknown(name, args);
    const outcome = handler(args, this);
    if (typeof outcome === 'string') checkSize(outcome.length);
    return outcome;
  }

  substitute(word: Word): Value {
    if (typeof word === 'string') return word;
    switch (word.kind) {
      case 'literal':
        return word.value;
      case 'variable':
        return this.frame.read(word.name, word.index === undefined ? undefined : str(this.substitute(word.index)));
      case 'script': {
        const outcome = this.run(word.script);
        if (outcome instanceof Jump) throw outcome;
        return outcome;
      }
      case 'expanded':
        return this.substitute(word.word);
      case 'joined': {
        let text = '';
        for (const part of word.parts) text += str(this.substitute(part));
        checkSize(text.length);
        return text;
      }
    }
  }

  /** Runs `action` on behalf of native code, which may itself be inside a procedure (as under `$ns run`). */
  atGlobalLevel(action: () => Outcome): string {
    const { frame, running } = this;
    this.frame = this.globals;
    try {
      let outcome: Outcome;
      try {
        outcome = action();
      } catch (thrown) {
        outcome = caughtJump(thrown);
      }
      outcome = leave(outcome);
      return str(outcome instanceof Jump ? outcome.value : outcome);
    } catch (thrown) {
      throw this.depth === 0 && !isScriptFault(thrown) ? thrown : this.located(thrown);
    } finally {
      this.frame = frame;
      this.running = running;
    }
  }

  /** Text made at run time counts as written where it is run. */
  private literalOf(value: Value): Literal {
    if (value instanceof Literal) return value;
    const text = str(value);
    const { file, line } = this.running;
    let literal = this.scripts.get(text);
    if (literal?.line !== line || literal.file !== file) {
      this.budget.spend(text.length >> 1);
      if (this.scripts.size >= CACHED_SCRIPTS) this.scripts.clear();
      this.scripts.set(text, (literal = new Literal(text, file, line)));
    }
    return literal;
  }

  private unknown(name: string, args: Value[]): Outcome {
    const fallback = this.commands.get('unknown');
    if (fallback) return fallback([name, ...args], this);
    const commands = [...this.commands.keys()].filter((each) => !this.objects.find(each));
    const hint = /^[A-Z]/.test(name) ? this.objects.supportedClasses(name) : supported('commands', commands);
    throw new TclError(`invalid command name "${name}"`, hint);
  }

  private located(thrown: unknown): unknown {
    if (thrown instanceof TclError) return thrown.at(this.running);
    if (thrown instanceof InputError) return new TclError(thrown.message).at(this.running);
    if (!(thrown instanceof RangeError)) return thrown;
    if (thrown.message.includes('call stack')) return tooDeep().at(this.running);
    const isSize = /string length|array length|too big|maximum size/i.test(thrown.message);
    return isSize ? new TclLimitError('a value grew too large').at(this.running) : thrown;
  }
}

const isScriptFault = (thrown: unknown): boolean => thrown instanceof TclError || thrown instanceof RangeError;

function tooDeep(): TclError {
  return new TclLimitError('too many nested evaluations', 'Look for a procedure that calls itself without end');
}
