import { join } from 'node:path';
import { findProgram, motewireCommand } from '../support/system';
import { againstBudget } from './budget';
import { cpuSecondsOfEach } from './measure';

export const NS2_SCRIPTS = join(__dirname, 'ns2-scripts');

/** The most CPU time that each script may take, as a multiple of ns-2's. */
const BUDGETS = { 'dumbbell.tcl': 1.6, 'aodv50.tcl': 0.7, 'wpan100.tcl': 0.7 };

/** Whole-process CPU time against real ns-2, for each benchmark script. */
export function ns2() {
  if (!findProgram('ns')) return console.log('skipped: ns is not installed');
  for (const [script, budget] of Object.entries(BUDGETS)) {
    const [theirs, ours] = cpuSecondsOfEach(
      [['ns', script], motewireCommand('run', script)].map((command) => ({ command, cwd: NS2_SCRIPTS })),
    );
    const text = ({ seconds, stdout }) => `${seconds.toFixed(2)} s (${/^delivered.*/m.exec(stdout)?.[0]})`;
    const ratio = ours!.seconds / theirs!.seconds;
    console.log(
      `${script}: ns-2 ${text(theirs!)}, Motewire ${text(ours!)}, ratio ${ratio.toFixed(3)} ${againstBudget(ratio, budget)}`,
    );
  }
}
