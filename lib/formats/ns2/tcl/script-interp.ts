import { decodeText } from '../../text/decode';
import { BUILT_INS } from './commands';
import { Jump, type Outcome } from './core/command';
import { TclError, type Location } from './core/errors';
import { Interp, type InterpOptions } from './core/interp';
import { parseScript, type Script } from './core/parser';
import type { Value } from './core/values';

class Held extends Error {}

/** Runs a file one top-level command at a time, so that it can wait at `$ns run` while the simulation goes on. */
export class ScriptInterp extends Interp {
  private rest: Script = { commands: [], fault: undefined };
  private heldAt: Location | undefined;

  constructor(options: InterpOptions) {
    super(options, BUILT_INS);
  }

  open(path: string): void {
    const [text = ''] = decodeText(this.options.io.read(path)).replace(/\r\n?/g, '\n').split('\x1a');
    this.rest = parseScript(text, { file: path, line: 1 });
    this.currentFile = path;
  }

  /** Makes `proceed` return before the next command. */
  hold(): void {
    this.heldAt = this.location;
  }

  /** Runs on to a hold or to the end of the file. */
  proceed(): void {
    const { commands, fault } = this.rest;
    this.rest = { commands: [], fault: undefined };
    try {
      for (const [index, command] of commands.entries()) {
        if (!this.step({ commands: [command], fault: undefined })) return;
        if (!this.heldAt) continue;
        this.rest = { commands: commands.slice(index + 1), fault };
        return;
      }
      this.step({ commands: [], fault });
    } finally {
      this.heldAt = undefined;
    }
  }

  override invoke(name: string, args: Value[]): Outcome {
    if (this.heldAt) throw new Held();
    return super.invoke(name, args);
  }

  /** False after a `return` at the top level. */
  private step(script: Script): boolean {
    let goesOn = true;
    try {
      this.atGlobalLevel(() => {
        const outcome = this.run(script);
        goesOn = !(outcome instanceof Jump);
        return outcome;
      });
    } catch (error) {
      if (!this.heldAt || !(error instanceof Held || error instanceof TclError)) throw error;
      this.options.notice?.(
        'what follows "run" in the same procedure or sourced file is skipped; move it to the top level',
        this.heldAt,
      );
    }
    return goesOn;
  }
}
