import type { FileRegister } from '../disk/file-register';
import { readUserFile } from '../disk/files';
import { modules } from './modules';
import { ScenarioBuilder } from './session/scenario-builder';
import { Session } from './session/session';
import { diskIo, memoryIo, type Io } from './tcl';
import type { Warn } from '../../observe/findings';

export interface ScriptRequest {
  /** Replaces the file's own. */
  readonly seed?: number | undefined;
  /** The script's `$argv`. */
  readonly args?: readonly string[] | undefined;
  /** Folders that a script may use, beside its own and the working directory. */
  readonly allow?: readonly string[] | undefined;
  /** The scenario is only looked at, so nothing may be written or printed. */
  readonly isDry?: boolean | undefined;
  /** Texts by file name. If given, the disk is not touched. */
  readonly files?: ReadonlyMap<string, string> | undefined;
  /** A script's files, in place of the disk's. */
  readonly io?: Io | undefined;
  /** Is told of each file that is read or written. */
  readonly register?: FileRegister | undefined;
  /** Takes what a script prints to stderr. */
  readonly printError?: ((text: string) => void) | undefined;
  /** Takes what the file itself prints. */
  readonly print: (text: string) => void;
  readonly warn: Warn;
}

/** Reads the disk, but what is written goes nowhere and reads back as empty. */
function dryIo(disk: Io): Io {
  const memory = memoryIo();
  const holder = (path: string): Io => (memory.stat(path) && !disk.stat(path) ? memory : disk);
  return { ...memory, cwd: disk.cwd, read: (path) => holder(path).read(path), stat: (path) => holder(path).stat(path) };
}

function ioFor(scriptPath: string, { files, allow, isDry, register }: ScriptRequest): Io {
  if (files) return memoryIo(files);
  const disk = diskIo({ scriptPath, allow, register });
  return isDry ? dryIo(disk) : disk;
}

function defineClasses(ns: Session): void {
  const { objects } = ns.interp;
  for (const module of modules) module.define?.(ns);
  let simulator = '';
  objects.defineClass('Simulator', {
    construct: (object) => void (simulator = object.name),
    methods: Object.fromEntries(modules.flatMap((module) => Object.entries(module.simulator?.(ns) ?? {}))),
    classMethods: { instance: () => simulator || objects.create('Simulator') },
  });
  objects.onUnknownVariable = ({ class: type, name: own, isConstructed }, name) => {
    // A script's own subclass may keep what it likes.
    if (type.isNative || !isConstructed)
      ns.warn(`setting ${name} has no effect: ${isConstructed ? type.name : own} does not use it`, 'ignored-setting');
  };
}

/** Runs a script up to `$ns run`, and describes the network that it has set up. */
export async function evaluate(
  file: string,
  request: ScriptRequest,
  isImport: boolean,
): Promise<{ ns: Session; builder: ScenarioBuilder }> {
  // It says best why a file cannot be read.
  if (!request.files && !request.io) await readUserFile(file);
  const { seed, args, isDry, print, warn } = request;
  const ns = new Session({
    io: request.io ?? ioFor(file, request),
    scriptPath: file,
    argv: args,
    seed,
    stdout: isDry ? undefined : print,
    stderr: isDry ? undefined : (request.printError ?? ((text): void => void process.stderr.write(text))),
    warn,
    isImport,
  });
  try {
    defineClasses(ns);
    ns.interp.open(file);
    ns.proceed();
    const builder = new ScenarioBuilder(ns.interp);
    for (const module of modules) await module.describe?.(ns, builder);
    return { ns, builder };
  } catch (error) {
    ns.interp.closeAll();
    throw error;
  }
}
