import { ReplaySubject } from 'rxjs';
import { FileRegister } from '../formats/disk/file-register';
import { InputError } from '../kernel/errors';
import type { Catalogue } from '../scenario/element';
import { withMissingTypes } from '../scenario/extend';
import type { FindingCode, Warning } from '../observe/findings';
import { withOverrides, type Overrides } from '../scenario/adjust';
import { castaliaIniKind } from './kinds/castalia-ini';
import type { FileKind, Loaded, LoadRequest } from './kinds/kind';
import { ns2ScriptKind } from './kinds/ns2-script';
import type { LoadedScenario } from './run-options';

const MAX_WARNINGS = 200;

interface LoaderOptions {
  readonly catalogue?: Catalogue;
  readonly overrides?: Overrides;
  /** Replaces the file's own. A script draws from it while it loads. */
  readonly seed?: number;
}

export interface Ns2Options extends LoaderOptions {
  /** The script's `$argv`. */
  readonly args?: readonly string[];
  /** Folders that it may use, beside its own and the working directory. */
  readonly allow?: readonly string[];
  /** These two take what it prints, in place of stdout and stderr. */
  readonly print?: (text: string) => void;
  readonly printError?: (text: string) => void;
}

export interface IniOptions extends LoaderOptions {
  /** Sections, as Castalia's `-c` takes them. General, if left out. */
  readonly config?: string;
  /** Which combination of the iteration variables, counted from 0. */
  readonly point?: number;
}

export interface LoadedIni extends LoadedScenario {
  /** A label for each value of `point`. */
  readonly points: readonly string[];
  /** The runs that the file asks for at each point. */
  readonly repeat: number;
}

async function load(
  kind: FileKind,
  file: string,
  options: Ns2Options & Pick<LoadRequest, 'config' | 'point'>,
): Promise<[LoadedScenario, Loaded]> {
  if (typeof file !== 'string') throw new InputError(`the loader takes the path of ${kind.noun}, as a text`);
  const warnings = new ReplaySubject<Warning>();
  const told = new Set<string>();
  function warn(text: string, code?: FindingCode): void {
    if (told.has(text) || told.size >= MAX_WARNINGS) return;
    told.add(text);
    warnings.next({ owner: { id: file, label: file }, text, ...(code && { code }) });
  }
  const { print = (text: string): void => void process.stdout.write(text) } = options;
  const register = new FileRegister();
  const loaded = await kind.load(file, { ...options, print, warn, register });
  try {
    const catalogue = options.catalogue ? withMissingTypes(options.catalogue, loaded.catalogue) : loaded.catalogue;
    const scenario = withOverrides({ scenario: loaded.scenario, catalogue }, options.overrides ?? {}, warn);
    return [{ scenario: { ...scenario, sources: register.inputs }, catalogue, warnings }, loaded];
  } catch (error) {
    loaded.close?.();
    throw error;
  }
}

/** Evaluates an ns-2 script up to `$ns run`. The outcome is good for one run, which also runs the rest of the script. */
export async function loadNs2Script(file: string, options: Ns2Options = {}): Promise<LoadedScenario> {
  const [loaded, source] = await load(ns2ScriptKind, file, options);
  return { ...loaded, script: { finish: () => source.finish!(), close: () => source.close!() } };
}

/** Reads one parameter point of a Castalia omnetpp.ini file. */
export async function loadIni(file: string, options: IniOptions = {}): Promise<LoadedIni> {
  const [loaded, { parameterStudy }] = await load(castaliaIniKind, file, options);
  return { ...loaded, points: parameterStudy!.labels, repeat: parameterStudy!.repeat };
}
