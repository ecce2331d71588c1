import { examplePath, motewireCommand } from '../support/system';
import { cpuSeconds } from './measure';

const run = (...args: string[]) =>
  cpuSeconds(motewireCommand('run', examplePath('video-coverage'), '--json', ...args), { runs: 1 }).seconds;

/** The published table's largest size, and then larger fields at its density. */
export function video() {
  console.log(
    `100 runs of 175 cameras: ${run('--set', 'cameras.count=175', '--runs', '100').toFixed(1)} s (aim: under 30)`,
  );
  const startUp = run('--set', 'cameras.count=1');
  for (const count of [1000, 2500, 5000, 10_000]) {
    const side = 75 * Math.sqrt(count / 175);
    const settings = [`count=${count}`, `width=${side}`, `height=${side}`];
    const seconds = run(...settings.flatMap((each) => ['--set', `cameras.${each}`]));
    const each = (1000 * (seconds - startUp)) / count;
    console.log(`${count} cameras: ${seconds.toFixed(2)} s, ${each.toFixed(2)} ms a camera after start-up`);
  }
}
