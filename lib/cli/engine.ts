import { setFlagsFromString } from 'node:v8';

/** V8 complains on stderr of a flag that it does not know, so later versions are left alone until they are tried. */
const V8_VERSION = Number.parseInt(process.versions.v8);
const LAST_TRIED = 12;

function setFlags(...flags: string[]): void {
  if (V8_VERSION <= LAST_TRIED) for (const flag of flags) setFlagsFromString(flag);
}

/** Reading a file, building its network and printing its results run their code once a mote, which seldom repays compiling it. */
export function tuneForBuilding(): void {
  setFlags('--no-parallel-scavenge');
  if (V8_VERSION !== 11) return;
  setFlags('--interrupt-budget=2000000');
  // These keep the timer queue from being compiled anew into each of its callers, which is much of a short run.
  setFlags('--max-inlined-bytecode-size=220', '--no-turbo-loop-peeling');
}

/** A run's live data hardly grows, and what it makes dies young. Left alone, V8 lets the heap swell to several times that. */
export function tuneForRunning(): void {
  setFlags('--heap-growing-percent=25', '--no-allocation-site-pretenuring');
  if (V8_VERSION === 11) setFlags('--interrupt-budget=67584');
}
