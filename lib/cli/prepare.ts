import { dirname, resolve } from 'node:path';
import { kindOf } from '../run/kinds';
import type { FileKind, Loaded } from '../run/kinds/kind';
import { withFullPath, withSettings } from '../scenario/adjust';
import { FileRegister } from '../formats/disk/file-register';
import { fileNodes } from '../formats/flow/file-nodes';
import { diskInputs } from '../formats/inputs';
import { ElementError, InputError, messageOf } from '../kernel/errors';
import type { Finding, Warning } from '../observe/findings';
import { OuterFindings, type WarnAbout } from '../run/outer-findings';
import type { Inputs } from '../scenario/inputs';
import { applyOverrides, describeIdle, idleOverrides, parseOverride, type Override } from '../scenario/overrides';
import type { NumberParam, OptionalNumberParam } from '../scenario/params';
import { readValues } from '../scenario/read-params';
import type { Scenario } from '../scenario/scenario';
import { simElement } from '../scenario/settings';
import { ScenarioError, validate } from '../scenario/validate';
import type { OrdinaryNodes } from './ordinary-nodes';
import { WarningLog } from './warning-log';
import { watchScripts } from './watchdog';

export interface ScenarioFlags {
  readonly set?: readonly string[];
  readonly seed?: string;
  readonly until?: string;
  readonly sim?: string;
  readonly config?: string;
  readonly allow?: readonly string[];
  readonly json?: boolean;
  readonly record?: string;
  readonly replay?: string;
}

/** The file named on the command line. */
export interface Source {
  readonly kind: FileKind;
  readonly inputs: Inputs;
  /** Knows what has been read so far. Enter outputs before the first `load`. */
  readonly register: FileRegister;
  /** Prints to stderr, once for each text. With a code, the text is also a finding of the run. */
  readonly warn: WarnAbout;
  /** Prints a warning of the run itself, whose result lists its own findings. */
  readonly print: (warning: Warning) => void;
  /** Call after each run. Gives the findings of the last `load`, and those that `warn` has had since the run before. */
  endRun(scenario: Scenario): Finding[];
  ordinaryNodes(): OrdinaryNodes;
  /** Reads it, with the flags applied. It closes what the call before has loaded. */
  load(options?: { readonly seed?: number; readonly point?: number; readonly isDry?: boolean }): Promise<Loaded>;
}

export function readFlag(
  flag: string,
  declared: NumberParam | OptionalNumberParam,
  text: string | undefined,
): number | undefined {
  if (text?.trim() === '') throw new InputError(`${flag}: it needs a value`);
  return text === undefined ? undefined : readValues({ params: { [flag]: declared } }, { [flag]: text })[flag];
}

/** Puts the file's name before a fault of one of its nodes. */
export async function inFile<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ScenarioError || error instanceof ElementError
      ? new InputError(messageOf(error).replace(/^/gm, () => `${file}: `))
      : error;
  }
}

/** Applies the flags that change a scenario, and validates the outcome. */
function adjust(
  file: string,
  loaded: Loaded,
  flags: ScenarioFlags,
  seed: number | undefined,
  warn: WarnAbout,
): Scenario {
  const { catalogue } = loaded;
  let { scenario } = loaded;
  const overrides: Override[] = [];
  for (const text of flags.set ?? []) {
    try {
      overrides.push(withFullPath(parseOverride(text), loaded, process.cwd()));
      scenario = applyOverrides(scenario, overrides.slice(-1), catalogue);
    } catch (error) {
      throw new InputError(`${file}: --set: ${messageOf(error)}`);
    }
  }
  scenario = withSettings(scenario, {
    seed,
    duration: readFlag('--until', simElement.params.duration, flags.until),
    record: flags.record && resolve(flags.record),
    replay: flags.replay && resolve(flags.replay),
  });
  validate(scenario, catalogue);
  for (const idle of idleOverrides(scenario, overrides, catalogue))
    warn(`--set ${describeIdle(scenario, idle, catalogue)}`, 'ignored-setting', idle.element);
  return scenario;
}

/** An error in reading the flag's value names the flag. */
export function option<T>(flag: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new InputError(`${flag}: ${messageOf(error)}`);
  }
}

/** Refuses options that this kind of file has no use for. */
export function checkedKind(file: string, args: readonly string[], flags: ScenarioFlags): FileKind {
  const kind = kindOf(file);
  if (args.length > 0 && !kind.isProgram)
    throw new InputError(`${file}: ${kind.noun} takes no arguments: ${args.join(' ')}`);
  if (flags.config !== undefined && !kind.hasSections)
    throw new InputError(`${file}: --config: ${kind.noun} has no sections`);
  return kind;
}

/** Does some work on the simulation in a file, and then shuts down whatever that started. */
export async function withSource<T>(
  file: string,
  args: readonly string[],
  flags: ScenarioFlags,
  work: (source: Source) => Promise<T>,
): Promise<T> {
  const kind = checkedKind(file, args, flags);
  const givenSeed = readFlag('--seed', simElement.params.seed, flags.seed);
  readFlag('--until', simElement.params.duration, flags.until);
  const log = new WarningLog();
  const [ofFile, ofRun] = [new OuterFindings(), new OuterFindings()];
  let findings = ofRun;
  const warn: WarnAbout = (text, code, node) => {
    findings.add(text, code, node);
    log.print(text, code, node);
  };
  let ordinaryNodes: OrdinaryNodes | undefined;
  let loaded: Loaded | undefined;
  const register = new FileRegister([file]);
  const source: Source = {
    kind,
    register,
    warn,
    print: ({ owner, text, code }) => log.print(`${owner.label}: ${text}`, code, owner.id),
    endRun(scenario) {
      const found = [...ofFile.in(scenario), ...ofRun.in(scenario)];
      ofRun.clear();
      log.endRun();
      return found;
    },
    inputs: diskInputs([dirname(resolve(file)), process.cwd()], undefined, register),
    ordinaryNodes() {
      // A script has no use for it, and starts sooner without.
      const module: typeof import('./ordinary-nodes') = require('./ordinary-nodes');
      return (ordinaryNodes ??= new module.OrdinaryNodes(warn));
    },
    async load({ seed = givenSeed, point, isDry = false } = {}) {
      loaded?.close?.();
      ofFile.clear();
      findings = ofFile;
      loaded = await kind.load(file, {
        seed,
        args,
        isDry,
        warn,
        register,
        point,
        config: flags.config,
        sim: flags.sim,
        allow: flags.allow,
        expand: (saved) => source.ordinaryNodes().expand(saved),
        print: (text) => void (flags.json ? process.stderr : process.stdout).write(text),
      });
      const saved = loaded.flow?.saved ?? [];
      for (const { path } of fileNodes(saved, 'file in')) register.addInput(path);
      for (const { path, owner } of fileNodes(saved, 'file')) register.addOwnOutput(path, owner, file);
      register.check();
      const scenario = adjust(file, loaded, flags, seed, warn);
      if (isDry && loaded.flow) await source.ordinaryNodes().verify(loaded.flow);
      findings = ofRun;
      watchScripts(file, scenario);
      return { ...loaded, scenario };
    },
  };
  try {
    return await inFile(file, () => work(source));
  } finally {
    loaded?.close?.();
    await ordinaryNodes?.close();
  }
}
