// A module is loaded by Node.js, as any other is. Its own files are instrumented on the way, so that an error or an
// endless loop in one has a line. The libraries that it uses run as they are.
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { basename, dirname, isAbsolute, relative, sep } from 'node:path';
import { InputError } from '../../kernel/errors';
import { Guard, OWN_FOLDER } from './guard';
import { instrumentModule } from './instrument';

/** A module has no scope that we could add to, so its steps go through this global. */
const STEPS = '$motewireSteps';

type Step = (line: number, value?: unknown) => unknown;
type Compile = (this: unknown, code: string, file: string, ...rest: unknown[]) => unknown;

function steps(): Step[] {
  if (!Reflect.has(globalThis, STEPS)) Reflect.defineProperty(globalThis, STEPS, { value: [] });
  const all: Step[] = Reflect.get(globalThis, STEPS);
  return all;
}

function isPartOf(entry: string, file: string): boolean {
  const path = relative(dirname(entry), file);
  const isOutside = isAbsolute(path) || path.split(sep).some((part) => part === '..' || part === 'node_modules');
  return !isOutside && !file.startsWith(OWN_FOLDER);
}

/** What a loader such as tsx has made of a file has other lines, which only its source map tells. */
const isTransformed = (code: string, file: string): boolean => readFileSync(file, 'utf8').trim() !== code.trim();

/** `load` requires the module. A file that was loaded before stays as it is. */
export function withSteps<Exports>(load: () => Exports): Exports {
  const compile: Compile = Reflect.get(Module.prototype, '_compile');
  let entry: string | undefined;
  const instrumenting: Compile = function (code, file, ...rest) {
    entry ??= file;
    if (!isPartOf(entry, file) || isTransformed(code, file)) return compile.call(this, code, file, ...rest);
    const [name, isEntry] = [basename(file), file === entry];
    const count = steps().push((line, value) => {
      Guard.running?.stepInModule(name, line, isEntry);
      return value;
    });
    const instrumented = instrumentModule(code, `${STEPS}[${count - 1}]`);
    try {
      return compile.call(this, instrumented.code, file, ...rest);
    } catch (error) {
      // Node.js has the last word, since it may know syntax that the parser here does not.
      if (instrumented.fault === undefined || !(error instanceof SyntaxError)) throw error;
      throw new InputError(`${name}, ${instrumented.fault}`);
    }
  };
  Reflect.set(Module.prototype, '_compile', instrumenting);
  try {
    return load();
  } finally {
    Reflect.set(Module.prototype, '_compile', compile);
  }
}
