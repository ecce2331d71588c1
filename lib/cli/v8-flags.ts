import { setFlagsFromString } from 'node:v8';

/** V8 complains on stderr of a flag that it does not know, so later versions are left alone until they are tried. */
const V8_VERSION = Number.parseInt(process.versions.v8);
const LAST_TRIED = 12;

function setFlags(...flags: string[]): void {
  if (V8_VERSION <= LAST_TRIED) for (const flag of flags) setFlagsFromString(flag);
}

/** A function is compiled once it has run `budget` bytes of code. */
function spareBackgroundWork(budget: number): void {
  setFlags('--no-parallel-scavenge');
  if (V8_VERSION !== 11) return;
  setFlags(`--interrupt-budget=${budget}`);
  // These keep the timer queue from being compiled anew into each of its callers, which is much of a short run.
  setFlags('--max-inlined-bytecode-size=220', '--no-turbo-loop-peeling');
}

/** Reading a file, building its network and printing its results run their code once a mote, which seldom repays compiling it. */
export function tuneForBuilding(): void {
  spareBackgroundWork(2_000_000);
}

/** With a run on every core, V8's own threads have none to themselves. Call it before the runs' threads start. */
export function tuneForSweeping(): void {
  spareBackgroundWork(400_000);
}

/** A run's live data hardly grows, and what it makes dies young. Left alone, V8 lets the heap swell to several times that. */
export function tuneForRunning(): void {
  setFlags('--heap-growing-percent=25', '--no-allocation-site-pretenuring');
  if (V8_VERSION === 11) setFlags('--interrupt-budget=67584');
}
