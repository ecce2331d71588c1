import { join } from 'node:path';
import { reasonToSkip, thirdPartyFolder } from '../support/reference';
import { findProgram, motewireCommand } from '../support/system';
import { againstBudget } from './budget';
import { cpuSecondsOfEach } from './measure';
import { NS2_SCRIPTS } from './ns2';

/** What real Castalia took, in runs of the yardstick, and the frames that it sent with seed 0. A budget is a share of its time. */
const RECORDED = [
  { ini: 'rings.ini', config: 'long', yardsticks: 2.45, frames: 33_556, budget: 0.4 },
  { ini: 'rings.ini', config: 'n1600', yardsticks: 3.25, frames: 23_036 },
  { ini: 'rings.ini', config: 'n6400', yardsticks: 20.6, frames: 91_957, budget: 0.2 },
  { ini: 'star.ini', config: 'long', yardsticks: 2.35, frames: 30_612, budget: 0.3 },
  { ini: 'star.ini', config: 'n1600', yardsticks: 7.3, frames: 17_320 },
];

/** CPU time against Castalia's, which no longer builds: both are measured against real ns-2 on one script. */
export function castalia() {
  const folder = thirdPartyFolder('castalia');
  if (!folder) return console.log(`skipped: ${reasonToSkip('castalia')}`);
  if (!findProgram('ns')) return console.log('skipped: ns, the yardstick, is not installed');
  const cwd = join(folder, 'bench');
  const [first, ...ours] = cpuSecondsOfEach([
    { command: ['ns', 'aodv50.tcl'], cwd: NS2_SCRIPTS },
    ...RECORDED.map(({ ini, config }) => ({ command: motewireCommand('run', ini, '--config', config), cwd })),
  ]);
  const yardstick = first!.seconds;
  console.log(`yardstick: ${yardstick.toFixed(2)} s`);
  for (const [index, { ini, config, yardsticks, frames, budget }] of RECORDED.entries()) {
    const { seconds, stdout } = ours[index]!;
    const sent = [...stdout.matchAll(/(\S+) TX pkts$/gm)].reduce((sum, [, count]) => sum + Number(count), 0);
    const ratio = seconds / yardstick / yardsticks;
    const verdict = budget === undefined ? '' : ` ${againstBudget(ratio, budget)}`;
    console.log(
      `${ini} ${config}: ${seconds.toFixed(2)} s, ratio ${ratio.toFixed(3)}${verdict}; ${sent} frames to Castalia's ${frames}`,
    );
  }
}
