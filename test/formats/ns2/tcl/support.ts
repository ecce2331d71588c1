import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type InterpOptions, memoryIo, ScriptInterp } from '../../../../lib/formats/ns2/tcl';
import { outputOf } from '../../../support/programs';

export function bench(options: Partial<InterpOptions> = {}) {
  const output: string[] = [];
  const notices: string[] = [];
  const interp = new ScriptInterp({
    io: memoryIo(),
    stdout: (text) => output.push(text),
    notice: (text, { line }) => notices.push(`${line}: ${text}`),
    ...options,
  });
  return { interp, notices, printed: () => output.join('') };
}

export function inFolder<T>(action: (folder: string) => T): T {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'motewire-tcl-')));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What a real interpreter prints for a script. */
export function printedBy(program: string, script: string): string {
  return inFolder((cwd) => {
    writeFileSync(join(cwd, 'script.tcl'), script);
    return outputOf(program, ['script.tcl'], { cwd });
  });
}
