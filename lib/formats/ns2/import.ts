import { InputError } from '../../kernel/errors';
import { Kernel } from '../../kernel/kernel';
import type { Imported } from '../flow/write-flow';
import { modules } from './modules';
import { evaluate, type ScriptRequest } from './evaluate';
import { FatalScriptError, type Session } from './session/session';
import { TclLimitError } from './tcl';

const MAX_EVENTS = 1_000_000;

/** Runs the timed commands with no network under them. Gives the time at which the script ends the run, if it does. */
function runTimedCommands(ns: Session, notes: string[]): number | undefined {
  const kernel = new Kernel(false);
  let end: number | undefined;
  const stop = (): void => {
    if (!ns.fault) end = kernel.now;
    kernel.interrupt();
  };
  ns.begin({ kernel, network: undefined, stop });
  let ranOut = false;
  kernel.whenIdle = (): void => void (ranOut = true);
  let hasFailed = false;
  const isOver = (): boolean => end !== undefined || ranOut || kernel.events >= MAX_EVENTS;
  while (!isOver()) {
    if (ns.fault instanceof TclLimitError || ns.fault instanceof FatalScriptError) throw ns.fault;
    if (ns.fault) notes.push(`${ns.fault.message} (with no packets flowing, so the rest of that command is left out)`);
    hasFailed ||= ns.fault !== undefined;
    ns.fault = undefined;
    // The command that failed may be the one that ends the run: a report that divides by a count of 0, say.
    if (kernel.run(hasFailed ? Math.max(ns.lastPlanned, kernel.now) : Infinity, MAX_EVENTS - kernel.events)) break;
    if (kernel.failure) throw kernel.failure;
  }
  if (hasFailed) return end ?? kernel.now;
  if (end === undefined) notes.push('the script sets no time to end, so the flow has no duration');
  return end;
}

/** A script as a scenario of palette elements alone. */
export async function importScript(file: string, request: ScriptRequest): Promise<Imported> {
  const { ns, builder } = await evaluate(file, request, true);
  if (!ns.hasRun) throw new InputError(`${file}: the script ends before "$ns run", so it has no simulation to import`);
  if (builder.elements.length === 0) throw new InputError(`${file}: the script makes no node`);
  const notes: string[] = [];
  const end = runTimedCommands(ns, notes);
  for (const module of modules) module.describeImport?.(ns, builder);
  return { scenario: builder.scenario({ seed: ns.seed, duration: end === undefined ? '' : `${end} s` }), notes };
}
